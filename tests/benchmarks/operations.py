"""What serving itself costs: start-up, memory, a hop, a cached answer, and answers while something
is down."""

import argparse
import http.client
import itertools
import json
import os
import re
import signal
import statistics
import sys
import time
from pathlib import Path

from motjuste.wiring import http_services
from shared.contracts.base import Nothing
from shared.settings import STANDARD_SERVICES, Settings
from tests.support.ports import free_port
from tests.support.samples import build_world
from tests.support.servers import Redis, Server, clean_environment, serve, up
from tests.support.traffic import PHRASE

TOKEN = "a-token-for-the-benchmark"
ROUNDS = 10
REQUESTS = 200


def empty_app():
    from flask import Flask

    app = Flask("empty")
    app.add_url_rule("/readyz", "ready", lambda: "")
    app.add_url_rule("/v1/suggest", "empty", lambda: "", methods=["POST"])
    return app


class EmptyFlask(Server):
    """The yardstick: a route that does nothing, under gunicorn's own threaded worker."""

    def start(self):
        options = [
            "--bind",
            f"127.0.0.1:{self.port}",
            "--threads",
            "4",
            "--keep-alive",
            "75",
            "--no-control-socket",
        ]
        self.command = [
            sys.executable,
            "-m",
            "gunicorn",
            *options,
            "tests.benchmarks.operations:empty_app()",
        ]
        self.environment = clean_environment(PYTHONPATH=Path(__file__).parents[2])
        super().start()


def asker(server):
    """The standard library's client, the lightest at hand, so that it hides little of the server's
    time."""
    connection = http.client.HTTPConnection("127.0.0.1", server.port)

    def ask(**fields):
        connection.request(
            "POST", "/v1/suggest", json.dumps(PHRASE | fields), {"Content-Type": "application/json"}
        )
        response = connection.getresponse()
        response.read()
        return response.status

    return ask


def milliseconds(call, times=1):
    taken = []
    for _ in range(times):
        started = time.perf_counter()
        call()
        taken.append((time.perf_counter() - started) * 1000)
    return taken


def private_megabytes(groups):
    total = 0
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if os.getpgid(int(process.name)) in groups:
                # Anonymous memory, with each shared page counted once. The pack's mapped files are
                # the page cache's.
                total += int(
                    re.search(r"Pss_Anon:\s+(\d+)", (process / "smaps_rollup").read_text())[1]
                )
        except (OSError, TypeError):
            continue
    return total / 1024


def start_up(pack):
    for name, start in (("serve", serve), ("up", up)):
        started = time.perf_counter()
        with start(pack, env={"MOTJUSTE_WORKERS": 0}) as server:
            ready = time.perf_counter() - started
            [first] = milliseconds(asker(server))
            groups = {
                server.pid,
                *(
                    pid
                    for role in (*STANDARD_SERVICES, "gateway")
                    for pid in server.children(role).values()
                ),
            }
            memory = f"{private_megabytes(groups):.0f} MB private"
            print(f"{name}: ready in {ready:.1f} s, first answer in {first:.0f} ms, {memory}")


def cached_answers(pack, spread):
    with EmptyFlask(port=free_port()) as empty, serve(pack) as served:
        askers = {
            "empty Flask route": asker(empty),
            "cached in memory": asker(served),
            "cached in Redis": asker(spread),
        }
        taken = {name: [] for name in askers}
        for _ in range(ROUNDS):  # in turn, so that a change in the machine's load touches all alike
            for name, ask in askers.items():
                assert ask() == 200
                taken[name] += milliseconds(ask, REQUESTS)
    yardstick = statistics.median(taken["empty Flask route"])
    for name, times in taken.items():
        median = statistics.median(times)
        print(f"{name}: p50 {median:.2f} ms, {median / yardstick:.2f} times empty")


def hop(spread):
    settings = Settings(token=TOKEN, replicas={"dictionary": tuple(spread.children("dictionary"))})
    dictionary = http_services(settings).dictionary
    taken = milliseconds(lambda: dictionary.summarise(Nothing()), ROUNDS * REQUESTS)
    print(f"a hop with no work: p50 {statistics.median(taken):.2f} ms")


def outages(spread, redis):
    ask = asker(spread)
    numbers = itertools.count()

    def report(what, status):
        statuses = set()
        first, *rest = milliseconds(
            lambda: statuses.add(ask(context=str(next(numbers)))), REQUESTS // 4
        )
        assert statuses == {status}, statuses
        then = f"p50 {statistics.median(rest):.1f} ms, most {max(rest):.0f} ms"
        print(f"{what}: {status}, first {first:.0f} ms, then {then}")

    report("uncached, all well", 200)
    [semantics] = spread.children("semantics").values()
    [bigrams] = spread.children("bigrams").values()
    for what, group, status in (
        ("Redis", redis.pid, 200),
        ("semantics", semantics, 200),
        ("bigrams", bigrams, 503),
    ):
        os.killpg(group, signal.SIGSTOP)
        try:
            report(f"{what} frozen", status)
        finally:
            os.killpg(group, signal.SIGCONT)
        time.sleep(1.5)
    redis.kill()
    report("Redis dead", 200)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="Not needed here.")
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument(
        "--pack", type=Path, help="A pack with ru-en. By default WORK/news, or else the tests' own."
    )
    options = parser.parse_args()
    pack = options.pack or options.work / "news"
    if not options.pack and not (pack / "CURRENT").exists():
        pack = build_world(options.work / "sample")
    print(f"pack: {pack.name}")
    start_up(pack)
    env = {"MOTJUSTE_TOKEN": TOKEN, "MOTJUSTE_DEADLINE": Settings.deadline}
    with Redis() as redis, up(pack, "--redis", redis.url, env=env) as spread:
        hop(spread)
        cached_answers(pack, spread)
        outages(spread, redis)


if __name__ == "__main__":
    main()
