"""A language's word vectors, and the bridge from one language's to another's."""

from pathlib import Path

from shared.arrays import Array, unit_rows
from shared.pack.pack import Pack
from shared.pack.stores import load_array


class Space:
    """Tables have a row for each word with a vector, then a row of zeros that stands for all other
    words."""

    def __init__(self, folder: Path) -> None:
        self.words = load_array(folder / "words.npy")  # the lemma id of each row
        self.vectors = load_array(folder / "vectors.npy")
        self.grammar = load_array(folder / "grammar.npy")
        self.neighbours = load_array(folder / "neighbours.npy")  # lemma ids, nearest first
        self.cosines = load_array(folder / "cosines.npy")
        self._rows = load_array(folder / "rows.npy")

    def rows(self, lemmas: Array) -> Array:
        return self._rows.take(lemmas, mode="clip")

    def has(self, lemmas: Array) -> Array:
        return self.rows(lemmas) < len(self.words)


class Bridge:
    """From the source language's space into the target's."""

    def __init__(self, folder: Path) -> None:
        self.into_shared = load_array(folder / "into_shared.npy")
        self.from_shared = load_array(folder / "from_shared.npy")
        self.grammar = load_array(folder / "grammar.npy")
        self.lengths = load_array(folder / "lengths.npy")  # of the target words in the shared space
        # How near each target word is to source words in general.
        self.hubness = load_array(folder / "hubness.npy")
        # The target lemmas nearest to each source word.
        self.across = load_array(folder / "across.npy")

    def probes(self, vectors: Array) -> Array:
        """Target-space vectors whose product with a target word, over its `lengths`, is the
        shared-space cosine."""
        probes: Array = unit_rows(vectors @ self.into_shared) @ self.from_shared
        return probes


def open_space(pack: Pack, code: str) -> Space:
    return Space(pack.root / "similarity" / code)


def open_bridge(pack: Pack, source: str, target: str) -> Bridge:
    return Bridge(pack.root / "similarity" / f"{source}-{target}")
