"""`motjuste lexicon`."""

from pathlib import Path

import click

from motjuste.commands.files.learning import check_output, output_option, pair_options, read_bitext
from motjuste.commands.files.reading import read_options
from shared.errors import FileError
from shared.formats.options import ReadOptions
from shared.formats.writers import TABLE_FORMATS, write_table

HEADER = ("source", "target", "score", "together", "source_count", "target_count", "kind")


@click.command()
@click.argument("memory")
@pair_options
@output_option(".tsv, .csv or .xlsx")
@click.option(
    "--method",
    type=click.Choice(["links", "moore"]),
    default="links",
    show_default=True,
    help="See above.",
)
@read_options
def command(
    memory: str, source: str, target: str, out: Path, method: str, options: ReadOptions
) -> None:
    """Learn the words, compounds and capitalised names of MEMORY, and write them with the best rows
    first.

    \b
    links  word alignment, by position, spelling and agreement of both directions
    moore  Moore's (2001) log-likelihood ratios and strongest associations
    """
    format = check_output(out, TABLE_FORMATS, [memory, options.second_file])
    from services.terminology.learning import lexicon, moore, names

    bitext = read_bitext(memory, source, target, options)
    if method == "moore":
        rows = [*moore.learn_lexicon(bitext), *names.learn_names(bitext)]
    else:
        rows = [*lexicon.learn_lexicon(bitext), *map(lexicon.rescored, names.learn_names(bitext))]
    if not rows:
        units = len(bitext.source.texts)
        raise FileError(memory, f"no pair of words stands out in its {units:,} units. Add more.")
    rows.sort(key=lambda row: -row.score)
    cells = (
        row._replace(score=round(row.score, 4), together=round(row.together, 1)) for row in rows
    )
    write_table(out, HEADER, cells, format)
    click.echo(f"Wrote {len(rows):,} pairs to {out}.", err=True)
