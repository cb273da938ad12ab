"""The chances of the next word of one sentence's translation."""

from functools import cache
from pathlib import Path
from typing import NamedTuple, Protocol

import numpy as np

from services.completion.candidates import (
    CHOICE_FEATURES,
    WORD_FEATURES,
    NextWordFeatures,
)
from services.completion.decoder_state import (
    POSITION_FEATURES,
    STATE_FEATURES,
    CoverageTracker,
    DecoderState,
    Words,
)
from services.completion.memo import Memo
from services.completion.network import WEIGHTS
from services.completion.sentence import SourceSentence
from services.completion.vocabulary import TargetWords
from shared.arrays import FloatArray, IntArray
from shared.learning.network import Network
from shared.learning.weights import read_networks

POSITION_INPUTS = (*POSITION_FEATURES, *STATE_FEATURES)
WORD_INPUTS = (*WORD_FEATURES, *CHOICE_FEATURES)
# Histories whose features are kept for a sentence: more spares recomputing, at about 200 kB each.
REMEMBERED_HISTORIES = 8

Prediction = list[tuple[int, float]]  # words and their chances, the likeliest first


class Networks(NamedTuple):
    """The networks of the default method."""

    position: Network  # which source word is translated next
    word: Network  # which word is typed next


@cache
def load_networks(path: Path = WEIGHTS) -> Networks:
    stored = read_networks(path, required=Networks._fields)
    return Networks(
        position=stored["position"].reading(POSITION_INPUTS),
        word=stored["word"].reading(WORD_INPUTS),
    )


class Predictor(Protocol):
    """Predicts one sentence's translation, a word at a time."""

    sentence: SourceSentence
    vocabulary: TargetWords
    exact_match: str  # the memory's latest translation of this very sentence, if it has one

    def predict(self, words: Words, partial: str, any_case: bool) -> Prediction:
        """The words that may follow these and begin with `partial`."""


class ModelPredictor:
    """Predicts from one model. What it remembers saves time, and changes no answer."""

    def __init__(self, sentence: SourceSentence, networks: Networks) -> None:
        self.sentence = sentence
        self.vocabulary: TargetWords = sentence.vocabulary
        self.exact_match = sentence.matches.exact
        self.networks = networks
        self._tracker = CoverageTracker(sentence)
        self._states: Memo[Words, DecoderState] = Memo()
        self._features: Memo[Words, NextWordFeatures] = Memo(REMEMBERED_HISTORIES)
        self._predictions: Memo[tuple[Words, str, bool], Prediction] = Memo()

    def predict(self, words: Words, partial: str, any_case: bool) -> Prediction:
        def work() -> Prediction:
            shortlist = self.evidence(words).shortlist(partial, any_case)
            return rank_words(shortlist.words, shortlist.features.chances(self.networks.word))

        return self._predictions.compute((words, partial, any_case), work)

    def evidence(self, words: Words) -> NextWordFeatures:
        def work() -> NextWordFeatures:
            return NextWordFeatures(self._tracker, self._state(words), self.networks.position)

        return self._features.compute(words, work)

    def _state(self, words: Words) -> DecoderState:
        """It goes on from the longest beginning whose state is remembered."""
        remembered = (self._states.get(words[:end]) for end in range(len(words), 0, -1))
        state = next(filter(None, remembered), self._tracker.start)
        for word in words[len(state.words) :]:
            state = self._tracker.advance(state, word)
            self._states.put(state.words, state)
        return state


def rank_words(words: IntArray, chances: FloatArray) -> Prediction:
    """The last of `chances` is that of all other words, and is left out."""
    order = np.argsort(-chances[:-1], stable=True)
    return list(zip(words[order].tolist(), chances[order].tolist(), strict=True))
