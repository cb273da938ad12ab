"""The lexical and semantic filters of Babych, Sharoff and Hartley, "ASSIST" (2007), section 2.3."""

from collections.abc import Mapping
from functools import reduce
from operator import and_, or_

import numpy as np

from services.ranking.features import WORD_FEATURES
from shared.arrays import BoolArray, IntArray
from shared.contracts.query import Channel
from shared.contracts.ranking import Rank, TranslationClass
from shared.contracts.semantics import OPPOSITE, SHARES_TAG, WANTED

# A word that a dictionary gives, or that is used with its negation, is no false opposite.
_NEVER_OPPOSITE = np.isin(list(Channel), (Channel.DIRECT, Channel.NEGATED_ANTONYM))
_BY_USE_ALONE = np.isin(list(Channel), (Channel.SIMILAR_TARGET, Channel.CROSS_LINGUAL))
_TAGGED_WORD = {"first": 0, "second": 1}


def allowed_words(request: Rank, number: int) -> BoolArray:
    """The words of one class that pass the filters which apply to each word alone."""
    own = request.chosen.classes[number]
    filters = request.filters
    allowed = np.ones(len(own.ids), bool)
    if request.compared is None:
        return allowed
    relations = request.compared.classes[number].relations
    if request.method == "learned":
        allowed &= (relations & OPPOSITE == 0) | _NEVER_OPPOSITE.take(own.channels)
        allowed &= ~_may_be_unlisted_opposites(own, relations)
    if filters.semantic:
        allowed &= relations & SHARES_TAG > 0
    if filters.tags_on == "both" or _TAGGED_WORD.get(filters.tags_on) == number:
        allowed &= relations & WANTED > 0
    return allowed


def _may_be_unlisted_opposites(own: TranslationClass, relations: IntArray) -> BoolArray:
    """Opposite verbs are used alike, "defuse" and "provoke", and no list has them all.

    The lists work through a verb's dictionary translations. Where it has some, a shared tag is
    assurance enough. Where it has none, use alone counts only if there is nothing else.
    """
    by_use: BoolArray = _BY_USE_ALONE.take(own.channels)
    doubtful: BoolArray = by_use & (own.features[:, WORD_FEATURES.index("source_verb")] > 0)
    if (own.channels == Channel.DIRECT).any():
        doubtful &= relations & SHARES_TAG == 0
    elif by_use.all():
        doubtful[:] = False
    return doubtful


def allowed_combinations(request: Rank, chosen: Mapping[int, IntArray]) -> BoolArray:
    """Which combinations pass. `chosen` has places in each class, which broadcast together."""
    passing = [allowed_words(request, number).take(places) for number, places in chosen.items()]
    for flags in _requirements(request):
        passing.append(reduce(or_, [flags[number][places] for number, places in chosen.items()]))
    allowed: BoolArray = reduce(and_, passing)
    return allowed


def _requirements(request: Rank) -> list[list[BoolArray]]:
    """For each filter that one word of a combination may meet: which words of each class do."""
    classes = request.chosen.classes
    filters = request.filters
    requirements = []
    if filters.required:
        requirements.append([np.isin(own.ids, filters.required) for own in classes])
    if filters.dictionary_word:
        requirements.append([own.channels == Channel.DIRECT for own in classes])
    if filters.tags_on == "either" and request.compared:
        requirements.append([own.relations & WANTED > 0 for own in request.compared.classes])
    return requirements


def allowed_cells(request: Rank, number: int, whole: bool = True) -> BoolArray:
    """The cells of a co-occurrence matrix that pass.

    Unless its two words are the `whole` query, another word may yet meet a requirement.
    """
    first, second = request.chosen.pairs[number]
    firsts = request.chosen.classes[first].ids
    seconds = request.chosen.classes[second].ids
    if whole:
        places = {first: np.arange(len(firsts))[:, None], second: np.arange(len(seconds))}
        allowed = allowed_combinations(request, places)
    else:
        allowed = allowed_words(request, first)[:, None] & allowed_words(request, second)
    if request.filters.min_frequency:
        allowed &= request.counts.matrices[number].counts >= request.filters.min_frequency
    if request.words[first].lemmas[:1] != request.words[second].lemmas[:1]:
        allowed &= firsts[:, None] != seconds
    return allowed
