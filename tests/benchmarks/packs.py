"""Builds the packs that other topics ask, and times the demo's first run without its downloads."""

import shutil
import subprocess
import sys
import time

from motjuste.catalogue import fetch
from motjuste.catalogue.starter import starter_tables
from tests.benchmarks.measuring import folders, pack_of


def starter_pack(work):
    folder = work / "starter"
    if not (folder / "CURRENT").exists():
        for table in starter_tables():
            fetch(table.keys["catalogue"])
        started = time.perf_counter()
        command = [sys.executable, "-m", "motjuste", "demo", "--no-serve", "--out", folder]
        subprocess.run(command, check=True, capture_output=True)
        print(f"starter: {time.perf_counter() - started:.0f} s", flush=True)
    return folder


def main():
    data, work = folders(__doc__)
    for recipe in ("news", "news-memory", "german", "asian", "hansard"):
        pack_of(recipe, data, work)
    shutil.rmtree(work / "starter", ignore_errors=True)
    starter_pack(work)


if __name__ == "__main__":
    main()
