"""The ways that lead from a query word to target words through the dictionaries."""

import numpy as np

from services.dictionary import store
from services.dictionary.analysis import Item
from services.dictionary.spelling import cognates
from services.dictionary.store import Lexicon
from shared.arrays import Array, best, merge, shares
from shared.contracts.query import Channel, Evidence, Rows, Weighted, Word, evidence
from shared.pack.sparse import Links
from shared.pack.vocabulary import UNKNOWN

# Links followed from each word on a longer way, and candidates that a way may bring. More finds rarer translations,
# and costs time on every later hop.
FAN_OUT, MOST_REACHED = 12, 110
# Words that the way there and back goes through at each turn.
TURNING_WORDS = 14
# What a name counts as, in place of a dictionary's probability, reverse probability, agreement and prominences.
_NAME_LINK = np.array([[1, 1, 2, 1, 1, 0]], np.float32)
_COLUMNS = {
    Channel.REVERSE: store.REVERSE,
    Channel.DICTIONARIES: store.DICTIONARIES,
    Channel.PROMINENCE: store.PROMINENCE,
    Channel.BACK_PROMINENCE: store.BACK_PROMINENCE,
}


def direct(lexicon: Lexicon, item: Item, word: Word) -> tuple[Weighted, list[Rows]]:
    """Tr(q), the likeliest first, and all the evidence that is one step from the word."""
    numbers, reading = lexicon.links.follow(word.readings.ids)
    targets, values, weights = (
        lexicon.links.targets[numbers],
        lexicon.links.values[numbers],
        word.readings.weights[reading],
    )
    if item.name != UNKNOWN:
        targets, values, weights = np.array([item.name], np.int32), _NAME_LINK, np.ones(1, np.float32)
    ids, probabilities, strongest = merge(targets, values[:, store.PROBABILITY] * weights)
    order = best(probabilities, len(ids))
    translations = Weighted(ids[order], shares(probabilities[order]))
    values, firmness = values[strongest[order]], np.sqrt(weights[strongest[order]] / weights.max(initial=1e-9))
    rows: list[Rows] = [
        (Channel.DIRECT, translations.ids, translations.weights, values[:, store.SAID_BY].astype(np.int32))
    ]
    rows += [(channel, translations.ids, values[:, column] * firmness, 0) for channel, column in _COLUMNS.items()]
    if item.name == UNKNOWN:
        rows.append((Channel.GLOSS, *follow(lexicon.glosses, word.readings, MOST_REACHED)))
        rows.append((Channel.COGNATE, *cognates(lexicon, max(item.readings, key=item.readings.__getitem__)), 0))
    return translations, rows


def flipped(lexicon: Lexicon, word: Word, translations: Weighted) -> Weighted:
    """Words that say the opposite, and so serve with a negation added, or without the query's."""
    ids, weights, _ = follow(lexicon.negated, word.readings, FAN_OUT)
    if not word.negated:
        return Weighted(ids, weights)
    target = lexicon.target
    likely = zip(translations.ids[:FAN_OUT].tolist(), translations.weights.tolist(), strict=False)
    prefixed = {
        target.id(p + target.lemma(n)): weight for n, weight in likely for p in target.language.negative_prefixes
    }
    prefixed = {n: weight for n, weight in prefixed.items() if target.is_attested(n) and weight > 0.1}
    return Weighted(
        np.append(ids, list(prefixed)).astype(np.int32), np.append(weights, list(prefixed.values())).astype(np.float32)
    )


def follow(links: Links, words: Weighted, fan_out: int, most: int = MOST_REACHED) -> tuple[Array, Array, Array]:
    """The words one link away, each with the sum of its ways' weights, and the word that its best way starts from."""
    numbers, which = links.follow(words.ids, fan_out)
    values = links.values[numbers] if links.values.ndim == 1 else links.values[numbers, 0]
    ids, weights = links.targets.take(numbers), values * words.weights.take(which)
    if len(words.ids) == 1 or not len(ids):  # one word's links are distinct, and in order already
        return ids[:most], weights[:most], words.ids.take(which[:most])
    ids, weights, strongest = merge(ids, weights)
    kept = best(weights, most)
    return ids.take(kept), weights.take(kept), words.ids.take(which.take(strongest.take(kept)))


def indirect(
    lexicon: Lexicon, readings: Weighted, similar: Weighted, family: Weighted, translations: Weighted
) -> Evidence:
    likely = Weighted(translations.ids[:TURNING_WORDS], translations.weights[:TURNING_WORDS])
    synonyms, weights, _ = follow(lexicon.back, likely, FAN_OUT, TURNING_WORDS + 2)
    others = (synonyms[:, None] != readings.ids).all(1)
    return evidence(
        (Channel.SOURCE_FAMILY, *follow(lexicon.links, family, FAN_OUT, MOST_REACHED // 2)),
        (Channel.TARGET_FAMILY, *follow(lexicon.target_families, likely, FAN_OUT, MOST_REACHED // 2)),
        (Channel.ROUND_TRIP, *follow(lexicon.links, Weighted(synonyms[others], weights[others]), FAN_OUT)),
        (Channel.SIMILAR_SOURCE, *follow(lexicon.links, similar, FAN_OUT)),
    )


def relatives(lexicon: Lexicon, readings: Weighted) -> Weighted:
    return Weighted(*follow(lexicon.source_families, readings, FAN_OUT, FAN_OUT)[:2])


def published(lexicon: Lexicon, similar: Weighted) -> Evidence:
    """Tr(S(q)) as in Babych, Sharoff and Hartley, "ASSIST" (2007): a word weighs the best cosine that brought it."""
    numbers, which = lexicon.links.follow(similar.ids)
    ids, _, strongest = merge(lexicon.links.targets[numbers], similar.weights[which])
    return evidence((Channel.SIMILAR_SOURCE, ids, similar.weights[which[strongest]], similar.ids[which[strongest]]))
