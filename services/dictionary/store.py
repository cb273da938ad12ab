"""A language pair's dictionaries. Every table exists once for each language as the source."""

import json
from collections.abc import Set
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import IntArray, best
from shared.contracts.query import SparseVector
from shared.grammar import grammar
from shared.pack.corpus import CONTENT, PREPOSITION
from shared.pack.pack import Pack
from shared.pack.sparse import Links
from shared.pack.stores import Strings, load_array, open_table
from shared.pack.vocabulary import Vocabulary, vocabulary

# The columns of a word link's values.
PROBABILITY = 0
REVERSE = 1
DICTIONARIES = 2
PROMINENCE = 3
BACK_PROMINENCE = 4
SAID_BY = 5  # a bit for each dictionary
# A float holds this many bits exactly; any further dictionaries share the last.
DICTIONARY_BITS = 24
# Words offered as near spellings, and the occurrences that one needs if no dictionary has it. More
# is slower, and the rarer ones are misprints themselves.
MOST_SPELLINGS = 80_000
LEAST_SPELLING_COUNT = 5
CACHED_HASHES = 10_000
# Dictionaries with this many entries are expected to have every common noun.
LEAST_GENERAL_ENTRIES = 20_000
# An entry's two texts, by number, are in alphabetical order of language; `head` says which is the
# headword.
ENTRY = np.dtype(
    [
        ("first", "i4"),
        ("second", "i4"),
        ("dictionary", "i2"),
        ("head", "i1"),
        ("prominence", "f4"),
        ("pos", "i2"),
        ("example", "?"),
    ]
)


class EntrySide(NamedTuple):
    """An entry's text in one language, and its lemma ids."""

    text: str
    content: list[int]
    function: list[int]  # prepositions, particles and negators: what changes the meaning


class DictionaryEntry(NamedTuple):
    """An entry as seen from the source language."""

    source: EntrySide
    target: EntrySide
    dictionary: int
    prominence: float
    pos: str
    example: bool
    inverted: bool  # the target is the headword


def word_hashes(lemmas: IntArray) -> IntArray:
    """SplitMix64 of each lemma.

    An entry's key is the sum of its content words' hashes, so their order does not matter; plus 1
    if it is simple, one word for one word.
    """
    mixed = lemmas.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ mixed >> shift) * np.uint64(factor)
    return mixed


@lru_cache(CACHED_HASHES)
def _word_hash(lemma: int) -> int:
    return int(word_hashes(np.array([lemma]))[0])


class _EntryTexts:
    def __init__(self, stem: Path) -> None:
        self._strings = Strings(Path(f"{stem}.texts.txt"))
        self._words = load_array(Path(f"{stem}.words.npy")).data
        self._starts = load_array(Path(f"{stem}.word_starts.npy")).data

    def prepositions(self, vocabulary: Vocabulary) -> IntArray:
        """By text, its one preposition; 0 if it has none, and -1 if it has several."""
        words = np.asarray(self._words).astype(np.int64)
        owners = np.arange(len(self._starts) - 1).repeat(np.diff(self._starts))
        kept = (words < 0) & (vocabulary.flags.take(np.abs(words)) & PREPOSITION > 0)
        lemmas = np.zeros(len(self._starts) - 1, np.int64)
        lemmas[owners[kept]] = -words[kept]
        return np.where(np.bincount(owners[kept], minlength=len(lemmas)) > 1, -1, lemmas)

    def side(self, number: int) -> EntrySide:
        words = self._words[self._starts[number] : self._starts[number + 1]].tolist()
        return EntrySide(
            text=self._strings[number],
            content=[lemma for lemma in words if lemma > 0],
            function=[-lemma for lemma in words if lemma < 0],
        )


class Lexicon:
    """The dictionaries of one direction."""

    def __init__(self, pack: Pack, source: str, target: str) -> None:
        folder = pack.root / "dictionary" / "-".join(sorted((source, target)))
        self.source = vocabulary(pack, source)
        self.target = vocabulary(pack, target)
        self.source_grammar = grammar(pack, source)
        self.target_grammar = grammar(pack, target)
        names = json.loads((folder / "names.json").read_bytes())
        self.names: list[str] = names["dictionaries"]
        self._pos: list[str] = names["pos"]
        self.links = Links(folder / f"{source}.links")
        self.back = Links(folder / f"{target}.links")
        self.glosses = Links(folder / f"{source}.glosses")
        self.negated = Links(folder / f"{source}.negated")
        self.source_families = Links(folder / f"{source}.families")
        self.target_families = Links(folder / f"{target}.families")
        self.sounds = open_table(folder / f"{target}.sounds.lmdb")
        self._mentions = Links(folder / f"{source}.mentions")
        self._keys = load_array(folder / f"{source}.keys.npy")
        self._keyed = load_array(folder / f"{source}.keyed.npy")
        self._entries = load_array(folder / "entries.npy")
        self._source_texts = _EntryTexts(folder / source)
        self._target_texts = _EntryTexts(folder / target)
        self._source_is_second = source > target

    @cached_property
    def preposition_pairs(self) -> dict[int, SparseVector]:
        """By source preposition, in how many entries each target one, or none, is beside it."""
        columns = ("second", "first") if self._source_is_second else ("first", "second")
        sources = self._source_texts.prepositions(self.source).take(self._entries[columns[0]])
        targets = self._target_texts.prepositions(self.target).take(self._entries[columns[1]])
        kept = (sources > 0) & (targets >= 0)
        keys, counts = np.unique(sources[kept] << 32 | targets[kept], return_counts=True)
        pairs = {}
        for source in set((keys >> 32).tolist()):
            own = keys >> 32 == source
            pairs[source] = SparseVector(keys[own] & 0xFFFFFFFF, counts[own].astype(np.float32))
        return pairs

    @property
    def is_general(self) -> bool:
        """Whether the dictionaries cover the language, as a team's own word list does not."""
        return len(self._entries) >= LEAST_GENERAL_ENTRIES

    def translates(self, lemma: int) -> bool:
        """Whether a word has a one-word translation."""
        row = self.links.row(lemma)
        return bool(row.stop > row.start)

    def translations(self, lemma: int) -> list[int]:
        """A word's one-word translations, the likeliest first."""
        targets: list[int] = self.links.targets[self.links.row(lemma)].tolist()
        return targets

    def has_longer_translation(self, lemmas: list[int]) -> bool:
        """Whether any of these words has a translation of several words."""
        return any(len(self._numbers([lemma], simple=False)) for lemma in lemmas)

    @cached_property
    def common_words(self) -> list[str]:
        """The source words that a misspelling is compared with, commonest first."""
        known = (self.source.flags & CONTENT > 0) & (self.source.counts >= LEAST_SPELLING_COUNT)
        known[: len(self.links.starts) - 1] |= np.diff(self.links.starts) > 0
        lemmas = known.nonzero()[0]
        commonest = lemmas[best(self.source.zipf[lemmas], MOST_SPELLINGS)]
        return [self.source.lemma(lemma) for lemma in commonest.tolist()]

    def entries(
        self, content: list[int], simple: bool = False, function: Set[int] | None = None
    ) -> list[DictionaryEntry]:
        """The entries with these content words, and no function words outside `function`."""
        return self._read(self._numbers(content, simple), function)

    def mentions(self, lemma: int) -> list[DictionaryEntry]:
        """Longer entries and examples that hold the word."""
        return self._read(self._mentions.targets[self._mentions.row(lemma)], None)

    def _numbers(self, content: list[int], simple: bool) -> IntArray:
        key = np.uint64((sum(map(_word_hash, content)) + simple) % (1 << 64))
        return self._keyed[self._keys.searchsorted(key) : self._keys.searchsorted(key, "right")]

    def _read(self, numbers: IntArray, function: Set[int] | None) -> list[DictionaryEntry]:
        entries = []
        rows = self._entries.take(numbers).tolist()
        for first, second, dictionary, head, prominence, pos, example in rows:
            source = self._source_texts.side(second if self._source_is_second else first)
            if function is not None and not function >= set(source.function):
                continue
            entry = DictionaryEntry(
                source=source,
                target=self._target_texts.side(first if self._source_is_second else second),
                dictionary=dictionary,
                prominence=prominence,
                pos=self._pos[pos],
                example=example,
                inverted=head != self._source_is_second,
            )
            entries.append(entry)
        return entries
