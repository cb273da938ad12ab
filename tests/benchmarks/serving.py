"""Suggestions through real servers: latency, throughput, each stage's share, and memory."""

import http.client
import json
import re
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from tests.benchmarks.measuring import GB, folders, memory, news_pack, problems, spread
from tests.support.servers import Redis, serve, up

WARM_UP, TIMED, CLIENTS = 200, 2000, 4
IDENTICAL = 200
DEFAULT_WORKERS = {"MOTJUSTE_WORKERS": 0}


def bodies(posed):
    fields = (
        {key: each[key] for key in ("source", "target", "context")} | {"text": each["query"]}
        for each in posed
    )
    return [json.dumps(each | {"limit": 30, "examples": 2}).encode() for each in fields]


def ask(server, asked, keep=False):
    """On one kept-alive connection. Returns each request's seconds, the stages' milliseconds, and
    the answers."""
    connection, seconds, stages, answers = (
        http.client.HTTPConnection("127.0.0.1", server.port),
        [],
        Counter(),
        [],
    )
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
        answers += [answer] * keep
    connection.close()
    return seconds, stages, answers


def throughput(server, asked):
    started = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(lambda part: ask(server, asked[part::CLIENTS]), range(CLIENTS)))
    return f"{len(asked) / (time.perf_counter() - started):.0f} a second from {CLIENTS} clients"


def measure(name, starting, asked):
    with starting as server:
        print(name)
        answers = ask(server, asked[-WARM_UP:][:IDENTICAL], keep=True)[2]
        seconds, stages, _ = ask(server, asked[:TIMED])
        print(f"  uncached: {spread(seconds)}; {throughput(server, asked[TIMED:-WARM_UP])}")
        total = stages.pop("total")
        print(
            "  shares:",
            ", ".join(f"{stage} {100 * took / total:.0f}%" for stage, took in stages.most_common()),
        )
        repeated = asked[:100] * 30
        ask(server, repeated[:100])
        print(f"  cached: {spread(ask(server, repeated)[0])}; {throughput(server, repeated)}")
        print(f"  private memory after that: {memory(server.pid)[0] / GB:.2f} GB")
    return answers


def main():
    data, work = folders(__doc__)
    pack, asked = news_pack(data, work), list(dict.fromkeys(bodies(problems(data))))
    together = measure("serve", serve(pack, env=DEFAULT_WORKERS), asked)
    with Redis() as redis:
        apart = measure(
            "up, with Redis", up(pack, "--redis", redis.url, env=DEFAULT_WORKERS), asked
        )
    print(
        f"serve and up agree on {sum(a == b for a, b in zip(together, apart, strict=True))} of {len(apart)} answers"
    )


if __name__ == "__main__":
    main()
