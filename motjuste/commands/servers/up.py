from typing import Any

import click

from motjuste.serving.options import announce, server_options
from shared.settings import SERVICES, load_settings

MOST_REPLICAS = 32


def _parse_scale(
    context: click.Context, option: click.Parameter, texts: tuple[str, ...]
) -> dict[str, int]:
    scale = {}
    for text in texts:
        name, _, count = text.partition("=")
        if name not in SERVICES:
            raise click.BadParameter(
                f"{name!r} is not a service. Use one of: {', '.join(SERVICES)}."
            )
        if not count.isdecimal() or not 1 <= int(count) <= MOST_REPLICAS:
            raise click.BadParameter(f"Give from 1 to {MOST_REPLICAS} replicas, as in {name}=2.")
        scale[name] = int(count)
    return scale


@click.command("up")
@server_options
@click.option(
    "--scale",
    metavar="SERVICE=N",
    multiple=True,
    callback=_parse_scale,
    help="Run N replicas of a service.",
)
def command(scale: dict[str, int], **options: Any) -> None:
    """Serve a pack with each service as its own server on this machine.

    With no pack, it serves live memories and glossaries.
    """
    from motjuste.serving.supervisor import Supervisor

    Supervisor(load_settings(**options), scale).run(announce)
