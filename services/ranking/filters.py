"""The lexical and semantic filters of Babych, Sharoff and Hartley, "ASSIST" (2007), section 2.3."""

from functools import reduce
from operator import and_

import numpy as np

from shared.arrays import Array
from shared.contracts.query import Channel
from shared.contracts.ranking import Rank
from shared.contracts.semantics import OPPOSITE, SHARES_TAG, WANTED

# A word that a dictionary gives, or that is used with its negation, is no false opposite.
_VOUCHED_FOR = np.isin(list(Channel), (Channel.DIRECT, Channel.NEGATED_ANTONYM))


def allowed_words(request: Rank, number: int) -> Array:
    """The words of one class that pass the filters which apply to each word alone."""
    own, filters = request.chosen.classes[number], request.filters
    allowed = np.ones(len(own.ids), bool)
    if request.compared is None:
        return allowed
    relations = request.compared.relations[number]
    if request.method == "learned":
        allowed &= (relations & OPPOSITE == 0) | _VOUCHED_FOR.take(own.channels)
    if filters.semantic:
        allowed &= relations & SHARES_TAG > 0
    if (
        filters.tags_on == "both"
        or filters.tags_on == ("first", "second", "")[min(number, 2)] != ""
    ):
        allowed &= relations & WANTED > 0
    return allowed


def allowed_combinations(request: Rank, chosen: dict[int, Array]) -> Array:
    """Which combinations pass. `chosen` gives, for each class, indices into it; they broadcast
    against each other."""
    classes, filters = request.chosen.classes, request.filters
    allowed: Array = reduce(
        and_, [allowed_words(request, number).take(places) for number, places in chosen.items()]
    )
    needs = []  # flags for every class, of which a combination needs one
    if filters.required:
        needs.append([np.isin(each.ids, filters.required) for each in classes])
    if filters.dictionary_word:
        needs.append([each.channels == Channel.DIRECT for each in classes])
    if filters.tags_on == "either" and request.compared:
        needs.append([relations & WANTED > 0 for relations in request.compared.relations])
    for flags in needs:
        allowed &= sum(flags[number][places] for number, places in chosen.items()) > 0
    return allowed


def allowed_cells(request: Rank, number: int, whole: bool = True) -> Array:
    """The cells of a crossing that pass. Unless it is the `whole` query, another word may yet meet
    a requirement."""
    first, second = request.chosen.pairs[number]
    ids = request.chosen.classes[first].ids, request.chosen.classes[second].ids
    if whole:
        allowed = allowed_combinations(
            request, {first: np.arange(len(ids[0]))[:, None], second: np.arange(len(ids[1]))}
        )
    else:
        allowed = allowed_words(request, first)[:, None] & allowed_words(request, second)
    if request.filters.min_frequency:
        allowed &= request.verified.crossings[number].counts >= request.filters.min_frequency
    if request.words[first].lemmas[:1] != request.words[second].lemmas[:1]:
        allowed &= ids[0][:, None] != ids[1]
    return allowed
