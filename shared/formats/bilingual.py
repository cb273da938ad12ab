"""The files at a location, each sent to the reader for its format.

Memories, glossaries and dictionaries share it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from shared.errors import FileError
from shared.formats.detect import companion, detect, refusal
from shared.formats.dictionary import (
    dictd,
    ding,
    dsl,
    edict,
    hunalign,
    stardict,
    tei,
    wiktextract,
)
from shared.formats.direction import likelier_language, other_language
from shared.formats.files.source import Source
from shared.formats.memory import messages, parallel, qt, sdltm, tmx, wordfast, workbench, xliff
from shared.formats.options import RESOURCE_FORMATS, TABLE_FORMATS
from shared.formats.outcome import surviving
from shared.formats.records import Entry, Term, TranslationUnit
from shared.formats.resources import pairing, xcstrings
from shared.formats.tables.pairs import read_table
from shared.formats.termbase import multiterm, tbx
from shared.formats.variants import stated_languages

Pair = TranslationUnit | Term | Entry

# Units at the start of a file whose language is checked against their labels.
CHECKED_UNITS = 200
# Formats that are read as a table if they turn out to hold one.
_MAY_HOLD_TABLES = ("text", "leipzig", "docx", "html")
# Formats that one half of a line-parallel text may be taken for.
_LINE_FORMATS = (
    *("text", "lines", "parallel", "tsv", "csv"),
    *("leipzig", "ding", "hunalign", "fortune", "vertical"),
)

_READERS: dict[str, Callable[[Source, str, str], Iterator[Pair]]] = {
    "tmx": tmx.read_tmx,
    "xliff": xliff.read_xliff,
    "po": messages.read_po,
    "mo": messages.read_mo,
    "sdltm": sdltm.read_sdltm,
    "wordfast": wordfast.read_wordfast,
    "workbench": workbench.read_workbench,
    "qt": qt.read_qt,
    "xcstrings": xcstrings.read_xcstrings,
    "tbx": tbx.read_tbx,
    "multiterm": multiterm.read_multiterm,
    "hunalign": hunalign.read_hunalign,
    "stardict": stardict.read_stardict,
    "dsl": dsl.read_dsl,
    "dictd": dictd.read_dictd,
    "ding": ding.read_ding,
    "cedict": edict.read_cedict,
    "edict": edict.read_edict,
    "tei": tei.read_tei,
    "wiktionary": wiktextract.read_wiktextract,
    "jsonl": wiktextract.read_wiktextract,
}


class BilingualPart(NamedTuple):
    """A file, or files that belong together, with their pairs. Nothing is read until asked for."""

    files: list[Source]
    format: str
    pairs: Iterator[Pair]

    @property
    def is_table(self) -> bool:
        return self.format in (*TABLE_FORMATS, *_MAY_HOLD_TABLES)


def read_pairs(files: list[Source], source: str, target: str, wanted: str) -> list[BilingualPart]:
    """The parts of an input, with their pairs uncleaned. Of several, one that fails is passed over.

    `wanted` says in a refusal what was expected.
    """
    parts = bilingual_parts(files, source, target, wanted)
    is_alone = len(parts) == 1 and not files[0].report.first_failure
    guarded = []
    for part in parts:
        pairs = _with_language_check(part, source, target)
        guarded.append(part._replace(pairs=pairs if is_alone else surviving(part.files[0], pairs)))
    return guarded


def bilingual_parts(
    files: list[Source], source: str, target: str, wanted: str
) -> list[BilingualPart]:
    formats = _formats(files)
    files = [file for file in files if file.name in formats]
    survey = cache(partial(_input_languages, files, formats))
    for file in files:
        file.input_languages = survey
    parts = _paired_files(files, formats, source, target)
    has_pairs = any(len(part.files) > 1 for part in parts)
    taken = {file.name for part in parts for file in part.files}
    rest = [
        file
        for file in files
        if file.name not in taken and not _is_accessory(file, formats[file.name], formats)
    ]
    # Beside files that are plainly bilingual, plain text is a notice or a word list.
    is_mixed = has_pairs or any(formats[file.name] in (*_READERS, *TABLE_FORMATS) for file in rest)
    for file in rest:
        format = formats[file.name]
        is_readable = format in (*_READERS, *TABLE_FORMATS, *_MAY_HOLD_TABLES)
        # OPUS keeps an alignment file beside each pair of texts.
        if is_readable or not (has_pairs and format == "xml"):
            pairs = _pairs(file, format, source, target, wanted, is_mixed)
            parts.append(BilingualPart([file], format, pairs))
    return parts


def _formats(files: list[Source]) -> dict[str, str]:
    formats = {}
    for file in files:
        try:
            formats[file.name] = detect(file)
        except FileError as error:
            if len(files) == 1:
                raise
            file.pass_over(error)
    return formats


def _input_languages(files: list[Source], formats: dict[str, str]) -> set[str]:
    tags: set[str] = set()
    for file in files:
        # A damaged file is reported when its turn comes to be read.
        with suppress(FileError):
            tags |= stated_languages(file, formats[file.name])
    return tags


def _paired_files(
    files: list[Source], formats: dict[str, str], source: str, target: str
) -> list[BilingualPart]:
    """The files that have one language each, with their translations."""
    resources = [file for file in files if formats[file.name] in RESOURCE_FORMATS]
    plain = [file for file in files if formats[file.name] in ("text", "parallel")]
    if any(file.options.second_file for file in files):
        _check_second_file(files, formats[files[0].name])
        plain = [] if resources else files
    parts = [
        BilingualPart(group, "parallel", parallel.read_parallel(group, source, target))
        for group in parallel.find_groups(plain, source, target)
    ]
    for group in pairing.find_groups(resources, source, target, alone=len(files) == 1):
        units = pairing.read_resources(group, source, target)
        parts.append(BilingualPart(group, formats[group[0].name], units))
    return parts


def _check_second_file(files: list[Source], format: str) -> None:
    if len(files) > 1:
        raise files[0].error("`second_file` goes with one file, and there are several.")
    if format not in (*_LINE_FORMATS, *RESOURCE_FORMATS):
        raise files[0].error(
            f"it is in the format {format}, which is not paired by line or by key. Align the two "
            "files with `motjuste align`, or set `format` to parallel."
        )


def _pairs(
    file: Source, format: str, source: str, target: str, wanted: str, is_mixed: bool
) -> Iterator[Pair]:
    if format in _READERS:
        yield from _READERS[format](file, source, target)
    elif format in ("text", "docx", "html") and is_mixed:
        yield from _if_table(file, format, source, target)
    elif format in (*TABLE_FORMATS, *_MAY_HOLD_TABLES):
        yield from read_table(file, format, source, target)
    elif format == "parallel":
        raise file.error("name the file with its translation with `second_file`.")
    else:
        raise file.other_format(refusal(file, format, wanted))


def _if_table(file: Source, format: str, source: str, target: str) -> Iterator[Pair]:
    if format == "text" and "\t" not in file.opening:
        raise file.other_format("it is plain text with no tab-separated columns.")
    pairs = read_table(file, format, source, target)
    sample = list(islice(pairs, CHECKED_UNITS))
    if format != "text" and not shows_languages(sample, source, target):
        raise file.other_format("it is a document whose tables do not show their languages.")
    yield from sample
    yield from pairs


def shows_languages(sample: Sequence[Pair], source: str, target: str) -> bool:
    """Whether a header, or the text itself, shows that a table's sides are these languages."""
    if any(isinstance(pair, TranslationUnit) and pair.source_language for pair in sample):
        return True
    originals = " ".join(pair.source for pair in sample)
    translations = " ".join(pair.target for pair in sample)
    languages = [likelier_language(text, source, target) for text in (originals, translations)]
    return languages == [source, target]


def _is_accessory(file: Source, format: str, formats: dict[str, str]) -> bool:
    """Whether another of the files stands for the dictionary that this one belongs to."""
    if format == "dsl" or file.suffix == ".ann":
        return len(formats) > 1 and file.filename.lower().endswith(("_abrv.dsl", ".ann"))
    main_suffix = {"stardict": ".ifo", "dictd": ".index"}.get(format)
    main = companion(file, main_suffix) if main_suffix else None
    return main is not None and main.name != file.name and main.name in formats


def _with_language_check(part: BilingualPart, source: str, target: str) -> Iterator[Pair]:
    """The pairs, and a warning if a side of the first is plainly in another language."""
    units = []
    for pair in islice(part.pairs, CHECKED_UNITS):
        if isinstance(pair, TranslationUnit) and pair.target and pair.source != pair.target:
            units.append(pair.words)
        yield pair
    for code, segments in (
        (source, [unit.source for unit in units]),
        (target, [unit.target for unit in units]),
    ):
        if actual := other_language(segments, code):
            part.files[0].warn(
                f"what is read as {code} looks like {actual}, as in {segments[0][:60]!r}. "
                "Check the file's languages."
            )
    yield from part.pairs
