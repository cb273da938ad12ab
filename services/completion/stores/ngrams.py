"""An interpolated trigram model with Kneser-Ney discounts.

After Chen and Goodman (1998), with one discount for all counts.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from services.completion.stores.files import ModelFiles
from services.completion.stores.rows import (
    LAST_WORD,
    WORD_BITS,
    HashedRows,
    TableEntries,
    entry_keys,
    mix,
    mix_one,
    row_key,
    write_rows,
)
from shared.arrays import FloatArray, IntArray, run_lengths, run_starts

BOUNDARY = 0  # the word that ends every sentence, and the history of its first word
# Taken from every count and given to the order below: more trusts rare n-grams less.
DISCOUNT = 0.8
# Added to every word's count, so that a word seen nowhere can still be completed.
UNSEEN_COUNT = 0.1
_BIGRAM_TABLE = 0
_TRIGRAM_TABLE = 1


def histories(stream: IntArray) -> list[IntArray]:
    """For each word of a stream of sentences, the word before it and the word before that."""
    last = np.roll(stream, 1)
    return [last, np.where(last == BOUNDARY, BOUNDARY, np.roll(last, 1))]


def write_trigrams(files: ModelFiles, name: str, stream: IntArray, size: int) -> None:
    """`stream` holds sentences of ids below `size`, each followed by BOUNDARY."""
    before = histories(stream)
    trigrams, examples = _count_trigrams(stream, before)
    # A lower order counts the different words that an n-gram follows, not its occurrences.
    keys = entry_keys(_BIGRAM_TABLE, mix([before[0][examples]]), stream[examples])
    bigrams = TableEntries.tally(keys)
    unigrams = np.bincount(bigrams.words, minlength=size) + UNSEEN_COUNT
    files.put_array(f"{name}.unigrams", (unigrams / unigrams.sum()).astype(np.float32))
    write_rows(files, name, [_discount(bigrams), _discount(trigrams)])


def _count_trigrams(stream: IntArray, before: list[IntArray]) -> tuple[TableEntries, IntArray]:
    """The count of each trigram, and one place where it occurs."""
    keys = entry_keys(_TRIGRAM_TABLE, mix(before), stream)
    order = np.argsort(keys)
    starts = run_starts(keys[order])
    examples = order[starts]
    counts = run_lengths(starts, len(keys)).astype(np.float32)
    return TableEntries(keys[examples], counts), examples


def _discount(counts: TableEntries) -> TableEntries:
    """Discounted probabilities. A row ends with LAST_WORD, whose value is its back-off weight."""
    totals = counts.row_totals()
    starts = run_starts(counts.keys >> WORD_BITS)
    lengths = run_lengths(starts, len(totals))
    ends = starts + lengths
    chances = (counts.values - DISCOUNT) / totals
    back_off = DISCOUNT * lengths / totals[starts]
    return TableEntries(
        keys=np.insert(counts.keys, ends, counts.keys[starts] | LAST_WORD),
        values=np.insert(chances, ends, back_off),
    )


class NgramChances(NamedTuple):
    """The probabilities of a range of words, by the model of each order."""

    bigram: FloatArray
    trigram: FloatArray


class TrigramModel:
    """The model that `write_trigrams` wrote under one name."""

    def __init__(self, files: ModelFiles, name: str) -> None:
        self.unigrams: FloatArray = files.array(f"{name}.unigrams")
        self._rows = HashedRows(files, name)

    def predict(self, history: Sequence[int], first: int, end: int) -> NgramChances:
        """For the words from `first` up to `end`. `history` is the last two, nearest first."""
        keys = self._rows.keys
        values = self._rows.values
        rows = [
            row_key(_BIGRAM_TABLE, mix_one(history[:1])),
            row_key(_TRIGRAM_TABLE, mix_one(history)),
        ]
        wanted = [[row, row | first, row | end, row | LAST_WORD] for row in rows]
        bounds = keys.searchsorted(np.array(wanted, np.uint64))
        chances = self.unigrams[first:end]
        orders = []
        for row_start, start, stop, back_off in bounds.tolist():
            if row_start != back_off:
                chances = chances * float(values[back_off])
                words = (keys[start:stop] & LAST_WORD).view(np.int64)
                chances[words - first] += values[start:stop].astype(np.float32)
            orders.append(chances)
        return NgramChances(bigram=orders[0], trigram=orders[1])
