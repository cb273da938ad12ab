"""`motjuste demo`."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from motjuste import catalogue
from motjuste.catalogue.cache import cache_folder
from motjuste.catalogue.starter import starter_recipe, starter_tables
from motjuste.catalogue.tables import RecipeTable
from motjuste.serving.options import FOLDER, announce, data_option
from shared.errors import MotJusteError
from shared.formats.writers import whole_file
from shared.settings import load_settings

# Word for word it is "a solid world", and the starter corpus has many ways to say it.
PHRASE = "прочный мир"
# Downloads at a time: more would only contend for the line and the cores.
DOWNLOADS = 4
# On a busy machine, the first request to a cold pack can pass its deadline.
ATTEMPTS = 3


@click.command("demo")
@click.option("--port", type=click.IntRange(0, 65_535), help="0 takes a free one.  [default: 8000]")
@click.option(
    "--out", type=FOLDER, help="Where to keep the starter pack.  [default: in the download cache]"
)
@click.option(
    "--serve/--no-serve",
    "then_serve",
    default=True,
    help="--no-serve stops once the pack is built.",
)
@click.option(
    "--full",
    is_flag=True,
    help="Add public news and parallel text: about 630 MB more, and a much longer first build.",
)
@data_option
def command(out: Path | None, then_serve: bool, full: bool, **options: Any) -> None:
    """Get the starter data, build it, serve it and print an example.

    The pack has Russian to English, German to English, and a thin English to Russian.
    """
    pack = out or cache_folder("demo") / ("full-pack" if full else "pack")
    if not then_serve:
        _build(pack, full)
        return
    from motjuste.serving.server import listen, serve

    settings = load_settings(pack=pack, log_level="warning", **options)
    # A busy port should not cost a whole build to discover.
    listen(settings.host, settings.port).close()
    _build(pack, full)
    serve(settings, lambda url: _show(url, pack))


def _build(pack: Path, full: bool) -> None:
    from motjuste.build.pipeline import build

    tables = starter_tables(full=full)
    recipe = cache_folder("demo") / ("full.toml" if full else "starter.toml")
    with whole_file(recipe) as stream:
        stream.write(starter_recipe(tables).encode())
    _download(tables)
    click.echo(f"Pack {build(recipe, pack).id} is live in {pack}.")


def _download(tables: list[RecipeTable]) -> None:
    """Show the terms of what is not here yet, and get the catalogue's part of it side by side."""
    names = [table.keys["catalogue"] for table in tables if "catalogue" in table.keys]
    missing = [name for name in dict.fromkeys(names) if not catalogue.is_cached(name)]
    addresses = [table for table in tables if "url" in table.keys]
    if not missing and not addresses:
        return
    click.echo(f"The data is kept in {cache_folder('')}. It is others' work, on these terms:\n")
    for wanted in map(catalogue.resource, missing):
        click.echo(f"  {wanted.title}\n      {wanted.size}; {wanted.licence}")
    for table in addresses:
        click.echo(f"  {table.keys['name']}. {table.about}\n      {table.keys['licence']}")
    click.echo()
    with ThreadPoolExecutor(DOWNLOADS) as pool:
        list(pool.map(_fetch_if_there, missing))


def _fetch_if_there(name: str) -> None:
    # The build tries once more, and then warns or stops.
    with suppress(catalogue.SourceMissing):
        catalogue.fetch(name)


def _show(url: str, pack: Path) -> None:
    from motjuste.commands.translating.suggest import command as suggest

    click.echo(f"\n$ motjuste suggest '{PHRASE}' --from ru --to en --url {url}\n")
    for left in reversed(range(ATTEMPTS)):
        try:
            suggest.main(
                [PHRASE, "--from", "ru", "--to", "en", "--url", url], standalone_mode=False
            )
            break
        except MotJusteError as error:
            if not left:
                click.echo(f"The example failed: {error.detail}", err=True)
    click.echo(f"\nThis pack is in {pack}. To build one from your own files, see docs/tutorial.md.")
    announce(url)
    click.echo("Open that address in a browser. Ctrl-C stops the server.")
