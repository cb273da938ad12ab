"""The memories of Trados Studio: SQLite databases, with each segment as a piece of XML."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from shared.formats import limits
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import Element, child_text, local_name
from shared.formats.inline import CodeRole, Content, InlineCode, coded_text
from shared.formats.memory.times import timestamp
from shared.formats.records import TranslationUnit
from shared.formats.variants import VariantChooser, oriented

_TABLES = {"translation_memories", "translation_units"}
_ROLES = {"Start": CodeRole.OPENING, "End": CodeRole.CLOSING}
_REMEDY = "Export it from Trados as TMX."


def read_sdltm(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True)
    chooser = VariantChooser(file, source, target)
    with _database(file) as database:
        languages = {
            row["id"]: (str(row["source_language"]), str(row["target_language"]))
            for row in database.execute("SELECT * FROM translation_memories")
        }
        for row in map(dict, database.execute("SELECT * FROM translation_units")):
            sides = chooser.choose_stated(*languages[row["translation_memory_id"]])
            if not sides.is_pair:
                file.skip("in other languages")
                continue
            try:
                original = _content(etree.fromstring(row["source_segment"], parser))
                translation = _content(etree.fromstring(row["target_segment"], parser))
            except (etree.XMLSyntaxError, ValueError, TypeError):
                file.skip("damaged", cause=f"some of its units are not XML. {_REMEDY}")
                continue
            yield oriented(_unit(original, translation, row), sides)
    chooser.finish()


@contextmanager
def _database(file: Source) -> Iterator[sqlite3.Connection]:
    """SQLite needs a path, and a copy leaves alone a memory that Trados has open."""
    with tempfile.TemporaryDirectory(prefix="motjuste-") as folder:
        path = Path(folder, "memory")
        with file.open() as stream, path.open("wb") as copy:
            shutil.copyfileobj(stream, copy)
        try:
            # A streamed answer may be finished by another thread than the one that began it.
            uri = f"{path.as_uri()}?immutable=1"
            with closing(sqlite3.connect(uri, uri=True, check_same_thread=False)) as database:
                database.row_factory = sqlite3.Row
                database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.LARGEST_TEXT_RECORD)
                database.execute("PRAGMA trusted_schema = OFF")
                # A view or a virtual table could run without end.
                stored = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0"
                if not {row["name"] for row in database.execute(stored)} >= _TABLES:
                    raise file.other_format(f"it has no tables of a Trados memory. {_REMEDY}")
                yield database
        except (sqlite3.Error, LookupError, UnicodeError) as error:
            raise file.error(f"it is damaged or encrypted ({error}). {_REMEDY}") from error


def _unit(original: Content, translation: Content, row: dict[str, Any]) -> TranslationUnit:
    text = coded_text(original, translation)
    return TranslationUnit(
        text.source,
        text.target,
        author=str(row.get("change_user") or ""),
        changed=timestamp(str(row.get("change_date"))),
        uncoded=text.uncoded,
    )


def _content(segment: Element) -> Content:
    content: list[str | InlineCode] = []
    identities: dict[str, str] = {}
    for element in segment.iterfind("{*}Elements/*"):
        if local_name(element) == "Text":
            content.append(child_text(element, "Value"))
        elif equivalent := child_text(element, "TextEquivalent"):
            content.append(equivalent)
        elif local_name(element) == "Tag":
            # An anchor joins a pair's ends. The first end has the link to the other language.
            anchor = child_text(element, "Anchor")
            link = child_text(element, "AlignmentAnchor").lstrip("0") or f"own {anchor}"
            role = _ROLES.get(child_text(element, "Type"), CodeRole.ALONE)
            content.append(InlineCode(role, identities.setdefault(anchor, link)))
    return content
