"""What the sentence around a query says."""

from typing import NamedTuple

import numpy as np

from services.dictionary.parsed import ParsedWord
from services.dictionary.paths import follow
from services.dictionary.store import Lexicon
from shared.contracts.query import SparseVector
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token

# Words this near the query are likely to stand near its translation too.
NEAR = 3
# Further words count no less than these.
FAR = 10
# Translations taken of each near word, and of them all. More costs counting, and adds noise.
TRANSLATIONS_A_NEIGHBOUR = 3
MOST_SURROUNDINGS = 8
# A word says as much about the topic as it is rarer than this on the Zipf scale, within bounds.
TOPICAL_ZIPF = 7.0
LEAST_TOPICALITY = 0.3
MOST_TOPICALITY = 3


class SentenceContext(NamedTuple):
    """The rest of the query's sentence."""

    topic: SparseVector  # its content words, the nearer and rarer counting more
    surroundings: SparseVector  # translations of the nearest of them


def read_context(
    lexicon: Lexicon, words: list[ParsedWord], sentence: list[Token]
) -> SentenceContext:
    asked = {lexicon.source.language.fold(word.text).partition(" ")[0] for word in words}
    query_places = []
    lemmas = {}  # by place
    for place, form in enumerate(token.text for token in sentence if token.is_word):
        if lexicon.source.language.fold(form) in asked:
            query_places.append(place)
        elif (lemma := lexicon.source.content_id(form)) != UNKNOWN:
            lemmas[place] = lemma
    ids = np.array(list(lemmas.values()), np.int32)
    offsets = np.array(list(lemmas), np.float32) - np.array(query_places, np.float32)[:, None]
    distances = np.minimum.reduce(np.abs(offsets), initial=FAR)
    rarity = TOPICAL_ZIPF - lexicon.source.zipf.take(ids)
    weights = rarity.clip(LEAST_TOPICALITY, MOST_TOPICALITY) / np.sqrt(distances)
    near = distances <= NEAR
    nearest = SparseVector(ids[near], 1 / distances[near])
    surroundings = follow(lexicon.links, nearest, TRANSLATIONS_A_NEIGHBOUR, MOST_SURROUNDINGS)
    return SentenceContext(SparseVector(ids, weights), surroundings.vector())
