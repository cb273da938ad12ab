"""The learned method's last ranking. A score is the chance that translators accept a phrase."""

import numpy as np

from services.ranking.phrases import phrase_features
from shared.arrays import FloatArray
from shared.contracts.ranking import RankedPhrases, RankPhrases
from shared.learning.network import Network
from shared.pack.vocabulary import Vocabulary

# Below this score the best phrase is a poor guess. Higher warns of more answers, right ones too.
CONFIDENT = 0.2
# Another order or preposition for words that are already listed needs this score to be shown.
LEAST_REWORDING = 0.05
# Spare choices, which only a long list brings, never enter this many first places. So a short list
# is the start of a long one.
STEADY_PLACES = 30


def rank_phrases(request: RankPhrases, network: Network, target: Vocabulary) -> RankedPhrases:
    if not request.phrases:
        return RankedPhrases(scores=[], order=[], confident=False)
    scores = chances(network.logits(phrase_features(request, target)))
    choices = request.choices.choices
    offered = [number for number, phrase in enumerate(request.phrases) if phrase.choices]
    usual = [number for number in offered if not choices[request.phrases[number].choices[0]].spare]
    order = _distinct(request, scores, usual)
    if len(usual) < len(offered):
        spare = sorted(set(offered) - set(usual))
        ceiling = scores[order[:STEADY_PLACES]].min(initial=1)
        scores[spare] = np.minimum(scores[spare], ceiling)
        order = _distinct(request, scores, [*usual, *spare])
    confident = bool(order) and scores.item(order[0]) >= CONFIDENT and not request.unknown_words
    return RankedPhrases(scores.tolist(), order, confident)


def chances(logits: FloatArray) -> FloatArray:
    probabilities: FloatArray = 1 / (1 + np.exp(-np.clip(logits, -30, 30)))
    return probabilities


def _distinct(request: RankPhrases, scores: FloatArray, numbers: list[int]) -> list[int]:
    """The best first, without unlikely rewordings."""
    listed = scores.tolist()
    seen: set[tuple[int, ...]] = set()
    order = []
    for number in sorted(numbers, key=lambda number: -listed[number]):
        words = tuple(sorted(request.phrases[number].ids))
        if words not in seen or listed[number] >= LEAST_REWORDING or min(words) < 0:
            order.append(number)
        seen.add(words)
    return order
