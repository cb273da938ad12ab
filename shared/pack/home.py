"""The directory that `--pack` names: built packs under `versions/`, and one pointer to the live
one."""

import os
import re
import threading
from pathlib import Path

from shared.errors import PackError
from shared.pack.pack import Pack

POINTER = "CURRENT"  # the live pack's id, then the ids that were live before it, a line each
# The live pack and the one before it, so that requests in flight during a swap can finish.
OPEN_PACKS = 2
PACK_ID = re.compile(r"[0-9a-f]{16}")


class PackHome:
    """Opens packs by id, and says which one is live."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.versions = path / "versions"
        self._open: dict[str, Pack] = {}
        self._opening = threading.Lock()

    def history(self) -> list[str]:
        """The live pack's id and the earlier ones, newest first."""
        try:
            return (self.path / POINTER).read_text().split()
        except (FileNotFoundError, NotADirectoryError):
            return []

    def live(self) -> Pack:
        history = self.history()
        if not history:
            raise PackError(
                f"{self.path} holds no pack. "
                f"Build one with `motjuste build RECIPE --out {self.path}`."
            )
        return self.open(history[0])

    def open(self, pack_id: str) -> Pack:
        if pack := self._open.get(pack_id):
            return pack
        if not PACK_ID.fullmatch(pack_id) or not (self.versions / pack_id).is_dir():
            raise PackError(
                f"Pack {pack_id} is not in {self.path}. Give every service the same pack directory."
            )
        with self._opening:
            pack = self._open.setdefault(pack_id, Pack(self.versions / pack_id))
            while len(self._open) > OPEN_PACKS:
                del self._open[next(iter(self._open))]
        return pack

    def point_to(self, history: list[str]) -> None:
        """Switch the live pack in one step that survives a crash."""
        draft = self.path / f"{POINTER}.new"
        draft.write_text("".join(f"{pack_id}\n" for pack_id in history))
        sync(draft)
        draft.replace(self.path / POINTER)
        sync(self.path)


def sync(path: Path) -> None:
    """Flush a file or a directory's entries to disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
