"""Run the benchmarks, on a quiet machine."""

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

# Each topic's module, and the folder under --data that it wants. The first two leave the packs that
# the others use.
BUILDS = {"build": "", "packs": ""}
TIMED = {
    "serving": "",
    "operations": "",
    "concordance": "",
    "engine": "",
    "live_memory": "data",
    "completion": "",
    "memory": "data",
    "glossary": "data",
    "lexicon": "data",
    "formats": "",
    "scaling": "",
    "soak": "",
    "peers": "",
}
# These measure no time, so they share the cores.
UNTIMED = {
    "quality.keys_saved": "",
    "quality.suggestions": "",
    "quality.languages": "data",
    "quality.engines": "",
    "quality.terms": "data",
    "live_memory_kills": "",
    "quality.sentences": "data",
    "quality.checks": "data",
}
TOPICS = BUILDS | UNTIMED | TIMED


def stolen(before):
    after = psutil.cpu_times()
    return (getattr(after, "steal", 0) - getattr(before, "steal", 0)) / (sum(after) - sum(before))


def run(topic, arguments, output=None):
    data = (arguments.data / TOPICS[topic]).resolve()
    folders = ["--data", data, "--work", arguments.work.resolve()]
    command = [sys.executable, "-u", "-m", f"tests.benchmarks.{topic}", *folders]
    return subprocess.run(command, stdout=output, text=True)


def run_in_turn(topics, arguments):
    """Returns the topics that failed."""
    failed = []
    for topic in topics:
        print(f"\n## {topic}", flush=True)
        before = psutil.cpu_times()
        if run(topic, arguments).returncode:
            failed.append(topic)
        print(f"({stolen(before):.0%} of the processors' time went to other virtual machines)")
    return failed


def run_together(topics, arguments, at_once):
    """Returns the topics that failed."""
    failed = []
    with ThreadPoolExecutor(at_once) as pool:
        results = pool.map(lambda topic: run(topic, arguments, subprocess.PIPE), topics)
        for topic, result in zip(topics, results, strict=True):
            print(f"\n## {topic}\n{result.stdout}", end="", flush=True)
            if result.returncode:
                failed.append(topic)
    return failed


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
    topics = arguments.topics or list(TOPICS)
    failed = run_in_turn([topic for topic in topics if topic in BUILDS], arguments)
    # Side by side, two topics would build the same missing pack.
    at_once = os.cpu_count() if "packs" in topics else 1
    failed += run_together([topic for topic in topics if topic in UNTIMED], arguments, at_once)
    failed += run_in_turn([topic for topic in topics if topic in TIMED], arguments)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)


main()
