"""Recipes written from the catalogue: the starter pack's, and a first one for any language pair."""

import re
import textwrap
import tomllib
from collections.abc import Iterator
from importlib.resources import files
from typing import NamedTuple

from motjuste.catalogue.freedict import PUBLISHED
from motjuste.catalogue.packages import has_apt
from motjuste.catalogue.resources import LEIPZIG, OPUS, RESOURCES, WIKTIONARY_LANGUAGES, resource
from shared.formats.languages import THREE_LETTERS, english_name
from shared.text.base import words

NEWS_CRAWL = "https://data.statmt.org/news-crawl/{0}/news.2021.{0}.shuffled.deduped.gz"
KAIKKI = "https://kaikki.org/dictionary/raw-wiktextract-data.jsonl.gz"

# The languages that each collection covers.
_LEIPZIG_NEWS = words("bg cs da de en es fi fr hu it nl pl pt ro ru sv tr uk")
_NEWS_CRAWL = words("bg cs de el en es et fa fi fr hi hu id is it lt lv mk nl pl pt ro ru tr uk")
_NEWS_COMMENTARY = words("cs de en es fr it nl pt ru")
_EUROPARL = words("bg cs da de el en es et fi fr hu it lt lv nl pl pt ro sk sl sv")
_TEXTS_RIGHTS = "the texts are their publishers'"


class Offer(NamedTuple):
    """A table of a recipe, and what to say above it."""

    kind: str
    about: str
    keys: dict[str, str]
    chosen: bool = True

    def text(self) -> str:
        table = [f"[[{self.kind}]]", *(f'{key} = "{value}"' for key, value in self.keys.items())]
        comment = textwrap.wrap(self.about, 100, initial_indent="# ", subsequent_indent="# ")
        return "\n".join([*comment, *(line if self.chosen else f"# {line}" for line in table)])


def starter_recipe() -> str:
    """Where there is no apt, what only Debian carries gives way to its stand-in, or is left out."""
    tables = []
    for table in files(__package__).joinpath("starter.toml").read_text("utf-8").split("\n\n"):
        named = re.search(r'(?m)^catalogue = "(.*)"', table)
        if not named or has_apt() or not resource(named[1]).needs_apt:
            tables.append(table)
        elif stand_in := resource(named[1]).stand_in:
            tables.append(table.replace(named[0], f'catalogue = "{stand_in}"'))
    return "\n\n".join(tables)


def catalogue_names(recipe: str) -> list[str]:
    tables = (
        table
        for listed in tomllib.loads(recipe).values()
        if isinstance(listed, list)
        for table in listed
    )
    return list(
        dict.fromkeys(
            table["catalogue"]
            for table in tables
            if isinstance(table, dict) and "catalogue" in table
        )
    )


def first_recipe(source: str, target: str) -> str:
    """What works as it stands is in force. What is very large, or not free for every use, is
    commented out."""
    offers = [
        *_corpora(
            target,
            "Suggestions are found in text of the target language, so more of it helps most. ",
        ),
        *_corpora(source, ""),
        *_dictionaries(source, target),
        *_memories(source, target),
        *(
            _named("semantics", {"language": code}, name, False)
            for code in (source, target)
            for name in _usas(code)
        ),
        Offer(
            "corpus",
            "Your own text: a file, folder, glob or archive.",
            {"language": target, "path": "text/"},
            False,
        ),
        Offer(
            "memory",
            "Your own memory.",
            {"source": source, "target": target, "path": "memory.tmx"},
            False,
        ),
    ]
    opening = (
        f"# {english_name(source) or source} to {english_name(target) or target}. "
        "`motjuste build` downloads what is named here, once. Sizes are approximate.\n"
        "# To use a table that is commented out, remove the `# ` before its lines.\n"
        f'format = 1\npairs = ["{source}-{target}"]  # add "{target}-{source}" for the other direction'
    )
    return "\n\n".join([opening, *(offer.text() for offer in offers)]) + "\n"


def _named(kind: str, languages: dict[str, str], name: str, chosen: bool = True) -> Offer:
    found = resource(name)
    about = f"{found.title}. {found.size}. Licence: {found.licence}. {found.restriction}"
    return Offer(kind, about, languages | {"catalogue": name}, chosen)


def _linked(
    kind: str,
    languages: dict[str, str],
    name: str,
    url: str,
    about: str,
    licence: str,
    chosen: bool,
) -> Offer:
    return Offer(kind, about, languages | {"name": name, "url": url, "licence": licence}, chosen)


def _corpora(code: str, remark: str) -> Iterator[Offer]:
    language = {"language": code}
    if code in THREE_LETTERS:
        is_news = code in _LEIPZIG_NEWS
        name = f"{THREE_LETTERS[code]}_{'news_2020_1M' if is_news else 'wikipedia_2021_100K'}"
        size = (
            "1M sentences of news, 250 MB" if is_news else "100,000 sentences from Wikipedia, 25 MB"
        )
        about = f"{remark}Leipzig Corpora Collection: {size}."
        yield _linked("corpus", language, name, LEIPZIG.format(name), about, "CC-BY-4.0", True)
    if code in _NEWS_CRAWL:
        about = "WMT News Crawl: a year of news, from 100 MB to 3 GB by language."
        yield _linked(
            "corpus",
            language,
            f"news-crawl-{code}",
            NEWS_CRAWL.format(code),
            about,
            _TEXTS_RIGHTS,
            False,
        )


def _dictionaries(source: str, target: str) -> Iterator[Offer]:
    for first, second in ((source, target), (target, source)):
        languages = {"source": first, "target": second}
        names = (
            [f"wiktionary-en-{second}"] if first == "en" and second in WIKTIONARY_LANGUAGES else []
        )
        if (first, second) == ("de", "en"):
            names.append("ding")
        if (first, second) == ("zh", "en"):
            names.append("cc-cedict")
        if (first, second) == ("ja", "en"):
            names.append("edict")
        if (first, second) == ("en", "ru") and has_apt():
            names.append("mueller")
        one, other = THREE_LETTERS.get(first, ""), THREE_LETTERS.get(second, "")
        # FreeDict's German–English dictionaries are Ding again.
        if other in PUBLISHED.get(one, ()) and {first, second} != {"de", "en"}:
            names.append(f"freedict-{one}-{other}")
        yield from (_named("dictionary", languages, name) for name in names)
    if "en" in (source, target):
        about = "The whole of today's English Wiktionary, as Wiktextract reads it: 2.5 GB."
        languages = {"source": source, "target": target}
        yield _linked("dictionary", languages, "wiktionary", KAIKKI, about, "CC-BY-SA-4.0", False)


def _memories(source: str, target: str) -> Iterator[Offer]:
    """The first that covers the pair is in force."""
    collections = [
        (
            "News-Commentary",
            "v16",
            _NEWS_COMMENTARY,
            "essays on politics and economics, up to 50 MB",
            _TEXTS_RIGHTS,
        ),
        (
            "Tatoeba",
            "v2023-04-12",
            {source, target},
            "everyday sentences, up to 20 MB",
            "CC-BY-2.0-FR",
        ),
        (
            "Europarl",
            "v8",
            _EUROPARL,
            "debates of the European Parliament, up to 220 MB",
            "official records",
        ),
    ]
    covering = (collection for collection in collections if {source, target} <= collection[2])
    for at, (name, version, _, about, licence) in enumerate(covering):
        url, languages = (
            OPUS.format(name, version, *sorted((source, target))),
            {"source": source, "target": target},
        )
        yield _linked(
            "memory", languages, name.lower(), url, f"{name}, from OPUS: {about}.", licence, at == 0
        )


def _usas(code: str) -> list[str]:
    return [name for name in (f"usas-{code}", f"usas-{code}-mwe") if name in RESOURCES]
