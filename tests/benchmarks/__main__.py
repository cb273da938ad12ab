"""Run the benchmarks, one after another, on a quiet machine."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil

# Each topic's module, and the folder under --data that it wants. `build` leaves the pack that the
# next four use.
TOPICS = {
    "build": "",
    "serving": "",
    "operations": "",
    "concordance": "",
    "engine": "",
    "soak": "",
    "scaling": "",
    "completion": "",
    "lexicon": "data",
    "terms": "data",
    "sentences": "data",
    "memory": "data",
    "checks": "data",
    "languages": "data",
    "formats": "",
    "glossary": "data",
    "live_memory": "data",
    "live_memory_kills": "",
}


def stolen(before):
    after = psutil.cpu_times()
    return (getattr(after, "steal", 0) - getattr(before, "steal", 0)) / (sum(after) - sum(before))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", help=f"any of {', '.join(TOPICS)}; by default all")
    parser.add_argument(
        "--data", type=Path, required=True, help="the folder with data/ and recipes/"
    )
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir()) / "motjuste-bench")
    arguments = parser.parse_args()
    if unknown := set(arguments.topics) - set(TOPICS):
        parser.error(f"there is no topic {unknown.pop()}")
    if not (arguments.data / "recipes").is_dir():
        parser.error(
            f"{arguments.data} has no recipes/ folder; docs/quality.md says what the data is"
        )
    arguments.work.mkdir(parents=True, exist_ok=True)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    failed = []
    for topic in arguments.topics or TOPICS:
        print(f"\n## {topic}", flush=True)
        folders = [
            "--data",
            (arguments.data / TOPICS[topic]).resolve(),
            "--work",
            arguments.work.resolve(),
        ]
        before = psutil.cpu_times()
        if subprocess.run(
            [sys.executable, "-u", "-m", f"tests.benchmarks.{topic}", *folders]
        ).returncode:
            failed.append(topic)
        print(f"({stolen(before):.0%} of the processors' time went to other virtual machines)")
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)


main()
