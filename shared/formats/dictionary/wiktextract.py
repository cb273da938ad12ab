"""Wiktionary as Wiktextract publishes it: a JSON object for each word and part of speech."""

from collections.abc import Iterator
from typing import Any

from shared.formats.dictionary.articles import POS, Senses, directed
from shared.formats.dictionary.freetext import ArticleParser
from shared.formats.files.jsonl import objects
from shared.formats.files.source import Source
from shared.formats.languages import english_name, lacking
from shared.formats.records import Entry
from shared.languages import base_language


def read_wiktextract(file: Source, source: str, target: str) -> Iterator[Entry]:
    """Translations listed under words of either language, and the English glosses of the other
    language's words."""
    source = base_language(source)
    target = base_language(target)
    parsers = {
        source: ArticleParser(Senses(), source, target),
        target: ArticleParser(Senses(), target, source),
    }
    present = set()
    has_pair = False
    for at, (number, record) in enumerate(objects(file)):
        if at == 0 and not {"word", "title", "redirect"} & set(record):
            raise file.error("it is JSON Lines, but not Wiktextract's: it has no `word`.", number)
        code = base_language(_string(record, "lang_code")) or "en"
        if code not in parsers:
            present.add(code)
            continue
        parser = parsers[code]
        other = target if code == source else source
        headwords = parser.headwords(_string(record, "word"))
        pos = POS.get(_string(record, "pos"), "")
        for sense in _senses(record, other, present):
            for entry in directed(parser.sense(headwords, sense, pos), code, source):
                has_pair = True
                yield entry
        present.add(code)
    if present and not has_pair:
        raise file.other_languages(lacking(source, target, present))


def _string(record: dict[str, Any], *keys: str) -> str:
    return next((record[key] for key in keys if isinstance(record.get(key), str)), "")


def _listed(record: dict[str, Any], key: str, kind: type = dict) -> list[Any]:
    value = record.get(key)
    return [item for item in value if isinstance(item, kind)] if isinstance(value, list) else []


def _senses(record: dict[str, Any], code: str, present: set[str]) -> list[str]:
    """The translations into a language, one string a sense."""
    senses: dict[tuple[int, str], list[str]] = {}
    for at, holder in enumerate([record, *_listed(record, "senses")]):
        for translation in _listed(holder, "translations"):
            language = base_language(_string(translation, "lang_code", "code"))
            present.add(language)
            if language == code:
                senses.setdefault((at, _string(translation, "sense")), []).append(
                    _string(translation, "word")
                )
    # Only the English edition names languages in English, and only its glosses are English.
    is_english_edition = _string(record, "lang") == english_name(_string(record, "lang_code"))
    if not senses and code == "en" and is_english_edition:
        own = [
            sense for sense in _listed(record, "senses") if not {"form_of", "alt_of"} & set(sense)
        ]
        return [gloss for sense in own for gloss in _listed(sense, "glosses", str)[-1:]]
    return ["; ".join(words) for words in senses.values()]
