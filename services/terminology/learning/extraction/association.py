"""Translations ranked by co-occurrence: the three measures compared in van der Eijk (1993),
"Automating the acquisition of bilingual terminology"."""

from typing import NamedTuple

import numpy as np

from services.terminology.learning.extraction.candidates import TermCandidates
from shared.arrays import BoolArray, FloatArray, IntArray, merge, ranges


class TermPairs(NamedTuple):
    """Source terms and their possible translations, a pair in each place."""

    sources: IntArray
    targets: IntArray
    counts: FloatArray
    scores: FloatArray
    source_examples: IntArray  # occurrences
    target_examples: IntArray

    def where(self, kept: BoolArray | IntArray) -> "TermPairs":
        return TermPairs._make(column[kept] for column in self)


def local_to_global(
    source: TermCandidates, target: TermCandidates, position: bool, threshold: float
) -> TermPairs:
    """How much more of the text a target term makes up in the units of a source term than in the
    whole memory."""
    pairs = _co_occurrences(source, target, position)
    local_share = pairs.scores / np.bincount(pairs.sources, pairs.counts)[pairs.sources]
    global_share = target.counts[pairs.targets] / len(target.terms)
    ratio = local_share / global_share
    often = pairs.scores / source.counts[pairs.sources] >= threshold
    return pairs._replace(scores=ratio).where((ratio > 1) & often)


def mutual_information(
    source: TermCandidates, target: TermCandidates, position: bool, filtered: bool
) -> TermPairs:
    """The filter, after Gaussier and others, gives a target term only to the source terms that it
    tells most about."""
    pairs = _co_occurrences(source, target, position)
    expected = source.counts[pairs.sources] * target.counts[pairs.targets] / len(source.side.texts)
    pairs = pairs._replace(scores=np.log2(pairs.scores / expected))
    if not filtered:
        return pairs
    highest = np.full(len(target), -np.inf)
    np.maximum.at(highest, pairs.targets, pairs.scores)
    return pairs.where(pairs.scores >= highest[pairs.targets])


def phi_squared(source: TermCandidates, target: TermCandidates, position: bool) -> TermPairs:
    """Gale and Church's measure, on their table of a, b, c and d. Terms that avoid each other would
    score highly too, and are left out."""
    pairs = _co_occurrences(source, target, position)
    with_source = source.counts[pairs.sources]
    with_target = target.counts[pairs.targets]
    a = np.minimum(pairs.scores, np.minimum(with_source, with_target))
    b = with_source - a
    c = with_target - a
    d = np.maximum(len(source.side.texts) - a - b - c, 1)
    scores = (a * d - b * c) ** 2 / ((a + b) * (a + c) * (b + d) * (c + d))
    return pairs._replace(scores=scores).where(a * d > b * c)


def sum_by_terms(target: TermCandidates, meetings: TermPairs) -> TermPairs:
    """Add up the rows of each pair of terms. The row with the highest score gives the examples."""
    keys = meetings.sources * len(target) + meetings.targets
    _, scores, heaviest = merge(keys, meetings.scores)
    _, counts, _ = merge(keys, meetings.counts)
    return meetings.where(heaviest)._replace(counts=counts, scores=scores)


def _co_occurrences(source: TermCandidates, target: TermCandidates, position: bool) -> TermPairs:
    """Each target occurrence counts once for each source term of its unit. `scores` are the counts
    by position."""
    firsts = np.searchsorted(target.units, source.units)
    partners = np.searchsorted(target.units, source.units, "right") - firsts
    sources = np.repeat(np.arange(len(firsts)), partners)
    targets = ranges(firsts, partners)
    weights = np.ones(len(sources))
    if position:
        weights -= np.abs(_places(source)[sources] - _places(target)[targets])
    _, _, nearest = merge(source.terms[sources] * len(target.terms) + targets, weights)
    meetings = TermPairs(
        sources=source.terms[sources[nearest]],
        targets=target.terms[targets[nearest]],
        counts=np.ones(len(nearest)),
        scores=weights[nearest],
        source_examples=sources[nearest],
        target_examples=targets[nearest],
    )
    return sum_by_terms(target, meetings)


def _places(candidates: TermCandidates) -> FloatArray:
    """The middle of each occurrence, as a share of its unit's length."""
    units = candidates.side.forms
    middles = (candidates.phrases.starts + candidates.phrases.ends) / 2
    return np.asarray((middles - units.offsets[candidates.units]) / units.lengths[candidates.units])
