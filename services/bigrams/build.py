"""Count content-word pairs and contiguous expressions.

Pairs follow Babych, Sharoff and Hartley, "ASSIST" (2007); expressions follow Sharoff, Babych and
Hartley, "Irrefragable answers" (2007).
"""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from services.bigrams.store import LONGEST_EXPRESSION, row_key
from shared.arrays import Array, run_lengths, run_starts
from shared.contracts.bigrams import ADJACENT, FORWARD, SHARE, TIGHT
from shared.pack.corpus import BOUNDARY, CONJUNCTION, CONTENT, PUNCTUATED, Corpus
from shared.pack.stores import write_table

# "Frequency > 2" in the paper. Lower keeps more expressions, most of them chance.
LEAST_EXPRESSION = 3
_ID_BITS = 28


def build(folder: Path, corpus: Corpus, block: int) -> None:
    """`block` is the number of occurrences counted at a time."""
    write_table(folder / "pairs.lmdb", _pair_rows(corpus, block))
    write_table(folder / "expressions.lmdb", _expression_rows(corpus, block))


def _pair_rows(corpus: Corpus, block: int) -> Iterator[tuple[bytes, bytes]]:
    for _, owners, positions in corpus.content_blocks(block, 1 << _ID_BITS):
        pieces = []
        for distance, which, partners, tight in corpus.neighbours(positions):
            traits = (
                (distance > 0) << FORWARD
                | (abs(distance) == 1) << ADJACENT
                | tight.astype(np.int8) << TIGHT
            )
            own = owners.take(which)
            piece = own << _ID_BITS + 3 | (partners << 3 | traits)
            # A word that meets itself would be counted from both ends.
            pieces.append(piece if distance > 0 else piece[own != partners])
        keys = np.concatenate(pieces)
        del pieces
        if not len(keys):
            continue
        keys.sort()
        traits = (keys & 7).astype(np.uint8)
        keys >>= 3
        firsts = run_starts(keys)
        counts, pairs = run_lengths(firsts, len(keys)), keys[firsts]
        shapes = np.zeros(len(pairs), np.int32)
        for bit in (FORWARD, ADJACENT, TIGHT):
            having = np.add.reduceat(traits >> bit & 1, firsts, dtype=np.int32)
            shapes |= np.rint(having * np.float32(SHARE) / counts).astype(np.int32) << 8 * bit
        yield from _rows(
            pairs >> _ID_BITS,
            np.stack([pairs & (1 << _ID_BITS) - 1, counts, shapes], dtype=np.int32),
        )


def _expression_rows(corpus: Corpus, block: int) -> Iterator[tuple[bytes, bytes]]:
    """An expression grows a word at a time, for as long as it stays frequent."""
    lemmas = corpus.lemmas
    for _, owners, positions in corpus.content_blocks(block, 1 << _ID_BITS):
        prefixes, found = owners, []
        for length in range(2, LONGEST_EXPRESSION + 1):
            following = lemmas[length - 1 :].take(positions)
            open_ = (following != BOUNDARY) & (
                corpus.places[length - 1 :].take(positions) < PUNCTUATED
            )
            if length == LONGEST_EXPRESSION:
                open_ &= corpus.flags[following] & CONTENT > 0
            keys = prefixes[open_] << _ID_BITS | following[open_]
            order = keys.argsort()
            firsts = run_starts(keys[order])
            counts, positions = run_lengths(firsts, len(keys)), positions[open_][order]
            frequent = counts >= LEAST_EXPRESSION
            found.append(
                _expressions(corpus, lemmas, positions[firsts[frequent]], counts[frequent], length)
            )
            positions = positions[np.repeat(frequent, counts)]
            prefixes = np.repeat(frequent.nonzero()[0], counts[frequent])
        table = np.concatenate(found, axis=1)
        table = table[:, np.lexsort((-table[-1], table[0]))]
        yield from _rows(table[0], table[1:])


def _expressions(corpus: Corpus, lemmas: Array, starts: Array, counts: Array, length: int) -> Array:
    """Columns of lemmas and count. The negative filters: no function word or number at an edge, no
    clause within."""
    table = np.zeros((LONGEST_EXPRESSION + 1, len(starts)), np.int32)
    table[:length] = lemmas[starts + np.arange(length)[:, None]]
    table[-1] = counts
    kept = corpus.flags[table[length - 1]] & CONTENT > 0
    if length == LONGEST_EXPRESSION:
        kept &= corpus.flags[table[1]] & corpus.flags[table[2]] & CONJUNCTION == 0
    filtered: Array = table[:, kept]
    return filtered


def _rows(owners: Array, columns: Array) -> Iterator[tuple[bytes, bytes]]:
    firsts = run_starts(owners)
    for owner, start, length in zip(
        owners[firsts].tolist(), firsts, run_lengths(firsts, len(owners)), strict=True
    ):
        yield row_key(owner), columns[:, start : start + length].tobytes()
