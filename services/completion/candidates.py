"""The words that may come next, and the evidence for each."""

from functools import reduce
from math import log1p
from operator import add
from typing import NamedTuple

import numpy as np

from services.completion.decoder_state import PROGRESS_FEATURES, Progress, Tracker
from services.completion.network import Evidence, logarithm
from services.completion.sentence import SOURCES, Votes
from services.completion.stores.forms import CLASSES, LENGTH_UNIT, SHAPES, TRAITS, UNKNOWN
from services.completion.stores.matches import VOTES
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Indices, Numbers
from services.completion.stores.tables import CONTEXTS, HABITS
from shared.learning.network import Network
from shared.text import fold

# Words that the network judges at each key: more finds a few more of the right ones, at a cost in
# time.
SHORTLIST = 40
# The rough score that picks them: the weight of each kind of evidence, where it is not that of the
# rest.
ROUGH_WEIGHTS = {
    "backward": 0.1,
    "sounds": 0.1,
    "copy": 0.1,
    "dictionary": 0.5,
    "forward": 0.5,
    "word": 0.5,
}
ROUGH_WEIGHT = 0.2
ROUGH_NEED = 0.3  # of a source word still to be translated, beside its share of the focus
ROUGH_LANGUAGE = 0.5
ROUGH_MATCH = 0.1
LEAST_ROUGH = 2e-4  # of the best score; cutting here spares sorting the whole vocabulary

# A view weighs the source words: by the chance of being next, by being untranslated, by being last,
# or all alike.
_VIEWS = ("next", "needed", "last", "any")
_SEEN = (
    *(("last" if context.behind else "next", context.name) for context in CONTEXTS),
    *(("next", name) for name in SOURCES[len(CONTEXTS) :]),
    *(
        ("needed", name)
        for name in ("word", "word_and_next", "word_after_one", *SOURCES[len(CONTEXTS) : -1])
    ),
    *(("any", name) for name in ("forward", "dictionary", "copy")),
)
_SEEN_ROWS = np.array(
    [SOURCES.index(name) * len(_VIEWS) + _VIEWS.index(view) for view, name in _SEEN]
)
_ROUGH = np.array([ROUGH_WEIGHTS.get(name, ROUGH_WEIGHT) for name in SOURCES], np.float32)[:, None]
_CONTEXT_VIEWS = np.array(
    [_VIEWS.index("last" if context.behind else "next") for context in CONTEXTS]
)
_LANGUAGE = ("memory_bigram", "memory_trigram", "corpus_bigram", "corpus_trigram")
_CAPITAL, _LENGTH = (len(TRAITS) + SHAPES.index(name) for name in ("capital", "length"))
_FLAGS = ("typed_before", "just_typed", "finished", "wrong_case", "boundary")

WORD_FEATURES = (
    *_LANGUAGE,
    *(f"{view}_{name}" for view, name in _SEEN),
    *(f"match_{name}" for name in VOTES),
    *("ending_by_source", "class_bigram", "class_trigram"),
    *TRAITS,
    *SHAPES,
    *_FLAGS,
    "other",
)
CHOICE_FEATURES = (
    *PROGRESS_FEATURES,
    *(f"seen_{context.name}" for context in CONTEXTS),
    *(f"next_{name}" for name in (*SHAPES, *HABITS, "content")),
    *(
        "sure_of_next",
        "need",
        "content_need",
        "share_typed",
        "similarity",
        "longest_run",
        "corpus_size",
        "in_capitals",
    ),
    *("memory_mass", "corpus_mass", "rough_mass", "letters", "begun", "begun_with_capital"),
)


class Candidates(NamedTuple):
    """The last row of the evidence stands for all other words together."""

    words: Indices
    evidence: Evidence


class NextWordFeatures:
    """The evidence after some typed words, whatever the next one begins with."""

    def __init__(self, tracker: Tracker, progress: Progress, position: Network) -> None:
        self.progress, self.sentence, self.model = (
            progress,
            tracker.sentence,
            tracker.sentence.model,
        )
        sentence, forms = self.sentence, self.model.forms
        self._history = [word if word < forms.size else UNKNOWN for word in progress.history]
        moving, sightings = sentence.after(self._history)
        positions, needs = tracker.evidence(progress, sightings), tracker.needs(progress)
        self._views = np.array(
            [positions.chances(position), needs, progress.place[1:], np.ones(len(needs))],
            np.float32,
        )
        self._votes = Votes.join(sentence.votes, moving)
        self._match_votes = sentence.matches.votes(progress.runs)
        weights = _ROUGH * (self._views[0] + ROUGH_NEED / (1 + float(needs.sum())) * self._views[1])
        self._rough = np.concatenate([sentence.form_values, moving.values]) * weights.take(
            self._votes.cells
        )
        classes = self.model.word_classes.predict(
            list(map(sentence.copies.word_class, progress.history)), 0, CLASSES
        )
        self._class_chances = np.array([self._views[0] @ sentence.endings, *classes])
        self._shared = np.concatenate([positions.shared, *self._situation(sightings)])

    def candidates(self, partial: str, any_case: bool) -> Candidates:
        """`partial` begins the word; with `any_case`, its capitals say nothing about which word it
        is."""
        first, end = self.model.forms.starting(fold(partial))
        texts = (
            (self.model.memory_words, self.model.memory_tokens),
            (self.model.corpus_words, self.model.corpus_tokens),
        )
        language = [
            words.predict(self._history, first, end) if size else None for words, size in texts
        ]
        known, rough_mass = self._shortlist(
            first, end, [orders[1] for orders in language if orders]
        )
        words, traits, classes = self.sentence.copies.extend(known, fold(partial), SHORTLIST)
        chances, masses = _given_beginning(language, words[words < end] - first, len(words))
        fit = self._class_chances[:, classes] / self.model.word_classes.unigrams[classes]
        own = [
            logarithm(self._support(words)),
            logarithm(fit, 0.03),
            traits.T,
            self._flags(words, traits, partial, any_case),
        ]
        each = np.zeros((len(WORD_FEATURES), len(words) + 1), np.float32)
        each[: len(_LANGUAGE)] = logarithm(chances, 1e-6)
        each[len(_LANGUAGE) : -1, :-1] = np.concatenate(own)
        each[-1, -1] = 1
        begun = [min(len(partial), 8) / 4, bool(partial), partial[:1].isupper()]
        shared = np.concatenate(
            [self._shared, logarithm(np.array([*masses, rough_mass]), 1e-6), begun],
            dtype=np.float32,
        )
        return Candidates(words, Evidence(each.T, shared))

    def _situation(self, sightings: Numbers) -> list[Numbers]:
        sentence, progress, (focus, needs, *_) = self.sentence, self.progress, self._views
        seen = (
            logarithm(np.concatenate([sentence.sightings, sightings]), 0.5)
            * self._views[_CONTEXT_VIEWS]
        )
        facts = [
            focus @ sentence.content,
            focus.max(),
            log1p(needs.sum()),
            log1p(needs @ sentence.content),
            min(len(progress.words) / self.model.length_ratio / sentence.length, 2),
            sentence.matches.similarity,
            min(progress.runs.max(initial=0), 6) / 3,
            log1p(self.model.corpus_tokens) / 10,
            sentence.in_capitals,
        ]
        return [
            seen.sum(axis=1),
            focus @ sentence.shapes,
            focus @ sentence.habits,
            np.array(facts, np.float32),
        ]

    def _shortlist(self, first: int, end: int, language: list[Numbers]) -> tuple[Indices, float]:
        """The likeliest forms of a range by a rough score, and how much the source says for the
        whole range."""
        words = np.concatenate([self._votes.words, self.sentence.matches.words])
        scores = np.concatenate([self._rough, ROUGH_MATCH * self._match_votes[:3].sum(axis=0)])
        inside = ((words >= first) & (words < end)).nonzero()[0]
        words, scores = words[inside] - first, scores[inside]
        rough = (
            ROUGH_LANGUAGE * reduce(add, language)
            if language
            else np.zeros(end - first, np.float32)
        )
        np.add.at(rough, words, scores)
        if first == 0:
            rough[UNKNOWN] = 0
        kept = (rough > LEAST_ROUGH * rough.max(initial=0)).nonzero()[0]
        if len(kept) > SHORTLIST:
            kept = np.sort(kept[rough[kept].argpartition(-SHORTLIST)[-SHORTLIST:]])
        return kept + first, float(scores.sum())

    def _support(self, words: Indices) -> Numbers:
        """A row for each of _SEEN and then of VOTES, with a column for each word."""
        sentence, count, votes = self.sentence, len(words), self._votes
        shape = len(SOURCES), sentence.length, count
        columns = np.zeros(sentence.copies.end, np.int8)
        columns[words] = np.arange(1, count + 1)
        voted = columns.take(votes.words)
        own = voted.nonzero()[0]
        summed = np.zeros(shape, np.float32)
        np.add.at(summed.ravel(), votes.cells[own] * count + (voted[own] - 1), votes.values[own])
        seen = (self._views @ summed).reshape(len(SOURCES) * len(_VIEWS), count)[_SEEN_ROWS]
        return np.concatenate(
            [
                seen,
                self._match_votes @ (sentence.matches.words[:, None] == words).astype(np.float32),
            ]
        )

    def _flags(self, words: Indices, traits: Numbers, partial: str, any_case: bool) -> Numbers:
        flags = np.zeros((len(_FLAGS), len(words)), np.float32)
        typed_before, just_typed, finished, wrong_case, boundary = flags
        typed_before[:] = np.minimum(
            (words == np.array(self.progress.words)[:, None]).sum(axis=0), 2
        )
        just_typed[:], boundary[:] = words == self.progress.history[0], words == BOUNDARY
        if partial:
            finished[:] = traits[:, _LENGTH] * LENGTH_UNIT == len(fold(partial))
            wrong_case[:] = (traits[:, _CAPITAL] != partial[0].isupper()) & (not any_case)
        return flags


def _given_beginning(
    language: list[tuple[Numbers, Numbers] | None], known: Indices, count: int
) -> tuple[Numbers, list[float]]:
    """Each candidate's share of what the language models give to all words that begin alike, and
    those totals."""
    chances, masses = np.zeros((len(language), 2, count + 1), np.float32), [0.0] * len(language)
    for text, orders in enumerate(language):
        if orders and len(known):
            masses[text] = float(orders[1].sum())
            chances[text, :, : len(known)] = (
                np.array([order[known] for order in orders]) / masses[text]
            )
            chances[text, :, -1] = np.maximum(1 - chances[text].sum(axis=1), 0)
    return chances.reshape(len(_LANGUAGE), -1), masses
