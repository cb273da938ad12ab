"""`motjuste rollback`."""

from pathlib import Path

import click

from motjuste.integrity import CheckedHome
from motjuste.serving.options import FOLDER
from shared.errors import PackError


@click.command("rollback")
@click.option(
    "--pack", type=FOLDER, envvar="MOTJUSTE_PACK", required=True, help="The directory of the pack."
)
def command(pack: Path) -> None:
    """Make the previous pack live again.

    Running servers follow within a second. A second rollback undoes it.
    """
    home = CheckedHome(pack)
    history = home.history()
    if len(history) < 2:
        raise PackError(f"{pack} holds no earlier pack to go back to.")
    live, previous, *older = history
    home.open(previous)
    try:
        home.point_to([previous, live, *older])
    except OSError as error:
        raise PackError(
            f"{pack} cannot be written ({error.strerror}). Run this where the pack is built."
        ) from error
    click.echo(f"Pack {previous} is live, in place of {live}.")
