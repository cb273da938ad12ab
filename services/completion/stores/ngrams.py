"""An interpolated trigram model with Kneser-Ney discounts (Chen and Goodman 1998, with one discount
an order)."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from services.completion.stores.rows import (
    LAST_WORD,
    WORD_BITS,
    Entries,
    Hashes,
    Indices,
    Numbers,
    Rows,
    entry_keys,
    mix,
    mix_one,
    row_key,
    write_rows,
)
from shared.arrays import run_starts
from shared.pack.stores import load_array

BOUNDARY = 0  # the word that ends every sentence, and the history of its first word
# Taken from every count and given to the order below: more trusts rare n-grams less.
DISCOUNT = 0.8
# Added to every word's count, so that a word seen nowhere can still be completed.
UNSEEN_COUNT = 0.1
_BIGRAMS, _TRIGRAMS = 0, 1


def history(stream: Indices, length: int) -> list[Indices]:
    """For each word of a stream of sentences, the words before it, nearest first."""
    before: list[Indices] = []
    for _ in range(length):
        earlier = np.roll(before[-1] if before else stream, 1)
        before.append(np.where(before[-1] == BOUNDARY, BOUNDARY, earlier) if before else earlier)
    return before


def write_trigrams(folder: Path, name: str, stream: Indices, size: int) -> None:
    """`stream` holds sentences of ids below `size`, each followed by BOUNDARY."""
    before = history(stream, 2)
    trigrams, distinct = _count(entry_keys(_TRIGRAMS, mix(before), stream))
    # A lower order counts the different words that an n-gram follows, not its occurrences.
    bigrams = Entries.tally(entry_keys(_BIGRAMS, mix([before[0][distinct]]), stream[distinct]))
    unigrams = np.bincount(bigrams.words, minlength=size) + UNSEEN_COUNT
    np.save(folder / f"{name}.unigrams.npy", (unigrams / unigrams.sum()).astype(np.float32))
    write_rows(folder, name, [_discount(bigrams), _discount(trigrams)])


def _count(keys: Hashes) -> tuple[Entries, Indices]:
    """The count of each key, and one place where it occurs."""
    order = np.argsort(keys)
    starts = run_starts(keys[order])
    return Entries(
        keys[order[starts]], np.diff(starts, append=len(keys)).astype(np.float32)
    ), order[starts]


def _discount(counts: Entries) -> Entries:
    """Discounted probabilities. Each row ends with LAST_WORD, whose value is the weight of the
    order below."""
    totals = counts.row_totals()
    starts = run_starts(counts.keys >> WORD_BITS)
    lengths = np.diff(starts, append=len(totals))
    return Entries(
        np.insert(counts.keys, starts + lengths, counts.keys[starts] | LAST_WORD),
        np.insert(
            (counts.values - DISCOUNT) / totals,
            starts + lengths,
            DISCOUNT * lengths / totals[starts],
        ),
    )


class Trigrams:
    def __init__(self, folder: Path, name: str) -> None:
        self.unigrams: Numbers = load_array(folder / f"{name}.unigrams.npy")
        self._rows = Rows(folder, name)

    def predict(self, history: Sequence[int], first: int, end: int) -> tuple[Numbers, Numbers]:
        """The probabilities of the words from `first` up to `end`, by the bigram model and by the
        trigram model.

        `history` is the last two words, nearest first.
        """
        keys, values = self._rows.keys, self._rows.values
        rows = row_key(_BIGRAMS, mix_one(history[:1])), row_key(_TRIGRAMS, mix_one(history))
        bounds = keys.searchsorted(
            np.array([[row, row | first, row | end, row | LAST_WORD] for row in rows], np.uint64)
        )
        orders = [self.unigrams[first:end]]
        for row, start, stop, last in bounds.tolist():
            if row == last:
                orders.append(orders[-1])
                continue
            mixed = orders[-1] * float(values[last])
            mixed[(keys[start:stop] & LAST_WORD).view(np.int64) - first] += values[
                start:stop
            ].astype(np.float32)
            orders.append(mixed)
        return orders[1], orders[2]
