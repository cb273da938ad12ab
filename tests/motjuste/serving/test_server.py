"""`serve` and `up` as real processes."""

import itertools
import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress

import pytest
import redis

from gateway.security.keys import KeyFile
from motjuste.registry import enabled_services
from shared.settings import Settings
from tests.support.servers import Redis, Server, clean_environment, serve, session, up, wait_until
from tests.support.traffic import PHRASE

SERVICES = enabled_services(Settings())
ADJECTIVES = [
    "исчерпывающий",
    "подробный",
    "полный",
    "чёткий",
    "хороший",
    "плохой",
    "быстрый",
    "старый",
    "xyz",
    "без",
]
NOUNS = ["ответ", "планы", "результата", "рост", "отклик"]
TOKEN = "a-token-for-the-tests"


@pytest.fixture(scope="module")
def cache():
    with Redis() as server:
        yield server


@pytest.fixture(scope="module")
def served(small_pack):
    with serve(small_pack, "--workers", "2", "--no-cache") as server:
        yield server


@pytest.fixture(scope="module")
def spread(small_pack, cache, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    _, secret = KeyFile(data / "keys.json").add("ann")
    env = {"MOTJUSTE_AUTH": "keys", "MOTJUSTE_TOKEN": TOKEN}
    with up(small_pack, "--redis", cache.url, "--scale", "bigrams=2", data=data, env=env) as server:
        server.client.headers["Authorization"] = f"Bearer {secret}"
        yield server


def count(metrics, route):
    pattern = (
        rf'motjuste_request_seconds_count\{{method="\w+",route="{route}",status="200"\}} (\S+)'
    )
    return sum(map(float, re.findall(pattern, metrics)))


def child_groups(server):
    """The process groups under `up`, while they all run."""
    groups = [group for name in (*SERVICES, "gateway") for group in server.children(name).values()]
    assert len(groups) == len(SERVICES) + 1
    assert not any(map(is_gone, groups))
    return groups


def is_gone(group):
    listing = subprocess.run(
        ["ps", "-A", "-o", "pgid=,stat="], capture_output=True, text=True, check=True
    ).stdout
    return not re.search(rf"^\s*{group} +[^Z ]", listing, re.MULTILINE)


def test_serve_and_up_give_identical_answers_to_200_problems(served, spread):
    problems = list(
        itertools.product(ADJECTIVES, NOUNS, ["learned", "similarity", "frequency", "dictionary"])
    )
    answers = set()
    for adjective, noun, method in problems:
        fields = PHRASE | {"text": f"{adjective} {noun}", "method": method}
        one, other = (server.post("/v1/suggest", json=fields) for server in (served, spread))
        assert (one.status_code, one.content) == (200, other.content), fields
        answers.add(one.content)
    assert len(problems) == 200 and len(answers) > 60


def test_the_second_identical_request_is_served_from_redis(spread, cache):
    limits = itertools.count(31)
    with redis.Redis.from_url(cache.url) as store:
        # again, if a busy machine made the gateway give up on Redis for a moment.
        def first_answer():
            store.flushall()
            fields = PHRASE | {"limit": next(limits)}
            first, second = (spread.post("/v1/suggest", json=fields) for _ in range(2))
            return second.headers["X-Cache"] == "hit" and (fields, first, second)

        fields, first, second = wait_until(first_answer, "a hit", patience=20)
        [key] = store.keys(f"*:{first.json()['pack']}:*")
        assert (first.headers["X-Cache"], second.content, store.get(key)) == (
            "miss",
            first.content,
            first.content,
        )
        assert (
            "bigrams;dur=" in first.headers["Server-Timing"]
            and "bigrams" not in second.headers["Server-Timing"]
        )
        assert store.ttl(key) > 0
        store.set(key, b'{"from": "redis"}')
        wait_until(
            lambda: spread.post("/v1/suggest", json=fields).json() == {"from": "redis"},
            "Redis's own",
            20,
        )


def test_load_spreads_over_replicas_on_one_kept_alive_connection(spread):
    def served_by_replica():
        with session(TOKEN) as client:
            return [
                count(client.get(f"http://{at}/metrics").text, "/collocates")
                for at in spread.children("bigrams")
            ]

    for limit in range(1, 21):
        spread.get("/v1/bigrams", params={"language": "en", "text": "answer", "limit": limit})
    assert served_by_replica() == [10, 10]


def test_logs_follow_a_request_across_hops_and_hold_no_key_or_text(spread):
    fields = PHRASE | {"text": "быстрый рост", "context": "confidential"}
    spread.get("/v1/suggest", params=fields, headers={"X-Request-Id": "cat-42"})
    spread.get("/tmserver/en/ru/unit/confidential")
    spread.get("/confidential", headers={"Authorization": "Bearer confidential"})
    with socket.create_connection(("127.0.0.1", spread.port)) as connection:
        connection.sendall(b"GET /confidential words HTTP/1.1\r\n\r\n")
        assert b"application/problem+json" in connection.recv(4096)
    hops = {line["service"] for line in spread.lines() if line.get("request_id") == "cat-42"}
    assert hops >= {
        "gateway",
        "dictionary",
        "similarity",
        "bigrams",
        "ranking",
        "semantics",
        "concordance",
    }
    secret = spread.client.headers["Authorization"].split()[1]
    assert [
        word
        for word in ("confidential", "быстрый", "%D0", secret[-48:], TOKEN)
        if word in spread.output()
    ] == []


def test_metrics_add_up_over_workers(served):
    with ExitStack() as stack:
        clients = [stack.enter_context(session()) for _ in range(30)]
        for client in clients:
            client.get(f"{served.url}/v1/languages")
        assert {
            count(client.get(f"{served.url}/metrics").text, "/v1/languages") for client in clients
        } == {30}


def test_the_longest_tmserver_text_fits_and_a_longer_address_gets_a_problem_document(served):
    assert served.get("/tmserver/ru/en/unit/" + "яя " * 166).status_code == 200
    refused = served.get("/v1/suggest", params=PHRASE | {"context": "я" * 1500})
    assert (refused.status_code, refused.json()["code"]) == (414, "address_too_long")


def test_a_body_over_the_limit_is_refused_also_when_its_length_is_not_declared(served):
    chunks = (b" " * 65536 for _ in range(17))
    refused = served.post("/v1/suggest", data=chunks, headers={"Content-Type": "application/json"})
    assert refused.json()["code"] == "too_large"


def test_a_client_that_stalls_in_mid_request_does_not_keep_its_thread(tmp_path):
    env = {"MOTJUSTE_DEADLINE": 0.1, "MOTJUSTE_TOKEN": TOKEN}
    with Server("service", "glossary", "--data", tmp_path, env=env) as server:
        with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
            connection.sendall(b"GET /healthz HTTP/1.1\r\nHost: loc")
            assert connection.recv(100) == b""
        assert [line for line in server.lines() if line["level"] == "error"] == []


def test_clients_that_are_slow_to_close_hold_nobody_else_up(tmp_path):
    """gunicorn gives each two seconds. One after another, the twelfth answer would take 22."""
    request = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"
    env = {"MOTJUSTE_TOKEN": TOKEN}
    with Server("service", "glossary", "--data", tmp_path, env=env) as server, ExitStack() as stack:
        started = time.monotonic()
        for _ in range(12):
            connection = stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            connection.sendall(request)
            answer = stack.enter_context(connection.makefile("rb")).read()
            assert answer.startswith(b"HTTP/1.1 200")
        assert time.monotonic() - started < 10
        # Nor do they once their two seconds are up.
        for _ in range(15):
            assert server.get("/healthz", timeout=10).ok
            time.sleep(0.2)


def test_the_request_after_a_large_body_that_was_refused_is_not_lost(served):
    refused = served.post("/v1/suggest", json=PHRASE | {"context": " " * (1 << 20)})
    assert refused.json()["code"] == "too_large"
    assert refused.headers["Connection"] == "close"
    assert served.post("/v1/suggest", json=PHRASE).headers["Connection"] == "keep-alive"


def test_a_port_in_use_is_one_clear_line(served, small_pack):
    command = [
        sys.executable,
        "-m",
        "motjuste",
        "up",
        "--pack",
        small_pack,
        "--port",
        str(served.port),
    ]
    result = subprocess.run(
        command, env=clean_environment(), capture_output=True, text=True, timeout=60
    )
    assert result.returncode == 1 and re.fullmatch(
        r"Error: Cannot listen .* in use.*--port\.\n", result.stderr
    )


def test_up_finishes_the_request_in_progress_then_stops_every_child(small_pack):
    with up(small_pack, env={"MOTJUSTE_LOG_QUERIES": "true"}) as server:
        groups = child_groups(server)
        body = json.dumps(PHRASE).encode()
        with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
            head = (
                f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n"
                "Expect: 100-continue"
            )
            connection.sendall(
                f"POST /v1/suggest HTTP/1.1\r\nHost: localhost\r\n{head}\r\n\r\n".encode()
            )
            assert connection.recv(100).startswith(b"HTTP/1.1 100")
            server.process.terminate()
            with pytest.raises(subprocess.TimeoutExpired):
                server.process.wait(0.5)
            connection.sendall(body)
            assert connection.recv(100).startswith(b"HTTP/1.1 200")
        assert server.process.wait(60) == 0 and all(map(is_gone, groups))
        # Since it was asked to log queries.
        assert any(body.decode() == line.get("body") for line in server.lines())


def test_no_child_outlives_a_supervisor_that_is_killed(small_pack):
    with up(small_pack) as server:
        groups = child_groups(server)
        server.kill()
        try:
            wait_until(lambda: all(map(is_gone, groups)), "the children to end", patience=30)
        finally:
            for group in groups:
                with suppress(ProcessLookupError):
                    os.killpg(group, signal.SIGKILL)
