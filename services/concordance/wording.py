"""Find how the corpus usually words each of a batch of phrases.

Occurrences are grouped by pattern: the order of the words, and the lemmas between them. The best pattern wins, with
the preposition that regularly comes with it, in the commonest inflection that is close to the dictionary form.
"""

from dataclasses import dataclass

import numpy as np

from services.concordance.index import Index, Sample
from shared.arrays import Array, run_starts
from shared.pack import corpus as flag

# Words looked at in each occurrence: two before the phrase, the phrase, and what follows.
BEFORE, WIDTH = 2, 14
# What an occurrence counts for, multiplied for each word of its kind between the phrase's own.
PLAIN_LINK, OTHER_LINK, STRAY_WORD = 0.8, 0.3, 0.12
# An occurrence of the wrong polarity is a last resort.
WRONG_POLARITY = 0.02
# Each word in its dictionary form, and each needless capital, multiply an inflection's count by these.
CITED_BONUS, CAPITAL_PENALTY = 3.0, 0.2
# After a number, the inflection that the corpus has after numbers wins.
COUNTED_BONUS = 100
# A preposition belongs to the phrase when it comes with this share of at least this many occurrences.
REGULAR_SHARE, REGULAR_COUNT = 0.6, 4

_COLUMNS = np.arange(WIDTH)
_MIX = np.random.default_rng(0).integers(1, 1 << 62, WIDTH) | 1


@dataclass(frozen=True)
class Setting:
    """What the query says about all its phrases."""

    joined: bool = False  # by a conjunction
    counted: bool = False  # a number will stand before them
    opened: bool = False  # anything will, so they need no preposition there
    infinitive_marker: int = -1  # looks like a preposition, and is no part of a phrase


@dataclass(frozen=True)
class Wordings:
    chosen: Array  # for each phrase, the occurrence to quote, or -1 if none reads as a phrase
    # For each occurrence:
    first: Array  # the positions of the phrase's first and last word, with what regularly comes with it
    last: Array
    likeness: Array  # to the chosen one: 0 with punctuation or the wrong polarity, 1 otherwise, 2 in pattern, 3 in full
    negated: Array
    company: Array  # the same number for occurrences with the same neighbours


def find_wordings(index: Index, sample: Sample, negated: Array, setting: Setting) -> Wordings:
    """`negated` is the word of each phrase that wants a negation, or -1."""
    corpus, phrase, rows = index.corpus, sample.phrase, np.arange(len(sample.phrase))
    origin = sample.positions.min(1) - BEFORE
    forms, marks = (
        corpus.forms[origin[:, None] + _COLUMNS],
        corpus.places[origin[:, None] + _COLUMNS] >= flag.PUNCTUATED,
    )
    lemmas, traits = corpus.form_lemmas[forms], corpus.form_traits[forms]
    flags = corpus.flags[lemmas]
    own = np.zeros(forms.shape, bool)
    own[rows[:, None], np.minimum(sample.positions - origin[:, None], WIDTH - 3)] = True
    own[:, 1:] |= own[:, :-1] & (traits[:, :-1] & flag.PHRASAL > 0)
    start, end = np.full(len(rows), BEFORE), WIDTH - 1 - own[:, ::-1].argmax(1)

    wanted, joined = negated[phrase] >= 0, setting.joined
    before = (flags[:, BEFORE - 1] & flag.NEGATOR > 0) & ~marks[:, BEFORE]
    start -= before & wanted
    inside = (start[:, None] <= _COLUMNS) & (end[:, None] >= _COLUMNS)
    between = inside & ~own
    negative = (between & (flags & flag.NEGATOR > 0)).any(1)
    # The negation must be that of the right word: "no plans to endorse" does not say "not endorse the plan".
    place = np.minimum(sample.positions[rows, negated[phrase]] - origin, WIDTH - 1)
    misplaced = wanted & (place > BEFORE) & (flags[rows, place - 1] & flag.NEGATOR == 0)
    broken = (marks & inside & (start[:, None] < _COLUMNS)).any(1) | (negative & ~wanted) | misplaced
    strays = (between & (flags & (flag.CONTENT | flag.NUMBER) > 0)).sum(1)
    plain = flag.PREPOSITION | flag.ARTICLE | flag.NEGATOR | (flag.CONJUNCTION if joined else 0)
    links = (between & (flags & plain > 0)).sum(1)
    weights = PLAIN_LINK**links * OTHER_LINK ** (between.sum(1) - links - strays) * STRAY_WORD**strays
    weights *= ~broken * np.where(negative == wanted, 1, WRONG_POLARITY)
    if joined:
        weights *= np.where((between & (flags & flag.CONJUNCTION > 0)).any(1), 1, STRAY_WORD)

    count = len(sample.totals)
    usual, sizes = _commonest(phrase, (lemmas * inside) @ _MIX, weights, count)
    # Other content words are part of a phrase only if they recur, as in "poor state of repair".
    usual &= (strays == 0) | (sizes[phrase] >= np.maximum(2, np.bincount(phrase, minlength=count)[phrase] / 3))
    pattern = usual.copy()

    opening = start - 1 - (flags[rows, start - 1] & flag.ARTICLE > 0)
    open_left = (opening >= 0) & ~marks[rows, start] & ~marks[rows, opening + 1] & ~wanted
    open_left &= (lemmas[:, BEFORE - 1] != setting.infinitive_marker) & (not setting.opened)
    usual, extended = _regular(phrase, usual, lemmas[rows, opening], flags[rows, opening], open_left, count)
    start = np.where(extended, opening, start)
    usual, extended = _regular(phrase, usual, lemmas[rows, end + 1], flags[rows, end + 1], ~marks[rows, end + 1], count)
    end = end + extended

    inside = (start[:, None] <= _COLUMNS) & (end[:, None] >= _COLUMNS)
    merit = CITED_BONUS ** (own & (traits & flag.CITED > 0)).sum(1) * CAPITAL_PENALTY ** (
        inside & (traits & flag.CAPITALISED > 0)
    ).sum(1)
    if setting.counted:
        merit *= np.where(flags[:, BEFORE - 1] & flag.NUMBER, COUNTED_BONUS, 1)
    exact, _ = _commonest(phrase, (forms * inside) @ _MIX, merit * usual, count)
    chosen = np.full(count, -1)
    chosen[phrase[exact][::-1]] = rows[exact][::-1]
    likeness = (~broken & ((negative | before) == wanted)) * (1 + pattern + exact)
    company = (
        lemmas[rows, np.maximum(start - 1, 0)].astype(np.int64) << 32 | lemmas[rows, np.minimum(end + 1, WIDTH - 1)]
    )
    return Wordings(chosen, origin + start, origin + end, likeness, negative, company)


def _commonest(phrase: Array, keys: Array, weights: Array, count: int) -> tuple[Array, Array]:
    """Which occurrences have their phrase's weightiest key, and how many each phrase has. No weight, no part."""
    rows = weights.nonzero()[0]
    winners, sizes = np.zeros(len(phrase), bool), np.zeros(count, int)
    if len(rows):
        groups, firsts, group = np.unique(phrase[rows] << 44 | keys[rows] >> 16 & (1 << 44) - 1, True, True)
        order = np.lexsort((firsts, -np.bincount(group, weights[rows]), groups >> 44))
        won = np.zeros(len(groups), bool)
        won[order[run_starts(groups[order] >> 44)]] = True
        winners[rows] = won[group]
        sizes = np.bincount(phrase[winners], minlength=count)
    return winners, sizes


def _regular(
    phrase: Array, usual: Array, lemmas: Array, flags: Array, joined: Array, count: int
) -> tuple[Array, Array]:
    """If one preposition regularly stands at this edge, narrow the usual occurrences to those with it."""
    having, sizes = _commonest(
        phrase, lemmas.astype(np.int64) << 16, usual & joined & (flags == flag.PREPOSITION), count
    )
    regular = (sizes >= np.maximum(REGULAR_COUNT, REGULAR_SHARE * np.bincount(phrase[usual], minlength=count)))[phrase]
    return usual & (having | ~regular), having & regular
