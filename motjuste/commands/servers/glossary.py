"""`motjuste glossary`"""

from pathlib import Path

import click

from motjuste.serving.options import data_option
from services.glossary import backup
from shared.settings import load_settings

FILE = click.Path(dir_okay=False, path_type=Path)


@click.group()
def command() -> None:
    """Back up and restore every owner's glossaries. Servers may keep running."""


@command.command("backup")
@click.argument("file", type=FILE)
@data_option
def back_up(file: Path, data: Path | None) -> None:
    """Write all glossaries to FILE."""
    totals = backup.back_up(load_settings(data=data).glossaries, file)
    click.echo(f"Backed up {_counted(totals)} to {file}.")


@command.command()
@click.argument("file", type=FILE)
@data_option
@click.option(
    "--replace", is_flag=True, help="Overwrite the glossaries that have the same owner and name."
)
def restore(file: Path, data: Path | None, replace: bool) -> None:
    """Bring back all the glossaries in FILE, or none."""
    folder = load_settings(data=data).glossaries
    click.echo(f"Restored {_counted(backup.restore(file, folder, replace=replace))} to {folder}.")


def _counted(totals: backup.Totals) -> str:
    glossaries = "glossary" if totals.glossaries == 1 else "glossaries"
    return f"{totals.glossaries:,} {glossaries} with {totals.entries:,} {'entry' if totals.entries == 1 else 'entries'}"
