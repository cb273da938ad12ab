"""What t5-small adds to an uncached suggestion, and to a batch of segments, under `serve`."""

import json
import time

import psutil

from tests.benchmarks.measuring import GB, folders, memory, pack_of, spread
from tests.benchmarks.serving import ask, fields_of
from tests.support.engines import SMALL_MODEL
from tests.support.servers import serve

WARM_UP = 10
TIMED = 200
SEGMENTS = 100


def processor_seconds(server):
    workers = psutil.Process(server.pid).children(recursive=True)
    return sum(times.user + times.system for times in map(psutil.Process.cpu_times, workers))


def time_suggestions(server, problems, engine):
    asked = [json.dumps(fields_of(problem) | {"engine": engine}).encode() for problem in problems]
    ask(server, asked[-WARM_UP:])
    before = processor_seconds(server)
    measured = ask(server, asked[:TIMED], keep=True)
    spent = (processor_seconds(server) - before) / TIMED
    assert not any(json.loads(answer)["degraded"] for answer in measured.answers)
    return f"{spread(measured.seconds)}; {1000 * spent:.0f} ms of processor each"


def time_segments(server, problems, engine):
    sentences = list(dict.fromkeys(problem["context"] for problem in problems))[:SEGMENTS]
    fields = {"source": "en", "target": "de", "segments": sentences, "engine": engine}
    before = processor_seconds(server)
    started = time.perf_counter()
    answer = server.post("/v1/segments", json=fields).json()
    seconds = time.perf_counter() - started
    assert not answer["degraded"]
    expressions = sum(len(segment["expressions"]) for segment in answer["segments"])
    spent = processor_seconds(server) - before
    return f"{seconds:.1f} s; {spent:.1f} s of processor; {expressions} expressions"


def main():
    data, work = folders(__doc__)
    pack = pack_of("german", data, work)
    lines = (data / "data/problems/phrases.en-de.test.jsonl").read_text().splitlines()
    problems = list(map(json.loads, lines))
    with serve(pack, "--no-cache", f"--engine=en-de={SMALL_MODEL}") as server:
        for engine in (False, True):
            print(f"with {SMALL_MODEL}" if engine else "without the engine")
            print("  a suggestion:", time_suggestions(server, problems, engine))
            print(f"  {SEGMENTS} segments:", time_segments(server, problems, engine))
        print(f"private memory after that: {memory(server.pid)[0] / GB:.2f} GB")


if __name__ == "__main__":
    main()
