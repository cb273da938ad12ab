"""A backup of glossaries: each one's line, followed by a line for each of its entries.

Both directions are one transaction, so servers may keep running.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import lmdb

from services.glossary.entries import prepare
from services.glossary.kind import GLOSSARIES
from services.glossary.store import GlossaryHeader, GlossaryTables, new_header
from shared.errors import FileError
from shared.formats.records import Term
from shared.storage.backups import (
    Totals,
    check_closing,
    check_names_free,
    read_backup,
    write_backup,
)
from shared.storage.database import open_database, open_existing


class _SavedGlossary(NamedTuple):
    header: GlossaryHeader
    terms: list[Term]


def back_up(folder: Path, path: Path) -> Totals:
    database = open_existing(folder, GLOSSARIES)
    with database.reading() as transaction:
        tables = GlossaryTables(database, transaction)
        headers = tables.headers.all()
        write_backup(path, GLOSSARIES, _records(tables, headers))
    return _totals(headers)


def restore(path: Path, folder: Path, *, replace: bool = False) -> Totals:
    """Glossaries that the backup does not hold are left alone."""
    saved = _read(path)
    headers = [glossary.header for glossary in saved]
    prepared = [prepare(terms, header.source, header.target) for header, terms in saved]
    database = open_database(folder, GLOSSARIES)

    def fill(transaction: lmdb.Transaction) -> None:
        tables = GlossaryTables(database, transaction)
        if not replace:
            taken = [one.name for one in headers if tables.headers.get(one.owner, one.name)]
            check_names_free(GLOSSARIES, folder, taken)
        for header, entries in zip(headers, prepared, strict=True):
            tables.fill(header, entries)

    database.write(fill)
    return _totals(headers)


def _totals(headers: list[GlossaryHeader]) -> Totals:
    return Totals(len(headers), sum(header.entries for header in headers))


def _records(tables: GlossaryTables, headers: list[GlossaryHeader]) -> Iterator[object]:
    for header in headers:
        yield {
            "glossary": header.name,
            "owner": header.owner,
            "source": header.source,
            "target": header.target,
        }
        for term, _ in sorted(tables.entries(header), key=lambda entry: entry.serial):
            yield {
                "source": term.source,
                "target": term.target,
                "forbidden": term.forbidden,
                "note": term.note,
            }
    totals = _totals(headers)
    yield {"end": {"glossaries": totals.collections, "entries": totals.items}}


def _read(path: Path) -> list[_SavedGlossary]:
    saved: list[_SavedGlossary] = []
    closing = None
    for number, record in read_backup(path, GLOSSARIES):
        match record:
            case {
                "glossary": str(name),
                "owner": str(owner),
                "source": str(source),
                "target": str(target),
            }:
                saved.append(_SavedGlossary(new_header(owner, name, source, target), []))
            case {
                "source": str(source),
                "target": str(target),
                "forbidden": bool(forbidden),
                "note": str(note),
            } if saved:
                saved[-1].terms.append(Term(source, target, forbidden, note))
            case {"end": closing}:
                pass
            case _:
                raise FileError(path, "is damaged: this is neither a glossary nor an entry", number)
    entries = sum(len(glossary.terms) for glossary in saved)
    check_closing(path, closing, {"glossaries": len(saved), "entries": entries})
    return saved
