import re
from pathlib import Path

import click

from motjuste.build.pipeline import build

_UNITS = {"M": 1 << 20, "G": 1 << 30, "T": 1 << 40}


def _bytes(context: click.Context, parameter: click.Parameter, size: str) -> int:
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?([MGT])I?B?", size.upper())
    if not match or not float(match[1]):
        raise click.BadParameter(f"give a size such as 4GB or 1500MB, not {size!r}.")
    return int(float(match[1]) * _UNITS[match[2]])


@click.command("build")
@click.argument("recipe", type=click.Path(path_type=Path))
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The pack directory.",
)
@click.option(
    "--memory", default="4GB", show_default=True, callback=_bytes, help="For all workers together."
)
@click.option(
    "--workers",
    type=click.IntRange(1),
    help="Processes. By default, what the cores and memory allow.",
)
@click.option(
    "--scheduler", metavar="ADDRESS", help="Run on a Dask cluster that sees the same files."
)
def command(
    recipe: Path, out: Path, memory: int, workers: int | None, scheduler: str | None
) -> None:
    """Turn a recipe into a pack, and make it the live one in its directory."""
    pack = build(recipe, out, memory=memory, workers=workers, scheduler=scheduler)
    click.echo(f"Pack {pack.id} is live in {out}.")
    for each in pack.summary.directions:
        sizes = f"{each.target_words:,} words of {each.target}, {each.dictionary_entries:,} dictionary entries"
        thin = " (thin: add text in the target language)" if each.thin else ""
        click.echo(
            f"  {each.source}-{each.target}: {sizes}, {each.memory_units:,} memory units{thin}"
        )
