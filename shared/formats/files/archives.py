"""From what the user named (a file, folder, glob or archive) to the files in it.

Nothing is ever written under a name that an archive gives, so no archive can write outside its
folder.
"""

import glob
import io
import re
import shutil
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from fnmatch import fnmatch
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from shared.errors import FileError
from shared.formats import limits
from shared.formats.files.source import DAMAGE, Location, ReadOptions, Report, Source, Upload

_HIDDEN = re.compile(r"(^|/)(\.[^./]|~\$|__MACOSX/|Thumbs\.db$|desktop\.ini$)")
# What comes with the data in an archive or folder: notices, and the tables of Leipzig, OPUS and
# WordNet.
_PACKAGING = re.compile(
    r"""(^|/)(README|LICEN[CS]E|COPYING|INSTALL|AUTHORS|NEWS|ChangeLog|Makefile)(\.(txt|md))?$
      | _\d+[KM]-(co_[ns]|inv_(so|w)|words(_pos_base)?|sources|meta|sentences_tagged|import)\.(txt|sql)$
      | \.[a-z_A-Z]{2,7}-[a-z_A-Z]{2,7}\.(ids|scores)$""",
    re.VERBOSE,
)
_ZIP_DAMAGE = (*DAMAGE, ValueError, OverflowError)


def matching_files(path: str | Path) -> list[Path]:
    """The files that a path or glob names, with those in its folders, in a fixed order."""
    try:
        if Path(path).exists():
            matches = [Path(path)]
        else:
            names = glob.glob(str(path), recursive=True)  # noqa: PTH207
            matches = sorted(map(Path, names))
        if not matches:
            raise FileError(
                path,
                "no file matches it." if glob.has_magic(str(path)) else "there is no such file.",
            )
        files = [
            file
            for match in matches
            for file in (_files_under(match) if match.is_dir() else [match])
        ]
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    if not files:
        raise FileError(path, "the folder has no files.")
    return list(dict.fromkeys(files))


def _files_under(folder: Path) -> list[Path]:
    found = sorted(path for path in folder.rglob("*") if path.is_file())
    return [path for path in found if not _is_clutter(path.relative_to(folder).as_posix())]


def _is_clutter(name: str) -> bool:
    return bool(_HIDDEN.search(name) or _PACKAGING.search(name))


def matches_member(name: str, pattern: str) -> bool:
    return fnmatch(name, pattern) or fnmatch(name, f"*/{pattern}")


@contextmanager
def sources(
    location: Location,
    options: ReadOptions,
    report: Report | None = None,
    languages: Sequence[str] = (),
) -> Iterator[list[Source]]:
    """Every file at a location, with archives opened. They can be read until the block ends."""
    with ExitStack() as stack:
        unpacker = _Unpacker(stack)
        model = Source(
            display_name(location), io.BytesIO, 0, options, report or Report(), languages
        )
        if isinstance(location, Upload):
            outer = [
                replace(
                    on_disk(Path(location.path), model), name=location.name, beside=model.beside
                )
            ]
        else:
            outer = [unpacker.spooled(path, model) for path in matching_files(Path(location))]
        found = [source for file in outer for source in unpacker.expand(file, 0)]
        if options.member:
            names = ", ".join(source.filename for source in found[:10])
            found = [source for source in found if matches_member(source.name, options.member)]
            if not found:
                raise model.error(
                    f"no file in it matches `member` ({options.member}). It has: {names}."
                )
        if not found:
            raise model.error("the archive has no files to read.")
        yield found


def display_name(location: Location) -> str:
    return location.name if isinstance(location, Upload) else str(location)


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def on_disk(path: Path, model: Source) -> Source:
    """A file to be read with the options, report and languages of another."""

    def beside(filename: str) -> Source | None:
        return (
            on_disk(path.parent / filename, model) if (path.parent / filename).is_file() else None
        )

    try:
        size = path.stat().st_size
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    return replace(
        model, name=path.as_posix(), opener=partial(_open, path), size=size, beside=beside
    )


@contextmanager
def seekable(source: Source) -> Iterator[IO[bytes]]:
    """The bytes of a zip file, which is read from its end."""
    with source.opener() as raw:
        if raw.read(2) == b"PK" and not isinstance(raw, zipfile.ZipExtFile):
            yield raw
            return
    with tempfile.TemporaryFile() as copy, source.open() as stream:
        shutil.copyfileobj(stream, copy)
        yield copy


@contextmanager
def open_zip(source: Source) -> Iterator[zipfile.ZipFile]:
    """A zip archive, or an Office document, whose stated sizes are within the limits. zipfile holds
    it to them."""
    with seekable(source) as stream:
        try:
            archive = zipfile.ZipFile(stream)
        except _ZIP_DAMAGE as error:
            raise source.damaged(error) from error
        with archive:
            if any(info.flag_bits & 1 for info in archive.infolist()):
                raise source.error("it is protected by a password. Unpack it first.")
            if sum(info.file_size for info in archive.infolist()) > source.allowance:
                raise source.too_expansive()
            yield archive


def zip_member(source: Source, archive: zipfile.ZipFile, name: str) -> Source:
    def opener() -> IO[bytes]:
        try:
            return archive.open(name)
        except (*_ZIP_DAMAGE, KeyError) as error:
            raise source.damaged(error) from error

    return replace(source, name=f"{source.name}/{name}", opener=opener)


def zip_kind(source: Source) -> str:
    """What a file that starts as a zip archive is: xlsx, docx, opendocument or zip."""
    with open_zip(source) as archive:
        names = set(archive.namelist())
    marks = {
        "xl/workbook.xml": "xlsx",
        "word/document.xml": "docx",
        "META-INF/manifest.xml": "opendocument",
    }
    return next((kind for mark, kind in marks.items() if mark in names), "zip")


def is_zip(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class _Unpacker:
    """Opens archives within archives, and keeps count over all of them."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._folder: Path | None = None
        self._members = self._unpacked = self._copies = 0

    def spooled(self, path: Path, model: Source) -> Source:
        """A pipe can be read only once, so it is copied first."""
        if path.is_file():
            return on_disk(path, model)
        with on_disk(path, model).open() as stream:
            return replace(on_disk(self._copy(stream), model), name=str(path), beside=model.beside)

    def expand(self, source: Source, depth: int) -> list[Source]:
        if depth == 0:
            self._members = self._unpacked = 0
        if is_zip(source) and zip_kind(source) == "zip":
            members = self._zip_members(source)
        elif source.head[257:262] == b"ustar":
            members = self._tar_members(source)
        else:
            return [source]
        if depth >= limits.DEEPEST_NESTING:
            raise source.error(
                f"archives are nested more than {limits.DEEPEST_NESTING} deep. Unpack it first."
            )
        named = {member.name: member for member in members}
        for name, member in named.items():
            member.beside = partial(_in_folder, named, name.rpartition("/")[0])
        return [found for name in sorted(named) for found in self.expand(named[name], depth + 1)]

    def _zip_members(self, source: Source) -> Iterator[Source]:
        archive = self._stack.enter_context(open_zip(source))
        for info in archive.infolist():
            self._count(source, info.file_size)
            if not info.filename.endswith("/") and not _is_clutter(info.filename):
                yield zip_member(source, archive, info.filename)

    def _tar_members(self, source: Source) -> Iterator[Source]:
        try:
            with source.open() as stream, tarfile.open(fileobj=stream, mode="r|") as archive:
                for info in archive:
                    self._count(source, info.size)
                    content = (
                        archive.extractfile(info)
                        if info.isfile() and not _is_clutter(info.name)
                        else None
                    )
                    if content:
                        name = f"{source.name}/{PurePosixPath(info.name)}"
                        yield replace(source, name=name, opener=partial(_open, self._copy(content)))
        except (tarfile.TarError, ValueError) as error:
            raise source.damaged(error) from error

    def _count(self, source: Source, size: int) -> None:
        self._members += 1
        self._unpacked += size
        if self._members > limits.MOST_MEMBERS:
            raise source.error(
                f"it holds more than {limits.MOST_MEMBERS:,} files. Unpack it first."
            )
        if self._unpacked > source.allowance:
            raise source.too_expansive()

    def _copy(self, stream: IO[bytes]) -> Path:
        if self._folder is None:
            self._folder = Path(
                self._stack.enter_context(tempfile.TemporaryDirectory(prefix="motjuste-"))
            )
        self._copies += 1
        path = self._folder / str(self._copies)
        with path.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        return path


def _in_folder(named: dict[str, Source], folder: str, filename: str) -> Source | None:
    return named.get(f"{folder}/{filename}")
