"""What `motjuste demo` builds."""

from collections.abc import Iterator

from motjuste.catalogue.packages import has_apt
from motjuste.catalogue.public import corpus_tables, memory_tables
from motjuste.catalogue.resources import resource
from motjuste.catalogue.tables import RecipeTable, catalogue_table

_OPENING = '# Written by `motjuste demo` each time it runs.\npairs = ["ru-en", "de-en", "en-ru"]'

# Catalogue names, by the kind of table and its languages.
_CONTENTS = {
    ("corpus", "en"): (
        "news-articles",
        "state-of-the-union",
        "house-of-commons",
        "wordnet",
        "dictionary-phrases-en",
    ),
    ("corpus", "ru"): ("fortunes-ru", "dictionary-phrases-ru"),
    ("corpus", "de"): ("bundestag", "fortunes-de"),
    ("vectors", "ru"): ("navec-news",),
    ("dictionary", "en", "ru"): ("mueller", "freedict-basic-ru", "pivoted-en-ru"),
    ("dictionary", "de", "en"): ("ding",),
    ("semantics", "en"): ("wordnet",),
    ("memory", "en", "ru"): ("libreoffice-ru", "libreoffice-help-ru"),
    ("memory", "en", "de"): ("libreoffice-de",),
}


def starter_tables(*, full: bool = False) -> list[RecipeTable]:
    """`full` adds what can only be had from public addresses, which not every network reaches."""
    tables = list(_packaged_tables())
    if full:
        tables += [table for table in _public_tables() if table.in_force and table not in tables]
    return tables


def starter_recipe(tables: list[RecipeTable]) -> str:
    return "\n\n".join([_OPENING, *(table.text() for table in tables)]) + "\n"


def _packaged_tables() -> Iterator[RecipeTable]:
    """Where there is no apt, what only Debian carries gives way to its stand-in, or is left out."""
    for (kind, *codes), names in _CONTENTS.items():
        keys = ("language",) if len(codes) == 1 else ("source", "target")
        languages = dict(zip(keys, codes, strict=True))
        for name in names:
            wanted = resource(name)
            if has_apt() or not wanted.needs_apt:
                yield catalogue_table(kind, languages, name)
            elif wanted.stand_in:
                yield catalogue_table(kind, languages, wanted.stand_in)


def _public_tables() -> Iterator[RecipeTable]:
    for code in ("en", "ru"):
        yield from corpus_tables(code, large=True)
    # German is only translated from, which needs less text.
    yield from corpus_tables("de", large=False)
    for code in ("ru", "de"):
        yield from memory_tables("en", code)
    yield catalogue_table("dictionary", {"source": "en", "target": "ru"}, "wiktionary-en-ru")
