"""What the last ranker sees of a phrase, whatever its length and wherever it came from."""

import math
from collections import defaultdict

import numpy as np

from services.ranking.features import WORD_FEATURES, Feature, stack_features
from services.ranking.flaws import flaws
from shared.arrays import FloatArray, IntArray
from shared.contracts.phrases import DRAFT_MEASURES, Option, WordChoice
from shared.contracts.query import PhraseEquivalent
from shared.contracts.ranking import RankPhrases
from shared.pack.corpus import NAME
from shared.pack.vocabulary import Vocabulary

# The log-probability of a word that is in no class, and the most that a choice is seen to lag.
UNSUPPORTED = -12.0
MOST_LAG = 10.0

_READY = (
    *("dictionary", "example", "share", "exact", "sources"),
    *("memory", "count", "memory_share", "reverse", "linked", "function_words"),
)
# These say where a phrase came from. A wording that only the caller gave has none of them.
ORIGIN_FEATURES = (
    *("composed", "choice", "choice_lag", "choice_rank", "compatibility", "with_part", "negated"),
    *(f"whole.{name}" for name in _READY),
    *(f"part.{name}" for name in (*_READY, "words")),
    "whole.complete",
    *("engine", "engine_rank", "engine_share", "engine_copy"),
)
_COVERAGE = (
    *("mean_score", "least_score", "total_lag", "greatest_lag", "uncovered"),
    *("mean_support", "least_support", "unsupported", "length", "longer", "shorter"),
    *("least_frequency", "names", "engine_mean", "engine_least", "engine_recall"),
    *("inside_entry", "inside_memory", "same_stem", "other_script"),
)
_QUERY = (
    *(
        "one_word",
        "two_words",
        "words",
        "edge_words",
        "dropped_words",
        "best_choice",
        "best_words",
        "source_count",
    ),
    *("source_association", "best_dictionary", "best_memory", "has_engine", "has_context"),
    "best_complete",
)
PHRASE_FEATURES = (
    *DRAFT_MEASURES,
    *ORIGIN_FEATURES,
    *_COVERAGE,
    *(f"mean.{name}" for name in WORD_FEATURES),
    *(f"weakest.{name}" for name in WORD_FEATURES),
    *_QUERY,
)
_ORIGIN_COLUMNS = {name: column for column, name in enumerate(ORIGIN_FEATURES)}


def phrase_features(request: RankPhrases, target: Vocabulary) -> FloatArray:
    """A row a phrase, and a column for each of PHRASE_FEATURES."""
    size = len(request.phrases)
    origins = _origins(request)
    places = _places(request)
    scores = np.array(
        [
            np.append(own.scores, UNSUPPORTED).take(row)
            for own, row in zip(request.classes, places, strict=True)
        ]
    ).clip(UNSUPPORTED)
    blank = np.zeros((1, len(WORD_FEATURES)), np.float32)
    by_word = np.array(
        [
            np.vstack([own.features, blank]).take(row, 0)
            for own, row in zip(request.classes, places, strict=True)
        ]
    )
    coverage = _source_coverage(request, scores) | _target_support(request, target, origins)
    coverage |= flaws(request, target)
    return np.hstack(
        [
            request.measures,
            origins,
            stack_features(coverage, _COVERAGE, size).T,
            by_word.mean(0),
            by_word[scores.argmin(0), np.arange(size)],
            stack_features(_query_features(request, origins), _QUERY, size).T,
        ]
    )


def _places(request: RankPhrases) -> IntArray:
    """For each query word and phrase, the place in the word's class of the phrase's best word."""
    rows = []
    for own in request.classes:
        absent = len(own.ids)
        places = dict(zip(own.ids.tolist(), range(absent), strict=True))
        rows.append(
            [min(places.get(lemma, absent) for lemma in phrase.ids) for phrase in request.phrases]
        )
    return np.array(rows, np.intp)


def _source_coverage(request: RankPhrases, scores: FloatArray) -> dict[str, Feature]:
    """How well each query word is translated by some word of the phrase."""
    best = np.array([own.scores.max(initial=UNSUPPORTED) for own in request.classes])
    lags = best[:, None] - scores
    return {
        "mean_score": scores.mean(0),
        "least_score": scores.min(0),
        "total_lag": lags.sum(0),
        "greatest_lag": lags.max(0),
        "uncovered": (scores <= UNSUPPORTED).mean(0),
    }


def _target_support(
    request: RankPhrases, target: Vocabulary, origins: FloatArray
) -> dict[str, Feature]:
    """How well each word of the phrase translates some query word, and agrees with an engine."""
    support: dict[int, float] = {}
    for own in request.classes:
        for lemma, score in zip(own.ids.tolist(), own.scores.tolist(), strict=True):
            support[lemma] = max(score, support.get(lemma, UNSUPPORTED))
    proposed: dict[int, float] = defaultdict(float)
    shares = origins[:, _ORIGIN_COLUMNS["engine_share"]]
    for number in shares.nonzero()[0].tolist():
        for lemma in set(request.phrases[number].ids):
            proposed[lemma] += shares[number]

    flat = [lemma for phrase in request.phrases for lemma in phrase.ids]
    ids = np.array(flat)
    lengths = np.array([len(phrase.ids) for phrase in request.phrases])
    starts = lengths.cumsum() - lengths
    scores = np.array([support.get(lemma, UNSUPPORTED) for lemma in flat])
    agreement = np.array([proposed.get(lemma, 0.0) for lemma in flat]) * (ids > 0)
    surplus = lengths - len(request.classes)
    return {
        "mean_support": np.add.reduceat(scores, starts) / lengths,
        "least_support": np.minimum.reduceat(scores, starts),
        "unsupported": np.add.reduceat(scores <= UNSUPPORTED, starts) / lengths,
        "length": lengths,
        "longer": np.maximum(surplus, 0),
        "shorter": np.maximum(-surplus, 0),
        "least_frequency": np.minimum.reduceat(target.zipf.take(ids) * (ids > 0), starts),
        "names": np.add.reduceat((target.flags.take(ids) & NAME > 0) & (ids > 0), starts) / lengths,
        "engine_mean": np.add.reduceat(agreement, starts) / lengths,
        "engine_least": np.minimum.reduceat(agreement, starts),
        "engine_recall": np.add.reduceat(agreement, starts) / max(sum(proposed.values()), 1),
    }


def _origins(request: RankPhrases) -> FloatArray:
    options = request.choices.options
    choices = request.choices.choices
    best = max((choice.score for choice in choices if choice.score), default=0.0)
    table = np.zeros((len(choices) + 1, len(ORIGIN_FEATURES)), np.float32)
    for rank, (row, choice) in enumerate(zip(table, choices, strict=False)):
        for name, value in _choice_features(choice, options, best, rank).items():
            row[_ORIGIN_COLUMNS[name]] = value
    # A phrase that several choices lead to has the best of each feature.
    listed = [phrase.choices or [len(choices)] for phrase in request.phrases]
    lengths = np.array([len(own) for own in listed])
    rows = table.take([choice for own in listed for choice in own], 0)
    merged: FloatArray = np.maximum.reduceat(rows, lengths.cumsum() - lengths)
    return merged


def _choice_features(
    choice: WordChoice, options: list[Option], best: float, rank: int
) -> dict[str, float]:
    """None is negative, and more is better, so that those of two choices can be merged."""
    own = [options[number] for number in choice.options]
    if not choice.score and own[0].ready is not None:
        return _ready_features(own[0].ready, "whole")
    named = {
        "composed": 1.0,
        "choice": max(choice.score + 2 * MOST_LAG, 0),
        "choice_lag": max(MOST_LAG - (best - choice.score), 0),
        "choice_rank": 1 / math.sqrt(rank + 1),
        "compatibility": max(choice.compatibility + MOST_LAG / 2, 0),
        "negated": float(any(option.negated for option in own)),
    }
    for ready in (option.ready for option in own if option.ready):
        named |= _ready_features(ready, "part") | {"with_part": 1, "part.words": len(ready.words)}
    return named


def _ready_features(ready: PhraseEquivalent, scope: str) -> dict[str, float]:
    if ready.origin == "engine":
        named = {"engine_rank": 1 / ready.count, "engine_share": ready.share}
        return named | {"engine": 1, "engine_copy": ready.exact}
    named = {"function_words": float(ready.opens + ready.closes)}
    if ready.origin == "memory":
        named |= {
            "memory": 1,
            "count": math.log1p(ready.count),
            "memory_share": ready.share,
            "reverse": ready.reverse_share,
            "linked": ready.linked_share,
        }
    else:
        named |= {
            ready.origin: 1,
            "share": math.sqrt(ready.share),
            "exact": ready.exact,
            "sources": ready.count,
        }
        if ready.complete:
            named["complete"] = 1
    return {f"{scope}.{name}": value for name, value in named.items()}


def _query_features(request: RankPhrases, origins: FloatArray) -> dict[str, Feature]:
    """What is the same for every phrase, and tells how to weigh the rest."""
    size = len(request.classes)
    best = dict(zip(ORIGIN_FEATURES, origins.max(0).tolist(), strict=True))
    return {
        # "By the way" is a phrase, and its entries deserve the trust that those of two words do.
        "one_word": size == 1 and not request.edge_words,
        "two_words": size == 2 or (size == 1 and request.edge_words > 0),
        "edge_words": request.edge_words,
        "dropped_words": request.unknown_words,
        "words": size,
        "best_choice": best["choice"],
        "best_words": sum(own.scores.max(initial=UNSUPPORTED) for own in request.classes) / size,
        "source_count": math.log1p(request.setness.count),
        "source_association": request.setness.association,
        "best_dictionary": best["whole.share"] * best["whole.exact"],
        "best_memory": best["whole.memory_share"] * best["whole.count"],
        "best_complete": best["whole.complete"],
        "has_engine": best["engine"],
        "has_context": request.has_context,
    }
