"""Merge a language pair's dictionaries into word links, multi-word entries and example phrases."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import orjson

from services.dictionary.relatives import write_families, write_sounds
from services.dictionary.store import DICTIONARY_BITS, entry_key
from shared.alignment import ibm
from shared.alignment.sentences import Sentences
from shared.arrays import Array, starts_of
from shared.formats.records import Entry
from shared.pack.corpus import CONTENT, NEGATOR, PREPOSITION
from shared.pack.sparse import write_links
from shared.pack.stores import write_strings, write_table
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text import fold

# How much a word's frequency raises its share among a headword's translations.
FREQUENCY_POWER = 0.4
# What a link loses when a word is not itself the lemma (a participle), or needs a preposition.
INFLECTED, GOVERNING = 0.7, 0.4
# What a link is worth under its translation, against 1 at the head of its own entry.
LISTED = 0.3
MOST_GLOSSES = 30
MOST_MENTIONS = 40
# Longer examples are sentences, which teach little about one word.
LONGEST_GLOSS = 6


@dataclass(frozen=True)
class Book:
    name: str
    source: str  # the language of its headwords
    entries: Iterable[Entry]


class _Side(NamedTuple):
    text: str
    content: list[int]
    function: list[int]
    negated: bool
    lemmas: list[tuple[int, float]]  # if the side is one word: what it may be linked as, and how firmly


class _Row(NamedTuple):
    sides: tuple[_Side, _Side]
    book: int
    head: int  # which side is the headword
    prominence: float
    pos: str
    example: bool

    @property
    def simple(self) -> bool:
        return not self.example and all(len(side.content) == 1 and not side.function for side in self.sides)


def build(folder: Path, first: Vocabulary, second: Vocabulary, books: Sequence[Book]) -> int:
    """The vocabularies come in alphabetical order of code. Returns the number of entries."""
    both = (first, second)
    rows = _read(books, both)
    (folder / "names.json").write_text(json.dumps([book.name for book in books]))
    write_strings(folder / "entries.txt", map(_stored, rows))
    pairs, values = _word_links(rows, both)
    for side, words in enumerate(both):
        stem, other = folder / words.language.code, 1 - side
        columns = [side, other, 2, 3 + side, 3 + other, 5]
        write_links(Path(f"{stem}.links"), len(words), pairs[side], pairs[other], values[:, columns])
        write_families(Path(f"{stem}.families"), words, pairs[side])
        write_sounds(Path(f"{stem}.sounds.lmdb"), words)
        _write_negated(Path(f"{stem}.negated"), len(words), rows, side)
        _write_glosses(Path(f"{stem}.glosses"), both, rows, side)
        _write_index(stem, words, rows, side)
    return sum(not row.example for row in rows)


def _read(books: Sequence[Book], both: tuple[Vocabulary, Vocabulary]) -> list[_Row]:
    readers, rows = [_SideReader(words) for words in both], []
    for number, book in enumerate(books):
        head = int(book.source != both[0].language.code)
        listed: dict[tuple[str, str, int], int] = defaultdict(int)
        for entry in book.entries:
            source, target = readers[head].side(entry.source), readers[1 - head].side(entry.target)
            if source.content and target.content:
                place = listed[entry.source, entry.pos, entry.sense]
                listed[entry.source, entry.pos, entry.sense] += not entry.example
                prominence = (1 + 0.6 * entry.sense + 0.4 * place) ** -1
                sides = (target, source) if head else (source, target)
                rows.append(_Row(sides, number, head, round(prominence, 3), entry.pos, entry.example))
    return rows


class _SideReader:
    def __init__(self, words: Vocabulary) -> None:
        self._words, self._flags = words, words.flags.tolist()
        self._id = cache(lambda form: words.id(words.cited(form)))
        self.side = cache(self._side)

    def _side(self, text: str) -> _Side:
        words, flags = self._words, self._flags
        forms = [form for form in words.language.pattern.findall(text) if form[0].isalnum()]
        if len(forms) > 1 and fold(forms[0]) == words.language.infinitive_marker:
            del forms[0]
        ids = [self._id(form) for form in forms]
        for place in range(len(forms) - 1, 0, -1):
            if (phrasal := words.phrasal(forms[place - 1], forms[place])) != UNKNOWN:
                ids[place - 1 : place + 1], forms[place - 1 : place + 1] = [phrasal], [""]
        if UNKNOWN in ids:
            return _Side(text, [], [], False, [])
        places = [place for place, each in enumerate(ids) if flags[each] & CONTENT] or list(range(len(ids)))
        function = [
            each for place, each in enumerate(ids) if place not in places and flags[each] & (PREPOSITION | NEGATOR)
        ]
        negated = any(flags[each] & NEGATOR for each in function)
        lemmas = self._lemmas(forms[places[0]], ids[places[0]]) if len(places) == 1 else []
        firmness = GOVERNING if function and not negated else 1
        return _Side(text, [ids[place] for place in places], function, negated, [(n, w * firmness) for n, w in lemmas])

    def _lemmas(self, form: str, cited: int) -> list[tuple[int, float]]:
        if not form or self._words.lemma(cited) == fold(form):
            return [(cited, 1.0)]
        # "interested" may be no lemma in the corpus, and still be the reading of a query.
        own = any(reading.lemma == fold(form) for reading in self._words.readings(form))
        return [(cited, INFLECTED), *([(self._words.id(fold(form)), 1.0)] if own else [])]


def _stored(row: _Row) -> str:
    return orjson.dumps([row.sides[0][:3], row.sides[1][:3], row.book, row.prominence, row.pos, row.example]).decode()


def _word_links(rows: list[_Row], both: tuple[Vocabulary, Vocabulary]) -> tuple[Array, Array]:
    """Each linked pair's two ids; and p(second | first), p(first | second), the number of dictionaries, the
    prominence under the first and under the second, and a bit for each dictionary."""
    found = [
        (first, second, row.book, row.head, firmness * other_firmness, row.prominence)
        for row in rows
        if not row.example and row.sides[0].negated == row.sides[1].negated
        for first, firmness in row.sides[0].lemmas
        for second, other_firmness in row.sides[1].lemmas
    ]
    table = np.array(found, np.float64).reshape(-1, 6)
    first, second, book, head = table[:, :4].astype(np.int64).T
    keys, link = np.unique(first << 32 | second, return_inverse=True)
    pairs, size = np.stack([keys >> 32, keys & 0xFFFFFFFF]), len(keys)
    values = np.zeros((size, 6))
    for number in np.unique(book):
        own, firmness, prominence = book == number, np.zeros(size), np.zeros(size)
        np.maximum.at(firmness, link[own], table[own, 4])
        np.maximum.at(prominence, link[own], table[own, 4] * table[own, 5])
        values[:, 2] += firmness
        values[:, 3 + head[own][0]] += prominence
        values[:, 5] = values[:, 5].astype(np.int64) | (firmness > 0) << min(int(number), DICTIONARY_BITS - 1)
    strength = (LISTED * values[:, 2] + values[:, 3] + values[:, 4]) ** 2
    for side in (0, 1):
        weights = strength * 10 ** (FREQUENCY_POWER * both[1 - side].zipf[pairs[1 - side]])
        values[:, side] = weights / np.bincount(pairs[side], weights)[pairs[side]]
    return pairs, values


def _write_negated(path: Path, size: int, rows: list[_Row], side: int) -> None:
    """Words whose translation is a negated word, as "lack" is "не хватать"."""
    found = {
        (source, target)
        for row in rows
        if not row.example and row.sides[1 - side].negated and not row.sides[side].function
        for source, _ in row.sides[side].lemmas
        for target, _ in row.sides[1 - side].lemmas
    }
    sources, targets = np.array(sorted(found), np.int64).reshape(-1, 2).T
    write_links(path, size, sources, targets, np.ones(len(sources)))


def _write_glosses(path: Path, both: tuple[Vocabulary, Vocabulary], rows: list[_Row], side: int) -> None:
    """Entries and examples are a small parallel corpus, from which IBM model 1 learns more links."""
    usable = [
        row.sides
        for row in rows
        if row.sides[0].negated == row.sides[1].negated
        and max(len(each.content) for each in row.sides) <= LONGEST_GLOSS
    ]
    source, target = (_sentences([sides[n].content for sides in usable], len(both[n])) for n in (side, 1 - side))
    table = ibm.train(source, target, model1=3, model2=0, floor=2e-3).table.tocoo()
    write_links(path, len(both[side]), table.row, table.col, table.data, MOST_GLOSSES)


def _sentences(lists: list[list[int]], size: int) -> Sentences:
    ids = np.fromiter((each for listed in lists for each in listed), np.int32)
    return Sentences(ids, starts_of(np.fromiter(map(len, lists), np.int64)), size)


def _write_index(stem: Path, words: Vocabulary, rows: list[_Row], side: int) -> None:
    by_key: dict[tuple[bool, tuple[int, ...]], list[int]] = defaultdict(list)
    mentions = []
    for number, row in enumerate(rows):
        own = row.sides[side]
        for content in [(lemma,) for lemma, _ in own.lemmas] or [tuple(sorted(own.content))]:
            by_key[row.simple, content].append(number)
        if len(own.content) > 1:
            # Phrases from the word's own entry come first, then the shortest.
            mentions += [(lemma, number, (row.head == side) + 1 / len(own.text)) for lemma in set(own.content)]
    keyed = (
        (entry_key(list(content), simple), np.array(numbers, np.int32).tobytes())
        for (simple, content), numbers in by_key.items()
    )
    write_table(Path(f"{stem}.entries.lmdb"), sorted(keyed))
    lemmas, numbers, merit = np.array(mentions).reshape(-1, 3).T
    write_links(Path(f"{stem}.mentions"), len(words), lemmas.astype(np.int64), numbers, merit, MOST_MENTIONS)
