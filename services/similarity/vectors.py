"""Word vectors: positive pointwise mutual information with close neighbours, reduced by SVD."""

import numpy as np
from scipy import linalg, sparse

from shared.arrays import FloatArray, IntArray, run_lengths, run_starts, starts_of, unit_rows
from shared.pack.corpus import BOUNDARY, CONTENT, NAME, NUMBER, PUNCTUATED, Corpus

# More tells finer senses apart, and makes the pack larger and every query slower. A small corpus
# gets one for so many words.
DIMENSIONS = 300
WORDS_A_DIMENSION = 4
# More words reach rarer queries, at a cost in time that grows with the square.
MOST_WORDS = 50_000
# Words that serve as nearby and as adjacent contexts, and words that choose the dimensions. Rarer
# ones say little, and slow the factoring.
MOST_CONTEXTS = 7_000
MOST_ADJACENT = 5_000
MOST_FITTED = 14_000
# Occurrences that a vector needs, in a corpus of any size and in a tiny one.
LEAST_COUNT = 5
LEAST_COUNT_TINY = 2
TINY_CORPUS = 200_000
# Content words each side. A narrow window finds words that can replace each other; a wide one finds
# topics.
WINDOW = 2
# Flattens the contexts' frequencies, so that rare ones do not dominate.
CONTEXT_POWER = 0.75
# Near 0, all dimensions count alike, which suits likeness of meaning; near 1, the broad topics
# rule.
SINGULAR_POWER = 0.15
# More of either makes the randomised SVD more exact, and slower.
POWER_ITERATIONS = 2
OVERSAMPLING = 20
# Function words whose presence beside a word shows its part of speech.
GRAMMAR_WORDS = 28
# Each of those is a kind of neighbour, and these are the rest.
_KINDS = GRAMMAR_WORDS + 4
_OTHER_WORD, _CONTENT_WORD, _NUMBER, _PAUSE = range(GRAMMAR_WORDS, _KINDS)
GRAMMAR_DIMENSIONS = 2 * _KINDS
# Words of the corpus counted at a time. More takes memory, and gains little speed.
PIECE = 8_000_000
_NONE = 0xFFFF


def choose_words(corpus: Corpus) -> IntArray:
    least = LEAST_COUNT if corpus.words > TINY_CORPUS else LEAST_COUNT_TINY
    frequent = (corpus.flags & CONTENT > 0) & (corpus.counts >= least)
    words: IntArray = frequent.nonzero()[0][:MOST_WORDS]
    return words


def meaning_vectors(corpus: Corpus, words: IntArray) -> FloatArray:
    """Names cluster by their story, so they serve neither as contexts nor to choose dimensions."""
    ordinary = (corpus.flags[words] & NAME == 0).nonzero()[0]
    dimensions = min(DIMENSIONS, len(ordinary) // WORDS_A_DIMENSION)
    if dimensions < 2:
        return np.zeros((len(words), 1), np.float32)
    counts = [
        _count_nearby(corpus, words)[:, ordinary[:MOST_CONTEXTS]],
        *_count_adjacent(corpus, words),
    ]
    pmi = sparse.hstack([_positive_pmi(matrix) for matrix in counts], "csr")
    return _reduce(pmi, ordinary[:MOST_FITTED], dimensions)


def _count_nearby(corpus: Corpus, words: IntArray) -> sparse.csr_array:
    """Content words on either side, with the function words taken out."""
    size = len(words)
    lemmas = corpus.lemmas
    rows = _numbering(corpus, words)
    rows[BOUNDARY] = size
    total = sparse.csr_array((size, size), dtype=np.float32)
    for low in range(0, len(lemmas), PIECE):
        stream = rows.take(lemmas[low : low + PIECE])
        stream = stream[stream != _NONE]
        inside = stream < size
        pieces = []
        for distance in range(1, WINDOW + 1):
            inside = inside[:-1] & (stream[distance:] < size)
            pieces.append((stream[:-distance] << 16 | stream[distance:])[inside])
        total += _tally(np.concatenate(pieces), total.shape)
    return total + total.T


def _count_adjacent(corpus: Corpus, words: IntArray) -> list[sparse.csr_array]:
    """The very next word, of any kind, and the one just before: substitutes share these."""
    lemmas = corpus.lemmas
    contexts = (corpus.flags & NAME == 0).nonzero()[0][:MOST_ADJACENT]
    rows = _numbering(corpus, words)
    columns = _numbering(corpus, contexts)
    shape = (len(words), len(contexts))
    after = sparse.csr_array(shape, dtype=np.float32)
    before = sparse.csr_array(shape, dtype=np.float32)
    for low in range(0, len(lemmas), PIECE):
        own = rows.take(lemmas[low : low + PIECE])
        other = columns.take(lemmas[low : low + PIECE])
        after += _tally(_cell_keys(own[:-1], other[1:]), shape)
        before += _tally(_cell_keys(own[1:], other[:-1]), shape)
    return [after, before]


def _cell_keys(rows: IntArray, columns: IntArray) -> IntArray:
    keys: IntArray = (rows << 16 | columns)[(rows != _NONE) & (columns != _NONE)]
    return keys


def _numbering(corpus: Corpus, lemmas: IntArray) -> IntArray:
    numbers = np.full(len(corpus.flags), _NONE, np.uint32)
    numbers[lemmas] = np.arange(len(lemmas))
    return numbers


def _tally(keys: IntArray, shape: tuple[int, int]) -> sparse.csr_array:
    """A key is a row and a column, 16 bits each."""
    keys.sort()
    firsts = run_starts(keys)
    counts = run_lengths(firsts, len(keys)).astype(np.float32)
    cells = keys[firsts]
    starts = starts_of(np.bincount(cells >> 16, minlength=shape[0])).astype(np.int32)
    return sparse.csr_array((counts, (cells & 0xFFFF).astype(np.int32), starts), shape)


def _positive_pmi(counts: sparse.csr_array) -> sparse.csr_array:
    contexts = counts.sum(0) ** CONTEXT_POWER
    context_shares = contexts / max(contexts.sum(), 1)
    expected = np.repeat(counts.sum(1), np.diff(counts.indptr)) * context_shares[counts.indices]
    counts.data = np.maximum(np.log(counts.data / expected), 0)
    counts.eliminate_zeros()
    return counts


def _reduce(matrix: sparse.csr_array, fitted: IntArray, dimensions: int) -> FloatArray:
    """Randomised SVD (Halko, Martinsson and Tropp 2011) of the `fitted` rows, onto which all rows
    are projected. The first component follows frequency, and is dropped."""
    sample = matrix[fitted]
    width = min(dimensions + 1 + OVERSAMPLING, len(fitted), matrix.shape[1])
    basis = np.random.default_rng(0).standard_normal((matrix.shape[1], width), np.float32)
    for _ in range(POWER_ITERATIONS):
        basis = np.ascontiguousarray(linalg.qr(sample.T @ (sample @ basis), mode="economic")[0])
    projected = matrix @ basis
    squares, rotation = np.linalg.eigh((projected[fitted].T @ projected[fitted]).astype(np.float64))
    kept = np.argsort(-squares)[1 : dimensions + 1]
    scale = np.maximum(squares[kept], 1e-6 * squares.max() + 1e-12) ** ((SINGULAR_POWER - 1) / 2)
    return unit_rows(projected @ (rotation[:, kept] * scale).astype(np.float32))


def grammar_vectors(corpus: Corpus, words: IntArray) -> FloatArray:
    """How often each kind of neighbour stands before and after a word: its part of speech."""
    kinds = _neighbour_kinds(corpus)
    rows = np.full(len(corpus.flags), len(words), np.int32)
    rows[words] = np.arange(len(words))
    lemmas = corpus.lemmas
    size = (len(words) + 1) * _KINDS
    before = np.zeros(size)
    after = np.zeros(size)
    for low in range(0, len(lemmas), PIECE):
        piece = lemmas[low : low + PIECE]
        paused = corpus.places[low : low + PIECE][1:] >= PUNCTUATED
        cells = rows[piece] * _KINDS
        kind = kinds[piece]
        before += np.bincount(cells[1:] + np.where(paused, _PAUSE, kind[:-1]), minlength=size)
        after += np.bincount(cells[:-1] + np.where(paused, _PAUSE, kind[1:]), minlength=size)
    counts = np.hstack([before.reshape(-1, _KINDS), after.reshape(-1, _KINDS)])[:-1]
    profiles = unit_rows(np.sqrt(counts))
    return (profiles - profiles.mean(0) if len(words) else profiles).astype(np.float32)


def _neighbour_kinds(corpus: Corpus) -> IntArray:
    tests = [corpus.flags & CONTENT > 0, corpus.flags & NUMBER > 0]
    kinds = np.select(tests, [_CONTENT_WORD, _NUMBER], _OTHER_WORD).astype(np.int8)
    commonest = (kinds == _OTHER_WORD).nonzero()[0][1 : GRAMMAR_WORDS + 1]
    kinds[commonest] = np.arange(len(commonest))
    kinds[BOUNDARY] = _PAUSE
    return kinds
