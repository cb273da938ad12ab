"""The one layer under every reader: a file's bytes, decompressed, and its text, decoded."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence, Set
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple, cast

from shared.errors import FileError
from shared.formats import limits
from shared.formats.files.encodings import (
    code_pages,
    declared_code_page,
    first_beyond_ascii,
    is_mostly_utf8,
    marked_encoding,
)
from shared.formats.options import DEFAULTS, OPTION_KEYS, ReadOptions, Report

__all__ = ["DEFAULTS", "OPTION_KEYS", "Location", "ReadOptions", "Report", "Source", "Upload"]

# Bytes decoded at a time, and bytes that a format is recognised by.
CHUNK = 1 << 20
HEAD = 1 << 16
# Code pages that a message offers when several fit.
LISTED_CODE_PAGES = 4
# What stands in decoded text for bytes that are not valid.
_BAD_BYTES = "\udcff"

# What the standard library raises on a damaged or unreadable stream.
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, NotImplementedError)

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_COMPRESSED = re.compile(r"(\.(gz|dz|bz2|xz))+$", re.IGNORECASE)


def _mark_bad_bytes(error: UnicodeError) -> tuple[str, int]:
    return _BAD_BYTES, cast(UnicodeDecodeError, error).end


def _decompressor(start: bytes) -> Callable[[IO[bytes]], Any] | None:
    for signature, decompress in _DECOMPRESSORS.items():
        if re.match(signature, start):
            return decompress
    return None


def _line_end(text: str) -> str:
    """A line feed, or a carriage return in text that has none; empty if it is too early to say."""
    inside = text.rstrip()
    if "\n" in inside:
        return "\n"
    return "\r" if "\r" in inside else ""


codecs.register_error("motjuste.mark", _mark_bad_bytes)


class Upload(NamedTuple):
    """A file kept under a temporary path, and the name that its sender knows it by."""

    path: Path
    name: str


Location = str | PathLike[str] | Upload


class OtherLanguages(FileError):
    """A sound file that does not have the languages asked for."""


class OtherFormat(FileError):
    """A file that is not of the kind asked for."""


class _Guarded(io.RawIOBase):
    """A stream that turns damage into a FileError, and stops one that unpacks without end."""

    def __init__(self, stream: IO[bytes], source: "Source") -> None:
        self._stream = stream
        self._source = source
        self._left = source.allowance

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._stream.read(len(buffer))
        except DAMAGE as error:
            raise self._source.damaged(error) from error
        self._left -= len(data)
        if self._left < 0:
            raise self._source.too_expansive()
        buffer[: len(data)] = data
        return len(data)


@dataclass
class Source:
    """A file on disk or in an archive. It can be opened any number of times."""

    name: str  # as messages show it
    opener: Callable[[], IO[bytes]]
    size: int  # of the outermost file that holds it
    options: ReadOptions = DEFAULTS
    report: Report = field(default_factory=Report)
    languages: Sequence[str] = ()  # expected in it; they settle a legacy code page
    beside: Callable[[str], "Source | None"] = lambda filename: None  # a file in the same folder
    # Every language that is stated in this file or in the others that are read with it.
    input_languages: Callable[[], Set[str]] = frozenset

    @property
    def filename(self) -> str:
        """Without folders, and without the extension of its compression."""
        return _COMPRESSED.sub("", PurePosixPath(self.name).name)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.filename).suffix.lower()

    @property
    def allowance(self) -> int:
        return max(limits.FREE_EXPANSION, self.size * limits.GREATEST_EXPANSION)

    def error(self, cause: str, line: int | None = None) -> FileError:
        return FileError(self.name, cause, line)

    def other_languages(self, cause: str, line: int | None = None) -> FileError:
        return OtherLanguages(self.name, cause, line)

    def other_format(self, cause: str, line: int | None = None) -> FileError:
        return OtherFormat(self.name, cause, line)

    def damaged(self, error: Exception) -> FileError:
        if isinstance(error, OSError) and error.strerror:
            return self.error(f"it cannot be read ({error.strerror}).")
        return self.error(f"it is damaged or cut short ({error}).")

    def too_expansive(self) -> FileError:
        return self.error(
            f"it unpacks to more than {limits.GREATEST_EXPANSION} times its size. "
            "If it is genuine, unpack it first."
        )

    def too_deep(self) -> FileError:
        return self.error(f"it is nested more than {limits.DEEPEST_STRUCTURE} levels deep.")

    def too_large(self, limit: int) -> FileError:
        return self.error(f"it is over {limit // limits.MEGABYTE:,} MB, the most for its format.")

    def warn(self, cause: str, line: int | None = None) -> None:
        self.report.warn(self.error(cause, line).detail)

    def skip(self, reason: str, line: int | None = None, cause: str = "") -> None:
        """Count something left out. With a cause, warn of it too."""
        self.report.skip(reason, cause and self.error(cause, line).detail)

    def pass_over(self, error: FileError, taken: int = 0) -> None:
        """Name and count one of several files, which failed after `taken` records."""
        if isinstance(error, OtherLanguages):
            self.report.skip("files in other languages", error.detail)
        elif isinstance(error, OtherFormat):
            self.report.skip("files in other formats", error.detail)
        elif self.options.strict:
            raise error
        else:
            kept = f" What came before that is kept ({taken:,})." if taken else ""
            self.report.skip("damaged files", error.detail + kept)
        self.report.first_failure = self.report.first_failure or error

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The bytes, with every layer of compression removed."""
        with ExitStack() as stack:
            try:
                stream = stack.enter_context(self.opener())
            except DAMAGE as error:
                raise self.damaged(error) from error
            for _ in range(limits.DEEPEST_NESTING):
                guarded = io.BufferedReader(_Guarded(stream, self), HEAD)
                decompress = _decompressor(guarded.peek(10))
                if decompress is None:
                    yield guarded
                    return
                stream = stack.enter_context(decompress(guarded))
            layers = limits.DEEPEST_NESTING - 1
            raise self.error(f"it is compressed more than {layers} times over. Unpack it first.")

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(HEAD)

    @cached_property
    def opening(self) -> str:
        """The start of the text, good enough to recognise a format by, whatever the encoding."""
        text = self.head.decode(marked_encoding(self.head) or "utf-8", "replace")
        return re.sub("\r\n?", "\n", text.lstrip("\ufeff"))

    def data(self, limit: int | None = None) -> bytes:
        """All the bytes, for a format that cannot be streamed."""
        limit = limit or limits.LARGEST_WHOLE_FILE
        data = bytearray()
        with self.open() as stream:
            while chunk := stream.read(CHUNK):
                data += chunk
                if len(data) > limit:
                    raise self.too_large(limit)
        return bytes(data)

    def chunks(self, *, lenient: bool = False) -> Iterator[str]:
        """The text, a piece at a time. Bad bytes are an error; with `lenient` they become lone
        surrogates."""
        encoding = self.options.encoding
        marked = marked_encoding(self.head)
        if marked in ("utf-8", "utf-16", "utf-32") or encoding in (None, "utf-16"):
            encoding = marked or encoding
        decoder = None
        line = 1
        is_first = True
        with self.open() as stream:
            while True:
                data = stream.read(CHUNK)
                if encoding is None and not data.isascii():
                    # Read on, so that the choice never rests on the first byte of a character.
                    data += stream.readline(HEAD)
                    encoding = self._choose_encoding(data, line)
                if decoder is None and encoding is not None:
                    decoder = codecs.getincrementaldecoder(encoding)("motjuste.mark")
                text = self._decode(decoder, data) if decoder else data.decode("ascii")
                if not lenient and _BAD_BYTES in text:
                    line += text.count("\n", 0, text.index(_BAD_BYTES))
                    raise self.error(self.bad_bytes(encoding), line)
                yield text.lstrip("\ufeff") if is_first else text
                if not data:
                    return
                line += text.count("\n")
                is_first = False

    def _decode(self, decoder: codecs.IncrementalDecoder, data: bytes) -> str:
        try:
            return decoder.decode(data, final=not data)
        except UnicodeError as error:
            raise self.error(self.bad_bytes(self.options.encoding)) from error

    @staticmethod
    def bad_bytes(encoding: str | None = None) -> str:
        return (
            f"these bytes are not valid {encoding or 'text'}. "
            "Mend them, or name the encoding with `encoding`."
        )

    def _choose_encoding(self, data: bytes, line: int) -> str:
        # Valid UTF-8 outranks a declaration: editors convert a file and leave its first line alone.
        if is_mostly_utf8(data):
            return "utf-8"
        if declared := declared_code_page(self.head):
            return declared
        pages = code_pages(data, self.languages)
        if len(pages) == 1:
            self.warn(f"read as {pages[0]}. If letters look wrong, set `encoding`.")
            return pages[0]
        line += data.count(b"\n", 0, first_beyond_ascii(data))
        listed = " or ".join(pages[:LISTED_CODE_PAGES])
        doubt = f"could be {listed}" if pages else "is in no code page that fits its language"
        cause = f"the text is not UTF-8 and {doubt}. Name the encoding with `encoding`."
        raise self.error(cause, line)

    def text(self, limit: int | None = None) -> str:
        """All the text, for a format that cannot be streamed."""
        limit = limit or limits.LARGEST_WHOLE_FILE
        pieces = []
        length = 0
        for piece in self.chunks():
            pieces.append(piece)
            length += len(piece)
            if length > limit:
                raise self.too_large(limit)
        return "".join(pieces)

    def lines(self, *, lenient: bool = False) -> Iterator[str]:
        """Lines without their ends. With `lenient`, one with bad bytes is counted and comes out
        empty.

        Only a line feed ends a line, unless the file has none: other separators occur inside
        sentences.
        """
        rest = ""
        number = 0
        end = ""
        for piece in self.chunks(lenient=lenient):
            text = rest + piece
            end = end or _line_end(text)
            *lines, rest = text.split(end or "\n")
            if len(rest) > limits.LONGEST_LINE:
                raise self.error(
                    f"the line is over {limits.LONGEST_LINE:,} characters long.",
                    number + len(lines) + 1,
                )
            if not piece and rest.strip("\r\n\x1a"):
                lines.append(rest.rstrip("\x1a"))
                rest = ""
            if "\r" in text:
                lines = [line.strip("\r\n") for line in lines]
            if _BAD_BYTES in text:
                lines = [self._if_sound(line, at) for at, line in enumerate(lines, number + 1)]
            number += len(lines)
            yield from lines

    def _if_sound(self, line: str, number: int) -> str:
        if _BAD_BYTES not in line:
            return line
        self.skip("with bad bytes", number, self.bad_bytes())
        return ""
