"""The likeliest ways to cover a query with single words and with ready translations of its parts.

This only makes a shortlist. Its scores reach the last ranker as one feature among many.
"""

import math
from typing import NamedTuple

import numpy as np

from services.ranking.filters import allowed_cells, allowed_combinations, allowed_words
from services.ranking.pairs import pair_features
from services.ranking.reasons import Reasons
from shared.arrays import BoolArray, FloatArray, IntArray, best
from shared.contracts.phrases import Choices, Option, WordChoice
from shared.contracts.query import PhraseEquivalent
from shared.contracts.ranking import Rank
from shared.learning.network import Network, log_probabilities
from shared.pack.vocabulary import Vocabulary

# Words kept for each query word, by the query's length. More reaches rarer translations, at a cost
# that grows with the square.
CLASS_SIZES = {1: 400, 2: 100}
LONG_QUERY_CLASS_SIZE = 40
# Choices that are always put into words: word for word, and with a ready translation of a part.
# More lets the ranker reach further down, and costs time in proportion.
WORD_FOR_WORD = 40
WITH_READY_PARTS = 14
# Choices beyond the request's limit, since some turn out to be the same phrase.
SPARE = 10
# Partial choices that are carried on to the next word.
BEAM = 150
# What two words lose, in nats, if the pair network did not even shortlist them.
OFF_SHORTLIST = -3.0
# A rough chance that a ready translation with its whole share is taken, to shortlist it by.
READY_PRIOR = {"dictionary": 0.5, "example": 0.2, "memory": 0.8}
_NO_WORD = -1
_IMPOSSIBLE = -1e4


class _Paths(NamedTuple):
    """Choices for the first few query words, a row each."""

    # For each word, its place in its class; or -2 less the number of the equivalent that covers it.
    taken: IntArray
    scores: FloatArray
    compatibility: FloatArray

    def keep(self, rows: IntArray | BoolArray) -> "_Paths":
        return _Paths(self.taken[rows], self.scores[rows], self.compatibility[rows])


def class_size(words: int) -> int:
    return CLASS_SIZES.get(words, LONG_QUERY_CLASS_SIZE)


def choose_words(
    request: Rank, network: Network, source: Vocabulary, target: Vocabulary
) -> Choices:
    size = len(request.words)
    offered = [ready for ready in request.equivalents if _is_offered(request, ready)]
    parts = [ready for ready in offered if len(ready.words) < size]
    wanted = max(WORD_FOR_WORD, request.limit + SPARE)
    paths = _search(request, _compatibilities(request, network, target), parts, max(BEAM, wanted))
    paths = paths.keep(_passing(request, paths, target))
    has_part = paths.taken.min(1) < 0
    plain = (~has_part).nonzero()[0][:wanted].tolist()
    usual = sorted([*plain[:WORD_FOR_WORD], *has_part.nonzero()[0][:WITH_READY_PARTS].tolist()])

    options = _Options(Reasons(request, source, target), parts, target)
    choices = [options.choice(paths, row, spare=False) for row in usual]
    choices += [options.whole(ready) for ready in offered if len(ready.words) == size]
    choices += [options.choice(paths, row, spare=True) for row in plain[WORD_FOR_WORD:]]
    return Choices(options.listed, choices)


def _is_offered(request: Rank, ready: PhraseEquivalent) -> bool:
    filters = request.filters
    if filters.semantic or filters.tags_on or filters.required:
        return False  # these test single words, and a ready translation is none
    return ready.origin == "dictionary" or not filters.dictionary_word


def _compatibilities(request: Rank, network: Network, target: Vocabulary) -> list[FloatArray]:
    """For each pair of classes, what the pair network adds to two words' own scores.

    A last row and column, of zeros, are for a word that a ready translation covers.
    """
    classes = request.chosen.classes
    is_whole = len(classes) == 2
    tables = []
    for number, (left, right) in enumerate(request.chosen.pairs):
        allowed = allowed_cells(request, number, whole=is_whole)
        cells = pair_features(request, number, allowed, target)
        apart = classes[left].scores.take(cells.rows) + classes[right].scores.take(cells.columns)
        table = np.zeros((allowed.shape[0] + 1, allowed.shape[1] + 1), np.float32)
        table[:-1, :-1] = _IMPOSSIBLE if is_whole else np.where(allowed, OFF_SHORTLIST, _IMPOSSIBLE)
        table[cells.rows, cells.columns] = log_probabilities(cells.logits(network)) - apart
        tables.append(table)
    return tables


def _search(
    request: Rank, compatibilities: list[FloatArray], parts: list[PhraseEquivalent], beam: int
) -> _Paths:
    """From left to right. The best come first."""
    nothing = np.zeros(1, np.float32)
    ending_at = [_Paths(np.zeros((1, 0), np.intp), nothing, nothing)]
    for word in range(len(request.words)):
        is_last = word == len(request.words) - 1
        # At the end, filters and ready parts must still leave enough that is word for word.
        width = 3 * beam if is_last else beam
        longer = [_add_word(request, compatibilities, ending_at[word], word, width)]
        for number, ready in enumerate(parts):
            if ready.words[-1] == word:
                longer.append(_add_ready(ending_at[ready.words[0]], ready, number))
        joined = _Paths(*map(np.concatenate, zip(*longer, strict=True)))
        ending_at.append(joined.keep(best(joined.scores, width)))
    return ending_at[-1]


def _add_word(
    request: Rank, compatibilities: list[FloatArray], paths: _Paths, word: int, width: int
) -> _Paths:
    own = request.chosen.classes[word]
    added = np.zeros((len(paths.scores), len(own.ids)), np.float32)
    for table, (left, right) in zip(compatibilities, request.chosen.pairs, strict=True):
        if right == word:
            added += table[np.maximum(paths.taken[:, left], _NO_WORD), :-1]
    own_scores = np.where(allowed_words(request, word), own.scores, _IMPOSSIBLE)
    scores = (paths.scores[:, None] + own_scores + added).ravel()
    cells = best(scores, width)
    cells = cells[scores.take(cells) > _IMPOSSIBLE / 2]
    rows, places = np.divmod(cells, max(len(own.ids), 1))
    return _Paths(
        taken=np.column_stack([paths.taken[rows], places]),
        scores=scores.take(cells),
        compatibility=paths.compatibility.take(rows) + added.take(cells),
    )


def _add_ready(paths: _Paths, ready: PhraseEquivalent, number: int) -> _Paths:
    paths = paths.keep(np.arange(min(len(paths.scores), WITH_READY_PARTS)))
    covering = np.full((len(paths.scores), len(ready.words)), -2 - number)
    prior = math.log(READY_PRIOR[ready.origin] * ready.share)
    return _Paths(np.hstack([paths.taken, covering]), paths.scores + prior, paths.compatibility)


def _passing(request: Rank, paths: _Paths, target: Vocabulary) -> BoolArray:
    """The choices that pass the filters, and repeat words only as often as the query does."""
    classes = request.chosen.classes
    is_plain = paths.taken.min(1) >= 0
    places = paths.taken[is_plain].T
    ids = np.sort(
        [own.ids.take(column) for own, column in zip(classes, places, strict=True)], axis=0
    )
    repeats = len(classes) - len({tuple(word.lemmas[:1]) for word in request.words})
    passing = allowed_combinations(request, dict(enumerate(places)))
    passing &= (ids[1:] == ids[:-1]).sum(0) <= repeats
    passing &= target.counts.take(ids).min(0) >= request.filters.min_frequency
    flags: BoolArray = ~is_plain
    flags[is_plain] = passing
    return flags


class _Options:
    """Lists each option once, as choices come to use it."""

    def __init__(self, reasons: Reasons, parts: list[PhraseEquivalent], target: Vocabulary) -> None:
        self._target = target
        self.listed: list[Option] = []
        self._reasons = reasons
        self._parts = parts
        self._numbers: dict[tuple[int, int], int] = {}

    def choice(self, paths: _Paths, row: int, spare: bool) -> WordChoice:
        numbers = []
        word = 0
        taken = paths.taken[row].tolist()
        while word < len(taken):
            key = (word, taken[word])
            if key not in self._numbers:
                self._numbers[key] = len(self.listed)
                self.listed.append(self._option(*key))
            numbers.append(self._numbers[key])
            word = self.listed[numbers[-1]].end
        return WordChoice(numbers, paths.scores.item(row), paths.compatibility.item(row), spare)

    def whole(self, ready: PhraseEquivalent) -> WordChoice:
        self.listed.append(_ready_option(ready))
        return WordChoice([len(self.listed) - 1])

    def _option(self, word: int, taken: int) -> Option:
        if taken < 0:
            return _ready_option(self._parts[-2 - taken])
        explained = self._reasons.explain(word, taken)
        return Option(
            start=word,
            end=word + 1,
            lemma=explained.lemma,
            spelling=self._target.spellings[explained.lemma],
            negated=explained.needs_negation,
            direct=explained.direct,
            via=explained.via,
            tag=explained.tag,
        )


def _ready_option(ready: PhraseEquivalent) -> Option:
    direct = ready.origin == "dictionary"
    return Option(ready.words[0], ready.words[-1] + 1, ready=ready, direct=direct, via=ready.via)
