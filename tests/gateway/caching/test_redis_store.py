"""The store on real servers: single, restricted, over TLS, under a Sentinel and in a Cluster."""

import re
import signal
import socket
import subprocess
import threading
from pathlib import Path

import pytest

from gateway.caching.opening import open_store
from gateway.caching.redis_store import RedisStore
from shared.settings import Settings, SettingsError
from tests.support.ports import free_port
from tests.support.redis_groups import MASTER_NAME, admin, cluster, watched_pair
from tests.support.servers import Redis, tool, wait_until

MANUAL = Path(__file__).parents[3] / "docs" / "redis.md"
PATIENT = "socket_timeout=30"  # so that a busy test machine is not taken for a hung Redis
KEYS = [f"motjuste:answer:{number}" for number in range(30)]


@pytest.fixture
def redis():
    with Redis() as server:
        yield server


@pytest.fixture(scope="module")
def members():
    with cluster() as servers:
        yield servers


def opened(url, **settings):
    return open_store(Settings(**{"redis": url, "auth": "keys", **settings}))


def keeps(store, key=KEYS[0]):
    store.put(key, b"answer", 60)
    return store.get_or_claim(key, 1) == b"answer"


def share_a_count(first, second):
    counts = [store.count("motjuste:rate:key", 1, 60) for store in (first, second, first)]
    return counts == [1, 2, 3]


def allow_as_the_manual_says(server, *more_rules):
    command = re.search(r"^ACL SETUSER motjuste .*", MANUAL.read_text(), re.MULTILINE)[0]
    with admin(server) as client:
        client.execute_command(*command.split(), *more_rules)
    return f"redis://motjuste:PASSWORD@127.0.0.1:{server.port}"


def test_the_commands_that_the_manual_lists_are_enough(redis, caplog):
    url = f"{allow_as_the_manual_says(redis)}/3?{PATIENT}"
    assert keeps(opened(url))
    assert share_a_count(opened(url), opened(url))
    assert not caplog.text


@pytest.mark.parametrize("command", ["get", "set", "del", "eval", "incrby", "expire"])
def test_a_command_that_is_not_allowed_is_named_at_start_up(redis, command):
    url = allow_as_the_manual_says(redis, f"-{command}")
    with pytest.raises(SettingsError, match=f"'{command}'"):
        opened(f"{url}?{PATIENT}")


def test_a_server_without_keys_needs_no_counting_commands(redis):
    url = allow_as_the_manual_says(redis, "-incrby", "-expire")
    assert keeps(opened(f"{url}?{PATIENT}", auth="none"))


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ("redis://ann:hunter2@{}/0", "invalid username-password"),
        ("redis://{}/99", "DB index"),
        ("redis+cluster://{}", "Cluster mode is not enabled"),
    ],
)
def test_a_lasting_refusal_stops_the_start(redis, form, cause):
    with pytest.raises(SettingsError, match=cause) as raised:
        opened(form.format(f"127.0.0.1:{redis.port}") + f"?{PATIENT}")
    assert "hunter2" not in raised.value.detail


def test_a_redis_that_starts_after_the_gateway_is_taken_up(caplog):
    port = free_port()
    store = opened(f"redis://127.0.0.1:{port}")
    assert "cannot be used yet" in caplog.text
    assert not keeps(store)
    with Redis(port):
        wait_until(lambda: keeps(store), "Redis to be used")


@pytest.mark.parametrize("command", ["eval", "incrby"])
def test_a_command_taken_away_later_is_logged_once_until_it_is_given_back(redis, caplog, command):
    store = opened(f"{redis.url}?{PATIENT}")
    with admin(redis) as client:
        client.execute_command("ACL", "SETUSER", "default", f"-{command}")

        def refusals():
            store.count("rate", 1, 60)
            keeps(store)
            return sum(entry["count"] for entry in client.acl_log())

        wait_until(lambda: refusals() > 2, "the probe to be refused twice")
        assert len(caplog.records) == 1
        client.execute_command("ACL", "SETUSER", "default", f"+{command}")
    wait_until(lambda: keeps(store), "Redis to be used again")


def test_a_server_without_hello_is_used():
    with Redis(arguments=("--save", "", "--rename-command", "HELLO", "")) as redis:
        assert keeps(opened(f"{redis.url}?{PATIENT}"))


def test_tls_is_used_and_the_certificate_is_checked(tmp_path, caplog):
    key = tmp_path / "key.pem"
    certificate = tmp_path / "certificate.pem"
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test"
    names = ["-addext", "subjectAltName=IP:127.0.0.1"]
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([tool("openssl"), *request.split(), *names, *files], check=True)
    port = free_port()
    arguments = ["--save", "", "--tls-port", port, "--tls-auth-clients", "no"]
    arguments += ["--tls-cert-file", certificate, "--tls-key-file", key]
    with Redis(arguments=arguments):
        url = f"rediss://127.0.0.1:{port}?{PATIENT}"
        assert keeps(opened(f"{url}&ssl_ca_certs={certificate}"))
        opened(url)
    assert "certificate verify failed" in caplog.text


def test_no_request_waits_for_a_slow_name_server(redis, monkeypatch):
    answering = threading.Event()
    system_resolver = socket.getaddrinfo

    def resolve(host, *arguments):
        if host == "cache.internal":
            answering.wait(60)
            host = "127.0.0.1"
        return system_resolver(host, *arguments)

    monkeypatch.setattr(socket, "getaddrinfo", resolve)
    with admin(redis) as client:
        client.set(KEYS[0], "answer")
    store = RedisStore(f"redis://cache.internal:{redis.port}")
    # Had it waited, it would have found the answer.
    assert store.get_or_claim(KEYS[0], 1) is None
    assert store.count("rate", 1, 60) == 1
    answering.set()
    wait_until(lambda: store.get_or_claim(KEYS[0], 1) == b"answer", "Redis to be used")


@pytest.mark.parametrize("fault", ["hung", "down"])
def test_a_failed_redis_is_a_miss_and_is_used_again_once_back(redis, fault):
    store = RedisStore(redis.url)
    wait_until(lambda: keeps(store), "Redis")
    redis.signal(signal.SIGSTOP) if fault == "hung" else redis.kill()
    assert not keeps(store)
    # Each worker then counts for itself.
    assert [store.count("rate", 1, 60) for _ in range(2)] == [1, 2]
    redis.signal(signal.SIGCONT) if fault == "hung" else redis.start()
    wait_until(lambda: keeps(store), "Redis to be used again")


def test_the_cache_follows_a_sentinels_failover():
    with watched_pair("secret", "watchword") as servers:
        sentinels = f"127.0.0.1:{free_port()},127.0.0.1:{servers.sentinel.port}"  # one is down
        url = f"redis+sentinel://:secret@{sentinels}/{MASTER_NAME}/1"
        url += f"?sentinel_password=watchword&{PATIENT}"
        store = opened(url)
        assert keeps(store)
        assert share_a_count(store, opened(url))
        servers.master.kill()
        assert not keeps(store, KEYS[1])
        wait_until(lambda: keeps(store, KEYS[2]), "the replica to take over")
        with admin(servers.replica, password="secret", db=1) as client:
            assert client.get(KEYS[2]) == "answer"


def test_a_cluster_holds_answers_on_every_member_with_the_manuals_commands(members, caplog):
    for member in members:
        allow_as_the_manual_says(member)
    seeds = f"127.0.0.1:{free_port()},127.0.0.1:{members[0].port}"  # one is down
    url = f"redis+cluster://motjuste:PASSWORD@{seeds}?{PATIENT}"
    store = opened(url)
    assert all(keeps(store, key) for key in KEYS)
    assert share_a_count(store, opened(url))
    for member in members:
        with admin(member) as client:
            assert client.keys("motjuste:answer:*")
    assert not caplog.text


def test_the_plain_address_of_one_member_leads_to_the_whole_cluster(members):
    store = opened(f"{members[0].url}?{PATIENT}")
    wait_until(lambda: all(keeps(store, key) for key in KEYS), "every member to be used", 20)


def test_one_hung_member_is_logged_once_and_used_again_once_back(members, caplog):
    store = RedisStore(f"redis+cluster://127.0.0.1:{members[0].port}")
    wait_until(lambda: all(keeps(store, key) for key in KEYS), "the Cluster")
    members[1].signal(signal.SIGSTOP)
    try:
        caplog.clear()
        wait_until(lambda: not all(keeps(store, key) for key in KEYS) and caplog.text, "a failure")
        with pytest.raises(AssertionError):
            wait_until(lambda: "Redis is back" in caplog.text, "a false recovery", patience=1.5)
    finally:
        members[1].signal(signal.SIGCONT)
    wait_until(lambda: all(keeps(store, key) for key in KEYS), "the Cluster to be used again")
