"""Write a language's vectors with each word's neighbours, and the bridge between two languages."""

from pathlib import Path

import numpy as np
from scipy import sparse

from services.similarity import vectors as counting
from services.similarity.store import Space
from shared.arrays import Array, unit_rows
from shared.pack.corpus import CONTENT, NAME, Corpus
from shared.pack.sparse import Links
from shared.pack.vocabulary import Vocabulary

# Neighbours kept a word, within its language and across to the other.
NEIGHBOURS, NEIGHBOURS_ACROSS = 30, 80
# Only the commonest words are offered as neighbours: rare ones have noisy vectors, and the search
# grows with this.
MOST_OFFERED, MOST_OFFERED_ACROSS = 20_000, 12_000
# Source words that a target word's hubness is measured against, and how many of the nearest count.
HUB_SAMPLE, HUB_NEAREST = 3_000, 5
# The commonest translations of each word, which the bridge is fitted on.
FITTED_TRANSLATIONS = 4
# Added to each covariance before it is inverted, as a share of its mean variance.
RIDGE = 0.1
# Directions in which the languages agree count more: their correlation to this power.
CORRELATION_POWER = 1.0
SHARED_DIMENSIONS = 200
ROWS_A_PIECE = 1024


def build(folder: Path, corpus: Corpus) -> None:
    words = counting.choose_words(corpus)
    meaning, grammar = (
        counting.meaning_vectors(corpus, words),
        counting.grammar_vectors(corpus, words),
    )
    _write_space(folder, words, meaning, grammar, corpus.flags[words] & NAME > 0)


def build_imported(
    folder: Path, corpus: Corpus, vocabulary: Vocabulary, forms: list[str], vectors: Array
) -> None:
    """A lemma's vector is the mean of its forms', the commoner forms counting more."""
    lemmas = np.array(
        [vocabulary.id(vocabulary.readings(form)[0].lemma) for form in forms], np.int32
    )
    words = np.unique(lemmas[vocabulary.flags[lemmas] & CONTENT > 0])
    words = words[np.argsort(-vocabulary.zipf[words], kind="stable")[: counting.MOST_WORDS]]
    weights = np.arange(100, len(forms) + 100, dtype=np.float32) ** -0.5
    sums = sparse.csr_array(
        (weights, (lemmas, np.arange(len(forms)))), (len(vocabulary), len(forms))
    )[words]
    meaning = unit_rows(sums @ unit_rows(vectors))
    meaning = unit_rows(meaning - meaning.mean(0))
    grammar = np.zeros((len(words), counting.GRAMMAR_DIMENSIONS), np.float32)
    seen = vocabulary.counts[words] >= counting.LEAST_COUNT
    grammar[seen] = counting.grammar_vectors(corpus, words[seen])
    _write_space(folder, words, meaning, grammar, vocabulary.flags[words] & NAME > 0)


def _write_space(folder: Path, words: Array, meaning: Array, grammar: Array, names: Array) -> None:
    offered = _offered(names)
    nearest, cosines = _nearest(meaning, meaning[offered], NEIGHBOURS + 1)
    # Leave out the word itself, or the farthest neighbour if the word is not among those offered.
    others = np.argsort(offered[nearest] == np.arange(len(words))[:, None], axis=1, kind="stable")[
        :, :-1
    ]
    rows = np.full(words.max(initial=0) + 2, len(words), np.int32)
    rows[words] = np.arange(len(words))
    np.save(folder / "words.npy", words.astype(np.int32))
    np.save(folder / "rows.npy", rows)
    np.save(folder / "vectors.npy", _padded(meaning))
    np.save(folder / "grammar.npy", _padded(grammar))
    np.save(
        folder / "neighbours.npy",
        _padded(words[offered[np.take_along_axis(nearest, others, 1)]].astype(np.int32)),
    )
    np.save(folder / "cosines.npy", _padded(np.take_along_axis(cosines, others, 1)))
    np.save(folder / "offered.npy", offered.astype(np.int32))


def _offered(names: Array) -> Array:
    """Rows that may be neighbours. A name takes a place only if it is very common."""
    return (~names | (np.arange(len(names)) < MOST_OFFERED // 8)).nonzero()[0][:MOST_OFFERED]


def _padded(table: Array) -> Array:
    return np.pad(table, ((0, 1), (0, 0)))


def _nearest(queries: Array, offered: Array, count: int) -> tuple[Array, Array]:
    """The rows of `offered` with the largest product with each query, largest first, and those
    products."""
    count = min(count, len(offered))
    found, products = (
        np.zeros((len(queries), count), np.int32),
        np.zeros((len(queries), count), np.float32),
    )
    for low in range(0, len(queries) if count else 0, ROWS_A_PIECE):
        piece = queries[low : low + ROWS_A_PIECE] @ offered.T
        top = _largest(piece, count)
        values = np.take_along_axis(piece, top, 1)
        order = np.argsort(-values, axis=1, kind="stable")
        found[low : low + ROWS_A_PIECE] = np.take_along_axis(top, order, 1)
        products[low : low + ROWS_A_PIECE] = np.take_along_axis(values, order, 1)
    return found, products


def _largest(rows: Array, count: int, fold: int = 16) -> Array:
    """The columns of each row's largest values. They lie in the groups with the largest maxima, so
    only those groups are searched: several times faster than partitioning whole rows."""
    groups = rows.shape[1] // fold
    if groups < 2 * count:
        return np.argpartition(rows, -count, axis=1)[:, -count:]
    maxima = rows[:, : groups * fold].reshape(len(rows), fold, groups).max(1)
    chosen = np.argpartition(maxima, -count, axis=1)[:, -count:]
    rest = np.broadcast_to(
        np.arange(groups * fold, rows.shape[1]), (len(rows), rows.shape[1] % fold)
    )
    columns = np.hstack(
        [(chosen[:, None, :] + groups * np.arange(fold)[:, None]).reshape(len(rows), -1), rest]
    )
    inner = np.argpartition(np.take_along_axis(rows, columns, 1), -count, axis=1)[:, -count:]
    return np.take_along_axis(columns, inner, 1)


def build_bridge(folder: Path, source_folder: Path, target_folder: Path, links: Links) -> None:
    """Canonical correlation analysis of the two spaces, on the pairs that `links` gives with their
    probabilities."""
    source, target = Space(source_folder), Space(target_folder)
    numbers, source_rows = links.follow(source.words, FITTED_TRANSLATIONS)
    known = target.has(links.targets[numbers])
    numbers, source_rows = numbers[known], source_rows[known]
    target_rows = target.rows(links.targets[numbers])
    # Likely translations of common words are the surest, and have the best vectors.
    weights = (links.values[numbers, 0] * links.values[numbers, 1] ** 0.5) ** 0.25
    weights = (weights / (1 + np.maximum(source_rows, target_rows) / 20_000))[:, None].astype(
        np.float32
    )

    into_shared, from_shared = _correlate(
        source.vectors[source_rows] * weights, target.vectors[target_rows] * weights
    )
    sources, targets = unit_rows(source.vectors @ into_shared), target.vectors @ from_shared
    lengths = np.maximum(np.linalg.norm(targets, axis=1), 1e-9)
    targets /= lengths[:, None]
    hubness = _nearest(targets, sources[:HUB_SAMPLE], HUB_NEAREST)[1].mean(1)
    offered = np.load(target_folder / "offered.npy")[:MOST_OFFERED_ACROSS]
    across, _ = _nearest(sources[:-1], targets[offered], NEIGHBOURS_ACROSS)

    profiles = source.grammar[source_rows] * weights
    grammar = np.linalg.solve(
        _covariance(profiles), profiles.T @ (target.grammar[target_rows] * weights)
    )
    for name, table in {
        "into_shared": into_shared,
        "from_shared": from_shared.T.copy(),
        "grammar": grammar.astype(np.float32),
        "lengths": lengths,
        "hubness": hubness,
        "across": _padded(target.words[offered[across]]),
    }.items():
        np.save(folder / f"{name}.npy", table)


def _correlate(sources: Array, targets: Array) -> tuple[Array, Array]:
    source_white, target_white = _whitening(sources), _whitening(targets)
    left, correlations, right = np.linalg.svd(
        source_white @ (sources.T @ targets) @ target_white, full_matrices=False
    )
    scale = correlations[:SHARED_DIMENSIONS] ** CORRELATION_POWER
    into_shared = source_white @ left[:, :SHARED_DIMENSIONS] * scale
    return into_shared.astype(np.float32), (
        target_white @ right[:SHARED_DIMENSIONS].T * scale
    ).astype(np.float32)


def _covariance(rows: Array) -> Array:
    covariance: Array = (rows.T @ rows).astype(np.float64)
    covariance += (RIDGE * np.trace(covariance) / len(covariance) + 1e-6) * np.eye(len(covariance))
    return covariance


def _whitening(rows: Array) -> Array:
    variances, axes = np.linalg.eigh(_covariance(rows))
    whitening: Array = axes / np.sqrt(variances) @ axes.T
    return whitening
