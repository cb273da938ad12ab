"""Which source words the typed words translate, and so which is likely to be translated next."""

from functools import cache
from math import expm1, log, log1p
from typing import NamedTuple

import numpy as np

from services.completion.network import Evidence, logarithm
from services.completion.sentence import SOURCES, Sentence
from services.completion.stores.forms import SHAPES, TRAITS
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Indices, Numbers
from services.completion.stores.tables import CONTEXTS, HABITS, STILL, neighbours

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

_JUMPS = (-3, -2, -1, 0, 1, 2, 3, 4)
_NEAR = (-1, 0, 1, 2)
_STILL_FEATURES = (
    *SHAPES,
    *HABITS,
    *(
        f"{kind}_{side}_{what}"
        for kind in ("pair", "ending")
        for side in ("next", "previous")
        for what in ("seen", "swapped")
    ),
    *(f"content{distance:+}" for distance in _NEAR),
    "translatable",
    "first",
    "last",
)
POSITION_FEATURES = (
    *_STILL_FEATURES,
    *(f"jump{distance:+}" for distance in _JUMPS),
    *(f"covered{distance:+}" for distance in _NEAR),
    *(f"seen_{context.name}" for context in CONTEXTS[STILL:]),
    "need",
    "need_before",
    "content_need_before",
    "covered_after",
    "distance",
    "off_diagonal",
)
PROGRESS_FEATURES = (
    *(f"last_{name}" for name in (*TRAITS, *SHAPES)),
    "last_linked",
    "start",
    "memory_size",
    "words",
)
_NOTHING = np.zeros(1)


class Progress(NamedTuple):
    words: tuple[int, ...]
    covered: Numbers  # how many of them each source word has given
    # Where the last translation came from; slot 0 is the start, and the source words follow.
    place: Numbers
    linked: float  # the chance that the last word translates a source word
    runs: Indices  # see `Matches`

    @property
    def history(self) -> tuple[int, ...]:
        """The last two words, nearest first."""
        return (BOUNDARY, BOUNDARY, *self.words[-2:])[:-3:-1]


class Tracker:
    def __init__(self, sentence: Sentence) -> None:
        self.sentence, length = sentence, sentence.length
        self._positions = np.arange(length)
        sources, self._vote_places = np.divmod(sentence.votes.cells, length)
        self._links = (
            sentence.votes.values
            * np.array([LINK_WEIGHTS.get(name, 0) for name in SOURCES])[sources]
        )
        distances = self._positions - np.arange(-1, length)[:, None]
        near = 1 / (1 + np.abs(distances - 1)) ** 2
        self._jumps = (1 - FREE_JUMP) * near / near.sum(axis=1, keepdims=True) + FREE_JUMP / length
        self._nearby = _nearby(length)
        self._still = self._still_features()
        self.start = Progress(
            (), np.zeros(length), np.append(1.0, np.zeros(length)), 0.0, sentence.matches.first_runs
        )

    def advance(self, progress: Progress, word: int) -> Progress:
        sentence, own = self.sentence, (self.sentence.votes.words == word).nonzero()[0]
        claims = np.bincount(self._vote_places[own], self._links[own], sentence.length) * (
            progress.place @ self._jumps
        )
        claims *= np.maximum(1 - progress.covered, SECOND_CLAIM)
        claims /= claims.sum() + self._unlinked(word)
        linked = float(claims.sum())
        place = progress.place * (1 - linked)
        place[1:] += claims
        runs = sentence.matches.advance(progress.runs, word)
        return Progress((*progress.words, word), progress.covered + claims, place, linked, runs)

    def needs(self, progress: Progress) -> Numbers:
        """How much of each source word is still to be translated."""
        return np.asarray(self.sentence.needs * np.maximum(1 - progress.covered, 0))

    def evidence(self, progress: Progress, sightings: Numbers) -> Evidence:
        """On which source word comes next. `sightings` is from `Sentence.after`."""
        sentence, model = self.sentence, self.sentence.model
        covered, needs = np.minimum(progress.covered, 2), self.needs(progress)
        amounts = np.array([needs, needs * sentence.content, covered])
        sums = amounts.cumsum(axis=1)
        sums[:2] -= amounts[:2]
        sums[2] = sums[2, -1] - sums[2]
        here = np.array(
            [
                [progress.place[1:] @ (self._positions + 1)],
                [len(progress.words) / model.length_ratio],
            ]
        )
        nearby = np.concatenate(
            [progress.place, covered, logarithm(sightings, 0.5).ravel(), _NOTHING]
        )[self._nearby]
        each = [
            self._still,
            nearby,
            needs[None],
            np.log1p(np.abs(sums)),
            np.arcsinh(self._positions - here) / 2,
        ]
        facts = [
            progress.linked,
            not progress.words,
            log1p(model.memory_tokens) / 10,
            log(sentence.length) / 3,
        ]
        shared = np.concatenate(
            [sentence.copies.traits(progress.history[0]), facts], dtype=np.float32
        )
        return Evidence(np.concatenate(each, dtype=np.float32).T, shared)

    def _unlinked(self, word: int) -> float:
        traits = dict(zip(TRAITS, self.sentence.copies.traits(word).tolist(), strict=False))
        count: float = expm1(4 * traits["memory_count"]) * traits["unlinked"]
        return UNLINKED_ODDS * count / (self.sentence.model.memory_tokens + 1) + LEAST_UNLINKED

    def _still_features(self) -> Numbers:
        sentence = self.sentence
        orders = [
            side
            for order in (sentence.pair_order, sentence.ending_order)
            for side in (order, _previous(order))
        ]
        translatable = np.bincount(self._vote_places, self._links, sentence.length)
        rows = [
            *(table.T for table in (sentence.shapes, sentence.habits, *orders)),
            np.array([neighbours(sentence.content, distance) for distance in _NEAR]),
            np.array(
                [
                    np.log1p(translatable) / 2,
                    self._positions == 0,
                    self._positions == sentence.length - 1,
                ]
            ),
        ]
        return np.concatenate(rows, dtype=np.float32)


@cache
def _nearby(length: int) -> Indices:
    """Where the features of jumps, coverage and sightings lie in those three arrays laid end to end
    before a zero."""
    sightings = 2 * length + 1
    rows = [
        *((0, length + 1, 1 - jump) for jump in _JUMPS),
        *((length + 1, length, distance) for distance in _NEAR),
        *(
            (sightings + row * length, length, -context.behind)
            for row, context in enumerate(CONTEXTS[STILL:])
        ),
    ]
    starts, sizes, shifts = np.array(rows).T[:, :, None]
    places = np.arange(length) + shifts
    return np.where((places >= 0) & (places < sizes), starts + places, -1)


def _previous(rows: Numbers) -> Numbers:
    return np.concatenate([np.zeros_like(rows[:1]), rows[:-1]])
