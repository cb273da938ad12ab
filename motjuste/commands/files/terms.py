"""`motjuste terms`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from motjuste.commands.files.learning import check_output, output_option, pair_options, read_bitext
from motjuste.commands.files.reading import read_options
from shared.contracts.terminology import TermEntry
from shared.errors import FileError
from shared.formats.options import ReadOptions
from shared.formats.records import Term
from shared.formats.writers import GLOSSARY_FORMATS, Cell, write_glossary, write_table

METHODS = ("links", "eijk", "mi", "mi-filtered", "phi2")
COLUMNS = ("rank", "together", "count", "score", "termhood", "source_example", "target_example")
_COUNT = click.IntRange(min=1)


@click.command()
@click.argument("memory")
@pair_options
@output_option(".tbx, .tsv, .csv or .xlsx")
@click.option(
    "--method", type=click.Choice(METHODS), default="links", show_default=True, help="See above."
)
@click.option("--limit", type=_COUNT, metavar="N", help="Write only the N most term-like.")
@click.option(
    "--min-count",
    type=_COUNT,
    default=1,
    show_default=True,
    metavar="N",
    help="Leave out rarer terms.",
)
@click.option(
    "--translations",
    type=_COUNT,
    default=5,
    show_default=True,
    metavar="N",
    help="The most for one term.",
)
@click.option(
    "--threshold",
    type=click.FloatRange(0, 1),
    metavar="SHARE",
    help="The share of a term's occurrences that a translation must account for.  "
    "[links: 0.05; eijk: 0.5]",
)
@click.option(
    "--position/--no-position",
    default=True,
    help="Whether the published methods weigh a term's position.",
)
@click.option(
    "--complements/--no-complements",
    default=None,
    help="Whether terms take 'of ...'.  [only with links]",
)
@read_options
def command(
    memory: str, source: str, target: str, out: Path, options: ReadOptions, **chosen: Any
) -> None:
    """Extract the noun phrases of MEMORY with their translations, and write them with the most
    term-like first.

    \b
    links        each occurrence votes for the phrase that its words are linked to
    eijk         van der Eijk's (1993) ratio of local to global frequency
    mi           mutual information
    mi-filtered  the same, giving each translation only to the term that it suits best
    phi2         Gale and Church's phi-squared
    """
    if chosen["threshold"] is not None and chosen["method"] not in ("links", "eijk"):
        raise click.UsageError(
            f"--threshold goes with the methods links and eijk, not with {chosen['method']}."
        )
    if not chosen["position"] and chosen["method"] == "links":
        raise click.UsageError(
            "--no-position goes with the published methods. Word links always use position."
        )
    format = check_output(out, GLOSSARY_FORMATS, [memory, options.second_file])
    from services.terminology.learning.extraction.terms import TermOptions, extract_terms

    bitext = read_bitext(memory, source, target, options)
    for side in (bitext.source, bitext.target):
        if side.tags is None:
            click.echo(
                f"There is no tagger for {side.code}: "
                "its terms are the chunks between function words.",
                err=True,
            )
    terms = extract_terms(bitext, TermOptions(**chosen))
    if not terms:
        raise FileError(
            memory, "no term was found in it. Add units, or lower --min-count or --threshold."
        )
    if format == "tbx":
        write_glossary(out, _entries(terms), source, target, format)
    else:
        write_table(out, (source, target, *COLUMNS), _rows(terms), format)
    click.echo(f"Wrote {len(terms):,} terms to {out}.", err=True)


def _rows(terms: list[TermEntry]) -> Iterator[tuple[Cell, ...]]:
    for term in terms:
        for rank, translation in enumerate(term.translations, 1):
            example = (term.example.source, term.example.target) if rank == 1 else (None, None)
            yield (
                term.text,
                translation.text,
                rank,
                translation.count,
                term.count,
                translation.score,
                term.termhood,
                *example,
            )


def _entries(terms: list[TermEntry]) -> Iterator[Term]:
    for term in terms:
        for rank, translation in enumerate(term.translations, 1):
            note = f"Translation {rank}: {translation.count} of {term.count} times."
            if rank == 1:
                note += f" Example: {term.example.source} = {term.example.target}"
            yield Term(term.text, translation.text, note=note)
