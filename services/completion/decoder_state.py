"""Which source words the typed words translate, and so which is likely to be translated next.

The divisors in the features only keep the networks' inputs near 1. The weights depend on them.
"""

from functools import cache
from math import expm1, log, log1p
from typing import NamedTuple

import numpy as np

from services.completion.network import COUNT_FLOOR, ChoiceFeatures, logarithm
from services.completion.sentence import VOTE_KINDS, SourceSentence
from services.completion.stores.forms import COUNT_SCALE, SHAPES, TRAITS
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.tables import (
    ALIGNMENT_STATISTICS,
    HISTORY_CONTEXTS,
    ORDER_STATISTICS,
    neighbours,
)
from shared.arrays import FloatArray, IntArray

Words = tuple[int, ...]

# How far each kind of evidence is believed when a typed word is traced back to its source word.
LINK_WEIGHTS = {
    "forward": 1.0,
    "backward": 0.2,
    "stems": 0.3,
    "dictionary": 0.5,
    "sounds": 0.2,
    "copy": 0.7,
}
# The odds that a word translates nothing: for one that seldom does in the memory, and for any word.
UNLINKED_ODDS = 0.3
LEAST_UNLINKED = 1e-4
# What is left of a source word's claim once it has been translated: higher lets it take more target
# words.
SECOND_CLAIM = 0.25
# The share of each step that may go anywhere, whatever the distance.
FREE_JUMP = 0.15
# A source word that gave more target words than this counts as no more covered.
MOST_COVERAGE = 2

_LINK_WEIGHTS = np.array([LINK_WEIGHTS.get(kind, 0) for kind in VOTE_KINDS])
_JUMPS = (-3, -2, -1, 0, 1, 2, 3, 4)
_NEAR = (-1, 0, 1, 2)
_STATIC_FEATURES = (
    *SHAPES,
    *ALIGNMENT_STATISTICS,
    *(
        f"{kind}_{side}_{statistic}"
        for kind in ("pair", "ending")
        for side in ("next", "previous")
        for statistic in ORDER_STATISTICS
    ),
    *(f"content{distance:+}" for distance in _NEAR),
    "translatable",
    "first",
    "last",
)
# Of each source position.
POSITION_FEATURES = (
    *_STATIC_FEATURES,
    *(f"jump{distance:+}" for distance in _JUMPS),
    *(f"covered{distance:+}" for distance in _NEAR),
    *(f"seen_{context.name}" for context in HISTORY_CONTEXTS),
    "need",
    "need_before",
    "content_need_before",
    "covered_after",
    "distance",
    "off_diagonal",
)
# Of the state as a whole.
STATE_FEATURES = (
    *(f"last_{name}" for name in TRAITS),
    "last_linked",
    "start",
    "memory_size",
    "words",
)
_ZERO = np.zeros(1)


def last_two(words: Words) -> Words:
    """An n-gram model's history: the nearest word first."""
    padded = (BOUNDARY, BOUNDARY, *words[-2:])
    return padded[-1], padded[-2]


class DecoderState(NamedTuple):
    """What follows from the words typed so far."""

    words: Words
    coverage: FloatArray  # how many of them each source word has given
    # Where the last translation came from; slot 0 is the start, and the source words follow.
    position: FloatArray
    linked: float  # the chance that the last word translates a source word
    runs: IntArray  # see `MatchVotes`


class CoverageTracker:
    """Aligns typed words with the source, one at a time, as a forward pass of an HMM does."""

    def __init__(self, sentence: SourceSentence) -> None:
        self.sentence = sentence
        self._positions = np.arange(sentence.length)
        kinds, self._vote_places = np.divmod(sentence.votes.cells, sentence.length)
        self._link_values = sentence.votes.values * _LINK_WEIGHTS[kinds]
        self._transitions = _transitions(sentence.length)
        self._static_features = self._compute_static_features()
        self.start = DecoderState(
            words=(),
            coverage=np.zeros(sentence.length),
            position=np.append(1.0, np.zeros(sentence.length)),
            linked=0.0,
            runs=sentence.matches.first_runs,
        )

    def advance(self, state: DecoderState, word: int) -> DecoderState:
        sentence = self.sentence
        votes = (sentence.votes.words == word).nonzero()[0]
        support = np.bincount(self._vote_places[votes], self._link_values[votes], sentence.length)
        claims = support * (state.position @ self._transitions)
        claims *= np.maximum(1 - state.coverage, SECOND_CLAIM)
        claims /= claims.sum() + self._unlinked_odds(word)
        linked = float(claims.sum())
        position = state.position * (1 - linked)
        position[1:] += claims
        return DecoderState(
            words=(*state.words, word),
            coverage=state.coverage + claims,
            position=position,
            linked=linked,
            runs=sentence.matches.advance(state.runs, word),
        )

    def needs(self, state: DecoderState) -> FloatArray:
        """How much of each source word is still to be translated."""
        return np.asarray(self.sentence.needs * np.maximum(1 - state.coverage, 0))

    def features(self, state: DecoderState, context_counts: FloatArray) -> ChoiceFeatures:
        """On which source word comes next. `context_counts` is from `SourceSentence.after`."""
        sentence = self.sentence
        coverage = np.minimum(state.coverage, MOST_COVERAGE)
        needs = self.needs(state)

        seen = logarithm(context_counts, COUNT_FLOOR).ravel()
        nearby = np.concatenate([state.position, coverage, seen, _ZERO])[_nearby(sentence.length)]

        all_needs = np.array([needs, needs * sentence.content])
        needs_before = all_needs.cumsum(axis=1) - all_needs
        covered_so_far = coverage.cumsum()
        covered_after = covered_so_far[-1] - covered_so_far

        after_last = state.position[1:] @ (self._positions + 1)
        diagonal = len(state.words) / sentence.model.length_ratio
        distances = self._positions - np.array([[after_last], [diagonal]])

        rows = [
            self._static_features,
            nearby,
            needs[None],
            np.log1p(np.abs(needs_before)),
            np.log1p(np.abs(covered_after))[None],
            np.arcsinh(distances) / 2,
        ]
        last_traits = sentence.vocabulary.traits(last_two(state.words)[0])
        facts = [
            state.linked,
            not state.words,
            log1p(sentence.model.memory_tokens) / 10,
            log(sentence.length) / 3,
        ]
        return ChoiceFeatures(
            rows=np.concatenate(rows, dtype=np.float32).T,
            shared=np.concatenate([last_traits, facts], dtype=np.float32),
        )

    def _unlinked_odds(self, word: int) -> float:
        traits = dict(zip(TRAITS, self.sentence.vocabulary.traits(word).tolist(), strict=True))
        count: float = expm1(COUNT_SCALE * traits["memory_count"]) * traits["unlinked"]
        return UNLINKED_ODDS * count / (self.sentence.model.memory_tokens + 1) + LEAST_UNLINKED

    def _compute_static_features(self) -> FloatArray:
        sentence = self.sentence
        tables = [
            sentence.shapes,
            sentence.alignment,
            sentence.pair_order,
            neighbours(sentence.pair_order, -1),
            sentence.ending_order,
            neighbours(sentence.ending_order, -1),
        ]
        translatable = np.bincount(self._vote_places, self._link_values, sentence.length)
        columns = [
            *(neighbours(sentence.content, distance) for distance in _NEAR),
            np.log1p(translatable) / 2,
            self._positions == 0,
            self._positions == sentence.length - 1,
        ]
        return np.concatenate([*(table.T for table in tables), np.array(columns)], dtype=np.float32)


def _transitions(length: int) -> FloatArray:
    """The chance of moving from each slot of `DecoderState.position` to each source word."""
    distances = np.arange(length) - np.arange(-1, length)[:, None]
    nearness = 1 / (1 + np.abs(distances - 1)) ** 2
    chances = (1 - FREE_JUMP) * nearness / nearness.sum(axis=1, keepdims=True)
    return np.asarray(chances + FREE_JUMP / length)


@cache
def _nearby(length: int) -> IntArray:
    """Where each position finds its features of jumps, coverage and context counts.

    They index those three arrays laid end to end, with a zero last for what is out of range.
    """

    def shifted(start: int, size: int, shift: int) -> IntArray:
        places = np.arange(length) + shift
        return np.where((places >= 0) & (places < size), start + places, -1)

    coverage_start = length + 1
    counts_start = coverage_start + length
    rows = [shifted(0, length + 1, 1 - jump) for jump in _JUMPS]
    rows += [shifted(coverage_start, length, distance) for distance in _NEAR]
    rows += [
        shifted(counts_start + number * length, length, -context.behind)
        for number, context in enumerate(HISTORY_CONTEXTS)
    ]
    return np.array(rows)
