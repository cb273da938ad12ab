"""Where a word, a pair or a longer phrase occurs."""

from dataclasses import dataclass

import numpy as np

from services.concordance.quoting import Quoter
from shared.arrays import Array, find
from shared.pack.corpus import BOUNDARY, REACH, Corpus
from shared.pack.pack import Pack
from shared.pack.stores import load_array

# An occurrence of a pair is its first position times REACH, plus its distance less one.
DISTANCE_BITS = 2
# How far the other words of a longer phrase may be from its rarest pair.
LONG_REACH = 6
SENTENCES_A_PIECE = 100_000


def pair_keys(first: Array, second: Array) -> Array:
    keys: Array = np.maximum(first, second).astype(np.int64) << 32 | np.minimum(first, second)
    return keys


@dataclass(frozen=True)
class Sample:
    """Occurrences of several phrases with the same number of words."""

    totals: Array  # of each phrase in the corpus
    phrase: Array  # which phrase each occurrence is of, ascending
    positions: Array  # a row an occurrence, a column a word of the phrase


def _mark_openings(corpus: Corpus) -> tuple[Array, Array]:
    """For each 64 positions, a bit where a sentence starts, and how many started before. Counting
    the bits finds a position's sentence in two reads of memory, where a binary search takes
    twenty."""
    openings = np.zeros(len(corpus.forms) // 64 + 1, np.uint64)
    for low in range(0, len(corpus.sentence_starts), SENTENCES_A_PIECE):
        starts = corpus.sentence_starts[low : low + SENTENCES_A_PIECE]
        np.add.at(openings, starts >> 6, np.uint64(1) << (starts & 63))
    counts = np.bitwise_count(openings)
    return openings, counts.cumsum(dtype=np.int32) - counts


class Index:
    def __init__(self, pack: Pack, code: str) -> None:
        folder = pack.root / "concordance" / code
        self.corpus = Corpus(folder)
        self.quote = Quoter(self.corpus)
        self.ratings = load_array(folder / "ratings.npy")
        self._keys = load_array(folder / "pair_keys.npy")
        self._starts = load_array(folder / "pair_starts.npy")
        self._occurrences = load_array(folder / "pair_occurrences.npy")
        self._openings, self._opened_before = _mark_openings(self.corpus)

    def lemmas_at(self, positions: Array) -> Array:
        lemmas: Array = self.corpus.form_lemmas.take(self.corpus.forms.take(positions))
        return lemmas

    def sentences_at(self, positions: Array) -> Array:
        blocks = positions >> 6
        so_far = self._openings.take(blocks) << (63 - (positions & 63)).astype(np.uint64)
        sentences: Array = self._opened_before.take(blocks) + np.bitwise_count(so_far) - 1
        return sentences

    def sample(self, phrases: Array, most: int) -> Sample:
        """Up to `most` occurrences of each row of lemma ids, evenly spread over the corpus."""
        starts, totals, anchor = self._extents(phrases)
        sizes = np.minimum(totals, most)
        phrase, steps = (sizes[:, None] > np.arange(sizes.max(initial=0))).nonzero()
        numbers = starts.repeat(sizes) + steps * totals.repeat(sizes) // sizes.repeat(sizes)
        phrase, positions = self._positions(phrases, phrase, anchor, numbers)
        if phrases.shape[1] > 2:
            totals = np.bincount(phrase, minlength=len(phrases)) * totals // np.maximum(sizes, 1)
        return Sample(totals, phrase, positions)

    def page(self, lemmas: Array, start: int, count: int) -> tuple[int, Array]:
        """The number of occurrences of one phrase, and the positions of some, in corpus order."""
        starts, totals, anchor = self._extents(lemmas[None])
        whole = len(lemmas) > 2  # the other words must be checked before anything can be counted
        numbers = starts[0] + (
            np.arange(totals[0]) if whole else np.arange(start, min(start + count, totals[0]))
        )
        _, positions = self._positions(
            lemmas[None], np.zeros(len(numbers), np.intp), anchor, numbers
        )
        return (
            (len(positions), positions[start : start + count])
            if whole
            else (int(totals[0]), positions)
        )

    def sequence(self, lemmas: Array, content: Array, most: int) -> tuple[int, Array]:
        """Words that follow each other directly, function words included: how often, and where.
        `content` gives the places of the content words. Past `most` occurrences of the rarest word
        or pair, the count is an estimate."""
        paired = len(content) > 1 and content[1] - content[0] <= REACH
        anchors = (
            content[:2]
            if paired
            else [np.argmin([len(self.corpus.occurrences(n)) for n in lemmas.tolist()])]
        )
        sample = self.sample(lemmas[anchors][None], most)
        firsts = np.unique(sample.positions.min(1)) - anchors[0]
        for step, lemma in enumerate(lemmas.tolist()):
            firsts = firsts[(firsts >= 0) & (self.lemmas_at(np.maximum(firsts + step, 0)) == lemma)]
        total = len(firsts) * int(sample.totals[0]) // max(len(sample.phrase), 1)
        return total, firsts[:, None] + np.arange(len(lemmas))

    def _extents(self, phrases: Array) -> tuple[Array, Array, Array]:
        """Each phrase's stretch of the index, and which of its pairs of neighbouring words that
        belongs to."""
        if phrases.shape[1] == 1:
            known = np.where(
                phrases[:, 0] < len(self.corpus.flags), np.maximum(phrases[:, 0], 0), BOUNDARY
            )
            starts = self.corpus.posting_starts
            return starts[known], starts[known + 1] - starts[known], known
        places, found = find(self._keys, pair_keys(phrases[:, :-1], phrases[:, 1:]))
        starts = self._starts[places].astype(np.int64)
        totals = (self._starts.take(places + 1, mode="clip") - starts) * found
        anchor, rows = totals.argmin(1), np.arange(len(phrases))
        return starts[rows, anchor], totals[rows, anchor], anchor

    def _positions(
        self, phrases: Array, phrase: Array, anchor: Array, numbers: Array
    ) -> tuple[Array, Array]:
        if phrases.shape[1] == 1:
            return phrase, self.corpus.postings[numbers].astype(np.int64)[:, None]
        packed = self._occurrences.take(numbers).astype(np.int64)
        first, distance = packed >> DISTANCE_BITS, (packed & REACH - 1) + 1
        swap = distance * (
            self.lemmas_at(first) != phrases[np.arange(len(phrases)), anchor].take(phrase)
        )
        ends = np.array([first + swap, first + distance - swap]).T
        return (
            (phrase, ends)
            if phrases.shape[1] == 2
            else self._complete(phrases, phrase, anchor[phrase], ends)
        )

    def _complete(
        self, phrases: Array, phrase: Array, anchor: Array, ends: Array
    ) -> tuple[Array, Array]:
        """Keep the occurrences of a pair that have the phrase's other words nearby, in the same
        sentence."""
        rows, middle = np.arange(len(phrase)), ends.sum(1) // 2
        steps = np.arange(-LONG_REACH, LONG_REACH + 1)
        window = self.lemmas_at(middle[:, None] + steps)
        outside = window == BOUNDARY
        outside[:, LONG_REACH:] = np.logical_or.accumulate(outside[:, LONG_REACH:], 1)
        outside[:, LONG_REACH::-1] = np.logical_or.accumulate(outside[:, LONG_REACH::-1], 1)
        window[outside] = BOUNDARY
        window[rows[:, None], ends - middle[:, None] + LONG_REACH] = BOUNDARY
        positions, whole = (
            np.zeros((len(phrase), phrases.shape[1]), np.int64),
            np.ones(len(phrase), bool),
        )
        for word in range(phrases.shape[1]):
            nearness = (window == phrases[phrase, word, None]) * (LONG_REACH + 1 - np.abs(steps))
            positions[:, word] = middle + steps[nearness.argmax(1)]
            whole &= nearness.any(1) | (anchor == word) | (anchor + 1 == word)
        positions[rows, anchor], positions[rows, anchor + 1] = ends.T
        return phrase[whole], positions[whole]
