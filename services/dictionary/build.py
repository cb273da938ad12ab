"""Merge a language pair's dictionaries into word links, multi-word entries and example phrases.

Arrays with a row a language have the pair's first language, in alphabetical order, in row 0.
"""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.dictionary.relatives import write_families, write_sounds
from services.dictionary.sides import Sides
from services.dictionary.store import DICTIONARY_BITS, ENTRY, word_hashes
from shared.alignment import ibm
from shared.arrays import Array, BoolArray, FloatArray, IntArray
from shared.formats.records import Entry
from shared.pack.sparse import write_links
from shared.pack.vocabulary import UNKNOWN, Vocabulary

# What a link keeps when a word is not itself the lemma, as a participle is not.
INFLECTED = 0.7
# What a link is worth for being listed at all, against 1 for heading its entry.
LISTED = 0.3
# How fast prominence falls with each later sense, and with each later translation within a sense.
LATER_SENSE = 0.6
LATER_TRANSLATION = 0.4
# How much a word's frequency raises its share among a headword's translations.
FREQUENCY_POWER = 0.4
# Links that a word keeps from longer entries, and the least probability of one. More finds rarer
# translations, most of them chance.
MOST_GLOSSES = 30
LEAST_GLOSS = 2e-3
GLOSS_ITERATIONS = 3
# Longer examples are sentences, which teach little about one word.
LONGEST_GLOSS = 5
# Longer entries that a word's article can show.
MOST_MENTIONS = 40

EntryRows = NDArray[np.void]  # of the type ENTRY
_TEXT_COLUMNS = ("first", "second")
_LOW_HALF = 0xFFFFFFFF  # of a key that holds two ids


@dataclass(frozen=True)
class DictionarySource:
    """One dictionary of the recipe."""

    name: str
    source: str  # the language of its headwords
    entries: Iterable[Entry]


class _NumberedEntries(NamedTuple):
    """All the entries, with their texts and parts of speech as numbers into these lists."""

    rows: EntryRows
    texts: list[list[str]]  # a list a language
    tags: list[str]


class _LemmaPairs(NamedTuple):
    """The pairs of lemmas that one-word entries link, a column or item each."""

    pairs: IntArray
    entries: IntArray  # the entry that gives it
    firmness: FloatArray


class _MergedLinks(NamedTuple):
    """The distinct linked pairs. All but `dictionaries` and `said_by` have a row a language."""

    pairs: IntArray
    probabilities: FloatArray  # of the other word, given this one
    prominence: FloatArray  # under this word as the headword
    dictionaries: FloatArray
    said_by: IntArray

    def values(self, side: int) -> FloatArray:
        """A row a link, in the columns that the store names."""
        other = 1 - side
        columns = [
            self.probabilities[side],
            self.probabilities[other],
            self.dictionaries,
            self.prominence[side],
            self.prominence[other],
            self.said_by,
        ]
        return np.stack(columns, axis=1)


def build(
    folder: Path, first: Vocabulary, second: Vocabulary, sources: Sequence[DictionarySource]
) -> int:
    """The vocabularies come in alphabetical order of code. Returns the number of entries."""
    vocabularies = (first, second)
    numbered = _read(sources, first.code)
    sides = list(map(Sides, vocabularies, numbered.texts))
    entries = numbered.rows[_of(numbered.rows, sides, lambda side: side.sizes).all(0)]
    np.save(folder / "entries.npy", entries)
    names = {"dictionaries": [source.name for source in sources], "pos": numbered.tags}
    (folder / "names.json").write_text(json.dumps(names))

    sizes = _of(entries, sides, lambda side: side.sizes)
    functions = _of(entries, sides, lambda side: side.functions)
    negated = _of(entries, sides, lambda side: side.negated)
    one_word = ~entries["example"] & (sizes == 1).all(0)
    simple = one_word & ~functions.any(0)
    links = _merged_links(entries[simple], sides, vocabularies)
    glossed = entries[(negated[0] == negated[1]) & (sizes <= LONGEST_GLOSS).all(0)]
    for side, words in enumerate(vocabularies):
        other = 1 - side
        stem = folder / words.code
        sides[side].write(stem)
        lemmas = links.pairs[side]
        write_links(
            Path(f"{stem}.links"), len(words), lemmas, links.pairs[other], links.values(side)
        )
        write_families(Path(f"{stem}.families"), words, lemmas)
        write_sounds(Path(f"{stem}.sounds.lmdb"), words)
        antonymous = entries[one_word & negated[other] & (functions[side] == 0)]
        _write_negated(Path(f"{stem}.negated"), len(words), antonymous, sides, side)
        _write_glosses(Path(f"{stem}.glosses"), glossed, sides, side)
        _write_keys(stem, entries, simple, sides[side], side)
        _write_mentions(Path(f"{stem}.mentions"), entries, sides[side], side)
    return int((~entries["example"]).sum())


def _read(sources: Sequence[DictionarySource], first: str) -> _NumberedEntries:
    firsts: dict[str, int] = {}
    seconds: dict[str, int] = {}
    tags: dict[str, int] = {}
    rows = []
    for number, source in enumerate(sources):
        head = int(source.source != first)
        last_sense = None
        place = 0  # of the translation within its sense
        for entry in source.entries:
            sense = (entry.source, entry.pos, entry.sense)
            place = place + 1 if sense == last_sense else 0
            last_sense = sense
            first_text = firsts.setdefault(entry.target if head else entry.source, len(firsts))
            second_text = seconds.setdefault(entry.source if head else entry.target, len(seconds))
            prominence = 1 / (1 + LATER_SENSE * entry.sense + LATER_TRANSLATION * place)
            pos = tags.setdefault(entry.pos, len(tags))
            rows.append((first_text, second_text, number, head, prominence, pos, entry.example))
    return _NumberedEntries(np.array(rows, ENTRY), [list(firsts), list(seconds)], list(tags))


def _of(entries: EntryRows, sides: list[Sides], attribute: Callable[[Sides], Array]) -> Array:
    """An attribute of each entry's two texts, a row a language."""
    pairs = zip(sides, _TEXT_COLUMNS, strict=True)
    return np.stack([attribute(side)[entries[column]] for side, column in pairs])


def _lemma_pairs(entries: EntryRows, sides: list[Sides]) -> _LemmaPairs:
    lemma = _of(entries, sides, lambda side: side.lemma)
    own = _of(entries, sides, lambda side: side.own)
    other = _of(entries, sides, lambda side: side.other)
    inflected = lemma != own
    # "лучше" is a form of "хороший", so its "better" is taken as a form of "good".
    lemma = np.where(inflected[::-1] & (other != UNKNOWN) & ~inflected, other, lemma)
    # "interested" may be no lemma in the corpus, and still be the reading of a query.
    extra = (inflected & (own != UNKNOWN)).any(0).nonzero()[0]
    as_written = np.where(own == UNKNOWN, lemma, own)[:, extra]
    return _LemmaPairs(
        pairs=np.hstack([lemma, as_written]).astype(np.int64),
        entries=np.append(np.arange(len(entries)), extra),
        firmness=np.append(INFLECTED ** inflected.sum(0), np.ones(len(extra))),
    )


def _merged_links(
    entries: EntryRows, sides: list[Sides], vocabularies: Sequence[Vocabulary]
) -> _MergedLinks:
    linked = _lemma_pairs(entries, sides)
    entries = entries[linked.entries]
    keys, link = np.unique(linked.pairs[0] << 32 | linked.pairs[1], return_inverse=True)
    pairs = np.stack([keys >> 32, keys & _LOW_HALF])
    dictionaries = np.zeros(len(keys))
    prominence = np.zeros((2, len(keys)))
    said_by = np.zeros(len(keys), np.int64)
    for number in np.unique(entries["dictionary"]).tolist():
        own = entries["dictionary"] == number
        firmness = linked.firmness[own]
        listed = _maxima(link[own], firmness, len(keys))
        dictionaries += listed
        head = entries["head"][own][0]
        prominence[head] += _maxima(link[own], firmness * entries["prominence"][own], len(keys))
        said_by |= (listed > 0) << min(number, DICTIONARY_BITS - 1)
    strength = (LISTED * dictionaries + prominence[0] + prominence[1]) ** 2
    probabilities = np.zeros((2, len(keys)))
    for side, other in ((0, 1), (1, 0)):
        weights = strength * 10 ** (FREQUENCY_POWER * vocabularies[other].zipf[pairs[other]])
        probabilities[side] = weights / np.bincount(pairs[side], weights)[pairs[side]]
    return _MergedLinks(pairs, probabilities, prominence, dictionaries, said_by)


def _maxima(places: IntArray, values: FloatArray, size: int) -> FloatArray:
    maxima = np.zeros(size)
    np.maximum.at(maxima, places, values)
    return maxima


def _write_negated(
    path: Path, size: int, entries: EntryRows, sides: list[Sides], side: int
) -> None:
    """Words whose translation is a negated word, as "lack" is "не хватать"."""
    pairs = np.unique(_of(entries, sides, lambda side: side.lemma), axis=1)
    write_links(path, size, pairs[side], pairs[1 - side], np.ones(pairs.shape[1]))


def _write_glosses(path: Path, entries: EntryRows, sides: list[Sides], side: int) -> None:
    """Entries and examples are a small parallel corpus, from which IBM model 1 learns links."""
    source = sides[side].content_of(entries[_TEXT_COLUMNS[side]])
    target = sides[1 - side].content_of(entries[_TEXT_COLUMNS[1 - side]])
    model = ibm.train(source, target, model1=GLOSS_ITERATIONS, model2=0, floor=LEAST_GLOSS)
    table = model.table.tocoo()
    write_links(path, source.size, table.row, table.col, table.data, MOST_GLOSSES)


def _write_keys(stem: Path, entries: EntryRows, simple: BoolArray, sides: Sides, side: int) -> None:
    """The index of entries by their content words."""
    texts = entries[_TEXT_COLUMNS[side]]
    content = sides.content_of(texts)
    running_sums = np.append(np.uint64(0), np.cumsum(word_hashes(content.ids)))
    keys = np.diff(running_sums[content.offsets])
    # A one-word entry is also found under the form itself, where that is a reading.
    own = sides.own[texts]
    twice = ((content.lengths == 1) & (own != sides.lemma[texts]) & (own != UNKNOWN)).nonzero()[0]
    numbers = np.append(np.arange(len(entries)), twice)
    keys = np.append(keys, word_hashes(own[twice])) + simple[numbers].astype(np.uint64)
    order = np.argsort(keys, kind="stable")
    np.save(f"{stem}.keys.npy", keys[order])
    np.save(f"{stem}.keyed.npy", numbers[order].astype(np.int32))


def _write_mentions(path: Path, entries: EntryRows, sides: Sides, side: int) -> None:
    """The longer entries that hold each word: those of its own article, then the shortest."""
    content = sides.content_of(entries[_TEXT_COLUMNS[side]])
    owners = content.owners()
    longer = content.lengths[owners] > 1
    mentions = np.unique(content.ids[longer].astype(np.int64) << 32 | owners[longer])
    numbers = mentions & _LOW_HALF
    merit = (entries["head"][numbers] == side) + 1 / content.lengths[numbers]
    write_links(path, content.size, mentions >> 32, numbers, merit, MOST_MENTIONS)
