"""`motjuste init`."""

from pathlib import Path

import click

from motjuste.catalogue.recipes import first_recipe
from shared.errors import FileError
from shared.formats.writers import whole_file
from shared.languages import base_language
from shared.text import language


@click.command("init")
@click.option(
    "--from", "source", required=True, metavar="CODE", help="The language that you translate from."
)
@click.option(
    "--to", "target", required=True, metavar="CODE", help="The language that you translate into."
)
@click.option(
    "-o",
    "--out",
    default="recipe.toml",
    show_default=True,
    metavar="FILE",
    help="Use - to print it.",
)
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(source: str, target: str, out: str, force: bool) -> None:
    """Write a recipe for a language pair from the catalogue of public data. Nothing is downloaded
    yet."""
    source, target = (language(base_language(code)).code for code in (source, target))
    if source == target:
        raise click.UsageError("--from and --to must be two different languages.")
    recipe = first_recipe(source, target)
    if out == "-":
        click.echo(recipe, nl=False)
        return
    if Path(out).exists() and not force:
        raise FileError(
            out, "it exists already. Name another file with -o, or replace it with --force."
        )
    with whole_file(out) as stream:
        stream.write(recipe.encode())
    click.echo(
        f"Wrote {out}. Read its sizes and licences, then run: motjuste build {out} --out pack"
    )
    click.echo(
        "For more suggestions, let OPUS-MT propose too, if it has this pair (see docs/engine.md):\n"
        f"  motjuste serve --pack pack --engine {source}-{target}="
        f"Helsinki-NLP/opus-mt-{source}-{target}"
    )
