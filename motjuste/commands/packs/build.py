"""`motjuste build`."""

import re
import shlex
from itertools import count
from pathlib import Path

import click

from motjuste.build.pipeline import build
from motjuste.catalogue.own_files import own_tables
from motjuste.catalogue.tables import recipe_text
from motjuste.commands.packs.languages import language_tag
from shared.contracts.base import Direction
from shared.errors import FileError
from shared.formats.writers import whole_file

# Bytes in which a recipe is sure to have named its `pairs`, which come before its tables.
RECIPE_OPENING = 1 << 16

_UNITS = {"M": 1 << 20, "G": 1 << 30, "T": 1 << 40}


def _bytes(context: click.Context, parameter: click.Parameter, size: str) -> int:
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?([MGT])I?B?", size.upper())
    if not match or not float(match[1]):
        raise click.BadParameter(f"give a size such as 4GB or 1500MB, not {size!r}.")
    return int(float(match[1]) * _UNITS[match[2]])


@click.command("build")
@click.argument(
    "paths", metavar="RECIPE | FILE...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "--from",
    "source",
    metavar="CODE",
    callback=language_tag,
    help="With files: the language that you translate from.",
)
@click.option(
    "--to",
    "target",
    metavar="CODE",
    callback=language_tag,
    help="With files: the language that you translate into.",
)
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
    paths: tuple[Path, ...],
    source: str | None,
    target: str | None,
    out: Path,
    memory: int,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Turn your files, or a recipe, into a pack, and make it the live one in its directory.

    Give files and folders with --from and --to. Each is taken as a memory, a glossary, a dictionary
    or a corpus by its content, and the recipe is written into the pack directory for you to edit.
    """
    if source or target:
        recipe = _recipe_for(paths, source, target, out)
    elif len(paths) == 1 and _may_be_recipe(paths[0]):
        recipe = paths[0]
    else:
        raise click.UsageError(
            "Give one recipe, or files with their languages, as in: "
            "motjuste build team.tmx terms.xlsx --from en --to ru --out pack"
        )
    pack = build(recipe, out, memory=memory, workers=workers, scheduler=scheduler)
    click.echo(f"Pack {pack.id} is live in {out}.")
    for direction in pack.summary.directions:
        click.echo(f"  {_described(direction)}")


def _may_be_recipe(path: Path) -> bool:
    """A recipe may have any name. Errors in one are for the recipe's reader to explain."""
    if path.suffix.lower() == ".toml" or not (path.is_file() or path.is_dir()):
        return True
    try:
        with path.open("rb") as stream:
            return b"pairs" in stream.read(RECIPE_OPENING).replace(b"\0", b"")
    except OSError:
        return not path.is_dir()


def _recipe_for(paths: tuple[Path, ...], source: str | None, target: str | None, out: Path) -> Path:
    if source is None or target is None or source == target:
        raise click.UsageError("--from and --to must be two different languages.")
    for path in paths:
        if path.suffix.lower() == ".toml":
            raise click.UsageError(
                f"{path} is a recipe, which names its own files and languages. Give it alone."
            )
        if path.is_dir() and out.resolve().is_relative_to(path.resolve()):
            raise click.UsageError(
                f"{out} is inside {path}, so the pack would be read as one of your files. "
                "Give --out a directory elsewhere."
            )
    tables = own_tables(paths, source, target, out, click.echo)
    if all(table.kind == "corpus" for table in tables):
        init = ["motjuste", "init", *map(str, paths), "--from", source, "--to", target]
        raise click.UsageError(
            f"Nothing here links {source} and {target}. Add a memory, a glossary or a dictionary, "
            f"or add public ones with: {shlex.join(init)}"
        )
    recipe = out / "recipe.toml"
    _write_recipe(recipe, recipe_text(source, target, tables).encode())
    again = shlex.join(["motjuste", "build", str(recipe), "--out", str(out)])
    click.echo(f"Wrote {recipe}. To change a decision, edit it and run: {again}")
    return recipe


def _write_recipe(recipe: Path, content: bytes) -> None:
    """An earlier recipe may have been edited, so it is kept."""
    try:
        recipe.parent.mkdir(parents=True, exist_ok=True)
        if recipe.exists() and recipe.read_bytes() != content:
            numbered = (recipe.with_suffix(f".{number}.toml") for number in count(1))
            kept = recipe.rename(next(path for path in numbered if not path.exists()))
            click.echo(f"The earlier recipe is kept as {kept}.")
    except OSError as error:
        raise FileError(recipe, f"it cannot be written ({error.strerror}).") from error
    with whole_file(recipe) as stream:
        stream.write(content)


def _described(direction: Direction) -> str:
    sizes = (
        f"{direction.target_words:,} words of {direction.target}, "
        f"{direction.dictionary_entries:,} dictionary entries, "
        f"{direction.memory_units:,} memory units"
    )
    thin = " (thin: add text in the target language)" if direction.thin else ""
    return f"{direction.source}-{direction.target}: {sizes}{thin}"
