"""Word vectors from a corpus: positive pointwise mutual information with close neighbours, reduced
by SVD."""

import numpy as np
from scipy import linalg, sparse

from shared.arrays import Array, run_lengths, run_starts, starts_of, unit_rows
from shared.pack.corpus import BOUNDARY, CONTENT, NAME, NUMBER, PUNCTUATED, Corpus

DIMENSIONS = 300
# More words reach rarer queries, at a cost in time that grows with the square.
MOST_WORDS = 50_000
# Words that serve as nearby and as adjacent contexts, and words that choose the dimensions. Rarer
# ones say little, and slow the factoring.
MOST_CONTEXTS, MOST_ADJACENT, MOST_FITTED = 7_000, 5_000, 14_000
# Occurrences that a vector needs, in a corpus of any size and in a tiny one.
LEAST_COUNT, LEAST_COUNT_TINY, TINY_CORPUS = 5, 2, 200_000
# Content words each side. A narrow window finds words that can replace each other; a wide one finds
# topics.
WINDOW = 2
# Flattens the contexts' frequencies, so that rare ones do not dominate.
CONTEXT_POWER = 0.75
# Near 0, all dimensions count alike, which suits likeness of meaning; near 1, the broad topics
# rule.
SINGULAR_POWER = 0.15
POWER_ITERATIONS = 2
OVERSAMPLING = 20
# Function words whose presence beside a word shows its part of speech.
GRAMMAR_WORDS = 28
GRAMMAR_DIMENSIONS = 2 * (GRAMMAR_WORDS + 4)
PIECE = 8_000_000
_NONE = 0xFFFF


def choose_words(corpus: Corpus) -> Array:
    least = LEAST_COUNT if corpus.words > TINY_CORPUS else LEAST_COUNT_TINY
    found: Array = ((corpus.flags & CONTENT > 0) & (corpus.counts >= least)).nonzero()[0][
        :MOST_WORDS
    ]
    return found


def meaning_vectors(corpus: Corpus, words: Array) -> Array:
    """Names cluster by the story that they are in, so they serve neither as contexts nor to choose
    the dimensions."""
    ordinary = (corpus.flags[words] & NAME == 0).nonzero()[0]
    dimensions = min(DIMENSIONS, len(ordinary) // 4)
    if dimensions < 2:
        return np.zeros((len(words), 1), np.float32)
    counts = [
        _count_nearby(corpus, words)[:, ordinary[:MOST_CONTEXTS]],
        *_count_adjacent(corpus, words),
    ]
    return _reduce(
        sparse.hstack([_positive_pmi(each) for each in counts], "csr"),
        ordinary[:MOST_FITTED],
        dimensions,
    )


def _count_nearby(corpus: Corpus, words: Array) -> sparse.csr_array:
    """Content words on either side, with the function words taken out."""
    size, lemmas = len(words), corpus.lemmas
    rows = _numbering(corpus, words)
    rows[BOUNDARY] = size
    total = sparse.csr_array((size, size), dtype=np.float32)
    for low in range(0, len(lemmas), PIECE):
        stream = rows.take(lemmas[low : low + PIECE])
        stream = stream[stream != _NONE]
        inside, pieces = stream < size, []
        for distance in range(1, WINDOW + 1):
            inside = inside[:-1] & (stream[distance:] < size)
            pieces.append((stream[:-distance] << 16 | stream[distance:])[inside])
        total += _tally(np.concatenate(pieces), total.shape)
    return total + total.T


def _count_adjacent(corpus: Corpus, words: Array) -> list[sparse.csr_array]:
    """The very next word, of any kind, and the one just before: words that can replace each other
    share these."""
    contexts, lemmas = (corpus.flags & NAME == 0).nonzero()[0][:MOST_ADJACENT], corpus.lemmas
    rows, columns = _numbering(corpus, words), _numbering(corpus, contexts)
    totals = [sparse.csr_array((len(words), len(contexts)), dtype=np.float32) for _ in range(2)]
    for low in range(0, len(lemmas), PIECE):
        own, other = rows.take(lemmas[low : low + PIECE]), columns.take(lemmas[low : low + PIECE])
        for side, (row, column) in enumerate(((own[:-1], other[1:]), (own[1:], other[:-1]))):
            totals[side] += _tally(
                (row << 16 | column)[(row != _NONE) & (column != _NONE)], totals[side].shape
            )
    return totals


def _numbering(corpus: Corpus, lemmas: Array) -> Array:
    numbers = np.full(len(corpus.flags), _NONE, np.uint32)
    numbers[lemmas] = np.arange(len(lemmas))
    return numbers


def _tally(keys: Array, shape: tuple[int, int]) -> sparse.csr_array:
    """A key is a row and a column, 16 bits each."""
    keys.sort()
    firsts = run_starts(keys)
    counts, cells = run_lengths(firsts, len(keys)).astype(np.float32), keys[firsts]
    starts = starts_of(np.bincount(cells >> 16, minlength=shape[0])).astype(np.int32)
    return sparse.csr_array((counts, (cells & 0xFFFF).astype(np.int32), starts), shape)


def _positive_pmi(counts: sparse.csr_array) -> sparse.csr_array:
    contexts = counts.sum(0) ** CONTEXT_POWER
    expected = (
        np.repeat(counts.sum(1), np.diff(counts.indptr))
        * (contexts / max(contexts.sum(), 1))[counts.indices]
    )
    counts.data = np.maximum(np.log(counts.data / expected), 0)
    counts.eliminate_zeros()
    return counts


def _reduce(matrix: sparse.csr_array, fitted: Array, dimensions: int) -> Array:
    """Randomised SVD (Halko, Martinsson and Tropp 2011) of the `fitted` rows, onto which all rows
    are projected. The first component follows frequency, and is dropped."""
    sample, width = matrix[fitted], min(dimensions + 1 + OVERSAMPLING, len(fitted), matrix.shape[1])
    basis = np.random.default_rng(0).standard_normal((matrix.shape[1], width), np.float32)
    for _ in range(POWER_ITERATIONS):
        basis = np.ascontiguousarray(linalg.qr(sample.T @ (sample @ basis), mode="economic")[0])
    projected = matrix @ basis
    squares, rotation = np.linalg.eigh((projected[fitted].T @ projected[fitted]).astype(np.float64))
    kept = np.argsort(-squares)[1 : dimensions + 1]
    scale = np.maximum(squares[kept], 1e-6 * squares.max() + 1e-12) ** ((SINGULAR_POWER - 1) / 2)
    return unit_rows(projected @ (rotation[:, kept] * scale).astype(np.float32))


def grammar_vectors(corpus: Corpus, words: Array) -> Array:
    """How often each kind of neighbour stands before and after a word. It tells parts of speech
    apart, untagged."""
    other, content, number, pause = range(GRAMMAR_WORDS, GRAMMAR_WORDS + 4)
    kinds = np.select(
        [corpus.flags & CONTENT > 0, corpus.flags & NUMBER > 0], [content, number], other
    ).astype(np.int8)
    commonest = (kinds == other).nonzero()[0][1 : GRAMMAR_WORDS + 1]
    kinds[commonest], kinds[BOUNDARY] = np.arange(len(commonest)), pause
    rows = np.full(len(corpus.flags), len(words), np.int32)
    rows[words] = np.arange(len(words))
    width, lemmas = pause + 1, corpus.lemmas
    counts = np.zeros((2, (len(words) + 1) * width))
    for low in range(0, len(lemmas), PIECE):
        piece, paused = (
            lemmas[low : low + PIECE],
            corpus.places[low : low + PIECE][1:] >= PUNCTUATED,
        )
        cells, kind = rows[piece] * width, kinds[piece]
        counts[0] += np.bincount(
            cells[1:] + np.where(paused, pause, kind[:-1]), minlength=counts.shape[1]
        )
        counts[1] += np.bincount(
            cells[:-1] + np.where(paused, pause, kind[1:]), minlength=counts.shape[1]
        )
    profiles = np.hstack(list(counts.reshape(2, -1, width)[:, :-1]))
    profiles = unit_rows(np.sqrt(profiles))
    return (profiles - profiles.mean(0) if len(words) else profiles).astype(np.float32)
