"""Merge a language pair's dictionaries into word links, multi-word entries and example phrases."""

import itertools
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from services.dictionary.relatives import write_families, write_sounds
from services.dictionary.sides import Sides
from services.dictionary.store import DICTIONARY_BITS, ENTRY, FREQUENCY_POWER, word_hashes
from shared.alignment import ibm
from shared.arrays import Array
from shared.formats.records import Entry
from shared.pack.sparse import write_links
from shared.pack.vocabulary import UNKNOWN, Vocabulary

# What a link keeps when a word is not itself the lemma, as a participle is not.
INFLECTED = 0.7
# What a link is worth for being listed at all, against 1 for heading its entry.
LISTED = 0.3
# How fast prominence falls with each later sense, and with each later translation within a sense.
LATER_SENSE, LATER_TRANSLATION = 0.6, 0.4
MOST_GLOSSES = 30
MOST_MENTIONS = 40
# Longer examples are sentences, which teach little about one word.
LONGEST_GLOSS = 5

Both = tuple[Sides, Sides]


@dataclass(frozen=True)
class Book:
    name: str
    source: str  # the language of its headwords
    entries: Iterable[Entry]


def build(folder: Path, first: Vocabulary, second: Vocabulary, books: Sequence[Book]) -> int:
    """The vocabularies come in alphabetical order of code. Returns the number of entries."""
    vocabularies = (first, second)
    entries, texts, tags = _read(books, first.language.code)
    both = Sides(first, texts[0]), Sides(second, texts[1])
    entries = entries[_of(entries, both, "sizes").all(0)]
    np.save(folder / "entries.npy", entries)
    (folder / "names.json").write_text(
        json.dumps({"dictionaries": [book.name for book in books], "pos": tags})
    )

    one_word = ~entries["example"] & (_of(entries, both, "sizes") == 1).all(0)
    functions, negated = _of(entries, both, "functions"), _of(entries, both, "negated")
    simple = one_word & ~functions.any(0)
    pairs, values = _word_links(entries[simple], both, vocabularies)
    glossed = entries[
        (negated[0] == negated[1]) & (_of(entries, both, "sizes") <= LONGEST_GLOSS).all(0)
    ]
    for side, words in enumerate(vocabularies):
        stem, other = folder / words.language.code, 1 - side
        both[side].write(stem)
        write_links(
            Path(f"{stem}.links"),
            len(words),
            pairs[side],
            pairs[other],
            values[:, [side, other, 2, 3 + side, 3 + other, 5]],
        )
        write_families(Path(f"{stem}.families"), words, pairs[side])
        write_sounds(Path(f"{stem}.sounds.lmdb"), words)
        # Words whose translation is a negated word, as "lack" is "не хватать".
        flipped = np.unique(
            _of(entries[one_word & negated[other] & (functions[side] == 0)], both, "lemma"), axis=1
        )
        write_links(
            Path(f"{stem}.negated"),
            len(words),
            flipped[side],
            flipped[other],
            np.ones(flipped.shape[1]),
        )
        _write_glosses(Path(f"{stem}.glosses"), glossed, both, side)
        _write_index(stem, entries, simple, both[side], side)
    return int((~entries["example"]).sum())


def _read(books: Sequence[Book], first: str) -> tuple[Array, list[list[str]], list[str]]:
    """The entries, with their texts and parts of speech as numbers; each language's texts; the
    parts of speech."""
    tables: list[dict[str, int]] = [defaultdict(itertools.count().__next__) for _ in range(3)]
    rows = []
    for number, book in enumerate(books):
        head, sense, place = int(book.source != first), None, 0
        for entry in book.entries:
            place = place + 1 if sense == (sense := (entry.source, entry.pos, entry.sense)) else 0
            texts = (entry.target, entry.source) if head else (entry.source, entry.target)
            prominence = 1 / (1 + LATER_SENSE * entry.sense + LATER_TRANSLATION * place)
            rows.append(
                (
                    tables[0][texts[0]],
                    tables[1][texts[1]],
                    number,
                    head,
                    prominence,
                    tables[2][entry.pos],
                    entry.example,
                )
            )
    return np.array(rows, ENTRY), [list(tables[0]), list(tables[1])], list(tables[2])


def _of(entries: Array, both: Both, name: str) -> Array:
    """An attribute of each entry's two sides, a row a language."""
    return np.stack(
        [
            getattr(sides, name)[entries[column]]
            for sides, column in zip(both, ("first", "second"), strict=True)
        ]
    )


def _linked(entries: Array, both: Both) -> tuple[Array, Array, Array]:
    """The pairs of lemmas that one-word entries link, the entry of each, and how firmly."""
    lemma, own, other = (_of(entries, both, name) for name in ("lemma", "own", "other"))
    inflected = lemma != own
    # "лучше" is a form of "хороший", so its "better" is taken as a form of "good".
    lemma = np.where(inflected[::-1] & (other != UNKNOWN) & ~inflected, other, lemma)
    # "interested" may be no lemma in the corpus, and still be the reading of a query.
    extra = (inflected & (own != UNKNOWN)).any(0).nonzero()[0]
    pairs = np.hstack([lemma, np.where(own == UNKNOWN, lemma, own)[:, extra]])
    return (
        pairs.astype(np.int64),
        np.append(np.arange(len(entries)), extra),
        np.append(INFLECTED ** inflected.sum(0), np.ones(len(extra))),
    )


def _word_links(
    entries: Array, both: Both, vocabularies: tuple[Vocabulary, Vocabulary]
) -> tuple[Array, Array]:
    """Each linked pair's two ids; and p(second | first), p(first | second), the number of
    dictionaries, the prominence under the first and under the second, and a bit for each
    dictionary."""
    linked, numbers, firmnesses = _linked(entries, both)
    keys, link = np.unique(linked[0] << 32 | linked[1], return_inverse=True)
    pairs, entries, values = (
        np.stack([keys >> 32, keys & 0xFFFFFFFF]),
        entries[numbers],
        np.zeros((len(keys), 6)),
    )
    for book in np.unique(entries["dictionary"]).tolist():
        own, (firmness, prominence) = entries["dictionary"] == book, np.zeros((2, len(keys)))
        np.maximum.at(firmness, link[own], firmnesses[own])
        np.maximum.at(prominence, link[own], firmnesses[own] * entries["prominence"][own])
        values[:, 2] += firmness
        values[:, 3 + entries["head"][own][0]] += prominence
        values[:, 5] = values[:, 5].astype(np.int64) | (firmness > 0) << min(
            book, DICTIONARY_BITS - 1
        )
    strength = (LISTED * values[:, 2] + values[:, 3] + values[:, 4]) ** 2
    for side in (0, 1):
        weights = strength * 10 ** (FREQUENCY_POWER * vocabularies[1 - side].zipf[pairs[1 - side]])
        values[:, side] = weights / np.bincount(pairs[side], weights)[pairs[side]]
    return pairs, values


def _write_glosses(path: Path, entries: Array, both: Both, side: int) -> None:
    """Entries and examples are a small parallel corpus, from which IBM model 1 learns more
    links."""
    texts = both[0].content_of(entries["first"]), both[1].content_of(entries["second"])
    table = ibm.train(texts[side], texts[1 - side], model1=3, model2=0, floor=2e-3).table.tocoo()
    write_links(path, texts[side].size, table.row, table.col, table.data, MOST_GLOSSES)


def _write_index(stem: Path, entries: Array, simple: Array, sides: Sides, side: int) -> None:
    texts = entries["second" if side else "first"]
    content = sides.content_of(texts)
    keys = np.diff(np.append(np.uint64(0), np.cumsum(word_hashes(content.ids)))[content.offsets])
    # A one-word entry is also found under the form itself, where that is a reading.
    twice = (
        (content.lengths == 1)
        & (sides.own[texts] != sides.lemma[texts])
        & (sides.own[texts] != UNKNOWN)
    ).nonzero()[0]
    numbers = np.append(np.arange(len(entries)), twice)
    keys = np.append(keys, word_hashes(sides.own[texts[twice]])) + simple[numbers].astype(np.uint64)
    order = np.argsort(keys, kind="stable")
    np.save(f"{stem}.keys.npy", keys[order])
    np.save(f"{stem}.keyed.npy", numbers[order].astype(np.int32))

    longer = content.lengths[content.owners()] > 1
    mentions = np.unique(content.ids[longer].astype(np.int64) << 32 | content.owners()[longer])
    numbers = mentions & 0xFFFFFFFF
    merit = (entries["head"][numbers] == side) + 1 / content.lengths[
        numbers
    ]  # the word's own article, then the shortest
    write_links(
        Path(f"{stem}.mentions"), content.size, mentions >> 32, numbers, merit, MOST_MENTIONS
    )
