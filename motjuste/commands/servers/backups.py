"""The `backup` and `restore` commands, which glossaries and live memories have alike."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Protocol

import click

from motjuste.serving.options import data_option
from shared.settings import Settings, load_settings
from shared.storage.backups import Totals

FILE = click.Path(dir_okay=False, path_type=Path)


class CountedNoun(NamedTuple):
    """A word for things that a message counts."""

    singular: str
    plural: str

    def counted(self, count: int) -> str:
        return f"{count:,} {self.singular if count == 1 else self.plural}"


class Restore(Protocol):
    """Brings a backup into a store's folder."""

    def __call__(self, file: Path, folder: Path, /, *, replace: bool) -> Totals: ...


@dataclass(frozen=True)
class BackedUpStore:
    """What the commands need to know of one kind of store."""

    title: str  # as the help names it
    collection: CountedNoun
    item: CountedNoun
    folder: Callable[[Settings], Path]
    back_up: Callable[[Path, Path], Totals]
    restore: Restore

    def counted(self, totals: Totals) -> str:
        collections = self.collection.counted(totals.collections)
        return f"{collections} with {self.item.counted(totals.items)}"


def backup_commands(store: BackedUpStore) -> click.Group:
    plural = store.collection.plural
    summary = f"Back up and restore every owner's {store.title}. Servers may keep running."
    group = click.Group("command", help=summary)

    @group.command("backup", help=f"Write all {store.title} to FILE.")
    @click.argument("file", type=FILE)
    @data_option
    def back_up(file: Path, data: Path | None) -> None:
        totals = store.back_up(store.folder(load_settings(data=data)), file)
        click.echo(f"Backed up {store.counted(totals)} to {file}.")

    @group.command(help=f"Bring back all the {plural} in FILE, or none.")
    @click.argument("file", type=FILE)
    @data_option
    @click.option(
        "--replace", is_flag=True, help=f"Overwrite the {plural} that have the same owner and name."
    )
    def restore(file: Path, data: Path | None, replace: bool) -> None:
        folder = store.folder(load_settings(data=data))
        totals = store.restore(file, folder, replace=replace)
        click.echo(f"Restored {store.counted(totals)} to {folder}.")

    return group
