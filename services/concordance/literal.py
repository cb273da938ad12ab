"""Finds unspaced text letter for letter, wherever the segmenter cut: 汽车 is in 电动汽车."""

from itertools import islice

import numpy as np

from services.concordance.index import PhraseHits
from shared.pack.corpus import PUNCTUATED, Corpus

# Occurrences that are collected: more counts a common word further, and is slower.
MOST_HITS = 5_000


def find_as_written(corpus: Corpus, text: str) -> PhraseHits:
    """A row holds the words that the text touches, the last one repeated to fill it."""
    ends = []
    for sentence, start in islice(corpus.text.occurrences(text), MOST_HITS):
        first, stop = corpus.sentence_starts[sentence : sentence + 2].tolist()
        # The position before the next sentence is a boundary, and no word.
        word_starts = corpus.places[first : stop - 1] % PUNCTUATED
        words = word_starts.searchsorted([start, start + len(text) - 1], "right") - 1
        ends.append(first + words.clip(0))
    firsts, lasts = np.array(ends, np.int64).reshape(-1, 2).T
    steps = np.arange((lasts - firsts).max(initial=0) + 1)
    return PhraseHits(len(firsts), np.minimum(firsts[:, None] + steps, lasts[:, None]))
