"""`motjuste verify`."""

from pathlib import Path

import click

from motjuste.integrity import faults
from motjuste.serving.options import FOLDER
from shared.errors import PackError
from shared.pack.home import PackHome
from shared.settings import PACK_SERVICES

# Enough to see what was lost, and few enough to leave the remedy on the screen.
FAULTS_SHOWN = 20


@click.command("verify")
@click.option(
    "--pack", type=FOLDER, envvar="MOTJUSTE_PACK", required=True, help="The directory of the pack."
)
@click.option(
    "--service",
    "services",
    multiple=True,
    type=click.Choice(PACK_SERVICES),
    help="Others' folders may be absent.",
)
def command(pack: Path, services: tuple[str, ...]) -> None:
    """Check the size and checksum of every file in the live pack."""
    live = PackHome(pack).live()
    if damage := list(faults(live, services or PACK_SERVICES, checksums=True)):
        lines = damage[:FAULTS_SHOWN]
        if len(damage) > FAULTS_SHOWN:
            lines.append(f"and {len(damage) - FAULTS_SHOWN} more")
        listing = "".join(f"  {line}\n" for line in lines)
        raise PackError(
            f"Pack {live.id} is damaged:\n{listing}"
            "Copy it again, build it again with `motjuste build`, "
            "or go back with `motjuste rollback`."
        )
    click.echo(f"Pack {live.id} is whole.")
