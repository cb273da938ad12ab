"""`motjuste init`."""

import shlex
import sys
from functools import partial
from pathlib import Path

import click

from motjuste.catalogue.own_files import own_tables
from motjuste.catalogue.public import public_tables
from motjuste.catalogue.tables import RecipeTable, megabytes_in_force, recipe_text
from motjuste.commands.packs.languages import language_tag
from shared.errors import FileError
from shared.formats.writers import whole_file
from shared.languages import base_language, script


@click.command("init")
@click.argument("paths", metavar="[FILE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option(
    "--from",
    "source",
    required=True,
    metavar="CODE",
    callback=language_tag,
    help="The language that you translate from.",
)
@click.option(
    "--to",
    "target",
    required=True,
    metavar="CODE",
    callback=language_tag,
    help="The language that you translate into.",
)
@click.option(
    "-o",
    "--out",
    default="recipe.toml",
    show_default=True,
    metavar="FILE",
    help="Use - to print it.",
)
@click.option(
    "--large/--small",
    default=None,
    help="The size of the public corpora.  [default: ask; small if there is no terminal]",
)
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def command(
    paths: tuple[Path, ...], source: str, target: str, out: str, large: bool | None, force: bool
) -> None:
    """Write a recipe from the public data for a language pair, and any files of your own.

    Nothing is downloaded until the recipe is built.
    """
    # Public data is listed by language alone. Your own files are still read by their variants.
    base_source = base_language(source)
    base_target = base_language(target)
    if base_source == base_target:
        raise click.UsageError("--from and --to must be two different languages.")
    is_printed = out == "-"
    if not is_printed and Path(out).exists() and not force:
        raise FileError(
            out, "it exists already. Name another file with -o, or replace it with --force."
        )
    own = own_tables(paths, source, target, Path(out).parent, partial(click.echo, err=is_printed))
    other_scripts = {base_language(tag) for tag in (source, target) if _has_other_script(tag)}
    public = _chosen_tables(base_source, base_target, large, other_scripts)
    tables = own + public if own else public + _examples(source, target)
    recipe = recipe_text(
        source if base_source in other_scripts else base_source,
        target if base_target in other_scripts else base_target,
        tables,
    )
    if is_printed:
        click.echo(recipe, nl=False)
        return
    with whole_file(out) as stream:
        stream.write(recipe.encode())
    click.echo(
        f"Wrote {out}, which downloads about {megabytes_in_force(public):,.0f} MB. Read its "
        f"licences, then run: motjuste build {shlex.quote(out)} --out pack"
    )
    if not any(
        table.kind == "corpus" and table.keys["language"] == base_target for table in public
    ):
        click.echo(f"No public corpus is known for {target}. Text of your own helps most.")
    pair = f"{base_source}-{base_target}"
    click.echo(
        "For more suggestions, let OPUS-MT propose too, if it has this pair (see docs/engine.md):\n"
        f"  motjuste serve --pack pack --engine {pair}=Helsinki-NLP/opus-mt-{pair}"
    )


def _has_other_script(tag: str) -> bool:
    """As zh-TW and sr-Latn have. Public text is in a language's usual script."""
    return script(tag) != script(base_language(tag))


def _usable(tables: list[RecipeTable], other_scripts: set[str]) -> list[RecipeTable]:
    return [
        table
        for table in tables
        if table.keys.get("catalogue") == "cc-cedict"  # it has both scripts
        or other_scripts.isdisjoint(table.keys.get(key) for key in ("language", "source", "target"))
    ]


def _chosen_tables(
    source: str, target: str, large: bool | None, other_scripts: set[str]
) -> list[RecipeTable]:
    """The large corpora are put in force only by the flag, or by the answer to a question."""
    small_tables = _usable(public_tables(source, target, large=False), other_scripts)
    large_tables = _usable(public_tables(source, target, large=True), other_scripts)
    if large is None and large_tables != small_tables:
        offer = (
            f"Large corpora give better suggestions, but mean about "
            f"{megabytes_in_force(large_tables):,.0f} MB of downloads "
            f"in place of {megabytes_in_force(small_tables):,.0f} MB."
        )
        if _can_ask():
            large = click.confirm(f"{offer} Use them?", err=True)
        else:
            click.echo(f"{offer} --large turns them on.", err=True)
    return large_tables if large else small_tables


def _can_ask() -> bool:
    return sys.stdin.isatty() and sys.stderr.isatty()


def _examples(source: str, target: str) -> list[RecipeTable]:
    pair = {"source": source, "target": target}
    return [
        RecipeTable(
            "corpus",
            "Your own text: a file, folder, glob or archive. Suggestions are found in text of the "
            "target language, so more of it helps most.",
            {"language": target, "path": "text/"},
            in_force=False,
        ),
        RecipeTable("memory", "Your own memory.", pair | {"path": "memory.tmx"}, in_force=False),
        RecipeTable("glossary", "Your own terms.", pair | {"path": "terms.xlsx"}, in_force=False),
    ]
