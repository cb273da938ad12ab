"""`motjuste read`."""

import sys
from collections.abc import Iterator, Sequence

import click

from motjuste.commands.files.reading import print_report, read_options
from shared.formats.corpora import read_corpus
from shared.formats.dictionaries import read_dictionary
from shared.formats.files.source import ReadOptions, Report
from shared.formats.glossaries import read_glossary
from shared.formats.inline import clean_segment
from shared.formats.memories import read_memory, read_translation_units, read_units
from shared.formats.records import Entry, Term, TranslationUnit
from shared.text import clean

VIEWS = ("pairs", "segments", "units", "memory", "glossary", "dictionary", "corpus")
_APPROVAL = {True: "approved", False: "unapproved", None: ""}


@click.command()
@click.argument("file")
@click.option(
    "--from",
    "source",
    required=True,
    metavar="CODE",
    help="The source language, such as en or en-US.",
)
@click.option("--to", "target", metavar="CODE", help="The target language. A corpus has none.")
@click.option(
    "--as",
    "view",
    type=click.Choice(VIEWS),
    default="pairs",
    show_default=True,
    help="What to print.",
)
@read_options
def command(file: str, source: str, target: str | None, view: str, options: ReadOptions) -> None:
    """Print the pairs in FILE as they are understood: source, a tab, target.

    FILE may be a folder, a glob or an archive. What was skipped, and why, goes to standard error.

    \b
    --as pairs       every translated pair
    --as segments    the same, with the segments that have no translation yet
    --as units       pairs with their tags; adds the variants, context, author, time and approval
    --as memory      what a build learns from: no repeats, copies or overlong units
    --as glossary    adds the note and whether the term is forbidden
    --as dictionary  a line a translation; adds the sense, part of speech and examples
    --as corpus      monolingual text, a passage a line
    """
    if target is None and view != "corpus":
        raise click.UsageError(
            "Name the target language with --to, or read monolingual text with --as corpus."
        )
    report = Report()
    for row in _rows(view, file, source, target or "", options, report):
        sys.stdout.buffer.write("\t".join(row).encode() + b"\n")
    sys.stdout.buffer.flush()
    print_report(report)


def _rows(
    view: str, file: str, source: str, target: str, options: ReadOptions, report: Report
) -> Iterator[Sequence[str]]:
    if view == "corpus":
        return ([passage.text] for passage in read_corpus(file, options, report, source))
    if view == "memory":
        return read_memory(file, source, target, options, report)
    if view == "glossary":
        return map(_term_row, read_glossary(file, source, target, options, report))
    if view == "dictionary":
        return map(_entry_row, read_dictionary(file, source, target, options, report))
    if view == "units":
        return map(_unit_row, read_translation_units(file, source, target, options, report))
    return read_units(file, source, target, options, report, untranslated=view == "segments")


def _term_row(term: Term) -> list[str]:
    return [term.source, term.target, term.note, "forbidden" if term.forbidden else ""]


def _entry_row(entry: Entry) -> list[str]:
    kind = "example" if entry.example else ""
    return [entry.source, entry.target, str(entry.sense + 1), entry.pos, kind]


def _unit_row(unit: TranslationUnit) -> list[str]:
    return [
        clean_segment(unit.source),
        clean_segment(unit.target),
        unit.source_language,
        unit.target_language,
        clean(unit.context),
        clean(unit.author),
        unit.changed,
        _APPROVAL[unit.approved],
    ]
