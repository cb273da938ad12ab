"""A word's or phrase's article, merged from all the dictionaries."""

import itertools
from collections import defaultdict
from collections.abc import Iterable

from services.dictionary.store import DictionaryEntry, Lexicon
from shared.contracts.dictionary import Article, Translation, UnknownWord
from shared.contracts.query import QueryWord
from shared.text import fold

# Readings of each word that entries are sought under. More shows entries of unlikely homographs.
SOUGHT_READINGS = 3


def article(
    lexicon: Lexicon,
    words: list[QueryWord],
    compounds: list[int],
    function: set[int],
    unknown: list[UnknownWord],
) -> Article:
    """`compounds` are the lemmas of a query that is one compound; `function` its function words."""
    keys = _keys(words, compounds)
    listed = [
        entry for key in keys for simple in (True, False) for entry in lexicon.entries(key, simple)
    ]
    own = [
        entry for entry in listed if not entry.example and set(entry.source.function) <= function
    ]
    own = [entry for entry in own if entry.source.function] or own
    mentions = [
        entry
        for key in keys[:SOUGHT_READINGS]
        for entry in lexicon.mentions(key[0])
        if set(key) <= set(entry.source.content)
    ]
    rest = [entry for entry in listed + mentions if entry not in own]
    lemmas = [lemma for word in words for lemma in word.readings.ids.tolist()]
    return Article(
        lemmas=[lexicon.source.spellings[lemma] for lemma in lemmas],
        translations=_merged(lexicon, own),
        phrases=_merged(lexicon, (entry for entry in rest if not entry.example)),
        examples=_merged(lexicon, (entry for entry in rest if entry.example)),
        unknown=unknown,
    )


def _keys(words: list[QueryWord], compounds: list[int]) -> list[list[int]]:
    """The lists of lemmas that the query may be listed under."""
    if not words:
        return []
    readings = [word.readings.ids[:SOUGHT_READINGS].tolist() for word in words]
    return [[lemma] for lemma in compounds] + [list(key) for key in itertools.product(*readings)]


def _merged(lexicon: Lexicon, entries: Iterable[DictionaryEntry]) -> list[Translation]:
    """One row for each translation, those that most dictionaries put first coming first."""
    groups: dict[tuple[str, str], list[DictionaryEntry]] = defaultdict(list)
    for entry in entries:
        groups[fold(entry.source.text), fold(entry.target.text)].append(entry)
    return [
        Translation(
            source=same[0].source.text,
            text=same[0].target.text,
            pos=next((entry.pos for entry in same if entry.pos), ""),
            dictionaries=list(dict.fromkeys(lexicon.names[entry.dictionary] for entry in same)),
        )
        for same in sorted(groups.values(), key=_prominence, reverse=True)
    ]


def _prominence(same: list[DictionaryEntry]) -> float:
    """Each dictionary counts once, by its first entry."""
    return sum({entry.dictionary: entry.prominence for entry in reversed(same)}.values())
