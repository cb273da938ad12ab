"""A server's memory over many distinct queries."""

from tests.benchmarks.measuring import folders, memory, news_pack, problems
from tests.benchmarks.serving import DEFAULT_WORKERS, bodies, throughput
from tests.support.servers import serve

DISTINCT, PARTS = 50_000, 10


def main():
    data, work = folders(__doc__)
    posed = problems(data, "tune")
    # The first word of one problem with the last word of another in the same direction.
    asked = bodies(
        each | {"query": f"{each['query'].split()[0]} {posed[(number + 2 * shift) % len(posed)]['query'].split()[-1]}"}
        for shift in range(DISTINCT // len(posed))
        for number, each in enumerate(posed)
    )
    print(f"{len(set(asked)):,} distinct requests")
    with serve(news_pack(data, work), env=DEFAULT_WORKERS) as server:
        for end in range(DISTINCT // PARTS, len(asked) + 1, DISTINCT // PARTS):
            throughput(server, asked[end - DISTINCT // PARTS : end])
            print(f"after {end:,}: {memory(server.pid)[0] >> 20} MB private")


if __name__ == "__main__":
    main()
