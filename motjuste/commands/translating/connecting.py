"""The options of a command that works on glossaries and memories, here or through a gateway."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click

from motjuste.client import Local, Remote
from motjuste.serving.options import data_option, pack_option


@dataclass(frozen=True)
class Whereabouts:
    """Where the pack, glossaries and memories are: behind `url`, or else on this machine."""

    pack: Path | None
    data: Path | None
    url: str | None
    key: str | None

    def connect(self) -> Local | Remote:
        return Remote(self.url, self.key) if self.url else Local(self.pack, self.data)


def whereabouts_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command `whereabouts`."""

    @pack_option
    @data_option
    @click.option("--url", help="Ask this gateway, with its pack, glossaries and memories.")
    @click.option("--key", envvar="MOTJUSTE_API_KEY", show_envvar=True, help="The gateway's key.")
    @wraps(command)
    def with_whereabouts(
        pack: Path | None, data: Path | None, url: str | None, key: str | None, **options: Any
    ) -> None:
        if url and (pack or data):
            raise click.UsageError(
                "With --url, the gateway's own are used: omit --pack and --data."
            )
        command(whereabouts=Whereabouts(pack, data, url, key), **options)

    return with_whereabouts
