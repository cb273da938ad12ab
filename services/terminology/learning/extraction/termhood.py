"""How much a phrase looks like a term: frequent here, rare in general, whole, and translated
consistently."""

import numpy as np

from services.terminology.learning.extraction.candidates import TermCandidates
from services.terminology.learning.side import MOSTLY, PROPN
from shared.arrays import BoolArray, FloatArray, IntArray, ranges, starts_of
from shared.tagging import tagger

# Nats by which a word may outdo general text: the cap stops the tagger's gaps from deciding the
# order.
MOST_EXCESS = 5.0
# The keyness of a word that is no commoner here than elsewhere: 0 would rule its terms out.
LEAST_KEYNESS = 0.05
# The log probability of a word that the tagger's lexicon lacks.
UNSEEN_WORD = -14.0
# How much keyness and cohesion count, as exponents, beside the logarithm of frequency.
KEYNESS_POWER = 1.5
COHESION_POWER = 0.25
# A phrase's weight beside a single word's. Terminologists keep phrases more often.
PHRASE_BONUS = 1.5
# The weight of a name of a person or place, which a glossary seldom wants, and of a term that is
# left untranslated.
NAME_WEIGHT = 0.3
UNTRANSLATED_WEIGHT = 0.4
# A term is a name if more than this share of its words are. Without a tagger, a word is one if it
# has a capital this often. Lower marks down more names, and more terms named after someone.
NAME_SHARE = 0.6
NAME_CAPITALS = 0.9
# Taken off the times that a term lies inside another, so that being there once proves less.
NESTING_DISCOUNT = 0.5


def keyness(candidates: TermCandidates) -> FloatArray | None:
    """By term, from 0 to 1: how far its words are commoner here than in general text. None if that
    is unknown."""
    side = candidates.side
    model = tagger(side.rules.code)
    if model is None or model.commonness("") is None:
        return None
    general = np.array([max(model.commonness(form) or 0, UNSEEN_WORD) for form in side.folded])
    by_lemma = np.full(side.lemmas.size, UNSEEN_WORD)
    np.maximum.at(by_lemma, side.lemmas.ids, general[side.forms.ids])
    excess = np.log(side.lemmas.frequencies() / len(side)) - by_lemma
    by_token = np.clip(excess / MOST_EXCESS, LEAST_KEYNESS, 1)[side.lemmas.ids]
    highest = _reduce(candidates, np.maximum, by_token * side.is_content)
    return np.asarray((_mean(candidates, by_token) + highest) / 2)


def termhood(
    candidates: TermCandidates,
    term_keyness: FloatArray,
    consistency: FloatArray,
    untranslated: BoolArray,
) -> FloatArray:
    """The arguments are by term."""
    all_units = len(candidates.side.texts)
    units = np.bincount(np.unique(candidates.terms * all_units + candidates.units) // all_units)
    standing_alone = units * (1 - _nestedness(candidates))
    scores = np.log1p(standing_alone) * term_keyness**KEYNESS_POWER * _cohesion(candidates)
    scores *= np.sqrt(consistency)
    scores *= np.where(_is_name(candidates), NAME_WEIGHT, 1)
    scores *= np.where(untranslated, UNTRANSLATED_WEIGHT, 1)
    return np.asarray(scores)


def _cohesion(candidates: TermCandidates) -> FloatArray:
    """Words that mostly occur apart make a free combination ("new case"), however often they
    meet."""
    side = candidates.side
    words = _reduce(candidates, np.add, side.is_content.astype(int))
    frequencies = np.where(side.is_content, side.lemmas.frequencies()[side.lemmas.ids], len(side))
    rarest = _reduce(candidates, np.minimum, frequencies)
    together = np.minimum(2 * candidates.counts / rarest, 1)
    return np.where(words > 1, PHRASE_BONUS * together**COHESION_POWER, 1)


def _nestedness(candidates: TermCandidates) -> FloatArray:
    """By term: how much of it lies inside one longer term, as in Frantzi's C-value, or behind
    dropped adjectives."""
    phrases = candidates.phrases
    inside = np.zeros(len(candidates))
    for same_edge, length in ((phrases.starts, phrases.ends), (phrases.ends, -phrases.starts)):
        order = np.lexsort((length, same_edge))
        nested = same_edge[order[:-1]] == same_edge[order[1:]]
        shorter = candidates.terms[order[:-1][nested]]
        longer = candidates.terms[order[1:][nested]]
        pairs, counts = np.unique(shorter * len(candidates) + longer, return_counts=True)
        np.maximum.at(inside, pairs // max(len(candidates), 1), counts - NESTING_DISCOUNT)
    return np.asarray(np.clip(inside / candidates.counts, 0, 1))


def _is_name(candidates: TermCandidates) -> BoolArray:
    side = candidates.side
    if side.tags is None:
        names = side.capital_shares > NAME_CAPITALS
    else:
        names = (
            np.bincount(side.lemmas.ids, side.tags == PROPN) / side.lemmas.frequencies() > MOSTLY
        )
    titled = side.by_form([form.istitle() for form in side.form_strings])
    return np.asarray(_mean(candidates, names[side.lemmas.ids] & titled) > NAME_SHARE)


def _reduce(candidates: TermCandidates, how: np.ufunc, values: FloatArray | IntArray) -> FloatArray:
    """Combine a value of each token over each term."""
    models = candidates.phrases.where(candidates.models)
    lengths = models.ends - models.starts
    return np.asarray(how.reduceat(values[ranges(models.starts, lengths)], starts_of(lengths)[:-1]))


def _mean(candidates: TermCandidates, values: FloatArray | BoolArray) -> FloatArray:
    """Over each term's content words."""
    content = candidates.side.is_content.astype(float)
    total = _reduce(candidates, np.add, values * content)
    return np.asarray(total / np.maximum(_reduce(candidates, np.add, content), 1))
