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
      | _\d+[KM]-(co_[ns]|inv_(so|w)|words(_pos_base)?|sources|meta|sentences_tagged|import)
        \.(txt|sql)$
      | \.[a-z_A-Z]{2,7}-[a-z_A-Z]{2,7}\.(ids|scores)$""",
    re.VERBOSE,
)
# Where a tar file's header has its signature.
_TAR_SIGNATURE = slice(257, 262)
# Names that a message lists when `member` matches none.
LISTED_MEMBERS = 10
# What tells the documents that are zip archives: a part, or the text of the part `mimetype`.
_DOCUMENT_PARTS = {
    "xl/workbook.xml": "xlsx",
    "word/document.xml": "docx",
    "ppt/presentation.xml": "pptx",
}
_MEDIA_TYPES = {
    b"opendocument.spreadsheet": "ods",
    b"opendocument.text": "odt",
    b"opendocument.presentation": "odt",
    b"epub+zip": "epub",
}
_OTHER_PACKAGE_PARTS = {
    "META-INF/manifest.xml",
    "designmap.xml",
    "xl/workbook.bin",
    "Index/Document.iwa",
}
_ZIP_DAMAGE = (*DAMAGE, ValueError, OverflowError)


def matching_files(path: str | Path) -> list[Path]:
    """The files that a path or glob names, with those in its folders, in a fixed order."""
    files: list[Path] = []
    try:
        for match in _matches(path):
            files += _files_under(match) if match.is_dir() else [match]
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    if not files:
        raise FileError(path, "the folder has no files.")
    return list(dict.fromkeys(files))


def _matches(path: str | Path) -> list[Path]:
    if Path(path).exists():
        return [Path(path)]
    if not glob.has_magic(str(path)):
        raise FileError(path, "there is no such file.")
    matches = sorted(map(Path, glob.glob(str(path), recursive=True)))  # noqa: PTH207
    if not matches:
        raise FileError(path, "no file matches it.")
    return matches


def _files_under(folder: Path) -> list[Path]:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return [path for path in files if not _is_clutter(path.relative_to(folder).as_posix())]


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
    name = display_name(location)
    template = Source(name, io.BytesIO, 0, options, report or Report(), languages)
    with ExitStack() as stack:
        unpacker = _Unpacker(stack)
        if isinstance(location, Upload):
            spool = on_disk(Path(location.path), template)
            outer = [replace(spool, name=location.name, beside=template.beside)]
        else:
            outer = [unpacker.spooled(path, template) for path in matching_files(Path(location))]
        files = unpacker.expand_all(outer, 0)
        if options.member:
            files = _chosen_members(files, options.member, template)
        if not files:
            failure = template.report.first_failure
            raise failure or template.error("the archive has no files to read.")
        yield files


def _chosen_members(files: list[Source], pattern: str, whole: Source) -> list[Source]:
    chosen = [file for file in files if matches_member(file.name, pattern)]
    if not chosen:
        names = ", ".join(file.filename for file in files[:LISTED_MEMBERS])
        raise whole.error(f"no file in it matches `member` ({pattern}). It has: {names}.")
    return chosen


def display_name(location: Location) -> str:
    return location.name if isinstance(location, Upload) else str(location)


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def on_disk(path: Path, template: Source) -> Source:
    """A file to be read with the options, report and languages of another."""

    def beside(filename: str) -> Source | None:
        neighbour = path.parent / filename
        return on_disk(neighbour, template) if neighbour.is_file() else None

    try:
        size = path.stat().st_size
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    return replace(
        template, name=path.as_posix(), opener=partial(_open, path), size=size, beside=beside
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
    """The format of a file that starts as a zip archive; `zip` if it is only an archive."""
    with open_zip(source) as archive:
        names = set(archive.namelist())
        media_type = zip_member(source, archive, "mimetype").head if "mimetype" in names else b""
    for part, kind in _DOCUMENT_PARTS.items():
        if part in names:
            return kind
    for name, kind in _MEDIA_TYPES.items():
        if name in media_type:
            return kind
    return "package" if names & _OTHER_PACKAGE_PARTS else "zip"


def is_zip(source: Source) -> bool:
    return source.head.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class _Unpacker:
    """Opens archives within archives, and keeps count over all of them."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._folder: Path | None = None
        self._members = 0
        self._unpacked = 0
        self._copies = 0

    def spooled(self, path: Path, template: Source) -> Source:
        """A pipe can be read only once, so it is copied first."""
        if path.is_file():
            return on_disk(path, template)
        with on_disk(path, template).open() as stream:
            copy = on_disk(self._copy(stream), template)
        return replace(copy, name=str(path), beside=template.beside)

    def expand_all(self, files: list[Source], depth: int) -> list[Source]:
        expanded = []
        for file in files:
            try:
                expanded += self._expand(file, depth)
            except FileError as error:
                is_spent = depth > 0 and self._is_spent(file)
                if len(files) == 1 or is_spent:
                    raise
                file.pass_over(error)
        return expanded

    def _is_spent(self, source: Source) -> bool:
        return self._members > limits.MOST_MEMBERS or self._unpacked > source.allowance

    def _expand(self, source: Source, depth: int) -> list[Source]:
        if depth == 0:
            self._members = 0
            self._unpacked = 0
        if is_zip(source) and zip_kind(source) == "zip":
            members = self._zip_members(source)
        elif source.head[_TAR_SIGNATURE] == b"ustar":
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
        return self.expand_all([named[name] for name in sorted(named)], depth + 1)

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
                    if not info.isfile() or _is_clutter(info.name):
                        continue
                    if content := archive.extractfile(info):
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
