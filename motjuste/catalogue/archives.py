"""Taking files out of wheels, Debian packages, and zip and tar archives."""

import shutil
import subprocess
import tarfile
import zipfile
from collections.abc import Iterator
from fnmatch import fnmatch
from pathlib import Path, PurePosixPath
from typing import IO

from motjuste.catalogue.cache import FetchError
from shared.formats.files.source import DAMAGE


def unpack(archive: Path, patterns: tuple[str, ...], folder: Path) -> None:
    """Copy the matching members into one flat folder. The archive has no say in where they go."""
    if not patterns:
        shutil.copyfile(archive, folder / archive.name)
        return
    try:
        for name, stream in members(archive):
            if any(fnmatch(f"/{name}", f"*/{pattern}") for pattern in patterns):
                with (folder / PurePosixPath(name).name).open("wb") as copy:
                    shutil.copyfileobj(stream, copy)
    except (*DAMAGE, tarfile.TarError) as error:
        raise FetchError(
            f"{archive} could not be unpacked ({error}). Delete it and try again."
        ) from error
    if not any(folder.iterdir()):
        raise FetchError(f"{archive.name} has no {' or '.join(patterns)}.")


def members(archive: Path) -> Iterator[tuple[str, IO[bytes]]]:
    """Each file's name, and a stream that can be read until the next is asked for."""
    if archive.suffix == ".deb":
        # dpkg knows every compression that its packages use.
        with subprocess.Popen(
            ["dpkg-deb", "--fsys-tarfile", archive], stdout=subprocess.PIPE
        ) as process:
            assert process.stdout is not None
            yield from _tar_members(process.stdout)
            process.stdout.read()
    elif zipfile.is_zipfile(archive):
        with zipfile.ZipFile(archive) as wheel:
            for info in (info for info in wheel.infolist() if not info.is_dir()):
                with wheel.open(info) as stream:
                    yield info.filename, stream
    else:
        with archive.open("rb") as stream:
            yield from _tar_members(stream)


def _tar_members(stream: IO[bytes]) -> Iterator[tuple[str, IO[bytes]]]:
    with tarfile.open(fileobj=stream, mode="r|*") as archive:
        for info in archive:
            if info.isfile() and (content := archive.extractfile(info)):
                yield info.name, content
