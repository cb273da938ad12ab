"""The memory's units whose source is like the sentence, and what they say after the words typed so
far."""

from pathlib import Path

import numpy as np
from rapidfuzz.distance import Indel

from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Hashes, Indices, Numbers, Rows, row_keys
from services.completion.stores.tables import Lexicon, Spellings, pairs, whole
from shared.arrays import ranges
from shared.pack.stores import Strings, load_array

# Units compared word by word, and units kept: more finds better matches, and slows the first key of
# a sentence.
COMPARED = 40
KEPT = 10
# How strongly a closer match outvotes a looser one.
SHARPNESS = 8.0
# A unit votes for a word if this many words before it are the last ones typed; "whole" needs all of
# them.
VOTES = (
    "anywhere",
    "after_one",
    "after_two",
    "after_three",
    "whole",
    "supported_anywhere",
    "supported_after_one",
)
_RUNS = np.array([0, 1, 2, 3, 1000, 0, 1])[:, None]
_NEEDS_SUPPORT = np.array([name.startswith("supported") for name in VOTES])[:, None]


def write_memory(
    folder: Path, spellings: Spellings, offsets: Indices, target: Indices, linked: Indices
) -> None:
    np.save(folder / "memory.source.npy", spellings.forms.astype(np.uint32))
    np.save(folder / "memory.target.npy", target.astype(np.int32))
    np.save(
        folder / "memory.origins.npy",
        np.where(linked >= 0, spellings.lemmas[linked], 0).astype(np.uint32),
    )
    np.save(
        folder / "memory.offsets.npy",
        np.stack([offsets, np.append(0, np.flatnonzero(target == BOUNDARY) + 1)]),
    )


class Memory:
    def __init__(self, folder: Path) -> None:
        self.source, self.target, self.origins, self.offsets = (
            load_array(folder / f"memory.{name}.npy")
            for name in ("source", "target", "origins", "offsets")
        )
        self.translations = Strings(folder / "memory.translations.txt")

    def closest(self, lexicon: Rows, spellings: Spellings) -> tuple[Indices, Numbers]:
        """Units and their similarity, the closest first, and the latest first among equals."""
        forms, lemmas = spellings.forms, spellings.lemmas
        same = lexicon.fetch(
            row_keys(Lexicon.POSTINGS, whole(forms, np.array([0, len(forms)])))
        ).words
        found = lexicon.fetch(
            row_keys(Lexicon.POSTINGS, np.unique(np.concatenate([lemmas, pairs(lemmas)])))
        )
        units, which = np.unique(found.words, return_inverse=True)
        starts = self.offsets[0]
        shared = np.bincount(which, found.values) / (starts[units + 1] - starts[units] + len(forms))
        units = np.union1d(units[np.argsort(shared, stable=True)[-COMPARED:]], same[-KEPT:])
        words = forms.astype(np.uint32).tolist()
        spans = zip(starts[units].tolist(), starts[units + 1].tolist(), strict=True)
        similarity = np.array(
            [Indel.normalized_similarity(words, self.source[a:b].tolist()) for a, b in spans]
        )
        order = np.argsort(similarity, stable=True)[::-1][:KEPT]
        return units[order], similarity[order]


class Matches:
    """The translations of the closest units, end to end. A *run* counts the words before one that
    were just typed."""

    def __init__(self, memory: Memory | None, lexicon: Rows, spellings: Spellings) -> None:
        self.words: Indices = np.zeros(0, np.int32)
        self.weights: Numbers = np.zeros((len(VOTES), 0), np.float32)
        self.similarity = 0.0
        self.exact = ""  # the latest translation of this very sentence
        if memory is not None:
            self._gather(memory, *memory.closest(lexicon, spellings), spellings.lemmas)
        self.first_runs: Indices = np.where(np.roll(self.words, 1) == BOUNDARY, _RUNS.max(), 0)

    def _gather(self, memory: Memory, units: Indices, similarity: Numbers, lemmas: Hashes) -> None:
        if not len(units):
            return
        starts = memory.offsets[1][units]
        lengths = memory.offsets[1][units + 1] - starts
        at = ranges(starts, lengths)
        self.words, self.similarity = memory.target[at], float(similarity[0])
        weights = np.exp(SHARPNESS * (similarity - self.similarity))
        # A word is supported unless it translates a word that this sentence lacks.
        supported = (
            memory.origins[at][:, None] == np.append(lemmas, np.uint64(0)).astype(np.uint32)
        ).any(axis=1)
        self.weights = (supported | ~_NEEDS_SUPPORT) * np.repeat(
            weights / weights.sum(), lengths
        ).astype(np.float32)
        if self.similarity == 1:
            self.exact = memory.translations[units[0]]

    def advance(self, runs: Indices, word: int) -> Indices:
        following = np.zeros_like(runs)
        following[1:] = (runs[:-1] + 1) * (self.words[:-1] == word)
        return following

    def votes(self, runs: Indices) -> Numbers:
        """A row for each of VOTES, and a column for each of `words`."""
        return np.asarray((runs >= _RUNS) * self.weights)
