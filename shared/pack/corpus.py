"""A language's corpus as arrays, one item a word, with a positional index."""

import json
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import BoolArray, IntArray, blocks
from shared.pack.stores import Strings, load_array, read_piece

BOUNDARY = 0  # the form and lemma id that stands between sentences
PADDING = 16  # boundaries at both ends of the arrays, so that no window runs off them
REACH = 4  # two words are within a window of five when they are at most this far apart
PUNCTUATED = 0x8000  # the bit of `places` that says punctuation comes before the word
LONGEST_CORPUS = 1 << 30  # positions share 32 bits with a distance

# Positions whose windows are gathered together: more no longer fit the processor's cache.
_CACHED_WINDOWS = 4096

# Bits of a lemma's flags.
CONTENT = 1
NAME = 2
PREPOSITION = 4
ARTICLE = 8
NEGATOR = 16
CONJUNCTION = 32
NUMBER = 64

# Bits of a form's traits.
CITED = 1  # it is spelled as its lemma
CAPITALISED = 2  # and its lemma is not
PHRASAL = 4  # the particle after it belongs to its lemma


class Occurrences(NamedTuple):
    """Every occurrence of a block of lemmas."""

    lowest_lemma: int
    lemmas: IntArray
    positions: IntArray


class WordsAtDistance(NamedTuple):
    """The content words that stand at one distance from some positions, in the same sentence."""

    distance: int  # negative to the left
    which: IntArray  # the indices of the positions that have such a word
    lemmas: IntArray
    tight: BoolArray  # whether nothing but function words comes between the two


class Corpus:
    """Lemma ids are those of the vocabulary, commonest first. Punctuation is in the text but has no
    position."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        facts = json.loads((folder / "corpus.json").read_bytes())
        self.code: str = facts["language"]
        self.words: int = facts["words"]
        self.source_names: list[str] = facts["sources"]
        self.source_starts: list[int] = facts["source_starts"]  # the first sentence of each
        self.text = Strings(folder / "text.txt")
        self.sentence_starts = load_array(folder / "sentence_starts.npy")
        self.forms = load_array(folder / "forms.npy")
        # Each word's offset in its sentence, and PUNCTUATED.
        self.places = load_array(folder / "places.npy")
        self.form_strings = Strings(folder / "form_strings.txt")
        self.form_lemmas = load_array(folder / "form_lemmas.npy")
        self.form_traits = load_array(folder / "form_traits.npy")
        self.flags = load_array(folder / "flags.npy")
        self.postings = load_array(folder / "postings.npy")
        self.posting_starts = load_array(folder / "posting_starts.npy")

    @cached_property
    def counts(self) -> IntArray:
        return np.diff(self.posting_starts)

    @cached_property
    def lemmas(self) -> IntArray:
        """The lemma id at each position. Only a build has it."""
        return load_array(self.folder / "lemmas.npy")

    def occurrences(self, lemma: int) -> IntArray:
        if not 0 < lemma < len(self.flags):
            return self.postings[:0]
        return self.postings[self.posting_starts[lemma] : self.posting_starts[lemma + 1]]

    def content_blocks(self, size: int, most_lemmas: int) -> Iterator[Occurrences]:
        """Occurrences of content words, a few lemmas at a time.

        Counts from different blocks never overlap, so they merge by concatenation.
        """
        counts = self.counts
        for low, high in blocks(self.posting_starts, size, most_lemmas):
            owners = np.repeat(np.arange(low, high), counts[low:high])
            content = (self.flags[owners] & CONTENT) > 0
            if content.any():
                positions = read_piece(
                    self.folder / "postings.npy",
                    self.posting_starts[low],
                    self.posting_starts[high],
                )
                yield Occurrences(low, owners[content], positions[content].astype(np.int64))

    def neighbours(self, positions: IntArray) -> Iterator[WordsAtDistance]:
        """The words around each position, a distance at a time."""
        around = _windows(self.lemmas, positions)
        marks = _windows(self.places, positions) >= PUNCTUATED
        for sign in (1, -1):
            inside = np.ones(len(positions), bool)
            tight = np.ones(len(positions), bool)
            for distance in range(sign, sign * (REACH + 1), sign):
                lemmas = around[REACH + distance]
                flags = self.flags.take(lemmas)
                inside &= lemmas != BOUNDARY
                tight &= ~marks[REACH + distance + (sign < 0)]
                which = (inside & (flags & CONTENT > 0)).nonzero()[0]
                yield WordsAtDistance(distance, which, lemmas.take(which), tight.take(which))
                tight &= flags & (CONTENT | NUMBER) == 0


def _windows(values: IntArray, positions: IntArray) -> IntArray:
    """A row for each distance. A few positions at a time, so that each window is fetched from
    memory only once."""
    windows = np.empty((2 * REACH + 1, len(positions)), values.dtype)
    for low in range(0, len(positions), _CACHED_WINDOWS):
        firsts = positions[low : low + _CACHED_WINDOWS] - REACH
        for step, row in enumerate(windows):
            values[step:].take(firsts, out=row[low : low + _CACHED_WINDOWS], mode="clip")
    return windows
