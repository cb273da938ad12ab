"""Sentence alignment, on documents made from the news memories by joining and dropping sentences at
random."""

import argparse
import random
import time
from itertools import islice
from pathlib import Path

from shared.alignment import anchored, gale_church
from shared.alignment.gale_church import Bead
from shared.formats.memories import read_memory

DOCUMENTS = 10
UNITS = 200  # in each
JOINED = 0.05  # on each side
DROPPED = 0.02
PASSAGE = 10  # units in a row that one side lacks, in the harder setting


def documents(units, chance, passage):
    """The two sides' sentences, and the beads that pair them."""
    sides = ([], [])
    beads = set()
    gap = chance.randrange(len(units) - passage)
    units = iter(enumerate(units))
    for number, unit in units:
        texts = [[unit.source], [unit.target]]
        draw = chance.random()
        side = chance.randrange(2)
        if gap <= number < gap + passage or draw < 2 * DROPPED:
            texts[1 if gap <= number < gap + passage else side] = []
        elif draw < 2 * (DROPPED + JOINED) and (following := next(units, None)):
            texts = [[*own, more] for own, more in zip(texts, following[1], strict=True)]
            texts[side] = [" ".join(texts[side])]
        if all(texts):
            source, target = (
                range(len(old), len(old) + len(new)) for old, new in zip(sides, texts, strict=True)
            )
            beads.add(Bead(source, target))
        for old, new in zip(sides, texts, strict=True):
            old += new
    return *sides, beads


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--work", type=Path)
    data = parser.parse_args().data
    for code in ("de", "ru"):
        units = list(
            islice(
                read_memory(data / "memories" / f"news.en-{code}.tsv.xz", "en", code),
                DOCUMENTS * UNITS,
            )
        )
        for passage in (0, PASSAGE):
            chance = random.Random(1)
            cases = [
                documents(units[start : start + UNITS], chance, passage)
                for start in range(0, len(units), UNITS)
            ]
            for method in (anchored, gale_church):
                started = time.process_time()
                aligned = [
                    {bead for bead in method.align(*case[:2]) if all(bead)} for case in cases
                ]
                right = sum(
                    len(beads & case[2]) for beads, case in zip(aligned, cases, strict=True)
                )
                name = method.__name__.rpartition(".")[2]
                precision = right / sum(map(len, aligned))
                recall = right / sum(len(gold) for _, _, gold in cases)
                speed = len(units) / (time.process_time() - started)
                print(
                    f"en-{code}, {passage:2} missing in a row, {name:12}"
                    f"precision {precision:.1%}  recall {recall:.1%}  {speed:,.0f} units a second"
                )


if __name__ == "__main__":
    main()
