"""Kill a server twenty times during writes to a live memory and an import into it."""

import tempfile
from collections import Counter

from tests.benchmarks.measuring import folders
from tests.support.kills import KillTrial
from tests.support.servers import Server

IMPORT_SIZE = 24_000  # two batches
# The import's state, the longest delay after it in seconds, and the share already stored.
MOMENTS = 4 * [
    ("reading", 0.3, 0),
    ("indexing", 1, 0),
    ("indexing", 0.1, 0.5),
    ("indexing", 0.5, 0.5),
    ("done", 0.1, 1),
]


def main():
    _, work = folders(__doc__)
    with (
        tempfile.TemporaryDirectory(dir=work) as data,
        Server("serve", "--data", data, "--workers", 2) as server,
    ):
        trial = KillTrial(server, IMPORT_SIZE)
        for moment in MOMENTS:
            trial.kill_once(*moment)
    print(f"{len(MOMENTS)} kills lost none of {len(trial.acknowledged):,} acknowledged writes")
    print(f"Each import was whole or absent: {dict(Counter(trial.imports))}")


if __name__ == "__main__":
    main()
