"""Count content-word pairs and contiguous expressions.

Pairs follow Babych, Sharoff and Hartley, "ASSIST" (2007); expressions follow Sharoff, Babych and
Hartley, "Irrefragable answers" (2007).
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from services.bigrams.store import LONGEST_EXPRESSION, row_key
from shared.arrays import IntArray, run_lengths, run_starts
from shared.contracts.bigrams import ADJACENT, FORWARD, SHARE, TIGHT
from shared.pack.corpus import BOUNDARY, CONJUNCTION, CONTENT, PUNCTUATED, Corpus
from shared.pack.stores import write_table

# "Frequency > 2" in the paper. Lower keeps more expressions, most of them chance.
LEAST_EXPRESSION = 3
# An occurrence is sorted as one key: its word, its partner, and a bit for each trait.
_ID_BITS = 28
_TRAITS = (FORWARD, ADJACENT, TIGHT)
_TRAIT_BITS = len(_TRAITS)


def build(folder: Path, corpus: Corpus, block: int) -> None:
    """`block` is the number of occurrences counted at a time."""
    write_table(folder / "pairs.lmdb", _pair_rows(corpus, block))
    write_table(folder / "expressions.lmdb", _expression_rows(corpus, block))


def _pair_rows(corpus: Corpus, block: int) -> Iterator[tuple[bytes, bytes]]:
    for _, owners, positions in corpus.content_blocks(block, 1 << _ID_BITS):
        keys = _occurrence_keys(corpus, owners, positions)
        if not len(keys):
            continue
        keys.sort()
        traits = (keys & ((1 << _TRAIT_BITS) - 1)).astype(np.uint8)
        keys >>= _TRAIT_BITS
        firsts = run_starts(keys)
        counts = run_lengths(firsts, len(keys))
        pairs = keys[firsts]
        shapes = np.zeros(len(pairs), np.int32)
        for trait in _TRAITS:
            having = np.add.reduceat(traits >> trait & 1, firsts, dtype=np.int32)
            shapes |= np.rint(having * np.float32(SHARE) / counts).astype(np.int32) << (8 * trait)
        partners = pairs & ((1 << _ID_BITS) - 1)
        yield from _rows(pairs >> _ID_BITS, np.stack([partners, counts, shapes], dtype=np.int32))


def _occurrence_keys(corpus: Corpus, owners: IntArray, positions: IntArray) -> IntArray:
    pieces = []
    for distance, which, partners, tight in corpus.neighbours(positions):
        placement = (distance > 0) << FORWARD | (abs(distance) == 1) << ADJACENT
        traits = placement | tight.astype(np.int8) << TIGHT
        own = owners.take(which)
        keys = own << (_ID_BITS + _TRAIT_BITS) | (partners << _TRAIT_BITS | traits)
        # A word that meets itself would be counted from both ends.
        pieces.append(keys if distance > 0 else keys[own != partners])
    return np.concatenate(pieces)


def _expression_rows(corpus: Corpus, block: int) -> Iterator[tuple[bytes, bytes]]:
    """An expression grows a word at a time, for as long as it stays frequent."""
    lemmas = corpus.lemmas
    for _, owners, positions in corpus.content_blocks(block, 1 << _ID_BITS):
        prefixes = owners
        by_length = []
        for length in range(2, LONGEST_EXPRESSION + 1):
            following = lemmas[length - 1 :].take(positions)
            unpunctuated = corpus.places[length - 1 :].take(positions) < PUNCTUATED
            continues = (following != BOUNDARY) & unpunctuated
            if length == LONGEST_EXPRESSION:
                continues &= corpus.flags[following] & CONTENT > 0
            keys = prefixes[continues] << _ID_BITS | following[continues]
            order = keys.argsort()
            firsts = run_starts(keys[order])
            counts = run_lengths(firsts, len(keys))
            positions = positions[continues][order]
            frequent = counts >= LEAST_EXPRESSION
            spelled = lemmas[positions[firsts[frequent]] + np.arange(length)[:, None]]
            by_length.append(_expressions(corpus, spelled, counts[frequent]))
            positions = positions[np.repeat(frequent, counts)]
            prefixes = np.repeat(frequent.nonzero()[0], counts[frequent])
        table = np.concatenate(by_length, axis=1)
        table = table[:, np.lexsort((-table[-1], table[0]))]
        yield from _rows(table[0], table[1:])


def _expressions(corpus: Corpus, lemmas: IntArray, counts: IntArray) -> IntArray:
    """Columns of padded lemmas and count.

    The paper's negative filters apply: no function word or number at an edge, no clause within.
    """
    table = np.zeros((LONGEST_EXPRESSION + 1, len(counts)), np.int32)
    table[: len(lemmas)] = lemmas
    table[-1] = counts
    kept = corpus.flags[lemmas[-1]] & CONTENT > 0
    if len(lemmas) == LONGEST_EXPRESSION:
        kept &= corpus.flags[lemmas[1]] & corpus.flags[lemmas[2]] & CONJUNCTION == 0
    return table[:, kept]


def _rows(owners: IntArray, columns: IntArray) -> Iterator[tuple[bytes, bytes]]:
    firsts = run_starts(owners)
    for start, length in zip(firsts, run_lengths(firsts, len(owners)), strict=True):
        yield row_key(owners.item(start)), columns[:, start : start + length].tobytes()
