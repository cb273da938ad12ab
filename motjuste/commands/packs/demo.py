"""`motjuste demo`."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import click

from motjuste import catalogue
from motjuste.catalogue.cache import cache_folder
from motjuste.catalogue.recipes import catalogue_names, starter_recipe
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
@data_option
def command(out: Path | None, then_serve: bool, **options: Any) -> None:
    """Get the starter data, build it, serve it and print an example.

    The pack has Russian to English, German to English, and a thin English to Russian.
    """
    pack = out or cache_folder("demo") / "pack"
    if not then_serve:
        _build(pack)
        return
    from motjuste.serving.server import listen, serve

    settings = load_settings(pack=pack, log_level="warning", **options)
    # A busy port should not cost a whole build to discover.
    listen(settings.host, settings.port).close()
    _build(pack)
    serve(settings, lambda url: _show(url, pack))


def _build(pack: Path) -> None:
    from motjuste.build.pipeline import build

    text, recipe = starter_recipe(), cache_folder("demo") / "starter.toml"
    with whole_file(recipe) as stream:
        stream.write(text.encode())
    if missing := [name for name in catalogue_names(text) if not catalogue.is_cached(name)]:
        click.echo(
            f"Getting the starter data into {recipe.parent.parent}. It is others' work, on these terms:\n"
        )
        for found in map(catalogue.resource, missing):
            click.echo(f"  {found.title}\n      {found.size}; {found.licence}")
        click.echo()
        with ThreadPoolExecutor(DOWNLOADS) as pool:
            list(pool.map(catalogue.fetch, missing))
    click.echo(f"Pack {build(recipe, pack).id} is live in {pack}.")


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
    click.echo(
        f"\nThe starter pack is small. `motjuste init` writes a recipe for a better one. This one is in {pack}."
    )
    announce(url)
    click.echo("Open that address in a browser. Ctrl-C stops the server.")
