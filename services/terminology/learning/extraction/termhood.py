"""How much a phrase looks like a term: frequent here, rare in general, whole, and translated
consistently."""

import numpy as np

from services.terminology.learning.extraction.candidates import Candidates
from services.terminology.learning.side import PROPN
from shared.arrays import Array, ranges, starts_of
from shared.tagging import tagger

# Nats by which a word may outdo general text: the cap stops the tagger's gaps from deciding the
# order.
MOST_PECULIAR = 5.0
# The log probability of a word that the tagger's lexicon lacks.
UNSEEN_WORD = -14.0
# A phrase's weight beside a single word's. Terminologists keep phrases more often.
PHRASE_BONUS = 1.5
# The weight of a name of a person or place, which a glossary seldom wants, and of a term that is
# left untranslated.
NAME_WEIGHT = 0.3
UNTRANSLATED_WEIGHT = 0.4


def peculiarity(candidates: Candidates) -> Array | None:
    """By term, from 0 to 1: how far its words are commoner here than in general text. None if that
    is unknown."""
    side = candidates.side
    model = tagger(side.code)
    if model is None or model.commonness("") is None:
        return None
    general = np.array([max(model.commonness(form) or 0, UNSEEN_WORD) for form in side.folded])
    by_lemma = np.full(side.lemmas.size, UNSEEN_WORD)
    np.maximum.at(by_lemma, side.lemmas.ids, general[side.forms.ids])
    excess = np.log(side.lemmas.frequencies() / len(side)) - by_lemma
    words = np.clip(excess / MOST_PECULIAR, 0.05, 1)[side.lemmas.ids]
    return np.asarray(
        (_mean(candidates, words) + _reduce(candidates, np.maximum, words * side.is_content)) / 2
    )


def termhood(
    candidates: Candidates, peculiar: Array, consistency: Array, untranslated: Array
) -> Array:
    """The arguments are by term."""
    side = candidates.side
    words = _reduce(candidates, np.add, side.is_content.astype(int))
    units = np.bincount(
        np.unique(candidates.terms * len(side.texts) + candidates.units) // len(side.texts)
    )
    standing = units * (1 - _dependence(candidates))
    rarest = _reduce(
        candidates,
        np.minimum,
        np.where(side.is_content, side.lemmas.frequencies()[side.lemmas.ids], len(side)),
    )
    # Words that mostly occur apart make a free combination ("new case"), however often they meet.
    cohesion = np.where(
        words > 1, PHRASE_BONUS * np.minimum(2 * candidates.counts / rarest, 1) ** 0.25, 1
    )
    weight = np.where(_is_name(candidates), NAME_WEIGHT, 1) * np.where(
        untranslated, UNTRANSLATED_WEIGHT, 1
    )
    return np.asarray(np.log1p(standing) * peculiar**1.5 * cohesion * np.sqrt(consistency) * weight)


def _dependence(candidates: Candidates) -> Array:
    """By term: how much of it lies inside one longer term, as in Frantzi's C-value, or behind
    dropped adjectives."""
    phrases, terms = candidates.phrases, candidates.terms
    inside = np.zeros(len(candidates))
    for shared, other in ((phrases.starts, phrases.ends), (phrases.ends, -phrases.starts)):
        order = np.lexsort((other, shared))
        nested = shared[order[:-1]] == shared[order[1:]]
        pairs, counts = np.unique(
            terms[order[:-1][nested]] * len(candidates) + terms[order[1:][nested]],
            return_counts=True,
        )
        np.maximum.at(inside, pairs // max(len(candidates), 1), counts - 0.5)
    return np.asarray(np.clip(inside / candidates.counts, 0, 1))


def _is_name(candidates: Candidates) -> Array:
    side = candidates.side
    if side.tags is None:
        named = side.capital_shares[side.lemmas.ids] > 0.9
    else:
        named = (np.bincount(side.lemmas.ids, side.tags == PROPN) / side.lemmas.frequencies())[
            side.lemmas.ids
        ] > 0.5
    titled = side.by_form([form.istitle() for form in side.form_strings])
    return np.asarray(_mean(candidates, named & titled) > 0.6)


def _reduce(candidates: Candidates, how: np.ufunc, values: Array) -> Array:
    """Combine a value of each token over each term."""
    starts, ends = (
        candidates.phrases.starts[candidates.models],
        candidates.phrases.ends[candidates.models],
    )
    return np.asarray(
        how.reduceat(values[ranges(starts, ends - starts)], starts_of(ends - starts)[:-1])
    )


def _mean(candidates: Candidates, values: Array) -> Array:
    content = candidates.side.is_content.astype(float)
    return np.asarray(
        _reduce(candidates, np.add, values * content)
        / np.maximum(_reduce(candidates, np.add, content), 1)
    )
