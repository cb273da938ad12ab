"""Find how the corpus usually words each of a batch of phrases.

Occurrences are grouped by pattern: the order of the words, and the lemmas between them. The best
pattern wins, with the preposition that regularly comes with it, in the commonest inflection that is
close to the dictionary form.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from services.concordance.index import PositionalIndex, Sample
from shared.arrays import BoolArray, FloatArray, IntArray, run_starts
from shared.pack import corpus as flag

# Words looked at in each occurrence: two before the phrase, the phrase, and what follows.
BEFORE = 2
WIDTH = 14
# What an occurrence counts for, multiplied for each word of its kind between the phrase's own.
# A preposition that answers to nothing in the query is unasked for.
PLAIN_LINK = 0.85
UNASKED_LINK = 0.4
OTHER_LINK = 0.3
STRAY_WORD = 0.12
# An unusual pattern must make up one in so many of the occurrences, and be seen this often.
RECURRING = 4
LEAST_RECURRING = 3
# An occurrence of the wrong polarity is a last resort.
WRONG_POLARITY = 0.02
# Each word in its dictionary form, and each needless capital, multiply an inflection's count by
# these.
CITED_BONUS = 3.0
CAPITAL_PENALTY = 0.2
# After a number, the inflection that the corpus has after numbers wins.
COUNTED_BONUS = 100
# A preposition belongs to the phrase when it comes with this share of at least this many
# occurrences.
REGULAR_SHARE = 0.6
REGULAR_COUNT = 4

_STEPS = np.arange(WIDTH, dtype=np.int8)[:, None]
_MIX = np.random.default_rng(0).integers(1, 1 << 31, (WIDTH, 1), np.int32) | 1
_POWERS = {
    base: base ** np.arange(WIDTH + 1, dtype=np.float32)
    for base in (PLAIN_LINK, UNASKED_LINK, OTHER_LINK, STRAY_WORD, CITED_BONUS, CAPITAL_PENALTY)
}


@dataclass(frozen=True)
class WordingOptions:
    """What the query says about all its phrases."""

    joined: bool = False  # by a conjunction
    linked: bool = False  # by a preposition or a case
    counted: bool = False  # a number will stand before them
    opened: bool = False  # anything will, so they need no preposition there
    infinitive_marker: int = -1  # looks like a preposition, and is no part of a phrase
    # "of" follows so many nouns that it is worth showing only after a single word.
    genitive_link: int = -1
    modal_negators: tuple[int, ...] = ()


@dataclass(frozen=True)
class CorpusWordings:
    """How the corpus words a batch of phrases."""

    chosen: IntArray  # for each phrase, the occurrence to quote, or -1 if none reads as a phrase
    # For each occurrence:
    # The positions of the phrase's first and last word, with what regularly comes with it.
    first: IntArray
    last: IntArray
    # To the chosen one: 0 with punctuation or the wrong polarity, 1 otherwise, 2 in pattern, 3 in
    # full.
    likeness: IntArray
    negated: BoolArray
    context_key: IntArray  # the same number for occurrences with the same neighbours


class _Readability(NamedTuple):
    """For each occurrence: how well it reads as the phrase, and what it has inside."""

    weights: FloatArray
    negated: BoolArray
    unusual: BoolArray


class _CommonestKey(NamedTuple):
    having: BoolArray  # the occurrences that have their phrase's weightiest key
    firsts: IntArray  # the first of them in each phrase, or -1


class _EdgePreposition(NamedTuple):
    usual: BoolArray  # the usual occurrences, narrowed to those that have it
    extended: BoolArray  # those whose phrase takes it in


class _Windows:
    """The words around each occurrence, a column each: numpy is slow along short rows. The phrase
    spans the rows from `start` to `end`."""

    def __init__(self, index: PositionalIndex, sample: Sample) -> None:
        corpus = index.corpus
        self.count = len(sample.phrase)
        self.numbers = np.arange(self.count)
        positions = sample.positions.T.copy()
        self.origin = np.minimum.reduce(positions) - BEFORE
        self.places = np.minimum(positions - self.origin, WIDTH - 3)  # of the phrase's own words
        last = np.maximum.reduce(self.places)
        # Room for a particle, a preposition and a neighbour.
        self.steps = _STEPS[: last.max(initial=BEFORE) + 4]
        window = self.origin + self.steps.astype(np.intp)
        self.forms = corpus.forms.take(window)
        self.marks = corpus.places.take(window) >= flag.PUNCTUATED
        forms = self.forms.astype(np.intp)
        self.lemmas = corpus.form_lemmas.take(forms)
        self.traits = corpus.form_traits.take(forms)
        self.flags = corpus.flags.take(self.lemmas)
        self.own = np.zeros(window.shape, bool)
        self.own.put(self.cells(self.places), True)
        phrasal = self.own & (self.traits & flag.PHRASAL > 0)
        self.own[1:] |= phrasal[:-1]
        self.start: IntArray = np.full(self.count, BEFORE)
        self.end = last + phrasal.take(self.cells(last))

    def inside(self) -> BoolArray:
        from_start: BoolArray = self.steps >= self.start.astype(np.int8)
        to_end: BoolArray = self.steps <= self.end.astype(np.int8)
        return from_start & to_end

    def cells(self, rows: IntArray) -> IntArray:
        """A row for each occurrence, as indices for any table's `take`."""
        cells: IntArray = rows * self.count + self.numbers
        return cells


def find_wordings(
    index: PositionalIndex, sample: Sample, negated: IntArray, options: WordingOptions
) -> CorpusWordings:
    """`negated` is the word of each phrase that wants a negation, or -1."""
    phrase = sample.phrase
    count = len(sample.totals)
    windows = _Windows(index, sample)
    negated = negated.take(phrase)
    wanted = negated >= 0
    before = (windows.flags[BEFORE - 1] & flag.NEGATOR > 0) & ~windows.marks[BEFORE]
    windows.start -= before & wanted
    inside = windows.inside()
    weights, negative, unusual = _weigh(windows, inside, negated, options)

    pattern = _commonest(phrase, _hashed(windows.lemmas, inside), weights, count).having
    # Other words than prepositions and articles are part of a phrase only if they recur, as in
    # "poor state of repair".
    least = np.maximum(LEAST_RECURRING, np.bincount(phrase, minlength=count) / RECURRING)
    recurring = np.bincount(phrase, pattern, count) >= least
    pattern &= (recurring | (np.bincount(phrase, pattern & ~unusual, count) > 0)).take(phrase)
    usual = _extend(windows, phrase, pattern, ~wanted, options, count)

    inside = windows.inside()
    citation = _power(CITED_BONUS, windows.own & (windows.traits & flag.CITED > 0))
    merit = _power(CAPITAL_PENALTY, inside & (windows.traits & flag.CAPITALISED > 0))
    if options.counted:
        merit *= np.where(windows.flags[BEFORE - 1] & flag.NUMBER, COUNTED_BONUS, 1) / citation
    else:
        merit *= citation
    exact, chosen = _commonest(phrase, _hashed(windows.forms, inside), merit * usual, count)

    likeness = ((weights > 0) & ((negative | before) == wanted)) * (1 + pattern + exact)
    left = windows.lemmas.take(windows.cells(np.maximum(windows.start - 1, 0)))
    right = windows.lemmas.take(windows.cells(np.minimum(windows.end + 1, WIDTH - 1)))
    return CorpusWordings(
        chosen=chosen,
        first=windows.origin + windows.start,
        last=windows.origin + windows.end,
        likeness=likeness,
        negated=negative,
        context_key=left.astype(np.int64) << 32 | right,
    )


def _count(marked: BoolArray) -> IntArray:
    counts: IntArray = np.add.reduce(marked.view(np.uint8), dtype=np.uint8)
    return counts


def _power(base: float, marked: BoolArray) -> FloatArray:
    """The base once for each marked word of an occurrence."""
    return _POWERS[base].take(_count(marked))


def _hashed(ids: IntArray, inside: BoolArray) -> IntArray:
    sums: IntArray = np.add.reduce(ids * inside * _MIX[: len(ids)], dtype=np.int32)
    return sums.view(np.uint32)


def _weigh(
    windows: _Windows, inside: BoolArray, negated: IntArray, options: WordingOptions
) -> _Readability:
    wanted = negated >= 0
    between = inside & ~windows.own
    flags = windows.flags * between
    kinds = np.bitwise_or.reduce(flags)
    negative = kinds & flag.NEGATOR > 0
    coordinated = kinds & flag.CONJUNCTION > 0
    article = kinds & flag.ARTICLE > 0
    broken = np.logical_or.reduce(windows.marks[1:] & inside[1:] & inside[:-1])
    broken |= negative & ~wanted
    broken |= coordinated != options.joined
    if np.count_nonzero(wanted):
        # The negation must be plain, and that of the right word: "no plans to endorse" is not "not
        # endorse the plan".
        place = windows.places[negated, windows.numbers]
        broken |= (
            wanted
            & (place > BEFORE)
            & (windows.flags.take(windows.cells(place - 1)) & flag.NEGATOR == 0)
        )
        broken |= (np.isin(windows.lemmas, options.modal_negators) & between).any(0)

    strays = flags & (flag.CONTENT | flag.NUMBER) > 0
    others = between & (flags == 0)
    weights = _power(STRAY_WORD, strays) * _power(OTHER_LINK, others)
    weights *= _power(PLAIN_LINK if options.linked else UNASKED_LINK, flags & flag.PREPOSITION > 0)
    weights *= (
        np.where(article, PLAIN_LINK, 1) * ~broken * np.where(negative == wanted, 1, WRONG_POLARITY)
    )
    # An article inside, and a content word straight after: the phrase is likely cut off, as in
    # "world a durable".
    following = windows.cells(windows.end + 1)
    runs_on = (windows.flags.take(following) & flag.CONTENT > 0) & ~windows.marks.take(following)
    unusual = np.logical_or.reduce(strays | others) | (runs_on & article)
    return _Readability(weights, negative, unusual)


def _extend(
    windows: _Windows,
    phrase: IntArray,
    usual: BoolArray,
    open_left: BoolArray,
    options: WordingOptions,
    count: int,
) -> BoolArray:
    """Take in each edge's regular preposition. Returns the usual occurrences that have it."""
    opening = np.maximum(windows.start - 1 - (windows.flags[BEFORE - 1] & flag.ARTICLE > 0), 0)
    cells = windows.cells(opening)
    open_left &= ~(
        windows.marks.take(windows.cells(windows.start)) | windows.marks.take(cells + windows.count)
    )
    open_left &= (windows.lemmas[BEFORE - 1] != options.infinitive_marker) & (not options.opened)
    usual, extended = _regular(
        phrase, usual, windows.lemmas.take(cells), windows.flags.take(cells), open_left, count
    )
    windows.start = np.where(extended, opening, windows.start)

    cells = windows.cells(windows.end + 1)
    lemmas = windows.lemmas.take(cells)
    open_right = ~windows.marks.take(cells)
    if len(windows.places) > 1:
        open_right &= lemmas != options.genitive_link
    usual, extended = _regular(phrase, usual, lemmas, windows.flags.take(cells), open_right, count)
    windows.end += extended
    return usual


def _commonest(
    phrase: IntArray, keys: IntArray, weights: FloatArray | BoolArray, count: int
) -> _CommonestKey:
    """An occurrence with no weight takes no part; of equal weights, the earlier wins."""
    rows: IntArray = weights.nonzero()[0]
    bits = len(phrase).bit_length()
    ordered = (phrase.take(rows) << 32 | keys.take(rows)) << bits | rows
    ordered.sort()
    rows = ordered & ((1 << bits) - 1)
    starts = run_starts(ordered >> bits)
    totals = np.add.reduceat(weights.take(rows).astype(float), starts)
    firsts = rows.take(starts)
    owners = phrase.take(firsts)
    heaviest = np.zeros(count)
    winners = np.full(count, len(phrase))
    np.maximum.at(heaviest, owners, totals)
    np.minimum.at(winners, owners, np.where(totals == heaviest.take(owners), firsts, len(phrase)))
    winners[winners == len(phrase)] = -1
    return _CommonestKey((keys == keys.take(winners.take(phrase))) & (weights > 0), winners)


def _regular(
    phrase: IntArray,
    usual: BoolArray,
    lemmas: IntArray,
    flags: IntArray,
    joined: BoolArray,
    count: int,
) -> _EdgePreposition:
    """The one preposition that regularly stands at this edge, if there is one."""
    having = usual & joined & (flags == flag.PREPOSITION)
    least = np.maximum(REGULAR_COUNT, REGULAR_SHARE * np.bincount(phrase, usual, count))
    having &= (np.bincount(phrase, having, count) >= least).take(phrase)
    if not np.count_nonzero(having):
        return _EdgePreposition(usual, having)
    having = _commonest(phrase, lemmas, having, count).having
    regular = (np.bincount(phrase, having, count) >= least).take(phrase)
    return _EdgePreposition(usual & (having | ~regular), having & regular)
