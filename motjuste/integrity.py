"""Whether a pack's files are what its manifest says."""

from collections.abc import Collection, Iterator
from pathlib import Path

from shared.errors import PackError
from shared.pack.home import PackHome
from shared.pack.pack import Pack, checksum
from shared.settings import PACK_SERVICES


def faults(
    pack: Pack, services: Collection[str] = PACK_SERVICES, *, checksums: bool = False
) -> Iterator[str]:
    """What is wrong with the pack's files. The folder of a service that is not among these may be
    absent."""
    others = {
        name for name in PACK_SERVICES if name not in services and not (pack.root / name).exists()
    }
    for name, expected in pack.manifest["files"].items():
        if name.partition("/")[0] in others:
            continue
        try:
            if (size := (pack.root / name).stat().st_size) != expected["size"]:
                yield f"{name} has {size:,} bytes, not {expected['size']:,}"
            elif checksums and checksum(pack.root / name) != expected["xxh3"]:
                yield f"{name} does not match its checksum"
        except OSError as error:
            yield f"{name} cannot be read ({error.strerror})"


def require_whole(pack: Pack, services: Collection[str] = PACK_SERVICES) -> Pack:
    if fault := next(faults(pack, services), None):
        raise PackError(
            f"Pack {pack.id} is damaged: {fault}. Copy it again, "
            "build it again with `motjuste build`, "
            "or go back to the one before with `motjuste rollback`."
        )
    return pack


class CheckedHome(PackHome):
    """Opens only packs of full size: reading past the end of a mapped file would kill the
    process."""

    def __init__(self, path: Path, services: Collection[str] = PACK_SERVICES) -> None:
        super().__init__(path)
        self._services = tuple(services)

    def open(self, pack_id: str) -> Pack:
        pack = super().open(pack_id)
        pack.store(_checked, *self._services)
        return pack


def _checked(pack: Pack, *services: str) -> None:
    require_whole(pack, services)
