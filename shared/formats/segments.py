"""A file to translate: the units of a bilingual one, or the sentences of prose."""

from collections.abc import Iterator
from dataclasses import replace

from shared.formats.corpora import read_corpus
from shared.formats.detect import detect
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report
from shared.formats.memories import read_units
from shared.formats.options import MEMORY_FORMATS, TABLE_FORMATS, TERMBASE_FORMATS
from shared.formats.outcome import counted
from shared.formats.records import Unit
from shared.languages import base_language
from shared.text import language

_BILINGUAL = (*MEMORY_FORMATS, *TABLE_FORMATS, *TERMBASE_FORMATS)
# Known only by marks that prose can have too.
_LOOSE = ("ding", "hunalign", "leipzig", "fortune")


def read_segments(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> Iterator[Unit]:
    """Every segment in the file's order. One with no translation yet has an empty target."""
    with sources(path, options, languages=[source]) as files:
        formats = {detect(file) for file in files}
    if options.second_file or formats.intersection(_BILINGUAL):
        return read_units(path, source, target, options, report)
    if formats.intersection(_LOOSE) and len(files) == 1 and not options.format:
        options = replace(options, format="text")
    report = report or Report()
    return counted(_sentences(path, source, options, report), display_name(path), report, "text")


def _sentences(path: Location, source: str, options: ReadOptions, report: Report) -> Iterator[Unit]:
    split = language(base_language(source)).sentences
    # The report counts sentences, not the paragraphs that they come from.
    for passage in read_corpus(path, options, replace(report), source):
        yield from (Unit(sentence, "") for sentence in split(passage.text))
