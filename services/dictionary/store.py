"""A language pair's dictionaries. Every table exists once for each of the two languages as the
source."""

import json
from collections.abc import Set
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import Array, best
from shared.pack.corpus import CONTENT
from shared.pack.pack import Pack
from shared.pack.sparse import Links
from shared.pack.stores import Strings, load_array, open_table
from shared.pack.vocabulary import vocabulary

# The columns of a word link's values.
PROBABILITY, REVERSE, DICTIONARIES, PROMINENCE, BACK_PROMINENCE, SAID_BY = range(6)
# How much a word's frequency raises its share among a headword's translations.
FREQUENCY_POWER = 0.4
# A float holds this many bits exactly; any further dictionaries share the last.
DICTIONARY_BITS = 24
# Words offered as near spellings: more is slower, and the rarer ones are misprints themselves.
MOST_SPELLINGS, LEAST_SPELLING = 80_000, 5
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


class Side(NamedTuple):
    text: str
    content: list[int]
    function: list[int]  # prepositions, particles and negators: what changes the meaning


class StoredEntry(NamedTuple):
    source: Side
    target: Side
    dictionary: int
    prominence: float
    pos: str
    example: bool
    turned: bool  # the target is the headword


def word_hashes(lemmas: Array) -> Array:
    """An entry's key is the sum of its content words' hashes, so their order does not matter; plus
    1 if it is simple, one word for one word. The hash is SplitMix64's."""
    mixed = lemmas.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        mixed = (mixed ^ mixed >> shift) * np.uint64(factor)
    return mixed


@lru_cache(10_000)
def _word_hash(lemma: int) -> int:
    return int(word_hashes(np.array([lemma]))[0])


class _Texts:
    def __init__(self, stem: Path) -> None:
        self._strings = Strings(Path(f"{stem}.texts.txt"))
        self._words, self._starts = (
            load_array(Path(f"{stem}.{name}.npy")).data for name in ("words", "word_starts")
        )

    def side(self, number: int) -> Side:
        words = self._words[self._starts[number] : self._starts[number + 1]].tolist()
        return Side(
            self._strings[number],
            [each for each in words if each > 0],
            [-each for each in words if each < 0],
        )


class Lexicon:
    """One direction."""

    def __init__(self, pack: Pack, source: str, target: str) -> None:
        folder = pack.root / "dictionary" / "-".join(sorted((source, target)))
        self.source, self.target = vocabulary(pack, source), vocabulary(pack, target)
        names = json.loads((folder / "names.json").read_bytes())
        self.names: list[str] = names["dictionaries"]
        self._pos: list[str] = names["pos"]
        self.links, self.back = Links(folder / f"{source}.links"), Links(folder / f"{target}.links")
        self.glosses = Links(folder / f"{source}.glosses")
        self.negated = Links(folder / f"{source}.negated")
        self.source_families = Links(folder / f"{source}.families")
        self.target_families = Links(folder / f"{target}.families")
        self.sounds = open_table(folder / f"{target}.sounds.lmdb")
        self._mentions = Links(folder / f"{source}.mentions")
        self._keys, self._keyed = (
            load_array(folder / f"{source}.{name}.npy") for name in ("keys", "keyed")
        )
        self._entries = load_array(folder / "entries.npy")
        self._texts = _Texts(folder / source), _Texts(folder / target)
        self._reversed = source > target

    def translates(self, lemma: int) -> bool:
        row = self.links.row(lemma)
        return bool(row.stop > row.start)

    def knows_otherwise(self, lemmas: list[int]) -> bool:
        """Whether a word that has no one-word translation has a longer one."""
        return any(len(self._numbers([lemma], simple=False)) for lemma in lemmas)

    @cached_property
    def common_words(self) -> list[str]:
        """The source words that a misspelling is compared with, commonest first."""
        known = (self.source.flags & CONTENT > 0) & (self.source.counts >= LEAST_SPELLING)
        known[: len(self.links.starts) - 1] |= np.diff(self.links.starts) > 0
        lemmas = known.nonzero()[0]
        return [
            self.source.lemma(n)
            for n in lemmas[best(self.source.zipf[lemmas], MOST_SPELLINGS)].tolist()
        ]

    def entries(
        self, content: list[int], simple: bool = False, function: Set[int] | None = None
    ) -> list[StoredEntry]:
        """The entries with these content words; with `function`, only those that need no other
        function words."""
        return self._read(self._numbers(content, simple), function)

    def mentions(self, lemma: int) -> list[StoredEntry]:
        """Longer entries and examples that hold the word."""
        return self._read(self._mentions.targets[self._mentions.row(lemma)], None)

    def said_by(self, bits: int) -> list[str]:
        return [
            name
            for number, name in enumerate(self.names)
            if bits >> min(number, DICTIONARY_BITS - 1) & 1
        ]

    def _numbers(self, content: list[int], simple: bool) -> Array:
        key = np.uint64((sum(map(_word_hash, content)) + simple) % (1 << 64))
        return self._keyed[self._keys.searchsorted(key) : self._keys.searchsorted(key, "right")]

    def _read(self, numbers: Array, function: Set[int] | None) -> list[StoredEntry]:
        found = []
        for first, second, book, head, prominence, pos, example in self._entries.take(
            numbers
        ).tolist():
            source = self._texts[0].side(second if self._reversed else first)
            if function is None or function >= set(source.function):
                target = self._texts[1].side(first if self._reversed else second)
                found.append(
                    StoredEntry(
                        source,
                        target,
                        book,
                        prominence,
                        self._pos[pos],
                        example,
                        head != self._reversed,
                    )
                )
        return found
