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
# A preposition that answers to nothing in the query is unasked for.
PLAIN_LINK, UNASKED_LINK, OTHER_LINK, STRAY_WORD = 0.85, 0.4, 0.3, 0.12
# An unusual pattern must make up one in so many of the occurrences, and be seen this often.
RECURRING, LEAST_RECURRING = 4, 3
# An occurrence of the wrong polarity is a last resort.
WRONG_POLARITY = 0.02
# Each word in its dictionary form, and each needless capital, multiply an inflection's count by these.
CITED_BONUS, CAPITAL_PENALTY = 3.0, 0.2
# After a number, the inflection that the corpus has after numbers wins.
COUNTED_BONUS = 100
# A preposition belongs to the phrase when it comes with this share of at least this many occurrences.
REGULAR_SHARE, REGULAR_COUNT = 0.6, 4

_COLUMNS = np.arange(WIDTH)
_ONES = np.ones(WIDTH, np.float32)
_SPANS = ((_COLUMNS[:, None, None] <= _COLUMNS) & (_COLUMNS[:, None] >= _COLUMNS)).reshape(
    -1, WIDTH
)  # by start and end
_MIX = np.random.default_rng(0).integers(1, 1 << 62, WIDTH) | 1


@dataclass(frozen=True)
class Setting:
    """What the query says about all its phrases."""

    joined: bool = False  # by a conjunction
    linked: bool = False  # by a preposition or a case
    counted: bool = False  # a number will stand before them
    opened: bool = False  # anything will, so they need no preposition there
    infinitive_marker: int = -1  # looks like a preposition, and is no part of a phrase
    genitive_link: int = -1  # "of" follows so many nouns that it is worth showing only after a single word
    modal_negators: tuple[int, ...] = ()


@dataclass(frozen=True)
class Wordings:
    chosen: Array  # for each phrase, the occurrence to quote, or -1 if none reads as a phrase
    # For each occurrence:
    first: Array  # the positions of the phrase's first and last word, with what regularly comes with it
    last: Array
    likeness: Array  # to the chosen one: 0 with punctuation or the wrong polarity, 1 otherwise, 2 in pattern, 3 in full
    negated: Array
    company: Array  # the same number for occurrences with the same neighbours


class _Windows:
    """The words around each occurrence, a row each. `start` and `end` are the columns that the phrase spans."""

    def __init__(self, index: Index, sample: Sample) -> None:
        corpus, self.rows = index.corpus, np.arange(len(sample.phrase))
        self.origin = sample.positions.min(1) - BEFORE
        window = self.origin[:, None] + _COLUMNS
        self.forms, self.marks = corpus.forms.take(window), corpus.places.take(window) >= flag.PUNCTUATED
        self.lemmas, self.traits = corpus.form_lemmas.take(self.forms), corpus.form_traits.take(self.forms)
        self.flags = corpus.flags.take(self.lemmas)
        self.columns = np.minimum(sample.positions - self.origin[:, None], WIDTH - 3)
        self.own = np.zeros(window.shape, bool)
        self.own[self.rows[:, None], self.columns] = True
        self.own[:, 1:] |= self.own[:, :-1] & (self.traits[:, :-1] & flag.PHRASAL > 0)
        self.start, self.end = np.full(len(window), BEFORE), WIDTH - 1 - self.own[:, ::-1].argmax(1)

    def inside(self) -> Array:
        found: Array = _SPANS.take(self.start * WIDTH + self.end, 0)
        return found

    def at(self, table: Array, columns: Array) -> Array:
        return table.take(self.rows * WIDTH + columns)


def find_wordings(index: Index, sample: Sample, negated: Array, setting: Setting) -> Wordings:
    """`negated` is the word of each phrase that wants a negation, or -1."""
    phrase, count, windows = sample.phrase, len(sample.totals), _Windows(index, sample)
    wanted = negated[phrase] >= 0
    before = (windows.flags[:, BEFORE - 1] & flag.NEGATOR > 0) & ~windows.marks[:, BEFORE]
    windows.start -= before & wanted
    weights, negative, unusual = _weigh(windows, negated[phrase], setting)

    pattern, sizes = _commonest(phrase, (windows.lemmas * windows.inside()) @ _MIX, weights, count)
    # Other words than prepositions and articles are part of a phrase only if they recur, as in "poor state of repair".
    recurring = sizes >= np.maximum(LEAST_RECURRING, np.bincount(phrase, minlength=count) / RECURRING)
    pattern &= (recurring | (np.bincount(phrase[pattern & ~unusual], minlength=count) > 0))[phrase]
    usual = _extend(windows, phrase, pattern, ~wanted, setting, count)

    inside = windows.inside()
    cited = _count(windows.own & (windows.traits & flag.CITED > 0))
    merit = CAPITAL_PENALTY ** _count(inside & (windows.traits & flag.CAPITALISED > 0))
    if setting.counted:
        merit *= np.where(windows.flags[:, BEFORE - 1] & flag.NUMBER, COUNTED_BONUS, 1) / CITED_BONUS**cited
    else:
        merit *= CITED_BONUS**cited
    exact, _ = _commonest(phrase, (windows.forms * inside) @ _MIX, merit * usual, count)
    chosen = np.full(count, -1)
    chosen[phrase[exact][::-1]] = windows.rows[exact][::-1]

    likeness = ((weights > 0) & ((negative | before) == wanted)) * (1 + pattern + exact)
    left, right = np.maximum(windows.start - 1, 0), np.minimum(windows.end + 1, WIDTH - 1)
    company = windows.at(windows.lemmas, left).astype(np.int64) << 32 | windows.at(windows.lemmas, right)
    return Wordings(chosen, windows.origin + windows.start, windows.origin + windows.end, likeness, negative, company)


def _count(marked: Array) -> Array:
    counts: Array = marked.astype(np.float32) @ _ONES  # several times faster than a sum along so short an axis
    return counts


def _weigh(windows: _Windows, negated: Array, setting: Setting) -> tuple[Array, Array, Array]:
    """How well each occurrence reads as the phrase; whether it is negated; and whether it has unusual words inside."""
    inside, wanted = windows.inside(), negated >= 0
    between = inside & ~windows.own
    flags = windows.flags * between
    kinds = np.bitwise_or.reduce(flags, 1)
    negative, coordinated = kinds & flag.NEGATOR > 0, kinds & flag.CONJUNCTION > 0
    broken = (_count(windows.marks & inside) > windows.at(windows.marks, windows.start)) | (negative & ~wanted)
    broken |= coordinated != setting.joined
    if wanted.any():
        # The negation must be plain, and that of the right word: "no plans to endorse" is not "not endorse the plan".
        place = windows.columns[windows.rows, negated]
        broken |= wanted & (place > BEFORE) & (windows.at(windows.flags, place - 1) & flag.NEGATOR == 0)
        broken |= (np.isin(windows.lemmas, setting.modal_negators) & between).any(1)

    strays, prepositions = _count(flags & (flag.CONTENT | flag.NUMBER) > 0), _count(flags & flag.PREPOSITION > 0)
    others = _count(between & (flags == 0))
    weights = STRAY_WORD**strays * OTHER_LINK**others * (PLAIN_LINK if setting.linked else UNASKED_LINK) ** prepositions
    weights *= np.where(kinds & flag.ARTICLE, PLAIN_LINK, 1) * ~broken * np.where(negative == wanted, 1, WRONG_POLARITY)
    # An article inside, and a content word straight after: the phrase is likely cut off, as in "world a durable".
    following = windows.end + 1
    runs_on = (windows.at(windows.flags, following) & flag.CONTENT > 0) & ~windows.at(windows.marks, following)
    return weights, negative, (strays + others > 0) | (runs_on & (kinds & flag.ARTICLE > 0))


def _extend(windows: _Windows, phrase: Array, usual: Array, open_left: Array, setting: Setting, count: int) -> Array:
    """Take in the preposition that regularly stands at each edge. Returns the usual occurrences that have it."""
    start, following = windows.start, windows.end + 1
    opening = np.maximum(start - 1 - (windows.flags[:, BEFORE - 1] & flag.ARTICLE > 0), 0)
    open_left = open_left & ~windows.at(windows.marks, start) & ~windows.at(windows.marks, opening + 1)
    open_left &= (windows.lemmas[:, BEFORE - 1] != setting.infinitive_marker) & (not setting.opened)
    usual, extended = _regular(
        phrase, usual, windows.at(windows.lemmas, opening), windows.at(windows.flags, opening), open_left, count
    )
    windows.start = np.where(extended, opening, start)

    lemmas, open_right = windows.at(windows.lemmas, following), ~windows.at(windows.marks, following)
    open_right &= (lemmas != setting.genitive_link) | (windows.columns.shape[1] == 1)
    usual, extended = _regular(phrase, usual, lemmas, windows.at(windows.flags, following), open_right, count)
    windows.end = windows.end + extended
    return usual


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
