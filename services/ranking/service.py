"""Chooses and orders candidates by the method that a request names."""

import itertools

import numpy as np

from services.ranking import lattice, published
from services.ranking.assembly import assemble
from services.ranking.evidence import EvidenceTable
from services.ranking.features import WORD_FEATURES, word_features
from services.ranking.learned import rank_phrases
from services.ranking.model import SHIPPED, Weights, read_weights
from services.ranking.pairs import PAIR_FEATURES
from services.ranking.phrases import PHRASE_FEATURES
from services.ranking.selection import select
from shared.arrays import best
from shared.contracts.phrases import Choices
from shared.contracts.ranking import (
    Choose,
    Chosen,
    Rank,
    Ranked,
    RankedCandidate,
    RankedPhrases,
    RankPhrases,
    Select,
    Selected,
    TranslationClass,
    WordEvidence,
)
from shared.grammar import grammar
from shared.learning.network import log_probabilities
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import vocabulary

# Candidates ranked past the limit, as a share of it and besides: some are folded into others, and
# the corpus has the last word on those of three words or more.
SPARE_SHARE = 0.05
SPARE = 4
SPARE_LONG = 60
# Puts a word that `contains` asks for into the class, whatever its score.
REQUIRED_BONUS = 100


class RankingService:
    """Implements `shared.contracts.ranking.Ranking`."""

    def __init__(self, home: PackHome, weights: Weights | None = None) -> None:
        """`weights` replaces the pack's own, or the shipped ones."""
        self._home = home
        self._given = _aligned(weights) if weights else None

    def warm(self, pack: Pack) -> None:
        self._weights(pack)
        for direction in pack.summary.directions:
            grammar(pack, direction.target).warm()

    def choose(self, request: Choose) -> Chosen:
        pack = self._home.open(request.pack)
        classes = [self._translation_class(pack, request, word) for word in request.words]
        numbers = range(len(classes))
        if request.method != "learned":
            return Chosen(classes, list(itertools.combinations(numbers, 2)))
        heads = [word.node.head if word.node else at - 1 for at, word in enumerate(request.words)]
        pairs = [(min(word, head), max(word, head)) for word, head in enumerate(heads) if head >= 0]
        return Chosen(classes, sorted(pairs))

    def combine(self, request: Rank) -> Choices:
        pack = self._home.open(request.pack)
        source = vocabulary(pack, request.source)
        target = vocabulary(pack, request.target)
        return lattice.choose_words(request, self._weights(pack).pairs, source, target)

    def rank_phrases(self, request: RankPhrases) -> RankedPhrases:
        pack = self._home.open(request.pack)
        return rank_phrases(request, self._weights(pack).phrases, vocabulary(pack, request.target))

    def rank(self, request: Rank) -> Ranked:
        pack = self._home.open(request.pack)
        source = vocabulary(pack, request.source)
        target = vocabulary(pack, request.target)
        spare = SPARE if len(request.words) < 3 else SPARE_LONG
        most = int(request.limit * (1 + SPARE_SHARE)) + spare
        combinations = published.rank(request, target, 2 * most)
        return Ranked(
            [
                RankedCandidate(candidate, [target.content_word(lemma) for lemma in candidate.ids])
                for candidate in assemble(request, combinations, source, target)[:most]
            ]
        )

    def select(self, request: Select) -> Selected:
        return Selected(select(request))

    def _translation_class(
        self, pack: Pack, request: Choose, word: WordEvidence
    ) -> TranslationClass:
        source = vocabulary(pack, request.source)
        target = vocabulary(pack, request.target)
        table = EvidenceTable(word.evidence)
        usable = table.usable(word.word, source, target)
        if request.method == "learned":
            rows = usable.nonzero()[0]
            features = word_features(table, word, source, grammar(pack, request.target))
            scores = log_probabilities(self._weights(pack).words.logits(features).take(rows))
            size = lattice.class_size(len(request.words))
        else:
            weights = published.word_weights(table)
            rows = (usable & (weights > 0)).nonzero()[0]
            features = np.zeros((len(table.ids), 0), np.float32)
            scores = weights[rows]
            size = published.class_size(len(request.words))
        priorities = scores
        if request.required:
            priorities = scores + REQUIRED_BONUS * np.isin(table.ids[rows], request.required)
        kept = best(priorities, size)
        rows = rows.take(kept)
        explanations = table.explain(rows)
        return TranslationClass(
            ids=table.ids[rows],
            scores=scores[kept],
            # By rows, as HTTP would deliver it: the layout decides the order of sums, and so their
            # last digits.
            features=np.ascontiguousarray(features[rows]),
            channels=explanations.channels,
            via=explanations.via,
        )

    def _weights(self, pack: Pack) -> Weights:
        return self._given or pack.store(_stored_weights)


def _stored_weights(pack: Pack) -> Weights:
    own = "ranking/weights.json"
    return _aligned(read_weights(pack.root / own if own in pack.manifest["files"] else SHIPPED))


def _aligned(weights: Weights) -> Weights:
    return Weights(
        words=weights.words.reading(WORD_FEATURES),
        pairs=weights.pairs.reading(PAIR_FEATURES),
        phrases=weights.phrases.reading(PHRASE_FEATURES),
    )
