"""The learned method's last ranking. A score is the chance that translators accept a phrase."""

import numpy as np

from services.ranking.phrases import PHRASE_FEATURES, phrase_features
from shared.arrays import BoolArray, FloatArray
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
# This many of a dictionary's entries for the query come before any calque. Later ones are obscure.
LEADING_ENTRIES = 3


def rank_phrases(request: RankPhrases, network: Network, target: Vocabulary) -> RankedPhrases:
    if not request.phrases:
        return RankedPhrases(scores=[], order=[], confident=False)
    features = phrase_features(request, target)
    scores = _calques_behind_entries(features, chances(network.logits(features)))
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


def _calques_behind_entries(features: FloatArray, scores: FloatArray) -> FloatArray:
    """Whoever looks up a listed phrase on its own means the idiom, not its words.

    A network cannot learn that from problems cut from sentences, where the same words often meet
    by chance, and a user's own weights may have seen no others. A calque here is a phrase put
    together word by word that the corpus lacks.
    """

    def has(name: str) -> BoolArray:
        flags: BoolArray = features[:, PHRASE_FEATURES.index(name)] > 0
        return flags

    if has("has_context").any() or has("one_word").any():
        return scores
    entries = has("whole.dictionary") & has("whole.exact")
    leading = LEADING_ENTRIES
    if not entries.any():
        entries = (has("part.dictionary") & has("part.exact")) | has("engine")
        leading = 1
    calques = has("composed") & ~(entries | has("attested") | has("whole.memory") | has("engine"))
    # An entry for a part, or an engine, is believed only where the corpus has the result.
    entries &= has("whole.dictionary") | has("attested")
    if not entries.any() or not calques.any():
        return scores
    ceiling = np.sort(scores[entries])[-leading:][0]
    factor = min(ceiling / scores[calques].max() / 2, 1)
    return np.where(calques, scores * factor, scores)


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
