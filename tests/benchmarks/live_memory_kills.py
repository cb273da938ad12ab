"""Kill a server twenty times during writes to a live memory and an import into it."""

import tempfile
from collections import Counter

from tests.benchmarks.measuring import folders
from tests.support.kills import KillTrial
from tests.support.servers import Server

IMPORT_SIZE = 45_000  # three batches
# The state of the import to wait for, and the longest delay after it, in seconds.
MOMENTS = [("reading", 0.5), ("indexing", 1), ("indexing", 2), ("indexing", 4), ("done", 0.1)] * 4


def main():
    _, work = folders(__doc__)
    with (
        tempfile.TemporaryDirectory(dir=work) as data,
        Server("serve", "--data", data, "--workers", 2) as server,
    ):
        trial = KillTrial(server, IMPORT_SIZE)
        for state, longest_delay in MOMENTS:
            trial.kill_once(state, longest_delay)
    print(f"{len(MOMENTS)} kills lost none of {len(trial.acknowledged):,} acknowledged writes")
    print(f"Each import was whole or absent: {dict(Counter(trial.imports))}")


if __name__ == "__main__":
    main()
