"""hunalign's dictionaries: `target @ source` on each line."""

from collections.abc import Iterator
from itertools import chain, islice

from shared.formats.direction import is_reversed
from shared.formats.files.source import Source
from shared.formats.records import TranslationUnit, Unit

# Lines that the direction is judged by.
SAMPLE_LINES = 200


def read_hunalign(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    rows = (line.split(" @ ") for line in file.lines())
    pairs = (Unit(cells[1], cells[0]) for cells in rows if len(cells) == 2)
    sample = list(islice(pairs, SAMPLE_LINES))
    backward = bool(sample) and is_reversed(file, sample, source, target)
    for one, other in chain(sample, pairs):
        yield TranslationUnit(other, one) if backward else TranslationUnit(one, other)
