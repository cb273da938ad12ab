"""The time of a key press through `motjuste up`, for a simulated typist on the Hansard memory."""

import argparse
import http.client
import json
import time
from pathlib import Path

import numpy as np

from motjuste.evaluation.typing import simulate
from shared.contracts.completion import KeyPress, Offer, Offers
from shared.formats.records import Unit
from tests.benchmarks.measuring import pack_of
from tests.support.servers import up

# Each run types other sentences, so that every first key meets a service that has not seen its
# sentence.
RUNS = [("learned", 1), ("learned", 7), ("transtype", 7)]
SENTENCES = 300


class Editor:
    """One kept-alive connection, which times each key."""

    def __init__(self, port):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
        self.milliseconds = []
        self.first = []

    def complete(self, request):
        fields = ("source", "target", "text", "prefix", "limit", "method")
        body = json.dumps({name: getattr(request, name) for name in fields}).encode()
        start = time.perf_counter()
        self.connection.request("POST", "/v1/complete", body, {"Content-Type": "application/json"})
        response = self.connection.getresponse()
        answer = response.read()
        self.milliseconds.append(1000 * (time.perf_counter() - start))
        self.first.append(not request.prefix)
        assert response.status == 200, answer
        return Offers([Offer(**offer) for offer in json.loads(answer)["completions"]])


def describe(milliseconds):
    return "p50 {:.1f} ms, p99 {:.1f} ms".format(*np.percentile(milliseconds, [50, 99]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    arguments = parser.parse_args()
    root = arguments.data if (arguments.data / "recipes").is_dir() else arguments.data.parent
    pack = pack_of("hansard", root, arguments.work)
    lines = (root / "data/problems/typing.en-fr.test.tsv").read_text(encoding="utf-8").splitlines()
    with up(pack) as server:
        for run, (method, limit) in enumerate(RUNS):
            editor = Editor(server.port)
            units = [Unit(*line.split("\t")) for line in lines[run :: len(RUNS)][:SENTENCES]]
            simulate(editor.complete, KeyPress("", "en", "fr", "", "", limit, method), units)
            times = np.array(editor.milliseconds)
            print(
                f"key press, {method}, {limit} shown: {describe(times)} over {len(times):,} keys; "
                f"first keys alone: {describe(times[editor.first])}"
            )


if __name__ == "__main__":
    main()
