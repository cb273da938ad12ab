"""A backup is JSON Lines: a header, each glossary followed by its entries, and a closing line with
the totals.

It depends on neither LMDB nor the machine, and both directions are one transaction, so servers may
keep running.
"""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import orjson

from services.glossary.database import StoreError, open_database
from services.glossary.entries import prepare
from services.glossary.service import new_head
from services.glossary.store import Head, Store
from shared.errors import FileError, MotJusteError
from shared.formats.records import Term
from shared.pack.home import sync

KIND = "motjuste-glossaries"
FORMAT = 1


class Totals(NamedTuple):
    glossaries: int
    entries: int


def back_up(folder: Path, path: Path) -> Totals:
    """An earlier backup at `path` stays until the new one is whole."""
    if not (folder / "data.mdb").exists():
        raise StoreError(
            f"There are no glossaries in {folder}. Name the folder that the server uses."
        )
    database = open_database(folder)
    with database.reading() as transaction:
        store = Store(database, transaction)
        heads = store.heads()
        _write(path, _lines(store, heads))
    return _totals(heads)


def restore(path: Path, folder: Path, *, replace: bool = False) -> Totals:
    """Glossaries that the backup does not hold are left alone."""
    glossaries = [(head, prepare(terms, head.source, head.target)) for head, terms in _read(path)]
    database = open_database(folder)
    with database.writing() as transaction:
        store = Store(database, transaction)
        taken = [head.name for head, _ in glossaries if store.head(head.owner, head.name)]
        if taken and not replace:
            raise MotJusteError(
                f"{folder} already has {', '.join(taken)}. Nothing was restored; add --replace to overwrite.",
                code="glossary_exists",
            )
        for head, entries in glossaries:
            store.fill(head, entries)
    return _totals([head for head, _ in glossaries])


def _totals(heads: list[Head]) -> Totals:
    return Totals(len(heads), sum(head.entries for head in heads))


def _write(path: Path, lines: Iterator[bytes]) -> None:
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as scratch:
            partial = Path(scratch, "partial")
            partial.touch(0o600)
            with partial.open("wb") as file:
                file.writelines(lines)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        sync(path.parent)
    except OSError as error:
        raise FileError(path, f"cannot be written ({error.strerror})") from error


def _lines(store: Store, heads: list[Head]) -> Iterator[bytes]:
    yield _line({"kind": KIND, "format": FORMAT})
    for head in heads:
        yield _line(
            {
                "glossary": head.name,
                "owner": head.owner,
                "source": head.source,
                "target": head.target,
            }
        )
        for term, _ in sorted(store.entries(head), key=lambda entry: entry[1]):
            yield _line(
                {
                    "source": term.source,
                    "target": term.target,
                    "forbidden": term.forbidden,
                    "note": term.note,
                }
            )
    yield _line({"end": _totals(heads)._asdict()})


def _line(record: dict[str, Any]) -> bytes:
    return orjson.dumps(record, option=orjson.OPT_APPEND_NEWLINE)


def _read(path: Path) -> list[tuple[Head, list[Term]]]:
    glossaries: list[tuple[Head, list[Term]]] = []
    end = None
    for number, record in _records(path):
        match record:
            case {
                "glossary": str(name),
                "owner": str(owner),
                "source": str(source),
                "target": str(target),
            }:
                glossaries.append((new_head(owner, name, source, target), []))
            case {
                "source": str(source),
                "target": str(target),
                "forbidden": bool(forbidden),
                "note": str(note),
            } if glossaries:
                glossaries[-1][1].append(Term(source, target, forbidden, note))
            case {"end": end}:
                pass
            case _:
                raise FileError(path, "is damaged: this is neither a glossary nor an entry", number)
    if end != Totals(len(glossaries), sum(len(terms) for _, terms in glossaries))._asdict():
        raise FileError(
            path, "is incomplete: its last line does not give the totals of what it holds"
        )
    return glossaries


def _records(path: Path) -> Iterator[tuple[int, Any]]:
    """The lines after the header, each with its number. One that is not JSON is None."""
    try:
        with path.open("rb") as file:
            _check_header(path, _parse(file.readline().removeprefix(b"\xef\xbb\xbf")))
            yield from (
                (number, _parse(line)) for number, line in enumerate(file, 2) if line.strip()
            )
    except OSError as error:
        raise FileError(path, f"cannot be read ({error.strerror})") from error


def _parse(line: bytes) -> Any:
    try:
        return orjson.loads(line)
    except orjson.JSONDecodeError:
        return None


def _check_header(path: Path, header: Any) -> None:
    if not isinstance(header, dict) or header.get("kind") != KIND:
        raise FileError(path, "is not a backup made by `motjuste glossary backup`")
    if header.get("format") != FORMAT:
        raise FileError(
            path,
            f"is in format {header.get('format')}; this release reads {FORMAT}. Upgrade Mot Juste.",
        )
