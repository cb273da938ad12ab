"""The options that the serving commands share. Each overrides the `MOTJUSTE_*` variable of its
name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from shared.settings import EngineSetting, parse_engines

Callback = TypeVar("Callback", bound=Callable[..., Any])


def _engines(
    context: click.Context, option: click.Parameter, texts: tuple[str, ...]
) -> tuple[EngineSetting, ...] | None:
    try:
        return parse_engines(texts) or None
    except ValueError as wanted:
        raise click.BadParameter(f"Give {wanted}.") from None


FOLDER = click.Path(file_okay=False, path_type=Path)
pack_option = click.option("--pack", type=FOLDER, help="The directory that `motjuste build` wrote.")
data_option = click.option(
    "--data",
    type=FOLDER,
    help="Where glossaries, live memories and API keys are kept."
    "  [default: ~/.local/share/motjuste]",
)
_SERVER_OPTIONS = (
    pack_option,
    data_option,
    click.option(
        "--host",
        help="The address to listen on. Any but loopback needs API keys.  [default: 127.0.0.1]",
    ),
    click.option(
        "--port", type=click.IntRange(0, 65_535), help="0 takes a free one.  [default: 8000]"
    ),
    click.option("--workers", type=click.IntRange(1, 256), help="Processes in each server."),
    click.option(
        "--redis", metavar="URL", help="Share the cache and the rate limits through this Redis."
    ),
    click.option(
        "--cache/--no-cache",
        default=None,
        help="Keep answers for the next request.  [default: cache]",
    ),
    click.option(
        "--engine",
        "engines",
        metavar="FROM-TO=MODEL",
        multiple=True,
        callback=_engines,
        help="Let a translation engine propose: a hub name, a folder or chat:MODEL. Repeatable.",
    ),
)


def server_options(command: Callback) -> Callback:
    for option in reversed(_SERVER_OPTIONS):
        command = option(command)
    return command


def announce(url: str) -> None:
    click.echo(f"Mot Juste is ready at {url}")
