"""The Hansard lexicon: score, time and memory of each method and of eflomal, then accuracy by
coverage."""

import argparse
import csv
import itertools
import lzma
import os
import re
import shutil
import subprocess
import sys
import time
import unicodedata
from collections import Counter
from pathlib import Path

import numpy as np

COVERAGES = (0.04, 0.08, 0.16, 0.24, 0.32, 0.40, 0.48, 0.56, 0.64)
FREQUENT = 50  # occurrences


def timed(*command):
    """Wall seconds, CPU seconds and peak megabytes."""
    started = time.perf_counter()
    process = subprocess.Popen(list(map(str, command)), stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} failed")
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def run_eflomal(program, memory, work, out):
    """Only its alignment is timed, with its default settings. The lexicon is each word's most
    often linked word."""
    lines = lzma.decompress(memory.read_bytes()).decode().lower().rstrip("\n").split("\n")
    sides = [[re.findall(r"\w+|\S", line.split("\t")[side]) for line in lines] for side in (0, 1)]
    paths = [work / f"eflomal.{name}" for name in ("source", "target", "forward", "reverse")]
    for path, sentences in zip(paths, sides, strict=False):
        path.write_text("".join(" ".join(words) + "\n" for words in sentences))
    flags = zip(("-s", "-t", "-f", "-r"), paths, strict=True)
    cost = timed(program, "--overwrite", *itertools.chain.from_iterable(flags))
    counts = Counter()
    for source, target, forward, reverse in zip(
        *sides, *(path.read_text().splitlines() for path in paths[2:]), strict=True
    ):
        for link in sorted(set(forward.split()) & set(reverse.split())):
            i, j = map(int, link.split("-"))
            counts[source[i], target[j]] += 1
    out.write_text(
        "source\ttarget\n"
        + "".join(f"{one}\t{other}\n" for (one, other), _ in counts.most_common())
    )
    return cost


def unaccented(word):
    return "".join(
        c for c in unicodedata.normalize("NFD", word.lower()) if not unicodedata.combining(c)
    )


def first_rows_right(lexicon, gold):
    """The share of the listed words whose first row is an accepted translation, by frequency."""
    firsts = {}
    for row in reversed(lexicon.read_text().split("\n")[1:-1]):
        source, target, *_ = row.split("\t")
        firsts[source.lower()] = unaccented(target)
    right = Counter()
    listed = Counter()
    for row in gold.read_text().splitlines()[1:]:
        word, count, accepted = row.split("\t")
        for band in ("all", "frequent" if int(count) >= FREQUENT else "rare"):
            listed[band] += 1
            right[band] += firsts.get(word) in accepted.split("|")
    return ", ".join(f"{band} {right[band] / listed[band]:.1%}" for band in sorted(listed))


def by_coverage(rows, gold, sides):
    """Moore's table 1. A row is judged only if its source is in the lists, which lack many right
    translations."""
    counts = {}
    for number, side in enumerate(sides):
        seen = np.bincount(side.lemmas.ids[side.is_content], minlength=side.lemmas.size)
        counts |= {
            (number, lemma): count
            for lemma, count in zip(side.lemma_strings, seen.tolist(), strict=True)
            if count
        }
    covered = set()
    judged = Counter()
    right = Counter()
    wanted = list(COVERAGES)
    print("  types  mean count  tokens  all    words  compounds")
    for row in rows:
        for number, (side, text) in enumerate(
            zip(sides, (row["source"], row["target"]), strict=True)
        ):
            lemmas = (
                [text.lower()]
                if row["kind"] == "word"
                else map(side.lemma_of, side.rules.forms(text))
            )
            covered |= {(number, lemma) for lemma in lemmas} & counts.keys()
        if accepted := gold.get(row["source"].lower()):
            for kind in ("all", row["kind"]):
                judged[kind] += 1
                right[kind] += unaccented(row["target"]) in accepted
        if wanted and (len(covered) >= wanted[0] * len(counts) or row is rows[-1]):
            tokens = sum(counts[lemma] for lemma in covered)
            types = len(covered) / len(counts)
            share = tokens / sum(counts.values())
            accuracy = "  ".join(
                f"{right[kind] / max(judged[kind], 1):.3f}" for kind in ("all", "word", "compound")
            )
            print(f"  {types:.3f}  {tokens / len(covered):10.1f}  {share:.3f}   {accuracy}")
            wanted.pop(0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True)
    arguments = parser.parse_args()
    data = arguments.data
    work = arguments.work
    work.mkdir(parents=True, exist_ok=True)
    memory = data / "memories/hansard.en-fr.tsv.xz"
    gold = data / "problems/lexicon.en-fr.tsv"
    eflomal = shutil.which(
        "eflomal-align", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    )
    for method in ("links", "moore", "eflomal"):
        out = work / f"lexicon.{method}.tsv"
        if method != "eflomal":
            cost = timed(
                sys.executable,
                "-m",
                "motjuste",
                "lexicon",
                memory,
                "--from=en",
                "--to=fr",
                "-o",
                out,
                "--method",
                method,
            )
        elif eflomal:
            cost = run_eflomal(eflomal, memory, work, out)
        else:
            sys.exit("eflomal is not installed: pip install eflomal")
        print(
            "{:8} {:.1f} s, {:.1f} s of CPU, {:.0f} MB: {}".format(
                method, *cost, first_rows_right(out, gold)
            ),
            flush=True,
        )

    from services.terminology.learning.bitext import Bitext
    from shared.formats.memories import read_memory

    bitext = Bitext.of("en", "fr", list(read_memory(memory, "en", "fr")))
    accepted = {
        word: listed.split("|")
        for word, _, listed in (line.split("\t") for line in gold.read_text().splitlines())
    }
    for method in ("moore", "links"):
        print(method)
        with (work / f"lexicon.{method}.tsv").open() as file:
            by_coverage(
                list(csv.DictReader(file, delimiter="\t")), accepted, (bitext.source, bitext.target)
            )


if __name__ == "__main__":
    main()
