"""The words that may come next, and the evidence for each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from services.completion.forms import CLASSES, SHAPES, TRAITS, UNKNOWN
from services.completion.matches import VOTES
from services.completion.network import Evidence, logarithm
from services.completion.ngrams import BOUNDARY, Trigrams
from services.completion.progress import PROGRESS_FEATURES, Progress, Tracker
from services.completion.rows import Indices, Numbers
from services.completion.sentence import SOURCES
from services.completion.tables import CONTEXTS, HABITS
from shared.text import fold

# Words that the network judges at each key: more finds a few more of the right ones, at a cost in time.
SHORTLIST = 40
# The rough score that picks them: the weight of each kind of evidence, where it is not that of the rest.
ROUGH_WEIGHTS = {"backward": 0.1, "sounds": 0.1, "copy": 0.1, "dictionary": 0.5, "forward": 0.5, "word": 0.5}
ROUGH_WEIGHT = 0.2
ROUGH_NEED = 0.3  # of a source word still to be translated, beside its share of the focus
ROUGH_LANGUAGE = 0.5
ROUGH_MATCH = 0.1

# A view weighs the source words: by the chance of being next, by being untranslated, by being last, or all alike.
_VIEWS = ("next", "needed", "last", "any")
_SEEN = (
    *(("last" if context.behind else "next", context.name) for context in CONTEXTS),
    *(("next", name) for name in SOURCES[len(CONTEXTS) :]),
    *(("needed", name) for name in ("word", "word_and_next", "word_after_one", *SOURCES[len(CONTEXTS) : -1])),
    *(("any", name) for name in ("forward", "dictionary", "copy")),
)
_SEEN_ROWS = np.array([SOURCES.index(name) * len(_VIEWS) + _VIEWS.index(view) for view, name in _SEEN])
_ROUGH = np.array([ROUGH_WEIGHTS.get(name, ROUGH_WEIGHT) for name in SOURCES], np.float32)[:, None]
_CONTEXT_VIEWS = np.array([_VIEWS.index("last" if context.behind else "next") for context in CONTEXTS])
_LANGUAGE = ("memory_bigram", "memory_trigram", "corpus_bigram", "corpus_trigram")
_CAPITAL, _PLACEHOLDER = (len(TRAITS) + SHAPES.index(name) for name in ("capital", "placeholder"))

WORD_FEATURES = (
    *_LANGUAGE,
    *(f"{view}_{name}" for view, name in _SEEN),
    *(f"match_{name}" for name in VOTES),
    *("ending_by_source", "class_bigram", "class_trigram"),
    *TRAITS,
    *SHAPES,
    *("typed_before", "just_typed", "finished", "wrong_case", "boundary", "other"),
)
CHOICE_FEATURES = (
    *PROGRESS_FEATURES,
    *(f"seen_{context.name}" for context in CONTEXTS),
    *(f"next_{name}" for name in (*SHAPES, *HABITS, "content")),
    *("sure_of_next", "need", "content_need", "share_typed", "similarity", "longest_run", "corpus_size", "in_capitals"),
    *("memory_mass", "corpus_mass", "rough_mass", "letters", "begun", "begun_with_capital"),
)


class Candidates(NamedTuple):
    """The last row of the evidence stands for all other words together."""

    words: Indices
    evidence: Evidence


class Outlook:
    """The evidence after some typed words, whatever the next one begins with."""

    def __init__(self, tracker: Tracker, progress: Progress, focus: Callable[[Evidence], Numbers]) -> None:
        self.progress = progress
        self.sentence = sentence = tracker.sentence
        model = sentence.model
        history = [word if word < model.forms.size else UNKNOWN for word in (progress.last(2), progress.last())]
        moving, sightings = sentence.after(history[1], history[0])
        self.positions = tracker.evidence(progress, sightings)
        self.focus, needs = focus(self.positions), tracker.needs(progress)
        self._views = np.array([self.focus, needs, progress.place[1:], np.ones_like(needs)], np.float32)
        self.words, self.cells, self.values = map(np.concatenate, zip(sentence.votes, moving, strict=True))
        weights = _ROUGH * (self._views[0] + ROUGH_NEED * self._views[1] / (1 + needs.sum()))
        self._rough = np.append(sentence.form_values, moving.values) * weights.ravel()[self.cells]
        self._match_votes = sentence.matches.votes(progress.runs)
        self._trigram = Trigrams.contexts(*history)
        classes = self._classes(np.array([progress.last(2), progress.last()])).tolist()
        self._class_chances = np.array(
            [self._views[0] @ sentence.endings, *model.word_classes.predict(Trigrams.contexts(*classes), 0, CLASSES)]
        )
        seen = logarithm(np.concatenate([sentence.sightings, sightings]), 0.5)
        facts = [
            self.focus.max(),
            np.log1p(needs.sum()),
            np.log1p(needs @ sentence.content),
            min(len(progress.words) / model.length_ratio / sentence.length, 2),
            sentence.matches.similarity,
            min(progress.runs.max(initial=0), 6) / 3,
            np.log1p(model.corpus_tokens) / 10,
            sentence.in_capitals,
        ]
        upcoming = [self.focus @ sentence.shapes, self.focus @ sentence.habits, [self.focus @ sentence.content]]
        self._shared = np.concatenate(
            [self.positions.shared, (seen * self._views[_CONTEXT_VIEWS]).sum(axis=1), *upcoming, facts]
        )

    def candidates(self, partial: str, any_case: bool) -> Candidates:
        """`partial` begins the word; with `any_case`, its capitals say nothing about which word it is."""
        sentence, forms, folded = self.sentence, self.sentence.model.forms, fold(partial)
        first, end = forms.starting(folded)
        language = self._language(first, end)
        masses = [float(chances.sum()) for chances in language[1::2]]
        known, rough_mass = self._shortlist(first, end, language)
        copies = [at for at, copy in enumerate(sentence.copies) if copy.folded.startswith(folded)][:SHORTLIST]
        words = np.concatenate([known, np.array(copies, int) + forms.size])
        each = np.zeros((len(WORD_FEATURES), len(words) + 1), np.float32)
        for row, chances in enumerate(language):
            if len(chances):
                each[row, : len(known)] = chances[known - first] / (masses[row // 2] + 1e-12)
        each[:4, -1] = np.maximum(1 - each[:4].sum(axis=1), 0) * (each[:4].any(axis=1))
        each[:4] = logarithm(each[:4], 1e-6)
        traits = np.concatenate([forms.traits[known], sentence.copy_traits[copies].reshape(-1, forms.traits.shape[1])])
        classes = self._classes(words)
        typed = np.array(self.progress.words, int)
        finished = (
            [bool(partial) and len(sentence.written(word)) == len(folded) for word in words.tolist()]
            if partial
            else words < 0
        )
        flags = [
            np.minimum((words == typed[:, None]).sum(axis=0), 2),
            words == self.progress.last(),
            finished,
            (traits[:, _CAPITAL] != partial[:1].isupper()) & (bool(partial) and not any_case),
            words == BOUNDARY,
        ]
        fit = logarithm(self._class_chances[:, classes] / sentence.model.word_classes.unigrams[classes], 0.03)
        each[4:-1, :-1] = np.concatenate([logarithm(self._support(words)), fit, traits.T, flags])
        each[-1, -1] = 1
        typing = [
            *logarithm(np.array([*masses, rough_mass]), 1e-6),
            min(len(partial), 8) / 4,
            bool(partial),
            partial[:1].isupper(),
        ]
        return Candidates(words, Evidence(each.T, np.concatenate([self._shared, typing], dtype=np.float32)))

    def _language(self, first: int, end: int) -> list[Numbers]:
        """A row for each of _LANGUAGE, empty where the pack has no such text."""
        model, nothing = self.sentence.model, np.zeros(0, np.float32)
        texts = ((model.memory_words, model.memory_tokens), (model.corpus_words, model.corpus_tokens))
        return [
            row
            for words, size in texts
            for row in (words.predict(self._trigram, first, end) if size else (nothing, nothing))
        ]

    def _shortlist(self, first: int, end: int, language: list[Numbers]) -> tuple[Indices, float]:
        """The likeliest forms of a range by a rough score, and how much the source says for the whole range."""
        words = np.append(self.words, self.sentence.matches.words)
        scores = np.append(self._rough, ROUGH_MATCH * self._match_votes[:3].sum(axis=0))
        inside = (words >= first) & (words < end)
        words, scores = words[inside] - first, scores[inside]
        rough = np.zeros(end - first, np.float32)
        for chances in language[1::2]:
            if len(chances):
                rough += np.float32(ROUGH_LANGUAGE) * chances
        np.add.at(rough, words, scores.astype(np.float32))
        if first == 0:
            rough[UNKNOWN] = 0
        kept = np.flatnonzero(rough > 2e-4 * rough.max(initial=0))
        if len(kept) > SHORTLIST:
            kept = np.sort(kept[np.argpartition(rough[kept], -SHORTLIST)[-SHORTLIST:]])
        kept += first
        # Only the sentence's own placeholders belong in its translation.
        return kept[self.sentence.model.forms.traits[kept, _PLACEHOLDER] == 0], float(scores.sum())

    def _support(self, words: Indices) -> Numbers:
        """A row for each of _SEEN and then of VOTES, with a column for each word."""
        sentence, count = self.sentence, len(words)
        columns = np.full(sentence.model.forms.size + len(sentence.copies), -1, np.int8)
        columns[words] = np.arange(count)
        voted = columns[self.words]
        own = np.flatnonzero(voted >= 0)
        votes = np.bincount(
            self.cells[own] * count + voted[own], self.values[own], len(SOURCES) * sentence.length * count
        )
        seen = self._views @ votes.astype(np.float32).reshape(len(SOURCES), sentence.length, count)
        matched = self._match_votes @ (sentence.matches.words[:, None] == words).astype(np.float32)
        return np.concatenate([seen.reshape(len(SOURCES) * len(_VIEWS), count)[_SEEN_ROWS], matched])

    def _classes(self, words: Indices) -> Indices:
        forms = self.sentence.model.forms
        classes, copied = forms.classes.take(words, mode="clip"), words >= forms.size
        classes[copied] = self.sentence.copy_classes[words[copied] - forms.size]
        return classes
