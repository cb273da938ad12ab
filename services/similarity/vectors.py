"""Word vectors from a corpus: positive pointwise mutual information with close neighbours, reduced by SVD."""

import numpy as np
from scipy import sparse

from shared.arrays import Array, run_lengths, run_starts, unit_rows
from shared.pack.corpus import BOUNDARY, CONTENT, NUMBER, PUNCTUATED, Corpus

DIMENSIONS = 300
# More words reach rarer queries, at a cost in time that grows with the square.
MOST_WORDS = 60_000
# Words that serve as contexts; rarer ones say little and slow the factoring.
MOST_CONTEXTS = 20_000
# Occurrences that a vector needs, in a corpus of any size and in a tiny one.
LEAST_COUNT, LEAST_COUNT_TINY, TINY_CORPUS = 5, 2, 200_000
# Content words each side. A narrow window finds words that can replace each other; a wide one finds topics.
WINDOW = 2
# Flattens the contexts' frequencies, so that rare ones do not dominate.
CONTEXT_POWER = 0.75
SINGULAR_POWER = 0.25
POWER_ITERATIONS = 2
OVERSAMPLING = 20
# Function words whose presence beside a word shows its part of speech.
GRAMMAR_WORDS = 28
GRAMMAR_DIMENSIONS = 2 * (GRAMMAR_WORDS + 4)
PIECE = 4_000_000


def choose_words(corpus: Corpus) -> Array:
    least = LEAST_COUNT if corpus.words > TINY_CORPUS else LEAST_COUNT_TINY
    return ((corpus.flags & CONTENT > 0) & (corpus.counts >= least)).nonzero()[0][:MOST_WORDS]


def meaning_vectors(corpus: Corpus, words: Array) -> Array:
    counts = _count_neighbours(corpus, words)[:, :MOST_CONTEXTS]
    dimensions = min(DIMENSIONS, len(words) // 4)
    if dimensions < 2 or not counts.nnz:
        return np.zeros((len(words), 1), np.float32)
    return _reduce(_positive_pmi(counts), dimensions)


def _count_neighbours(corpus: Corpus, words: Array) -> sparse.csr_array:
    size, lemmas = len(words), corpus.lemmas()
    rows = np.full(len(corpus.flags), -1, np.int32)
    rows[words], rows[BOUNDARY] = np.arange(size), size
    total = sparse.csr_array((size, size), dtype=np.float32)
    for low in range(0, len(lemmas), PIECE):
        stream = rows[lemmas[low : low + PIECE]]
        stream = stream[stream >= 0].astype(np.uint32)
        inside, pieces = stream < size, []
        for distance in range(1, WINDOW + 1):
            inside = inside[:-1] & (stream[distance:] < size)
            pieces.append((stream[:-distance] << 16 | stream[distance:])[inside])
        keys = np.sort(np.concatenate(pieces))
        firsts = run_starts(keys)
        cells = (keys[firsts] >> 16).astype(np.int32), (keys[firsts] & 0xFFFF).astype(np.int32)
        total += sparse.csr_array((run_lengths(firsts, len(keys)).astype(np.float32), cells), shape=total.shape)
    return total + total.T


def _positive_pmi(counts: sparse.csr_array) -> sparse.csr_array:
    contexts = counts.sum(0) ** CONTEXT_POWER
    expected = np.repeat(counts.sum(1), np.diff(counts.indptr)) * (contexts / contexts.sum())[counts.indices]
    counts.data = np.maximum(np.log(counts.data / expected), 0)
    counts.eliminate_zeros()
    return counts


def _reduce(matrix: sparse.csr_array, dimensions: int) -> Array:
    """Randomised SVD (Halko, Martinsson and Tropp 2011). The first component follows frequency, and is dropped."""
    width = min(dimensions + 1 + OVERSAMPLING, matrix.shape[1])
    basis = np.random.default_rng(0).standard_normal((matrix.shape[1], width), np.float32)
    for _ in range(POWER_ITERATIONS):
        basis = np.linalg.qr(matrix.T @ (matrix @ basis))[0]
    projected = matrix @ basis
    squares, rotation = np.linalg.eigh((projected.T @ projected).astype(np.float64))
    kept = np.argsort(-squares)[1 : dimensions + 1]
    scale = np.maximum(squares[kept], 1e-6 * squares.max()) ** ((SINGULAR_POWER - 1) / 2)
    return unit_rows(projected @ (rotation[:, kept] * scale).astype(np.float32))


def grammar_vectors(corpus: Corpus, words: Array) -> Array:
    """How often each kind of neighbour stands before and after a word. It tells parts of speech apart, untagged."""
    other, content, number, pause = range(GRAMMAR_WORDS, GRAMMAR_WORDS + 4)
    kinds = np.select([corpus.flags & CONTENT > 0, corpus.flags & NUMBER > 0], [content, number], other).astype(np.int8)
    commonest = (kinds == other).nonzero()[0][1 : GRAMMAR_WORDS + 1]
    kinds[commonest], kinds[BOUNDARY] = np.arange(len(commonest)), pause
    rows = np.full(len(corpus.flags), len(words), np.int32)
    rows[words] = np.arange(len(words))
    width, lemmas = pause + 1, corpus.lemmas()
    counts = np.zeros((2, (len(words) + 1) * width))
    for low in range(0, len(lemmas), PIECE):
        piece, paused = lemmas[low : low + PIECE], corpus.places[low : low + PIECE][1:] >= PUNCTUATED
        cells, kind = rows[piece] * width, kinds[piece]
        counts[0] += np.bincount(cells[1:] + np.where(paused, pause, kind[:-1]), minlength=counts.shape[1])
        counts[1] += np.bincount(cells[:-1] + np.where(paused, pause, kind[1:]), minlength=counts.shape[1])
    profiles = np.hstack(list(counts.reshape(2, -1, width)[:, :-1]))
    profiles = unit_rows(np.sqrt(profiles))
    return (profiles - profiles.mean(0) if len(words) else profiles).astype(np.float32)
