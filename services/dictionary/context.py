"""What the sentence around a query says."""

import numpy as np

from services.dictionary.analysis import Item
from services.dictionary.paths import follow
from services.dictionary.store import Lexicon
from shared.contracts.query import SparseVector
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token, fold

# Words this near the query are likely to stand near its translation too.
NEAR = 3
FAR = 10  # further words count no less than these
TRANSLATIONS_A_NEIGHBOUR, MOST_SURROUNDINGS = 3, 8
# Words commoner than this, on the Zipf scale, say less and less about the topic.
TOPICAL_ZIPF = 7.0


def read_context(
    lexicon: Lexicon, items: list[Item], context: list[Token]
) -> tuple[SparseVector, SparseVector]:
    """The sentence's other content words, the nearer and rarer counting more, and translations of
    the nearest."""
    words, asked = lexicon.source, {fold(item.text).partition(" ")[0] for item in items}
    inside, lemmas = [], {}
    for place, form in enumerate([token.text for token in context if token.is_word]):
        if fold(form) in asked:
            inside.append(place)
        elif (lemma := words.content_id(form)) != UNKNOWN:
            lemmas[place] = lemma
    ids = np.array(list(lemmas.values()), np.int32)
    apart = (
        np.array(list(lemmas), np.float32) - np.array(inside or [-100 * NEAR], np.float32)[:, None]
    )
    distances = np.minimum.reduce(np.abs(apart), initial=FAR)
    weights = np.minimum(np.maximum(TOPICAL_ZIPF - words.zipf.take(ids), 0.3), 3) / np.sqrt(
        distances
    )
    near = distances <= NEAR
    nearest = SparseVector(ids[near], 1 / distances[near])
    surroundings = follow(lexicon.links, nearest, TRANSLATIONS_A_NEIGHBOUR, MOST_SURROUNDINGS)
    return SparseVector(ids, weights), SparseVector(*surroundings[:2])
