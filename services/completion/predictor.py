"""The chances of the next word of one sentence's translation. What it remembers saves time and
changes no answer."""

from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from services.completion.candidates import CHOICE_FEATURES, WORD_FEATURES, NextWordFeatures
from services.completion.decoder_state import (
    POSITION_FEATURES,
    PROGRESS_FEATURES,
    Progress,
    Tracker,
)
from services.completion.network import WEIGHTS
from services.completion.sentence import Sentence
from shared.learning.network import Network
from shared.learning.weights import read_networks

Words = tuple[int, ...]
K = TypeVar("K")
V = TypeVar("V")

# Kept for a sentence: more spares recomputing in very long ones, at about 3 kB an item and 200 kB
# an outlook.
REMEMBERED = 300
REMEMBERED_OUTLOOKS = 8


class Networks(NamedTuple):
    position: Network  # which source word is translated next
    word: Network  # which word is typed next


@cache
def networks(path: Path = WEIGHTS) -> Networks:
    stored = read_networks(path, required=Networks._fields)
    return Networks(
        stored["position"].reading((*POSITION_FEATURES, *PROGRESS_FEATURES)),
        stored["word"].reading((*WORD_FEATURES, *CHOICE_FEATURES)),
    )


def remember(memo: dict[K, V], key: K, value: V, most: int = REMEMBERED) -> V:
    """Safe between threads with no lock: a full memo is emptied, and at worst a value is computed
    twice."""
    if len(memo) >= most:
        memo.clear()
    memo[key] = value
    return value


class Predictor:
    def __init__(self, sentence: Sentence, weights: Networks) -> None:
        self.sentence, self._networks, self._tracker = sentence, weights, Tracker(sentence)
        self._progress: dict[Words, Progress] = {}
        self._outlooks: dict[Words, NextWordFeatures] = {}
        self._predictions: dict[tuple[Words, str, bool], list[tuple[int, float]]] = {}

    def predict(
        self, words: Words, partial: str = "", any_case: bool = False
    ) -> list[tuple[int, float]]:
        """The words that may follow and begin with `partial`, each with its chance, the likeliest
        first."""
        if (known := self._predictions.get((words, partial, any_case))) is not None:
            return known
        candidates = self._outlook(words).candidates(partial, any_case)
        chances = candidates.evidence.chances(self._networks.word)[:-1]
        order = np.argsort(-chances, stable=True)
        ranked = list(zip(candidates.words[order].tolist(), chances[order].tolist(), strict=True))
        return remember(self._predictions, (words, partial, any_case), ranked)

    def _outlook(self, words: Words) -> NextWordFeatures:
        return self._outlooks.get(words) or remember(
            self._outlooks,
            words,
            NextWordFeatures(self._tracker, self._after(words), self._networks.position),
            REMEMBERED_OUTLOOKS,
        )

    def _after(self, words: Words) -> Progress:
        known = len(words)
        while known and (progress := self._progress.get(words[:known])) is None:
            known -= 1
        if not known or progress is None:
            progress = self._tracker.start
        for word in words[known:]:
            progress = self._tracker.advance(progress, word)
            remember(self._progress, progress.words, progress)
        return progress
