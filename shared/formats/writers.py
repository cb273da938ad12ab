"""Memories, glossaries and tables as files. Each is whole or absent, and reads back as it was
written."""

import io
import os
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import IO

from shared.errors import BadRequest, FileError
from shared.formats.memory.tmx_writer import tmx_lines
from shared.formats.records import Term, TranslationUnit, Unit
from shared.formats.tables.writer import Cell as Cell
from shared.formats.tables.writer import write_rows
from shared.formats.termbase.tbx_writer import tbx_lines

MEDIA_TYPES = {
    "tmx": "application/x-tmx+xml",
    "tbx": "application/x-tbx+xml",
    "tsv": "text/tab-separated-values; charset=utf-8",
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
TABLE_FORMATS = ("tsv", "csv", "xlsx")
GLOSSARY_FORMATS = ("tbx", *TABLE_FORMATS)
MEMORY_FORMATS = ("tmx", *TABLE_FORMATS)

# Lines of TMX in each piece of a streamed export: fewer start it sooner, more cost fewer writes.
LINES_A_CHUNK = 2000

AnyUnit = Unit | TranslationUnit


def output_format(path: str | Path, allowed: Sequence[str], format: str | None = None) -> str:
    """The format to write, by default the extension's. Call it before long work, to fail early."""
    chosen = format or Path(path).suffix.lower().lstrip(".")
    if chosen not in allowed:
        raise BadRequest(
            f"{path}: this can be written as {', '.join(allowed)}, not as {chosen!r}.",
            code="bad_format",
        )
    return chosen


@contextmanager
def whole_file(path: str | Path) -> Iterator[IO[bytes]]:
    """A file that takes its name only once it is complete and on disk."""
    final = Path(os.path.realpath(path))
    partial = final.with_name(f".{final.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device is written to, never replaced.
            with Path(path).open("wb") as stream:
                yield stream
            return
        try:
            with partial.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if final.exists():
                partial.chmod(final.stat().st_mode)
            partial.replace(final)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(path, f"it cannot be written ({error.strerror}).") from error


def write_table(
    path: str | Path,
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    format: str | None = None,
) -> None:
    format = output_format(path, TABLE_FORMATS, format)
    with whole_file(path) as stream:
        write_rows(stream, format, chain([header], rows))


def write_memory(
    path: str | Path, units: Iterable[AnyUnit], source: str, target: str, format: str | None = None
) -> None:
    format = output_format(path, MEMORY_FORMATS, format)
    with whole_file(path) as stream:
        _memory(stream, units, source, target, format)


def write_glossary(
    path: str | Path, terms: Iterable[Term], source: str, target: str, format: str | None = None
) -> None:
    format = output_format(path, GLOSSARY_FORMATS, format)
    with whole_file(path) as stream:
        _glossary(stream, terms, source, target, format)


def memory_bytes(units: Iterable[AnyUnit], source: str, target: str, format: str) -> bytes:
    stream = io.BytesIO()
    _memory(stream, units, source, target, output_format("A memory", MEMORY_FORMATS, format))
    return stream.getvalue()


def glossary_bytes(terms: Iterable[Term], source: str, target: str, format: str) -> bytes:
    stream = io.BytesIO()
    _glossary(stream, terms, source, target, output_format("A glossary", GLOSSARY_FORMATS, format))
    return stream.getvalue()


def memory_chunks(units: Iterable[AnyUnit], source: str, target: str) -> Iterator[bytes]:
    """TMX a piece at a time, for a memory too large to hold."""
    lines = tmx_lines(units, source, target)
    while chunk := list(islice(lines, LINES_A_CHUNK)):
        yield ("\n".join(chunk) + "\n").encode()


def _memory(
    stream: IO[bytes], units: Iterable[AnyUnit], source: str, target: str, format: str
) -> None:
    if format == "tmx":
        stream.writelines(memory_chunks(units, source, target))
    else:
        rows = ((unit.source, unit.target) for unit in units)
        write_rows(stream, format, chain([(source, target)], rows))


def _glossary(
    stream: IO[bytes], terms: Iterable[Term], source: str, target: str, format: str
) -> None:
    if format == "tbx":
        stream.writelines(f"{line}\n".encode() for line in tbx_lines(terms, source, target))
    else:
        # OmegaT takes the third column for the note.
        rows = (
            (term.source, term.target, term.note, "forbidden" if term.forbidden else "")
            for term in terms
        )
        write_rows(stream, format, chain([(source, target, "note", "status")], rows))
