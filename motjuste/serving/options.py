"""The options that the serving commands share. Each overrides the `MOTJUSTE_*` variable of its
name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Callback = TypeVar("Callback", bound=Callable[..., Any])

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
)


def server_options(command: Callback) -> Callback:
    for option in reversed(_SERVER_OPTIONS):
        command = option(command)
    return command


def announce(url: str) -> None:
    click.echo(f"Mot Juste is ready at {url}")
