"""A language pair's dictionaries. Every table exists once for each of the two languages as the source."""

import json
from functools import cached_property
from typing import NamedTuple

import numpy as np
import orjson

from shared.arrays import best
from shared.pack.corpus import CONTENT
from shared.pack.pack import Pack
from shared.pack.sparse import Links
from shared.pack.stores import Strings, open_table
from shared.pack.vocabulary import vocabulary

# The columns of a word link's values.
PROBABILITY, REVERSE, DICTIONARIES, PROMINENCE, BACK_PROMINENCE, SAID_BY = range(6)
# A float holds this many bits exactly; any further dictionaries share the last.
DICTIONARY_BITS = 24
# Words offered as near spellings: more is slower, and the rarer ones are misprints themselves.
MOST_SPELLINGS, LEAST_SPELLING = 80_000, 5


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


def entry_key(content: list[int], simple: bool) -> bytes:
    """Entries are found by their content words in any order. Simple ones, word for word, are kept apart."""
    return (b"w" if simple else b"p") + np.array(sorted(content), ">i4").tobytes()


class Lexicon:
    """One direction."""

    def __init__(self, pack: Pack, source: str, target: str) -> None:
        folder = pack.root / "dictionary" / "-".join(sorted((source, target)))
        self.source, self.target = vocabulary(pack, source), vocabulary(pack, target)
        self.names: list[str] = json.loads((folder / "names.json").read_bytes())
        self.links, self.back = Links(folder / f"{source}.links"), Links(folder / f"{target}.links")
        self.glosses = Links(folder / f"{source}.glosses")
        self.negated = Links(folder / f"{source}.negated")
        self.source_families = Links(folder / f"{source}.families")
        self.target_families = Links(folder / f"{target}.families")
        self.sounds = open_table(folder / f"{target}.sounds.lmdb")
        self._mentions = Links(folder / f"{source}.mentions")
        self._keys = open_table(folder / f"{source}.entries.lmdb")
        self._entries = Strings(folder / "entries.txt")
        self._reversed = source > target

    def translates(self, lemma: int) -> bool:
        row = self.links.row(lemma)
        return bool(row.stop > row.start)

    def knows_otherwise(self, lemmas: list[int]) -> bool:
        """Whether a word that has no one-word translation has a longer one."""
        return any(self._keys.get(entry_key([lemma], simple=False)) for lemma in lemmas)

    @cached_property
    def common_words(self) -> list[str]:
        """The source words that a misspelling is compared with, commonest first."""
        known = (self.source.flags & CONTENT > 0) & (self.source.counts >= LEAST_SPELLING)
        known[: len(self.links.starts) - 1] |= np.diff(self.links.starts) > 0
        lemmas = known.nonzero()[0]
        return [self.source.lemma(n) for n in lemmas[best(self.source.zipf[lemmas], MOST_SPELLINGS)].tolist()]

    def entries(self, content: list[int], simple: bool = False) -> list[StoredEntry]:
        numbers = np.frombuffer(self._keys.get(entry_key(content, simple)) or b"", np.int32)
        return [self._entry(number) for number in numbers.tolist()]

    def mentions(self, lemma: int) -> list[StoredEntry]:
        """Longer entries and examples that hold the word."""
        return [self._entry(number) for number in self._mentions.targets[self._mentions.row(lemma)].tolist()]

    def said_by(self, bits: int) -> list[str]:
        return [name for number, name in enumerate(self.names) if bits >> min(number, DICTIONARY_BITS - 1) & 1]

    def _entry(self, number: int) -> StoredEntry:
        first, second, *rest = orjson.loads(self._entries[number])
        source, target = (second, first) if self._reversed else (first, second)
        return StoredEntry(Side(*source), Side(*target), *rest)
