"""`motjuste memory`"""

from pathlib import Path

import click

from motjuste.serving.options import data_option
from services.memory import backup
from shared.settings import load_settings
from shared.storage.backups import Totals

FILE = click.Path(dir_okay=False, path_type=Path)


@click.group()
def command() -> None:
    """Back up and restore every owner's live memories. Servers may keep running."""


@command.command("backup")
@click.argument("file", type=FILE)
@data_option
def back_up(file: Path, data: Path | None) -> None:
    """Write all live memories to FILE."""
    totals = backup.back_up(load_settings(data=data).memories, file)
    click.echo(f"Backed up {_counted(totals)} to {file}.")


@command.command()
@click.argument("file", type=FILE)
@data_option
@click.option(
    "--replace", is_flag=True, help="Overwrite the memories that have the same owner and name."
)
def restore(file: Path, data: Path | None, replace: bool) -> None:
    """Bring back all the memories in FILE, or none."""
    folder = load_settings(data=data).memories
    totals = backup.restore(file, folder, replace=replace)
    click.echo(f"Restored {_counted(totals)} to {folder}.")


def _counted(totals: Totals) -> str:
    memories = "memory" if totals.collections == 1 else "memories"
    units = "unit" if totals.items == 1 else "units"
    return f"{totals.collections:,} {memories} with {totals.items:,} {units}"
