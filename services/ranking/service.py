"""Chooses and orders candidates by the method that a request names."""

import itertools

import numpy as np

from services.ranking import learned, published
from services.ranking.assembly import assemble
from services.ranking.candidates import Candidates
from services.ranking.features import PAIR_FEATURES, WORD_FEATURES, word_features
from services.ranking.model import SHIPPED, Weights, read_weights
from services.ranking.selection import select
from shared.arrays import best
from shared.contracts.ranking import (
    Choose,
    Chosen,
    Rank,
    Ranked,
    Select,
    Selected,
    TranslationClass,
)
from shared.learning.network import log_probabilities
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import Vocabulary, vocabulary

# Candidates ranked past the limit: some are folded into others, and the corpus has the last word on
# long ones.
SPARE_SHARE, SPARE, SPARE_LONG = 0.05, 4, 60


class RankingService:
    def __init__(self, home: PackHome, weights: Weights | None = None) -> None:
        """`weights` replaces the pack's own, or the shipped ones."""
        self._home, self._given = home, weights and _aligned(weights)

    def choose(self, request: Choose) -> Chosen:
        weights, source, target = self._open(request)
        classes = []
        for number, word in enumerate(request.words):
            candidates = Candidates(request.evidence[number])
            usable = candidates.usable(word, source, target).nonzero()[0]
            if request.method == "learned":
                measures = request.measures[number] if request.measures else None
                features = word_features(
                    candidates, measures, word, request.memory_counts[number], source, target
                )
                scores = log_probabilities(weights.words.logits(features).take(usable))
                size = learned.class_size(len(request.words))
            else:
                features = np.zeros((len(candidates.ids), 0), np.float32)
                scores, size = (
                    published.word_weights(candidates)[usable],
                    published.class_size(len(request.words)),
                )
                usable, scores = usable[scores > 0], scores[scores > 0]
            kept = best(
                scores + 100 * np.isin(candidates.ids[usable], request.required)
                if request.required
                else scores,
                size,
            )
            rows = usable.take(kept)
            # By rows, as HTTP would deliver it: the layout decides the order of sums, and so their
            # last digits.
            features, ways = features.T.take(rows, 1).T.copy(), candidates.explain(rows)
            classes.append(TranslationClass(candidates.ids[rows], scores[kept], features, *ways))
        numbers = range(len(classes))
        return Chosen(
            classes,
            list(
                itertools.pairwise(numbers)
                if request.method == "learned"
                else itertools.combinations(numbers, 2)
            ),
        )

    def rank(self, request: Rank) -> Ranked:
        weights, source, target = self._open(request)
        most = int(request.limit * (1 + SPARE_SHARE)) + (
            SPARE if len(request.words) < 3 else SPARE_LONG
        )
        if request.method == "learned":
            # Always the same number at least, so that a shorter list is the start of a longer one.
            found = learned.rank(request, weights.pairs, target, max(most, 30 + SPARE))
        else:
            found = published.rank(request, target, 2 * most)
        candidates = assemble(request, found, source, target)[:most]
        return Ranked(
            candidates, [[target.content_word(lemma) for lemma in each.ids] for each in candidates]
        )

    def select(self, request: Select) -> Selected:
        return Selected(select(request))

    def _open(self, request: Choose | Rank) -> tuple[Weights, Vocabulary, Vocabulary]:
        pack = self._home.open(request.pack)
        return (
            self._given or pack.store(_weights),
            vocabulary(pack, request.source),
            vocabulary(pack, request.target),
        )


def _weights(pack: Pack) -> Weights:
    own = "ranking/weights.json"
    return _aligned(read_weights(pack.root / own if own in pack.manifest["files"] else SHIPPED))


def _aligned(weights: Weights) -> Weights:
    return Weights(weights.words.reading(WORD_FEATURES), weights.pairs.reading(PAIR_FEATURES))
