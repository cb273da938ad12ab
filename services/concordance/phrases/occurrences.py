"""Where the corpus has these very phrases: the same words in the same order, in any inflection."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.concordance.index import PositionalIndex
from shared.arrays import BoolArray, FloatArray, IntArray, run_lengths, run_starts, starts_of
from shared.contracts.syntax import WordClass, WordSlot
from shared.grammar.base import Grammar
from shared.grammar.phrases import SkeletonWord
from shared.pack.corpus import CONTENT, PUNCTUATED, REACH
from shared.pack.vocabulary import UNKNOWN

# A neighbour's share of a phrase's occurrences counts half at this many: few say little.
HALF_TRUSTED_COUNT = 3


@dataclass(frozen=True, slots=True)
class Pattern:
    """A phrase as it is sought."""

    lemmas: list[int]
    content: list[int]  # the places of its content words
    takes_article: list[bool]  # whether one may stand before each word

    @classmethod
    def of(cls, grammar: Grammar, slots: list[WordSlot], words: list[SkeletonWord]) -> "Pattern":
        """ "Summons the day" is not "summons day", but "play a role" is "play role"."""
        takes_article = [True]
        for before, word in pairwise(words):
            slot = slots[word.slot]
            is_modifier = before.is_content and slots[before.slot].word_class != WordClass.VERB
            by_article = grammar.article_genitive and slots[before.slot].head <= before.slot
            has_one = bool(slot.preceding) and word.is_content
            takes_article.append(not is_modifier or by_article or has_one)
        content = [place for place, word in enumerate(words) if word.is_content]
        return cls([word.lemma for word in words], content, takes_article)


@dataclass(frozen=True)
class PhraseOccurrences:
    """A sample of each phrase's occurrences, end to end."""

    counts: IntArray  # in the whole corpus; an estimate, past the sample's size
    starts: IntArray  # where each phrase's rows start, then where the last one's end
    phrase: IntArray  # of each row
    positions: IntArray  # a row an occurrence, a column for each word of the longest pattern
    last: IntArray  # the position of each row's last word

    def rows(self, phrase: int) -> slice:
        return slice(self.starts[phrase], self.starts[phrase + 1])


@dataclass(frozen=True)
class BoundNeighbours:
    """For each phrase, the content word that most often stands on one side, and how often."""

    lemmas: IntArray
    shares: FloatArray


def find_occurrences(
    index: PositionalIndex, grammar: Grammar, patterns: list[Pattern], most: int
) -> PhraseOccurrences:
    """Each phrase is sought among up to `most` occurrences of its rarest pair or its only word."""
    width = max((len(pattern.lemmas) for pattern in patterns), default=1)
    lemmas = np.full((len(patterns), width), UNKNOWN)
    takes_article = np.zeros((len(patterns), width + 1), bool)
    for row, pattern in enumerate(patterns):
        lemmas[row, : len(pattern.lemmas)] = pattern.lemmas
        takes_article[row, : len(pattern.lemmas)] = pattern.takes_article
    lengths = np.array([len(pattern.lemmas) for pattern in patterns], np.intp)
    anchors = _sample_anchors(index, patterns, lemmas, most)

    phrase = anchors.phrase
    positions = np.zeros((len(phrase), width), np.int64)
    origin = anchors.places.take(phrase)
    positions[np.arange(len(phrase)), origin] = anchors.positions
    whole = np.ones(len(phrase), bool)
    for direction in (1, -1):
        for step in range(1, width):
            place = origin + direction * step
            rows = (whole & (place >= 0) & (place < lengths.take(phrase))).nonzero()[0]
            if not len(rows):
                break
            place = place.take(rows)
            own = phrase.take(rows)
            reached, is_there = _step(
                index,
                grammar,
                start=positions[rows, place - direction],
                direction=direction,
                wanted=lemmas[own, place],
                may_skip=takes_article[own, place + (direction < 0)],
            )
            positions[rows, place] = reached
            whole[rows] = is_there

    phrase = phrase[whole]
    positions = positions[whole]
    matched = np.bincount(phrase, minlength=len(patterns))
    return PhraseOccurrences(
        counts=matched * anchors.totals // np.maximum(np.minimum(anchors.totals, most), 1),
        starts=starts_of(matched),
        phrase=phrase,
        positions=positions,
        last=positions[np.arange(len(phrase)), lengths.take(phrase) - 1],
    )


@dataclass(frozen=True)
class _Anchors:
    places: IntArray  # for each phrase, the word that it is sought from
    totals: IntArray
    phrase: IntArray  # for each sampled occurrence, ascending
    positions: IntArray


def _sample_anchors(
    index: PositionalIndex, patterns: list[Pattern], lemmas: IntArray, most: int
) -> _Anchors:
    pairs = [
        (number, first, second)
        for number, pattern in enumerate(patterns)
        for first, second in pairwise(pattern.content)
        if second - first <= REACH
    ]
    owners, firsts, seconds = np.array(pairs, np.intp).reshape(-1, 3).T
    words = np.stack([lemmas[owners, firsts], lemmas[owners, seconds]], axis=1)
    # Only content words are indexed in pairs, and a ready translation may have none.
    indexed = (index.corpus.flags.take(words, mode="clip") & CONTENT > 0).all(1) | (words < 0).any(
        1
    )
    order = np.lexsort((index.pair_counts(words), owners))
    order = order[indexed.take(order)]
    rarest = order.take(run_starts(owners.take(order)))
    paired = owners.take(rarest)

    places = np.array([pattern.content[0] for pattern in patterns], np.intp)
    places[paired] = firsts.take(rarest)
    is_single = np.ones(len(patterns), bool)
    is_single[paired] = False
    single = is_single.nonzero()[0]

    totals = np.zeros(len(patterns), np.int64)
    phrases = [np.zeros(0, np.intp)]
    positions: list[IntArray] = [np.zeros(0, np.int64)]
    for numbers, sought in (
        (paired, words[rarest]),
        (single, lemmas[single, places[single], None]),
    ):
        if len(numbers):
            sample = index.sample(sought, most)
            totals[numbers] = sample.totals
            phrases.append(numbers.take(sample.phrase))
            positions.append(sample.positions[:, 0])
    # A word that is near its partner twice is one occurrence.
    keys = np.concatenate(phrases) << 32 | np.concatenate(positions)
    keys.sort()
    keys = keys.take(run_starts(keys))
    return _Anchors(places, totals, phrase=keys >> 32, positions=keys & 0xFFFFFFFF)


def _step(
    index: PositionalIndex,
    grammar: Grammar,
    start: IntArray,
    direction: int,
    wanted: IntArray,
    may_skip: BoolArray,
) -> tuple[IntArray, BoolArray]:
    """The next word's position, past an article if one may stand there, and if it is `wanted`."""
    near = start + direction
    lemmas = grammar.canonical.take(index.lemmas_at(near))
    skips = may_skip & grammar.transparent.take(lemmas) & (lemmas != wanted)
    reached = near + direction * skips
    is_there = grammar.canonical.take(index.lemmas_at(reached)) == wanted
    marks = index.corpus.places
    back = int(direction < 0)
    is_there &= (marks.take(near + back) | marks.take(reached + back)) < PUNCTUATED
    return reached, is_there


def bound_neighbours(
    index: PositionalIndex, found: PhraseOccurrences, left: bool
) -> BoundNeighbours:
    """A phrase that nearly always has the same neighbour is a fragment of a longer one."""
    size = len(found.counts)
    edge = found.positions[:, 0] if left else found.last + 1
    neighbours = index.lemmas_at(edge - left)
    joined = index.corpus.places.take(edge) < PUNCTUATED
    joined &= index.corpus.flags.take(neighbours) & CONTENT > 0
    keys = (found.phrase << 32 | neighbours)[joined]
    keys.sort()
    starts = run_starts(keys)
    order = run_lengths(starts, len(keys)).argsort(kind="stable")
    counts = np.zeros(size, np.float32)
    lemmas = np.zeros(size, np.int64)
    # In ascending order of count, so the commonest is written last.
    ascending = keys.take(starts.take(order))
    counts[ascending >> 32] = run_lengths(starts, len(keys)).take(order)
    lemmas[ascending >> 32] = ascending & 0xFFFFFFFF
    sampled = np.diff(found.starts).astype(np.float32)
    return BoundNeighbours(lemmas, counts / (sampled + HALF_TRUSTED_COUNT))
