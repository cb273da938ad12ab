"""Line-parallel files, as Moses and OPUS keep them: a line translates the same line of another."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from shared.formats.direction import is_reversed
from shared.formats.files.archives import on_disk
from shared.formats.files.source import Report, Source
from shared.formats.languages import named_language, pair_in_name
from shared.formats.records import TranslationUnit
from shared.formats.variants import ChosenSides, choose_for_file
from shared.languages import base_language, same_language

# Lines that the direction is judged by.
SAMPLE_LINES = 200


class _Length(NamedTuple):
    lines: int
    last_filled: int  # the number of the last line that has text


def find_groups(files: list[Source], source: str, target: str) -> list[list[Source]]:
    """The plain files that translate each other: by `second_file`, or by their names."""
    if len(files) == 1:
        first = files[0]
        if first.options.second_file:
            return [[first, on_disk(first.options.second_file, first)]]
        files = [first, *_neighbours(first, source, target)]
    groups: dict[tuple[str, str], list[Source]] = {}
    for file in files:
        if _language(file):
            folder = file.name.rpartition("/")[0]
            stem = file.filename.removesuffix(".txt").rpartition(".")[0]
            groups.setdefault((folder, stem), []).append(file)
    return [group for group in groups.values() if len(set(map(_language, group))) > 1]


def read_parallel(group: list[Source], source: str, target: str) -> Iterator[TranslationUnit]:
    sides = _sides(group, source, target)
    first = group[sides.source or 0]
    second = group[sides.target or 0]
    _check_lengths(first, second)
    pairs = zip(first.lines(), second.lines(), strict=False)
    sample = list(islice(pairs, SAMPLE_LINES))
    # A pair in the name says which two languages these are, but not which file is which.
    is_unlabelled = bool(sample) and not sides.source_language
    backward = is_unlabelled and is_reversed(first, sample, source, target, by_name=False)
    for one, other in chain(sample, pairs):
        if backward:
            yield TranslationUnit(other, one)
        else:
            yield TranslationUnit(one, other, sides.source_language, sides.target_language)


def _label(file: Source) -> str:
    """The place of the language in a name such as `news.en`, `news.en.txt` or `en.txt`."""
    return file.filename.removesuffix(".txt").rpartition(".")[2]


def _language(file: Source) -> str:
    label = _label(file)
    return "" if pair_in_name(label) else named_language(label, file.languages) or ""


def _neighbours(file: Source, source: str, target: str) -> list[Source]:
    own = _language(file)
    if not same_language(own, source) and not same_language(own, target):
        return []
    other = target if same_language(own, source) else source
    before, _, after = file.name.rpartition("/")[2].rpartition(_label(file))
    for label in (other, other.replace("-", "_"), base_language(other)):
        if neighbour := file.beside(before + label + after):
            return [neighbour]
    return []


def _sides(group: list[Source], source: str, target: str) -> ChosenSides:
    tags = list(map(_language, group))
    names_pair = all(any(same_language(tag, code) for tag in tags) for code in (source, target))
    if group[0].options.second_file and not names_pair:
        return ChosenSides(0, 1, "", "")
    return choose_for_file(group[0], tags, source, target)


def _check_lengths(first: Source, second: Source) -> None:
    one = _length(first)
    other = _length(second)
    if one.lines != other.lines and one.last_filled != other.last_filled:
        raise first.error(
            f"it has {one.lines:,} lines and {second.name} has {other.lines:,}, "
            "so they are not line-parallel."
        )


def _length(file: Source) -> _Length:
    lines = 0
    last_filled = 0
    for line in replace(file, report=Report()).lines():
        lines += 1
        if line.strip():
            last_filled = lines
    return _Length(lines, last_filled)
