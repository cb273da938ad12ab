"""The servers' memory over many distinct queries."""

import itertools

from tests.benchmarks.measuring import folders, memory, news_pack, problems
from tests.benchmarks.serving import DEFAULT_WORKERS, bodies, throughput
from tests.support.servers import Redis, serve, up

DISTINCT = 20_000
PART = 5_000


def mixed(posed):
    """The first word of one problem with the last word of another in the same direction."""
    distinct = {}
    for shift, number in itertools.product(range(0, len(posed), 2), range(len(posed))):
        problem = posed[number]
        other = posed[(number + shift) % len(posed)]
        query = f"{problem['query'].split()[0]} {other['query'].split()[-1]}"
        distinct.setdefault(query, problem | {"query": query})
        if len(distinct) == DISTINCT:
            return bodies(distinct.values())
    raise ValueError(f"The problems make only {len(distinct):,} queries")


def soak(name, starting, asked):
    with starting as server:
        for end in range(PART, DISTINCT + 1, PART):
            rate = throughput(server, asked[end - PART : end])
            print(f"{name}, after {end:,}: {memory(server.pid)[0] >> 20} MB private; {rate}")


def main():
    data, work = folders(__doc__)
    pack = news_pack(data, work)
    asked = mixed(problems(data, "tune"))
    soak("serve", serve(pack, env=DEFAULT_WORKERS), asked)
    with Redis(
        arguments=("--save", "", "--maxmemory", "256mb", "--maxmemory-policy", "allkeys-lru")
    ) as redis:
        soak("up", up(pack, "--redis", redis.url, env=DEFAULT_WORKERS), asked)


if __name__ == "__main__":
    main()
