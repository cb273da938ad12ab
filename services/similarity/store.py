"""A language's word vectors, and the mapping from one language's to another's."""

from pathlib import Path
from typing import NamedTuple

from shared.arrays import BoolArray, FloatArray, IntArray, unit_rows
from shared.contracts.query import SparseVector
from shared.pack.pack import Pack
from shared.pack.stores import load_array


class VectorSpace:
    """Tables have a row for each word with a vector, then a row of zeros for all other words."""

    def __init__(self, folder: Path) -> None:
        self.words = load_array(folder / "words.npy")  # the lemma id of each row
        self.vectors = load_array(folder / "vectors.npy")
        self.grammar = load_array(folder / "grammar.npy")
        self.neighbours = load_array(folder / "neighbours.npy")  # lemma ids, nearest first
        self.cosines = load_array(folder / "cosines.npy")
        self._rows = load_array(folder / "rows.npy")

    def rows(self, lemmas: IntArray) -> IntArray:
        return self._rows.take(lemmas, mode="clip")

    def has(self, lemmas: IntArray) -> BoolArray:
        return self.rows(lemmas) < len(self.words)

    def mean(self, words: SparseVector) -> FloatArray:
        mean: FloatArray = words.weights @ self.vectors.take(self.rows(words.ids), 0)
        return mean

    def mean_grammar(self, words: SparseVector) -> FloatArray:
        mean: FloatArray = words.weights @ self.grammar.take(self.rows(words.ids), 0)
        return mean


class CrossLingualMapping:
    """From the source language's space into the target's."""

    def __init__(self, folder: Path) -> None:
        self.into_shared = load_array(folder / "into_shared.npy")
        self.from_shared = load_array(folder / "from_shared.npy")
        self.grammar = load_array(folder / "grammar.npy")
        self.lengths = load_array(folder / "lengths.npy")  # of the target words in the shared space
        # How near each target word is to source words in general.
        self.hubness = load_array(folder / "hubness.npy")
        # The target lemmas nearest to each source word.
        self.neighbours = load_array(folder / "across.npy")

    def probes(self, vectors: FloatArray) -> FloatArray:
        """Source vectors in the target's space.

        The product of one with a target word, over that word's `lengths`, is their cosine in the
        shared space.
        """
        probes: FloatArray = unit_rows(vectors @ self.into_shared) @ self.from_shared
        return probes


class VectorPair(NamedTuple):
    """All the vectors of one direction."""

    source: VectorSpace
    target: VectorSpace
    mapping: CrossLingualMapping


def open_space(pack: Pack, code: str) -> VectorSpace:
    return VectorSpace(pack.root / "similarity" / code)


def open_pair(pack: Pack, source: str, target: str) -> VectorPair:
    return VectorPair(
        source=pack.store(open_space, source),
        target=pack.store(open_space, target),
        mapping=pack.store(_open_mapping, source, target),
    )


def _open_mapping(pack: Pack, source: str, target: str) -> CrossLingualMapping:
    return CrossLingualMapping(pack.root / "similarity" / f"{source}-{target}")
