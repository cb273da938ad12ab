"""Line-parallel files, as Moses and OPUS keep them: line n of one translates line n of the
other."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from shared.formats.direction import is_reversed
from shared.formats.files.archives import on_disk
from shared.formats.files.source import Report, Source
from shared.formats.languages import base_code, closest, lacking, named_language, pair_in_name
from shared.formats.records import Unit

# Lines that the direction is judged by.
SAMPLE_LINES = 200


def file_language(file: Source) -> str | None:
    """The language in a name such as `news.en`, `news.en.txt` or `en.txt`."""
    label = file.filename.removesuffix(".txt").rpartition(".")[2]
    return None if pair_in_name(label) else named_language(label)


def _stem(file: Source) -> tuple[str, str]:
    return file.name.rpartition("/")[0], file.filename.removesuffix(".txt").rpartition(".")[0]


def find_pairs(files: list[Source], source: str, target: str) -> list[tuple[Source, Source]]:
    """The pairs among plain files: by `second_file`, or by names that differ only in their
    language."""
    first = files[0]
    if first.options.second_file:
        if len(files) > 1:
            raise first.error("`second_file` goes with one file, and there are several.")
        return [(first, on_disk(first.options.second_file, first))]
    groups: dict[tuple[str, str], dict[str, Source]] = {}
    for file in [*files, *_neighbours(first, source, target)] if len(files) == 1 else files:
        if code := file_language(file):
            groups.setdefault(_stem(file), {})[code] = file
    pairs = []
    for group in (group for group in groups.values() if len(group) > 1):
        one, other = closest(source, group, target), closest(target, group, source)
        if not one or not other or one == other:
            raise next(iter(group.values())).error(lacking(source, target, group))
        pairs.append((group[one], group[other]))
    return pairs


def _neighbours(file: Source, source: str, target: str) -> list[Source]:
    own = file_language(file)
    if not own or base_code(own) not in (base_code(source), base_code(target)):
        return []
    other = target if base_code(own) == base_code(source) else source
    name = file.name.rpartition("/")[2]
    before, _, after = name.rpartition(file.filename.removesuffix(".txt").rpartition(".")[2])
    return list(
        filter(
            None,
            [file.beside(before + other + after) or file.beside(before + base_code(other) + after)],
        )
    )


def read_parallel(first: Source, second: Source, source: str, target: str) -> Iterator[Unit]:
    counts, filled = zip(_count(first), _count(second), strict=True)
    if counts[0] != counts[1] and filled[0] != filled[1]:
        cause = f"it has {counts[0]:,} lines and {second.name} has {counts[1]:,}, so they are not line-parallel."
        raise first.error(cause)
    pairs = zip(first.lines(), second.lines(), strict=False)
    sample = list(islice(pairs, SAMPLE_LINES))
    named = tuple(base_code(file_language(file) or "") for file in (first, second))
    if set(named) == {base_code(source), base_code(target)}:
        backward = named[0] != base_code(source)
    else:
        # A pair in the name says which two languages these are, but not which file is which.
        backward = bool(sample) and is_reversed(first, sample, source, target, by_name=False)
    return (
        Unit(other, one) if backward else Unit(one, other) for one, other in chain(sample, pairs)
    )


def _count(file: Source) -> tuple[int, int]:
    """All the lines, and those up to the last that has text."""
    count = filled = 0
    for count, line in enumerate(replace(file, report=Report()).lines(), 1):
        filled = count if line.strip() else filled
    return count, filled
