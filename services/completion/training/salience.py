"""Build: the word sequences that act as units in one language, and a text cut into them.

After Langlais, Foster and Lapalme, "Integrating bilingual lexicons in a probabilistic translation
assistant".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.completion.stores.tables import LONGEST_UNIT
from services.completion.training.parts_of_speech import pattern_letters
from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, FloatArray, IntArray, run_lengths, run_starts
from shared.likelihood import log_likelihood_ratio
from shared.noun_phrases.patterns import SIMPLE_NOUN_PHRASE

# The paper's two thresholds.
LEAST_COUNT = 2
LEAST_LIKELIHOOD = 5.0

# Which sequences are chosen: flags for those of two words, for those of three, and so on.
SequenceFlags = Sequence[BoolArray]


def entropy(sequences: IntArray, neighbours: IntArray, size: int) -> FloatArray:
    """Of the words beside each sequence, in nats (Shimohata, Sugio and Nagata 1997).

    The two arrays have an entry for each occurrence.
    """
    base = int(neighbours.max(initial=0)) + 1
    pairs, counts = np.unique(sequences.astype(np.int64) * base + neighbours, return_counts=True)
    owners = pairs // base
    shares = counts / np.bincount(sequences, minlength=size)[owners]
    return np.asarray(np.bincount(owners, -shares * np.log(shares), size), float)


@dataclass(frozen=True)
class RepeatedNgrams:
    """The repeated sequences of one length."""

    length: int
    at: IntArray  # for each token, the sequence that starts there, or -1
    examples: IntArray  # a place where each starts
    counts: FloatArray


@dataclass(frozen=True)
class SegmentedText:
    """A text in units, numbered afresh. The arrays locate one occurrence of each unit."""

    sentences: Sentences
    starts: IntArray
    lengths: IntArray
    tokens: IntArray  # the text before it was cut

    def words(self, unit: int) -> tuple[int, ...]:
        start = self.starts[unit]
        return tuple(self.tokens[start : start + self.lengths[unit]].tolist())


class RepeatedSequences:
    """Of a text whose ids `words` spells. No sequence crosses a sign or a sentence's end."""

    def __init__(self, text: Sentences, words: Sequence[str]) -> None:
        self.text = text
        self.words = words
        self._owners = text.owners()
        is_word = np.array([word[:1].isalnum() for word in words])[text.ids]
        same_sentence = np.diff(self._owners) == 0
        self._joins_next = np.append(is_word[:-1] & is_word[1:] & same_sentence, False)
        unigrams = RepeatedNgrams(1, text.ids, np.zeros(0, int), text.frequencies().astype(float))
        self._orders = [unigrams]
        while len(self._orders) < LONGEST_UNIT:
            self._orders.append(self._extend(self._orders[-1]))
        self.ngrams = self._orders[1:]
        self.likely = [self._likelihoods(ngrams) >= LEAST_LIKELIHOOD for ngrams in self.ngrams]

    def salient(self) -> SequenceFlags:
        """The paper's DIST: a likely sequence goes if a longer one has as varied neighbours."""
        entropies = [self._branching_entropy(ngrams) for ngrams in self.ngrams]
        kept = [likely.copy() for likely in self.likely]
        for shorter, longer in pairwise(range(len(self.ngrams))):
            for shift in (0, 1):
                inner = self.ngrams[shorter].at[self.ngrams[longer].examples + shift]
                outdone = self.likely[longer] & (entropies[longer] >= entropies[shorter][inner])
                kept[shorter][inner[outdone]] = False
        return kept

    def noun_phrases(self, code: str) -> SequenceFlags:
        """The paper's SNP: the likely sequences that are simple noun phrases."""
        by_word = pattern_letters(code, self.text, self.words, self._in_likely_sequences())
        letters = "".join(np.array(by_word)[self.text.ids])
        kept = []
        for ngrams, likely in zip(self.ngrams, self.likely, strict=True):
            matches = [
                SIMPLE_NOUN_PHRASE.fullmatch(letters, start, start + ngrams.length) is not None
                for start in ngrams.examples.tolist()
            ]
            kept.append(likely & np.array(matches, bool))
        return kept

    def segment(self, kept: SequenceFlags) -> SegmentedText:
        unit_starts = [
            np.append(flags, False)[ngrams.at]
            for ngrams, flags in zip(self.ngrams, kept, strict=True)
        ]
        lengths = cover(self.text.offsets, unit_starts)
        starts = np.flatnonzero(lengths)
        keys = np.zeros(len(starts), np.int64)
        for ngrams in self._orders:
            of_length = lengths[starts] == ngrams.length
            numbers = ngrams.at[starts[of_length]].astype(np.int64)
            keys[of_length] = numbers * (LONGEST_UNIT + 1) + ngrams.length
        _, firsts, ids = np.unique(keys, return_index=True, return_inverse=True)
        owners = self._owners[starts]
        return SegmentedText(
            sentences=Sentences.gather(owners, ids.astype(np.int32), len(self.text), len(firsts)),
            starts=starts[firsts],
            lengths=lengths[starts[firsts]],
            tokens=self.text.ids,
        )

    def _extend(self, shorter: RepeatedNgrams) -> RepeatedNgrams:
        can_grow = (shorter.at >= 0) & np.roll(self._joins_next, 1 - shorter.length)
        starts = np.flatnonzero(can_grow)
        following = self.text.ids[starts + shorter.length]
        keys = shorter.at[starts].astype(np.int64) * self.text.size + following
        order = np.argsort(keys)
        runs = run_starts(keys[order])
        counts = run_lengths(runs, len(keys))
        repeated = counts >= LEAST_COUNT
        numbers = np.where(repeated, np.cumsum(repeated) - 1, -1)
        at = np.full(len(shorter.at), -1, np.int32)
        at[starts[order]] = np.repeat(numbers, counts)
        examples = starts[order[runs[repeated]]]
        return RepeatedNgrams(shorter.length + 1, at, examples, counts[repeated].astype(float))

    def _likelihoods(self, ngrams: RepeatedNgrams) -> FloatArray:
        """A sequence holds together as well as its weakest joint does."""
        ratios = []
        for cut in range(1, ngrams.length):
            left = self._orders[cut - 1]
            right = self._orders[ngrams.length - cut - 1]
            left_counts = left.counts[left.at[ngrams.examples]]
            right_counts = right.counts[right.at[ngrams.examples + cut]]
            total = len(self.text.ids)
            ratios.append(log_likelihood_ratio(ngrams.counts, left_counts, right_counts, total))
        return np.asarray(np.min(ratios, axis=0))

    def _branching_entropy(self, ngrams: RepeatedNgrams) -> FloatArray:
        """On whichever side it is lower."""
        starts = np.flatnonzero(ngrams.at >= 0)
        padded = np.append(self.text.ids, 0)
        left = entropy(ngrams.at[starts], padded[starts - 1], len(ngrams.counts))
        right = entropy(ngrams.at[starts], padded[starts + ngrams.length], len(ngrams.counts))
        return np.asarray(np.minimum(left, right))

    def _in_likely_sequences(self) -> BoolArray:
        """Tagging is slow, and only these words are ever asked about."""
        needed = np.zeros(len(self.words), bool)
        for ngrams, likely in zip(self.ngrams, self.likely, strict=True):
            places = ngrams.examples[likely, None] + np.arange(ngrams.length)
            needed[self.text.ids[places]] = True
        return needed


def cover(offsets: IntArray, unit_starts: Sequence[BoolArray]) -> IntArray:
    """The paper's equation 2: cut each sentence so that most words lie in units, long ones first.

    `unit_starts[n - 2]` flags the tokens at which a unit of n words starts. Returns the length of
    the piece that starts at each token, and 0 inside a piece.
    """
    steps = _best_steps(offsets, unit_starts)
    lengths = np.zeros(len(steps), np.int32)
    places = offsets[:-1]
    ends = offsets[1:]
    while (unfinished := places < ends).any():
        places = places[unfinished]
        ends = ends[unfinished]
        lengths[places] = steps[places]
        places = places + steps[places]
    return lengths


def _best_steps(offsets: IntArray, unit_starts: Sequence[BoolArray]) -> IntArray:
    """The best piece to start at each token. All sentences go back together, from their ends."""
    sizes = np.diff(offsets)
    tokens = int(offsets[-1])
    best = np.zeros(tokens + LONGEST_UNIT + 1, np.int32)
    steps = np.ones(tokens, np.int32)
    for back in range(1, int(sizes.max(initial=0)) + 1):
        places = offsets[1:][sizes >= back] - back
        best[places] = best[places + 1] if back > 1 else 0
        for length, starts in enumerate(unit_starts[: back - 1], 2):
            covered = length + (best[places + length] if length < back else 0)
            better = starts[places] & (covered >= best[places])
            best[places] = np.where(better, covered, best[places])
            steps[places] = np.where(better, length, steps[places])
    return steps
