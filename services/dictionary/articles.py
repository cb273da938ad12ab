"""A word's or phrase's article, merged from all the dictionaries."""

import itertools
from collections import defaultdict
from collections.abc import Iterable

from services.dictionary.store import Lexicon, StoredEntry
from shared.contracts.dictionary import Article, Translation, Unknown
from shared.contracts.query import Word
from shared.text import fold

SOUGHT_READINGS = 3


def article(
    lexicon: Lexicon,
    words: list[Word],
    compounds: list[int],
    function: set[int],
    unknown: list[Unknown],
) -> Article:
    """`compounds` are the lemmas of a query that is one compound, and `function` its function
    words."""
    keys = [
        list(key)
        for key in itertools.product(
            *(word.readings.ids[:SOUGHT_READINGS].tolist() for word in words)
        )
    ]
    keys = [[lemma] for lemma in compounds] + keys if words else []
    listed = [
        entry for key in keys for simple in (True, False) for entry in lexicon.entries(key, simple)
    ]
    own = [
        entry for entry in listed if not entry.example and set(entry.source.function) <= function
    ]
    if any(entry.source.function for entry in own):
        own = [entry for entry in own if entry.source.function]
    mentions = [
        entry
        for key in keys[:SOUGHT_READINGS]
        for entry in lexicon.mentions(key[0])
        if set(key) <= set(entry.source.content)
    ]
    rest = [entry for entry in listed + mentions if entry not in own]
    lemmas = [
        lexicon.source.spellings[lemma] for word in words for lemma in word.readings.ids.tolist()
    ]
    phrases, examples = (
        [entry for entry in rest if entry.example == wanted] for wanted in (False, True)
    )
    return Article(
        lemmas,
        _merged(lexicon, own),
        _merged(lexicon, phrases),
        _merged(lexicon, examples),
        unknown,
    )


def _merged(lexicon: Lexicon, entries: Iterable[StoredEntry]) -> list[Translation]:
    """One row for each translation, those that most dictionaries put first coming first."""
    groups: dict[tuple[str, str], list[StoredEntry]] = defaultdict(list)
    for entry in entries:
        groups[fold(entry.source.text), fold(entry.target.text)].append(entry)
    ordered = sorted(
        groups.values(),
        key=lambda same: -sum({e.dictionary: e.prominence for e in same[::-1]}.values()),
    )
    return [
        Translation(
            same[0].source.text,
            same[0].target.text,
            next((entry.pos for entry in same if entry.pos), ""),
            list(dict.fromkeys(lexicon.names[entry.dictionary] for entry in same)),
        )
        for same in ordered
    ]
