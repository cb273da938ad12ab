"""`motjuste align`."""

from pathlib import Path

import click

from motjuste.commands.files.learning import check_output, output_option, pair_options
from motjuste.commands.files.reading import print_report
from shared.errors import FileError
from shared.formats.corpora import read_corpus
from shared.formats.languages import base_code
from shared.formats.options import ReadOptions, Report
from shared.formats.records import Unit
from shared.formats.writers import MEMORY_FORMATS, write_memory
from shared.text import language

# A document this many times as long as the other, in sentences, is hardly its translation.
MOST_UNEVEN = 3
# Left-out sentences that are shown.
SHOWN = 5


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
    ones, others = (
        _sentences(original, source, options, lines),
        _sentences(translation, target, options, lines),
    )
    if max(len(ones), len(others)) > MOST_UNEVEN * (min(len(ones), len(others)) + 1):
        cause = f"it has {len(others):,} sentences and {original} has {len(ones):,}. Give a document and its translation."
        raise FileError(translation, cause)
    beads = (anchored.align if method == "anchored" else gale_church.align)(ones, others)
    units = [
        Unit(" ".join(ones[n] for n in bead.source), " ".join(others[n] for n in bead.target))
        for bead in beads
    ]
    paired = [unit for unit in units if all(unit)]
    if not paired:
        raise FileError(translation, f"none of its sentences matches one of {original}.")
    write_memory(out, paired, source, target, format)
    click.echo(f"Wrote {len(paired):,} units to {out}.", err=True)
    if left := [unit.source or unit.target for unit in units if not all(unit)]:
        click.echo(f"Left out for want of a counterpart ({len(left):,}):", err=True)
        click.echo(
            "\n".join(f"  {text[:100]}" for text in [*left[:SHOWN], *["…"] * (len(left) > SHOWN)]),
            err=True,
        )


def _sentences(path: str, code: str, options: ReadOptions, lines: bool) -> list[str]:
    report = Report()
    passages = [passage.text for passage in read_corpus(path, options, report, base_code(code))]
    print_report(report)
    return (
        passages
        if lines
        else [each for text in passages for each in language(base_code(code)).sentences(text)]
    )
