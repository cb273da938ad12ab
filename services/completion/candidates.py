"""The words that may come next, and the evidence for each.

The divisors in the features only keep the network's inputs near 1. The weights depend on them.
"""

from collections.abc import Sequence
from math import log1p
from typing import NamedTuple

import numpy as np

from services.completion.decoder_state import (
    STATE_FEATURES,
    CoverageTracker,
    DecoderState,
    last_two,
)
from services.completion.network import (
    CHANCE_FLOOR,
    COUNT_FLOOR,
    RATIO_FLOOR,
    VOTE_FLOOR,
    ChoiceFeatures,
    logarithm,
)
from services.completion.sentence import LEXICAL_KINDS, VOTE_KINDS, Votes
from services.completion.stores.forms import CLASSES, LENGTH_SCALE, SHAPES, TRAITS, UNKNOWN
from services.completion.stores.matches import MATCH_RULES
from services.completion.stores.ngrams import BOUNDARY, NgramChances, TrigramModel
from services.completion.stores.tables import ALIGNMENT_STATISTICS, CONTEXTS
from services.completion.vocabulary import DescribedWords
from shared.arrays import FloatArray, IntArray, distinct
from shared.learning.network import Network

# Words that the network judges at each key: more finds a few more of the right ones, at a cost in
# time.
SHORTLIST = 40
# The rough score that picks them: the weight of some kinds of evidence, and of all others.
ROUGH_WEIGHTS = {
    "backward": 0.1,
    "sounds": 0.1,
    "copy": 0.1,
    "dictionary": 0.5,
    "forward": 0.5,
    "word": 0.5,
}
ROUGH_WEIGHT = 0.2
ROUGH_NEED = 0.3  # of a source word still to be translated, beside its chance of being next
ROUGH_LANGUAGE = 0.5
ROUGH_MATCH = 0.1
ROUGH_MATCH_RULES = 3  # the first so many of MATCH_RULES count
LEAST_ROUGH = 2e-4  # of the best score; cutting here spares sorting the whole vocabulary

# A word's votes are pooled over the source words, which are weighted by their chance of being next,
# by being untranslated, by being last, or all alike.
_POOLINGS = ("next", "needed", "last", "any")
_CONTEXT_POOLINGS = ["last" if context.behind else "next" for context in CONTEXTS]
_POOLED_VOTES = (
    *zip(_CONTEXT_POOLINGS, (context.name for context in CONTEXTS), strict=True),
    *(("next", kind) for kind in LEXICAL_KINDS),
    *(("needed", kind) for kind in ("word", "word_and_next", "word_after_one")),
    *(("needed", kind) for kind in LEXICAL_KINDS if kind != "habitual_copy"),
    *(("any", kind) for kind in ("forward", "dictionary", "copy")),
)
_POOLED_ROWS = np.array(
    [
        VOTE_KINDS.index(kind) * len(_POOLINGS) + _POOLINGS.index(pooling)
        for pooling, kind in _POOLED_VOTES
    ]
)
_CONTEXT_ROWS = np.array([_POOLINGS.index(pooling) for pooling in _CONTEXT_POOLINGS])
_ROUGH = np.array([[ROUGH_WEIGHTS.get(kind, ROUGH_WEIGHT)] for kind in VOTE_KINDS], np.float32)
_CAPITAL = TRAITS.index("capital")
_LENGTH = TRAITS.index("length")
_NGRAM_FEATURES = ("memory_bigram", "memory_trigram", "corpus_bigram", "corpus_trigram")
_FLAGS = ("typed_before", "just_typed", "finished", "wrong_case", "boundary")

# Of each candidate.
WORD_FEATURES = (
    *_NGRAM_FEATURES,
    *(f"{pooling}_{kind}" for pooling, kind in _POOLED_VOTES),
    *(f"match_{rule.name}" for rule in MATCH_RULES),
    *("ending_by_source", "class_bigram", "class_trigram"),
    *TRAITS,
    *_FLAGS,
    "other",
)
# Of the choice as a whole.
CHOICE_FEATURES = (
    *STATE_FEATURES,
    *(f"seen_{context.name}" for context in CONTEXTS),
    *(f"next_{name}" for name in (*SHAPES, *ALIGNMENT_STATISTICS, "content")),
    *("sure_of_next", "need", "content_need", "share_typed"),
    *("similarity", "longest_run", "corpus_size", "in_capitals"),
    *("memory_mass", "corpus_mass", "rough_mass", "letters", "begun", "begun_with_capital"),
)


class WordShortlist(NamedTuple):
    """The features have one more row than there are words. It stands for all other words."""

    words: IntArray
    features: ChoiceFeatures


class _RoughChoice(NamedTuple):
    words: IntArray
    mass: float  # how much the source says for all the words that were considered


class NextWordFeatures:
    """The evidence after some typed words, whatever the next one begins with."""

    def __init__(self, tracker: CoverageTracker, state: DecoderState, position: Network) -> None:
        """`position` is the network that says which source word is translated next."""
        sentence = tracker.sentence
        self._sentence = sentence
        self._model = sentence.model
        self._state = state
        history = last_two(state.words)
        self._history = [sentence.vocabulary.in_model(word) for word in history]
        after = sentence.after(self._history)
        positions = tracker.features(state, after.counts)
        needs = tracker.needs(state)
        poolings = [positions.chances(position), needs, state.position[1:], np.ones(len(needs))]
        self._poolings = np.array(poolings, np.float32)
        self._next = self._poolings[_POOLINGS.index("next")]
        self._needed = self._poolings[_POOLINGS.index("needed")]

        self._votes = Votes.join(sentence.votes, after.votes)
        self._match_votes = sentence.matches.votes(state.runs)
        attention = self._next + ROUGH_NEED / (1 + float(needs.sum())) * self._needed
        values = np.concatenate([sentence.form_values, after.votes.values])
        self._rough_votes = values * (_ROUGH * attention).take(self._votes.cells)

        class_history = [sentence.vocabulary.word_class(word) for word in history]
        by_history = self._model.word_classes.predict(class_history, 0, CLASSES)
        self._class_chances = np.array([self._next @ sentence.ending_classes, *by_history])
        self._shared = np.concatenate([positions.shared, *self._situation(after.counts)])

    def shortlist(self, partial: str, any_case: bool, also: Sequence[int] = ()) -> WordShortlist:
        """The likeliest words that begin with `partial`, and those of `also` that do.

        With `any_case`, the capitals of `partial` say nothing about which word it is.
        """
        model = self._model
        beginning = model.target.fold(partial)
        span = model.forms.starting(beginning)
        ngrams = [
            self._predict(model.memory_words, span) if model.memory_tokens else None,
            self._predict(model.corpus_words, span) if model.corpus_tokens else None,
        ]
        rough = self._choose_roughly(span, ngrams)
        chosen = rough.words
        if also:
            wanted = np.array([word for word in also if word in span], int)
            chosen = distinct(np.concatenate([chosen, wanted]))
        described = self._sentence.vocabulary.with_copies(chosen, beginning, SHORTLIST)
        words = described.words

        known = words[words < span.stop] - span.start
        masses = [float(text.trigram.sum()) if text and len(known) else 0.0 for text in ngrams]
        shares = [
            _ngram_shares(text, mass, known, len(words))
            for text, mass in zip(ngrams, masses, strict=True)
        ]
        own = [
            logarithm(self._support(words), VOTE_FLOOR),
            logarithm(self.class_ratios(described.classes), RATIO_FLOOR),
            described.traits.T,
            self._flags(described, partial, any_case),
        ]
        columns = np.zeros((len(WORD_FEATURES), len(words) + 1), np.float32)
        columns[: len(_NGRAM_FEATURES)] = logarithm(np.concatenate(shares), CHANCE_FLOOR)
        columns[len(_NGRAM_FEATURES) : -1, :-1] = np.concatenate(own)
        columns[-1, -1] = 1

        scaled_masses = logarithm(np.array([*masses, rough.mass]), CHANCE_FLOOR)
        begun = [min(len(partial), 8) / 4, bool(partial), partial[:1].isupper()]
        shared = np.concatenate([self._shared, scaled_masses, begun], dtype=np.float32)
        return WordShortlist(words, ChoiceFeatures(columns.T, shared))

    def class_ratios(self, classes: IntArray) -> FloatArray:
        """How much likelier than usual these classes are: by the source, and by the history."""
        return np.asarray(
            self._class_chances[:, classes] / self._model.word_classes.unigrams[classes]
        )

    def _predict(self, ngrams: TrigramModel, span: range) -> NgramChances:
        return ngrams.predict(self._history, span.start, span.stop)

    def _situation(self, history_counts: FloatArray) -> list[FloatArray]:
        """CHOICE_FEATURES from the context counts up to "in_capitals"."""
        sentence = self._sentence
        counts = np.concatenate([sentence.context_counts, history_counts])
        seen = logarithm(counts, COUNT_FLOOR) * self._poolings[_CONTEXT_ROWS]
        share_typed = len(self._state.words) / self._model.length_ratio / sentence.length
        facts = [
            self._next @ sentence.content,
            self._next.max(),
            log1p(self._needed.sum()),
            log1p(self._needed @ sentence.content),
            min(share_typed, 2),
            sentence.matches.similarity,
            min(self._state.runs.max(initial=0), 6) / 3,
            log1p(self._model.corpus_tokens) / 10,
            sentence.in_capitals,
        ]
        return [
            seen.sum(axis=1),
            self._next @ sentence.shapes,
            self._next @ sentence.alignment,
            np.array(facts, np.float32),
        ]

    def _choose_roughly(self, span: range, ngrams: list[NgramChances | None]) -> _RoughChoice:
        """The likeliest forms of a range, in order of id."""
        by_matches = ROUGH_MATCH * self._match_votes[:ROUGH_MATCH_RULES].sum(axis=0)
        words = np.concatenate([self._votes.words, self._sentence.matches.words])
        inside = ((words >= span.start) & (words < span.stop)).nonzero()[0]
        votes = np.concatenate([self._rough_votes, by_matches])[inside]
        scores = np.zeros(len(span), np.float32)
        for text in filter(None, ngrams):
            scores += text.trigram
        scores *= ROUGH_LANGUAGE
        np.add.at(scores, words[inside] - span.start, votes)
        if span.start == 0:
            scores[UNKNOWN] = 0
        kept = (scores > LEAST_ROUGH * scores.max(initial=0)).nonzero()[0]
        if len(kept) > SHORTLIST:
            kept = np.sort(kept[scores[kept].argpartition(-SHORTLIST)[-SHORTLIST:]])
        return _RoughChoice(kept + span.start, float(votes.sum()))

    def _support(self, words: IntArray) -> FloatArray:
        """A row for each of _POOLED_VOTES and then of MATCH_RULES, with a column for each word."""
        sentence = self._sentence
        count = len(words)
        # Each word's column plus 1, and 0 for those not asked about.
        columns = np.zeros(sentence.vocabulary.size, np.int8)
        columns[words] = np.arange(1, count + 1)
        voted = columns.take(self._votes.words)
        relevant = voted.nonzero()[0]
        sums = np.zeros((len(VOTE_KINDS), sentence.length, count), np.float32)
        places = self._votes.cells[relevant] * count + (voted[relevant] - 1)
        np.add.at(sums.ravel(), places, self._votes.values[relevant])
        pooled = (self._poolings @ sums).reshape(len(VOTE_KINDS) * len(_POOLINGS), count)
        in_matches = (sentence.matches.words[:, None] == words).astype(np.float32)
        return np.concatenate([pooled[_POOLED_ROWS], self._match_votes @ in_matches])

    def _flags(self, described: DescribedWords, partial: str, any_case: bool) -> FloatArray:
        """A row for each of _FLAGS."""
        words = described.words
        typed = self._state.words
        flags = np.zeros((len(_FLAGS), len(words)), np.float32)
        typed_before, just_typed, finished, wrong_case, boundary = flags
        typed_before[:] = np.minimum((words == np.array(typed)[:, None]).sum(axis=0), 2)
        just_typed[:] = words == last_two(typed)[0]
        boundary[:] = words == BOUNDARY
        if partial:
            letters = len(self._model.target.fold(partial))
            finished[:] = described.traits[:, _LENGTH] * LENGTH_SCALE == letters
        if partial and not any_case:
            wrong_case[:] = described.traits[:, _CAPITAL] != partial[0].isupper()
        return flags


def _ngram_shares(
    ngrams: NgramChances | None, mass: float, known: IntArray, count: int
) -> FloatArray:
    """For each order, every candidate's share of `mass`, and last what is left for other words."""
    shares = np.zeros((len(NgramChances._fields), count + 1), np.float32)
    if ngrams and mass:
        shares[:, : len(known)] = np.array([order[known] for order in ngrams]) / mass
        shares[:, -1] = np.maximum(1 - shares.sum(axis=1), 0)
    return shares
