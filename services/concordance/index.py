"""Where a word, a pair or a longer phrase occurs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from services.concordance.quoting import Quoter
from shared.arrays import IntArray, find
from shared.pack.corpus import BOUNDARY, REACH, Corpus
from shared.pack.pack import Pack
from shared.pack.stores import load_array

# An occurrence of a pair is its first position times REACH, plus its distance less one.
DISTANCE_BITS = 2
# How far the other words of a longer phrase may be from its rarest pair.
LONG_REACH = 6
# Sentences handled at a time. More takes memory, and gains little speed.
SENTENCES_A_PIECE = 100_000


def pair_keys(first: IntArray, second: IntArray) -> IntArray:
    """The same key for either order of the two lemmas."""
    keys: IntArray = np.maximum(first, second).astype(np.int64) << 32 | np.minimum(first, second)
    return keys


@dataclass(frozen=True)
class Sample:
    """Occurrences of several phrases with the same number of words."""

    totals: IntArray  # of each phrase in the corpus
    phrase: IntArray  # which phrase each occurrence is of, ascending
    positions: IntArray  # a row an occurrence, a column a word of the phrase


class PhraseHits(NamedTuple):
    """How often one phrase occurs, and some of its occurrences in corpus order."""

    total: int
    positions: IntArray  # a row an occurrence, a column a word of the phrase


class _Postings(NamedTuple):
    """Each phrase's stretch of the index: that of its word, or of its rarest neighbouring pair."""

    starts: IntArray
    totals: IntArray
    anchors: IntArray  # the place in the phrase of that word, or of the pair's first


class _Occurrences(NamedTuple):
    phrase: IntArray
    positions: IntArray


class _SentenceFinder:
    """For each 64 positions, a bit where a sentence starts, and how many started before.

    Counting the bits finds a position's sentence in two reads of memory, where a binary search
    takes twenty.
    """

    def __init__(self, corpus: Corpus) -> None:
        self._bits = np.zeros(len(corpus.forms) // 64 + 1, np.uint64)
        for low in range(0, len(corpus.sentence_starts), SENTENCES_A_PIECE):
            starts = corpus.sentence_starts[low : low + SENTENCES_A_PIECE]
            np.add.at(self._bits, starts >> 6, np.uint64(1) << (starts & 63))
        counts = np.bitwise_count(self._bits)
        self._started_before = counts.cumsum(dtype=np.int32) - counts

    def __call__(self, positions: IntArray) -> IntArray:
        blocks = positions >> 6
        so_far = self._bits.take(blocks) << (63 - (positions & 63)).astype(np.uint64)
        sentences: IntArray = self._started_before.take(blocks) + np.bitwise_count(so_far) - 1
        return sentences


class PositionalIndex:
    """One language's corpus, with the occurrences of every word and pair of content words."""

    def __init__(self, pack: Pack, code: str) -> None:
        folder = pack.root / "concordance" / code
        self.corpus = Corpus(folder)
        self.quote = Quoter(self.corpus)
        self.ratings = load_array(folder / "ratings.npy")
        self.sentences_at = _SentenceFinder(self.corpus)
        self._keys = load_array(folder / "pair_keys.npy")
        self._starts = load_array(folder / "pair_starts.npy")
        self._occurrences = load_array(folder / "pair_occurrences.npy")

    def lemmas_at(self, positions: IntArray) -> IntArray:
        lemmas: IntArray = self.corpus.form_lemmas.take(self.corpus.forms.take(positions))
        return lemmas

    def pair_counts(self, pairs: IntArray) -> IntArray:
        """How often the two lemmas of each row are near each other."""
        return self._postings(pairs).totals

    def sample(self, phrases: IntArray, most: int) -> Sample:
        """Up to `most` occurrences of each row of lemma ids, evenly spread over the corpus."""
        starts, totals, anchors = self._postings(phrases)
        sizes = np.minimum(totals, most)
        phrase, steps = (sizes[:, None] > np.arange(sizes.max(initial=0))).nonzero()
        numbers = starts.repeat(sizes) + steps * totals.repeat(sizes) // sizes.repeat(sizes)
        sampled = self._read(phrases, phrase, anchors, numbers)
        if phrases.shape[1] > 2:
            whole = np.bincount(sampled.phrase, minlength=len(phrases))
            totals = whole * totals // np.maximum(sizes, 1)
        return Sample(totals, sampled.phrase, sampled.positions)

    def page(self, lemmas: IntArray, start: int, count: int) -> PhraseHits:
        """Words near each other, in any order."""
        postings = self._postings(lemmas[None])
        total = int(postings.totals[0])

        def positions(places: IntArray) -> IntArray:
            phrase = np.zeros(len(places), np.intp)
            numbers = postings.starts[0] + places
            return self._read(lemmas[None], phrase, postings.anchors, numbers).positions

        if len(lemmas) <= 2:
            return PhraseHits(total, positions(np.arange(start, min(start + count, total))))
        # The other words must be checked before anything can be counted.
        whole = positions(np.arange(total))
        return PhraseHits(len(whole), whole[start : start + count])

    def sequence(self, lemmas: IntArray, content: IntArray, most: int) -> PhraseHits:
        """Words that follow each other directly, function words included.

        `content` gives the places of the content words. Past `most` occurrences of the rarest word
        or pair, the total is an estimate.
        """
        if len(content) > 1 and content[1] - content[0] <= REACH:
            anchors = content[:2]
        else:
            counts = [len(self.corpus.occurrences(lemma)) for lemma in lemmas.tolist()]
            anchors = np.array([np.argmin(counts)])
        sample = self.sample(lemmas[anchors][None], most)
        firsts = np.unique(sample.positions.min(1)) - anchors[0]
        firsts = firsts[firsts >= 0]
        for step, lemma in enumerate(lemmas.tolist()):
            firsts = firsts[self.lemmas_at(firsts + step) == lemma]
        total = len(firsts) * int(sample.totals[0]) // max(len(sample.phrase), 1)
        return PhraseHits(total, firsts[:, None] + np.arange(len(lemmas)))

    def _postings(self, phrases: IntArray) -> _Postings:
        if phrases.shape[1] == 1:
            lemmas = phrases[:, 0]
            known = np.where(lemmas < len(self.corpus.flags), np.maximum(lemmas, 0), BOUNDARY)
            starts = self.corpus.posting_starts
            return _Postings(starts[known], starts[known + 1] - starts[known], np.zeros_like(known))
        places, present = find(self._keys, pair_keys(phrases[:, :-1], phrases[:, 1:]))
        starts = self._starts[places].astype(np.int64)
        totals = (self._starts.take(places + 1, mode="clip") - starts) * present
        anchors = totals.argmin(1)
        rows = np.arange(len(phrases))
        return _Postings(starts[rows, anchors], totals[rows, anchors], anchors)

    def _read(
        self, phrases: IntArray, phrase: IntArray, anchors: IntArray, numbers: IntArray
    ) -> _Occurrences:
        """The postings with these `numbers`, each of which is of the `phrase` beside it."""
        if phrases.shape[1] == 1:
            return _Occurrences(phrase, self.corpus.postings[numbers].astype(np.int64)[:, None])
        packed = self._occurrences.take(numbers).astype(np.int64)
        first = packed >> DISTANCE_BITS
        distance = (packed & (REACH - 1)) + 1
        anchor_lemmas = phrases[np.arange(len(phrases)), anchors]
        swap = distance * (self.lemmas_at(first) != anchor_lemmas.take(phrase))
        pairs = _Occurrences(phrase, np.array([first + swap, first + distance - swap]).T)
        return pairs if phrases.shape[1] == 2 else self._complete(phrases, pairs, anchors[phrase])

    def _complete(self, phrases: IntArray, pairs: _Occurrences, anchor: IntArray) -> _Occurrences:
        """Keep the pairs that have the phrase's other words nearby, in the same sentence."""
        phrase, ends = pairs
        rows = np.arange(len(phrase))
        middle = ends.sum(1) // 2
        steps = np.arange(-LONG_REACH, LONG_REACH + 1)
        window = self.lemmas_at(middle[:, None] + steps)
        outside = window == BOUNDARY
        outside[:, LONG_REACH:] = np.logical_or.accumulate(outside[:, LONG_REACH:], 1)
        outside[:, LONG_REACH::-1] = np.logical_or.accumulate(outside[:, LONG_REACH::-1], 1)
        window[outside] = BOUNDARY
        window[rows[:, None], ends - middle[:, None] + LONG_REACH] = BOUNDARY
        positions = np.zeros((len(phrase), phrases.shape[1]), np.int64)
        whole = np.ones(len(phrase), bool)
        for word in range(phrases.shape[1]):
            nearness = (window == phrases[phrase, word, None]) * (LONG_REACH + 1 - np.abs(steps))
            positions[:, word] = middle + steps[nearness.argmax(1)]
            whole &= nearness.any(1) | (anchor == word) | (anchor + 1 == word)
        positions[rows, anchor] = ends[:, 0]
        positions[rows, anchor + 1] = ends[:, 1]
        return _Occurrences(phrase[whole], positions[whole])
