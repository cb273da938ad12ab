"""`motjuste align`."""

from pathlib import Path

import click

from motjuste.commands.files.learning import check_output, output_option, pair_options
from motjuste.commands.files.reading import print_report
from shared.errors import FileError
from shared.formats.corpora import read_corpus
from shared.formats.options import ReadOptions, Report
from shared.formats.records import Unit
from shared.formats.writers import MEMORY_FORMATS, write_memory
from shared.languages import base_language
from shared.text import language

# A document this many times as long as the other, in sentences, is hardly its translation.
MOST_UNEVEN = 3
# Left-out sentences that are shown, and how much of each.
SHOWN = 5
SHOWN_LETTERS = 100


@click.command()
@click.argument("original")
@click.argument("translation")
@pair_options
@output_option(".tmx, .tsv, .csv or .xlsx")
@click.option(
    "--method",
    type=click.Choice(["anchored", "gale-church"]),
    default="anchored",
    show_default=True,
    help="See above.",
)
@click.option("--lines", is_flag=True, help="Each line of the two files is one sentence already.")
@click.option(
    "--encoding", metavar="NAME", help="The files' encoding, such as cp1251, if not detected."
)
def command(
    original: str,
    translation: str,
    source: str,
    target: str,
    out: Path,
    method: str,
    lines: bool,
    encoding: str | None,
) -> None:
    """Pair the sentences of ORIGINAL and TRANSLATION (plain text, HTML or DOCX), and write them as
    a memory.

    \b
    anchored     by length, and by the names, numbers and words that sentences share
    gale-church  Gale and Church's (1993) method, by length alone
    """
    format = check_output(out, MEMORY_FORMATS, [original, translation])
    from shared.alignment import anchored, gale_church

    options = ReadOptions.from_table(
        {"encoding": encoding, "format": "lines" if lines else None}, Path()
    )
    sources = _sentences(original, source, options, lines)
    targets = _sentences(translation, target, options, lines)
    fewer, more = sorted((len(sources), len(targets)))
    if more > MOST_UNEVEN * (fewer + 1):
        raise FileError(
            translation,
            f"it has {len(targets):,} sentences and {original} has {len(sources):,}. "
            "Give a document and its translation.",
        )
    align = anchored.align if method == "anchored" else gale_church.align
    units = [
        Unit(
            source=" ".join(sources[number] for number in bead.source),
            target=" ".join(targets[number] for number in bead.target),
        )
        for bead in align(sources, targets)
    ]
    paired = [unit for unit in units if all(unit)]
    if not paired:
        raise FileError(translation, f"none of its sentences matches one of {original}.")
    write_memory(out, paired, source, target, format)
    click.echo(f"Wrote {len(paired):,} units to {out}.", err=True)
    if left := [unit.source or unit.target for unit in units if not all(unit)]:
        click.echo(f"Left out for want of a counterpart ({len(left):,}):", err=True)
        for text in left[:SHOWN]:
            click.echo(f"  {text[:SHOWN_LETTERS]}", err=True)
        if len(left) > SHOWN:
            click.echo("  …", err=True)


def _sentences(path: str, code: str, options: ReadOptions, lines: bool) -> list[str]:
    report = Report()
    passages = [passage.text for passage in read_corpus(path, options, report, base_language(code))]
    print_report(report)
    if lines:
        return passages
    rules = language(base_language(code))
    return [sentence for text in passages for sentence in rules.sentences(text)]
