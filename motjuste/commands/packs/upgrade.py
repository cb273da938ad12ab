"""`motjuste upgrade`."""

from pathlib import Path

import click

from motjuste.serving.options import FOLDER
from motjuste.upgrade import missing_stores, upgrade
from shared.pack.home import PackHome


@click.command("upgrade")
@click.option(
    "--pack", type=FOLDER, envvar="MOTJUSTE_PACK", required=True, help="The directory of the pack."
)
@click.option(
    "--workers", type=click.IntRange(1), help="Processes. By default, what the cores allow."
)
def command(pack: Path, workers: int | None) -> None:
    """Give a pack from an earlier release the stores that this one adds.

    It needs neither the recipe nor the inputs. Running servers follow within a second, and
    `motjuste rollback` undoes it.
    """
    old = PackHome(pack).live()
    missing = missing_stores(old)
    if not missing:
        click.echo(f"Pack {old.id} has all that this release needs.")
        return
    click.echo(f"Deriving {', '.join(missing)}.", err=True)
    click.echo(f"Pack {upgrade(pack, workers).id} is live, in place of {old.id}.")
