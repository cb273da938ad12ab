"""Fit the cross-lingual mapping, by canonical correlation analysis of the dictionary's pairs."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from services.similarity.nearest import nearest, padded
from services.similarity.store import VectorSpace
from shared.arrays import EPSILON, FloatArray, IntArray, unit_rows
from shared.pack.sparse import Links

# Target words kept for each source word, and the commonest that they are sought among. More reaches
# rarer translations, and slows the build and every query.
NEIGHBOURS = 80
MOST_OFFERED = 12_000
# Source words that a target word's hubness is measured against, and how many of the nearest count.
HUB_SAMPLE = 3_000
HUB_NEAREST = 5
# The commonest translations of each word, which the mapping is fitted on.
FITTED_TRANSLATIONS = 4
# A pair counts as its probability to this power, and half if its rarer word has this rank: likely
# translations of common words are the surest, and have the best vectors.
PROBABILITY_POWER = 0.25
HALF_WEIGHT_RANK = 20_000
# Added to each covariance before it is inverted: a share of its mean variance, and a floor.
RIDGE = 0.1
LEAST_RIDGE = 1e-6
# Directions in which the languages agree count more: their correlation to this power.
CORRELATION_POWER = 1.0
# Past these, the directions correlate by chance.
SHARED_DIMENSIONS = 200


class _TrainingPairs(NamedTuple):
    source_rows: IntArray
    target_rows: IntArray
    weights: FloatArray  # a column


class _Projections(NamedTuple):
    """From each language's space into the shared one."""

    source: FloatArray
    target: FloatArray


def build_mapping(folder: Path, source_folder: Path, target_folder: Path, links: Links) -> None:
    """`links` are the dictionaries' translations, with their probability in each direction."""
    source = VectorSpace(source_folder)
    target = VectorSpace(target_folder)
    pairs = _training_pairs(source, target, links)
    projections = _correlate(
        source.vectors[pairs.source_rows] * pairs.weights,
        target.vectors[pairs.target_rows] * pairs.weights,
    )
    sources = unit_rows(source.vectors @ projections.source)
    targets = target.vectors @ projections.target
    lengths = np.maximum(np.linalg.norm(targets, axis=1), EPSILON)
    targets /= lengths[:, None]
    offered = np.load(target_folder / "offered.npy")[:MOST_OFFERED]
    neighbours = offered[nearest(sources[:-1], targets[offered], NEIGHBOURS).rows]
    source_profiles = source.grammar[pairs.source_rows] * pairs.weights
    target_profiles = target.grammar[pairs.target_rows] * pairs.weights
    grammar = np.linalg.solve(_covariance(source_profiles), source_profiles.T @ target_profiles)
    tables = {
        "into_shared": projections.source,
        "from_shared": projections.target.T.copy(),
        "grammar": grammar.astype(np.float32),
        "lengths": lengths,
        "hubness": nearest(targets, sources[:HUB_SAMPLE], HUB_NEAREST).products.mean(1),
        "across": padded(target.words[neighbours]),
    }
    for name, table in tables.items():
        np.save(folder / f"{name}.npy", table)


def _training_pairs(source: VectorSpace, target: VectorSpace, links: Links) -> _TrainingPairs:
    numbers, source_rows = links.follow(source.words, FITTED_TRANSLATIONS)
    known = target.has(links.targets[numbers])
    numbers = numbers[known]
    source_rows = source_rows[known]
    target_rows = target.rows(links.targets[numbers])
    forward = links.values[numbers, 0]
    reverse = links.values[numbers, 1]
    weights = (forward * reverse**0.5) ** PROBABILITY_POWER
    weights = weights / (1 + np.maximum(source_rows, target_rows) / HALF_WEIGHT_RANK)
    return _TrainingPairs(source_rows, target_rows, weights[:, None].astype(np.float32))


def _correlate(sources: FloatArray, targets: FloatArray) -> _Projections:
    source_whitening = _whitening(sources)
    target_whitening = _whitening(targets)
    cross_covariance = source_whitening @ (sources.T @ targets) @ target_whitening
    left, correlations, right = np.linalg.svd(cross_covariance, full_matrices=False)
    scale = correlations[:SHARED_DIMENSIONS] ** CORRELATION_POWER
    return _Projections(
        source=(source_whitening @ left[:, :SHARED_DIMENSIONS] * scale).astype(np.float32),
        target=(target_whitening @ right[:SHARED_DIMENSIONS].T * scale).astype(np.float32),
    )


def _covariance(rows: FloatArray) -> FloatArray:
    covariance: FloatArray = (rows.T @ rows).astype(np.float64)
    ridge = RIDGE * np.trace(covariance) / len(covariance) + LEAST_RIDGE
    covariance += ridge * np.eye(len(covariance))
    return covariance


def _whitening(rows: FloatArray) -> FloatArray:
    variances, axes = np.linalg.eigh(_covariance(rows))
    whitening: FloatArray = axes / np.sqrt(variances) @ axes.T
    return whitening
