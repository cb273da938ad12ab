"""What the benchmarks of packs have in common."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

from shared.pack.home import PackHome
from shared.pack.pack import checksum

GB = 1 << 30
WHOLE_SECONDS = "news.seconds"  # where one benchmark leaves the time of the whole build for another


def folders(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    return arguments.data.resolve(), arguments.work.resolve()


def memory(pid):
    """Bytes in a process and all its descendants: their own, and with their share of mapped
    files."""
    own = mapped = 0
    with suppress(psutil.Error):
        for process in [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]:
            with suppress(OSError):
                sizes = dict(
                    re.findall(
                        r"(\w+): +(\d+) kB", Path(f"/proc/{process.pid}/smaps_rollup").read_text()
                    )
                )
                own += 1024 * int(sizes.get("Pss_Anon", 0))
                mapped += 1024 * int(sizes.get("Pss", 0))
    return own, mapped


class Built(NamedTuple):
    seconds: float
    own: int
    mapped: int
    words: int
    stages: str

    def __str__(self):
        peak = f"peak {self.own / GB:.2f} GB ({self.mapped / GB:.2f} GB with mapped files)"
        return f"{self.words / 1e6:.1f}M words in {self.seconds:.0f} s, {peak}\n    {self.stages}"


def build(recipe, out, fresh=True):
    if fresh:
        shutil.rmtree(out, ignore_errors=True)
    log = out.with_suffix(".log")
    peaks = np.zeros(2)
    started = time.perf_counter()
    with log.open("w") as said:
        process = subprocess.Popen(
            [sys.executable, "-m", "motjuste", "build", recipe, "--out", out],
            stdout=said,
            stderr=said,
        )
        while process.poll() is None:
            peaks = np.maximum(peaks, memory(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)
    seconds = time.perf_counter() - started
    assert process.returncode == 0, log.read_text()
    manifest = json.loads(
        (out / "versions" / (out / "CURRENT").read_text().split()[0] / "manifest.json").read_text()
    )
    words = sum(manifest["directions"][0][side] for side in ("source_words", "target_words"))
    stages = ", ".join(
        f"{name} {float(took):.0f}"
        for name, took in re.findall(r"\] (\w+) +([\d.]+) s", log.read_text())
    )
    return Built(seconds, *peaks, words, stages)


def pack_of(recipe, data, work):
    """The folder of a recipe's pack, which is built unless an earlier topic has left it."""
    folder = work / recipe.removeprefix("news-")
    if not (folder / "CURRENT").exists():
        print(f"{recipe}:", build(data / f"recipes/{recipe}.toml", folder), flush=True)
    return folder


def evaluate(*arguments):
    """What `motjuste evaluate` reports."""
    command = [sys.executable, "-m", "motjuste", "evaluate", *map(str, arguments), "--json"]
    return json.loads(subprocess.check_output(command))


def news_pack(data, work):
    """In the page cache, as a server's pack is."""
    pack = PackHome(pack_of("news", data, work)).live()
    for name in pack.manifest["files"]:
        checksum(pack.root / name)
    return work / "news"


def recipe_text(data, name="news.toml"):
    """A recipe that can be saved anywhere."""
    return (data / "recipes" / name).read_text().replace('"../data/', f'"{data}/data/')


def problems(data, kind="test"):
    """Both directions' problems, alternating."""
    files = (data / f"data/problems/{way}.{kind}.jsonl" for way in ("ru-en", "en-ru"))
    return [
        json.loads(line)
        for pair in zip(*(file.read_text().splitlines() for file in files), strict=True)
        for line in pair
    ]


def spread(seconds):
    return "p50 {:.2f} ms, p99 {:.2f} ms".format(*np.percentile(seconds, [50, 99]) * 1000)
