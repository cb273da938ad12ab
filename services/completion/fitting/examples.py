"""Turns translated sentences that a model has never seen into choices to learn from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.completion.candidates import NextWordFeatures
from services.completion.decoder_state import CoverageTracker, DecoderState, last_two
from services.completion.sentence import VOTE_KINDS, SourceSentence, Votes
from services.completion.stores.model import CompletionModel
from services.completion.stores.ngrams import BOUNDARY
from services.completion.tokens import has_forced_case, plain, tokenize
from services.completion.vocabulary import TargetWords
from shared.arrays import BoolArray, IntArray
from shared.formats.records import Unit
from shared.learning.lists import Lists
from shared.learning.network import Network
from shared.text import Language

# How far each kind of evidence shows which source word the next word belongs to.
ORIGIN_WEIGHTS = {
    "word": 1.0,
    "word_and_next": 0.5,
    "word_and_previous": 0.5,
    "word_after_one": 1.0,
    "stems": 0.1,
    "forward": 0.3,
    "dictionary": 0.3,
    "sounds": 0.05,
    "copy": 0.3,
}
# What any source word is allowed, since the evidence may have missed the true origin.
LEAST_ORIGIN = 0.001
# The share of words that give an example with no letter typed, with one, and so on. Few words need
# many letters.
SAMPLED = (0.8, 0.45, 0.2, 0.1, 0.05)


class NextWord(NamedTuple):
    """A word of a known translation, or its end."""

    form: str
    id: int
    any_case: bool  # its capitals come from its place


def next_words(
    sentence: SourceSentence, vocabulary: TargetWords, translation: str
) -> Iterator[NextWord]:
    for token in tokenize(sentence.model.target, translation):
        form = plain(token.text)
        any_case = has_forced_case(translation[: token.start], sentence.in_capitals)
        yield NextWord(form, vocabulary.find(form, any_case), any_case)
    yield NextWord("", BOUNDARY, any_case=False)


def sampled_beginnings(form: str, random: np.random.Generator) -> Iterator[str]:
    for letters in range(len(form) + 1):
        if random.random() < SAMPLED[min(letters, len(SAMPLED) - 1)]:
            yield form[:letters]


def mark_right(
    rules: Language, vocabulary: TargetWords, words: IntArray, wanted: NextWord, partial: str
) -> BoolArray:
    """Which of the words are right, and last whether none is."""
    offered = [vocabulary.written(word) for word in words.tolist()]
    if wanted.any_case:
        right = [rules.fold(form) == rules.fold(wanted.form) for form in offered]
    else:
        # The typed letters keep their own case, so only the rest must agree.
        right = [form[len(partial) :] == wanted.form[len(partial) :] for form in offered]
    return np.array([*right, not any(right)])


class _Step(NamedTuple):
    tracker: CoverageTracker
    state: DecoderState
    word: NextWord


def _steps(model: CompletionModel, units: Sequence[Unit]) -> Iterator[_Step]:
    for unit in units:
        sentence = SourceSentence(model, unit.source)
        tracker = CoverageTracker(sentence)
        state = tracker.start
        for word in next_words(sentence, sentence.vocabulary, unit.target):
            yield _Step(tracker, state, word)
            state = tracker.advance(state, word.id)


def position_choices(model: CompletionModel, units: Sequence[Unit]) -> Lists:
    """Which source word each target word comes from, as far as the votes for it tell."""
    weights = np.array([ORIGIN_WEIGHTS.get(kind, 0) for kind in VOTE_KINDS])
    examples = []
    for tracker, state, word in _steps(model, units):
        sentence = tracker.sentence
        after = sentence.after(last_two(state.words))
        votes = Votes.join(sentence.votes, after.votes)
        own = votes.words == word.id
        kinds, places = np.divmod(votes.cells[own], sentence.length)
        merits = np.bincount(places, votes.values[own] * weights[kinds], sentence.length)
        if merits.any():
            features = tracker.features(state, after.counts)
            examples.append(Lists.one(features.rows, merits + LEAST_ORIGIN, features.shared))
    return Lists.join(examples)


def word_choices(model: CompletionModel, units: Sequence[Unit], position: Network) -> Lists:
    """Which shortlisted word was typed."""
    random = np.random.default_rng(0)
    examples = []
    for tracker, state, word in _steps(model, units):
        evidence = NextWordFeatures(tracker, state, position)
        for partial in sampled_beginnings(word.form, random):
            words, features = evidence.shortlist(partial, word.any_case)
            if len(words):
                right = mark_right(model.target, tracker.sentence.vocabulary, words, word, partial)
                examples.append(Lists.one(features.rows, right, features.shared))
    return Lists.join(examples)
