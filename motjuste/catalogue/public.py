"""The public data that there is for a language pair, as tables of a recipe."""

from collections.abc import Iterator, Set
from typing import NamedTuple

from motjuste.catalogue import leipzig
from motjuste.catalogue.freedict import PUBLISHED
from motjuste.catalogue.memories import OPUS
from motjuste.catalogue.packages import has_apt
from motjuste.catalogue.resources import RESOURCES, WIKTIONARY_LANGUAGES
from motjuste.catalogue.tables import RecipeTable, catalogue_table
from shared.formats.languages import THREE_LETTERS
from shared.text.base import words

NEWS_CRAWL = "https://data.statmt.org/news-crawl/{0}/news.2021.{0}.shuffled.deduped.gz"
KAIKKI = "https://kaikki.org/dictionary/raw-wiktextract-data.jsonl.gz"

_NEWS_CRAWL_LANGUAGES = words(
    "bg cs de el en es et fa fi fr hi hu id is it lt lv mk nl pl pt ro ru tr uk"
)
_PUBLISHERS_RIGHTS = "the texts are their publishers'"
_OWN_DICTIONARIES = {("de", "en"): "ding", ("zh", "en"): "cc-cedict", ("ja", "en"): "edict"}


class _OpusCollection(NamedTuple):
    name: str
    version: str
    languages: Set[str] | None  # None: nearly any
    about: str
    megabytes: int  # for its largest pair
    licence: str


_OPUS_COLLECTIONS = (
    _OpusCollection(
        "News-Commentary",
        "v16",
        words("cs de en es fr it nl pt ru"),
        "essays on politics and economics",
        50,
        _PUBLISHERS_RIGHTS,
    ),
    _OpusCollection("Tatoeba", "v2023-04-12", None, "everyday sentences", 20, "CC-BY-2.0-FR"),
    _OpusCollection(
        "Europarl",
        "v8",
        words("bg cs da de el en es et fi fr hu it lt lv nl pl pt ro sk sl sv"),
        "debates of the European Parliament",
        220,
        "official records",
    ),
)


def is_public_address(url: str) -> bool:
    """Whether it belongs to one of the collections that these tables name."""
    patterns = (leipzig.ADDRESS, OPUS, NEWS_CRAWL, KAIKKI)
    return url.startswith(tuple(pattern.partition("{")[0] for pattern in patterns))


def public_tables(source: str, target: str, *, large: bool) -> list[RecipeTable]:
    """What is very large, or not free for every use, is commented out.

    `large` puts the larger edition of each corpus in force, in place of the smaller.
    """
    return [
        *corpus_tables(target, large=large),
        *corpus_tables(source, large=large),
        *_dictionary_tables(source, target),
        *memory_tables(source, target),
        *_usas_tables(source),
        *_usas_tables(target),
    ]


def corpus_tables(code: str, *, large: bool) -> Iterator[RecipeTable]:
    editions = leipzig.leipzig_corpora(code)
    for edition in editions:
        yield RecipeTable(
            "corpus",
            f"Leipzig Corpora Collection: {edition.sentences:,} sentences, "
            f"{edition.megabytes:g} MB.",
            {"language": code, "name": edition.name, "url": edition.url, "licence": "CC-BY-4.0"},
            in_force=edition == editions[-1 if large else 0],
            megabytes=edition.megabytes,
        )
    if code in _NEWS_CRAWL_LANGUAGES:
        keys = {
            "language": code,
            "name": f"news-crawl-{code}",
            "url": NEWS_CRAWL.format(code),
            "licence": _PUBLISHERS_RIGHTS,
        }
        about = "WMT News Crawl: a year of news, from 100 MB to 3 GB by language."
        yield RecipeTable("corpus", about, keys, in_force=False)


def _dictionary_tables(source: str, target: str) -> Iterator[RecipeTable]:
    for first, second in ((source, target), (target, source)):
        for name in _dictionary_names(first, second):
            yield catalogue_table("dictionary", {"source": first, "target": second}, name)
    if "en" in (source, target):
        keys = {
            "source": source,
            "target": target,
            "name": "wiktionary",
            "url": KAIKKI,
            "licence": "CC-BY-SA-4.0",
        }
        about = "The whole of today's English Wiktionary, as Wiktextract reads it: 2.5 GB."
        yield RecipeTable("dictionary", about, keys, in_force=False)


def _dictionary_names(first: str, second: str) -> Iterator[str]:
    """The catalogue's dictionaries whose headwords are in the first language."""
    if first == "en" and second in WIKTIONARY_LANGUAGES:
        yield f"wiktionary-en-{second}"
    if (first, second) in _OWN_DICTIONARIES:
        yield _OWN_DICTIONARIES[first, second]
    if (first, second) == ("en", "ru") and has_apt():
        yield "mueller"
    headwords = THREE_LETTERS.get(first, "")
    translations = THREE_LETTERS.get(second, "")
    # FreeDict's German–English dictionaries are Ding again.
    if translations in PUBLISHED.get(headwords, ()) and {first, second} != {"de", "en"}:
        yield f"freedict-{headwords}-{translations}"


def memory_tables(source: str, target: str) -> Iterator[RecipeTable]:
    """The first collection that covers the pair is in force."""
    covering = [
        collection
        for collection in _OPUS_COLLECTIONS
        if collection.languages is None or {source, target} <= collection.languages
    ]
    for collection in covering:
        keys = {
            "source": source,
            "target": target,
            "name": collection.name.lower(),
            "url": OPUS.format(collection.name, collection.version, *sorted((source, target))),
            "licence": collection.licence,
        }
        yield RecipeTable(
            "memory",
            f"{collection.name}, from OPUS: {collection.about}, up to {collection.megabytes} MB.",
            keys,
            in_force=collection is covering[0],
            megabytes=collection.megabytes,
        )


def _usas_tables(code: str) -> Iterator[RecipeTable]:
    for name in (f"usas-{code}", f"usas-{code}-mwe"):
        if name in RESOURCES:
            yield catalogue_table("semantics", {"language": code}, name, in_force=False)
