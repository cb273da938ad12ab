"""Suggestions through real servers: latency, throughput, each stage's share, and memory."""

import http.client
import json
import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from tests.benchmarks.measuring import GB, folders, memory, news_pack, problems, spread
from tests.support.servers import Redis, serve, up

WARM_UP = 200
TIMED = 2000
CLIENTS = 4
IDENTICAL = 200
DEFAULT_WORKERS = {"MOTJUSTE_WORKERS": 0}


class Measured(NamedTuple):
    seconds: list  # each request's
    stages: Counter  # each service's milliseconds in all
    answers: list


def bodies(posed):
    return [json.dumps(fields_of(problem)).encode() for problem in posed]


def fields_of(problem):
    fields = {name: problem[name] for name in ("source", "target", "context")}
    return fields | {"text": problem["query"], "limit": 30, "examples": 2}


def ask(server, asked, keep=False):
    """On one kept-alive connection."""
    connection = http.client.HTTPConnection("127.0.0.1", server.port)
    seconds = []
    stages = Counter()
    answers = []
    for body in asked:
        started = time.perf_counter()
        connection.request("POST", "/v1/suggest", body, {"Content-Type": "application/json"})
        response = connection.getresponse()
        answer = response.read()
        seconds.append(time.perf_counter() - started)
        assert response.status == 200, answer
        for stage, took in re.findall(
            r"([\w.]+);dur=([\d.]+)", response.getheader("Server-Timing", "")
        ):
            stages[stage] += float(took)
        if keep:
            answers.append(answer)
    connection.close()
    return Measured(seconds, stages, answers)


def throughput(server, asked):
    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(lambda part: ask(server, asked[part::CLIENTS]), range(CLIENTS)))
    return f"{len(asked) / (time.perf_counter() - started):.0f} a second from {CLIENTS} clients"


def measure(name, starting, asked):
    with starting as server:
        print(name)
        answers = ask(server, asked[-WARM_UP:][:IDENTICAL], keep=True).answers
        seconds, stages, _ = ask(server, asked[:TIMED])
        print(f"  uncached: {spread(seconds)}; {throughput(server, asked[TIMED:-WARM_UP])}")
        total = stages.pop("total")
        print(
            "  shares:",
            ", ".join(f"{stage} {100 * took / total:.0f}%" for stage, took in stages.most_common()),
        )
        repeated = asked[:100] * 30
        ask(server, repeated[:100])
        print(f"  cached: {spread(ask(server, repeated).seconds)}; {throughput(server, repeated)}")
        print(f"  private memory after that: {memory(server.pid)[0] / GB:.2f} GB")
    return answers


def main():
    data, work = folders(__doc__)
    pack = news_pack(data, work)
    asked = list(dict.fromkeys(bodies(problems(data))))
    together = measure("serve", serve(pack, env=DEFAULT_WORKERS), asked)
    with Redis() as redis:
        apart = measure(
            "up, with Redis", up(pack, "--redis", redis.url, env=DEFAULT_WORKERS), asked
        )
    agreeing = sum(one == other for one, other in zip(together, apart, strict=True))
    print(f"serve and up agree on {agreeing} of {len(apart)} answers")


if __name__ == "__main__":
    main()
