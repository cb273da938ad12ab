"""Translations ranked by co-occurrence: the three measures compared in van der Eijk (1993),
"Automating the acquisition of bilingual terminology"."""

from typing import NamedTuple

import numpy as np

from services.terminology.learning.extraction.candidates import Candidates
from shared.arrays import Array, merge, ranges


class Pairings(NamedTuple):
    """Pairs of terms."""

    sources: Array
    targets: Array
    counts: Array
    scores: Array
    source_examples: Array  # occurrences
    target_examples: Array

    def where(self, kept: Array) -> "Pairings":
        return Pairings(*(column[kept] for column in self))


def local_to_global(
    source: Candidates, target: Candidates, position: bool, threshold: float
) -> Pairings:
    """How much more of the text a target term makes up in the units of a source term than in the
    whole memory."""
    found = _co_occurrences(source, target, position)
    local_size = np.bincount(found.sources, found.counts)[found.sources]
    ratio = (found.scores / local_size) / (target.counts[found.targets] / len(target.terms))
    often = found.scores / source.counts[found.sources] >= threshold
    return found._replace(scores=ratio).where((ratio > 1) & often)


def mutual_information(
    source: Candidates, target: Candidates, position: bool, filtered: bool
) -> Pairings:
    """The filter, after Gaussier and others, gives a target term only to the source terms that it
    tells most about."""
    found = _co_occurrences(source, target, position)
    expected = source.counts[found.sources] * target.counts[found.targets] / len(source.side.texts)
    found = found._replace(scores=np.log2(found.scores / expected))
    if not filtered:
        return found
    most = np.full(len(target), -np.inf)
    np.maximum.at(most, found.targets, found.scores)
    return found.where(found.scores >= most[found.targets])


def phi_squared(source: Candidates, target: Candidates, position: bool) -> Pairings:
    """Gale and Church's measure. Terms that avoid each other would score highly too, and are left
    out."""
    found = _co_occurrences(source, target, position)
    with_source, with_target = source.counts[found.sources], target.counts[found.targets]
    a = np.minimum(found.scores, np.minimum(with_source, with_target))
    b, c = with_source - a, with_target - a
    d = np.maximum(len(source.side.texts) - a - b - c, 1)
    scores = (a * d - b * c) ** 2 / ((a + b) * (a + c) * (b + d) * (c + d))
    return found._replace(scores=scores).where(a * d > b * c)


def _co_occurrences(source: Candidates, target: Candidates, position: bool) -> Pairings:
    """Each target occurrence counts once for each source term of its unit. `scores` are the counts
    by position."""
    firsts = np.searchsorted(target.units, source.units)
    partners = np.searchsorted(target.units, source.units, "right") - firsts
    sources, targets = np.repeat(np.arange(len(firsts)), partners), ranges(firsts, partners)
    weights = (
        1 - np.abs(_places(source)[sources] - _places(target)[targets])
        if position
        else np.ones(len(sources))
    )
    nearest = merge(source.terms[sources] * len(target.terms) + targets, weights)[2]
    return tally(
        source, target, sources[nearest], targets[nearest], weights[nearest], np.ones(len(nearest))
    )


def tally(
    source: Candidates,
    target: Candidates,
    ones: Array,
    others: Array,
    weights: Array,
    counts: Array,
) -> Pairings:
    """Sum pairs of occurrences by their terms. The heaviest is the example."""
    keys = source.terms[ones] * len(target) + target.terms[others]
    _, scores, heaviest = merge(keys, weights)
    ones, others = ones[heaviest], others[heaviest]
    return Pairings(
        source.terms[ones], target.terms[others], merge(keys, counts)[1], scores, ones, others
    )


def _places(side: Candidates) -> Array:
    """The middle of each occurrence, as a share of its unit's length."""
    middles = (side.phrases.starts + side.phrases.ends) / 2
    return np.asarray(
        (middles - side.side.offsets[side.units]) / side.side.forms.lengths[side.units]
    )
