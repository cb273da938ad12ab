"""What the sentence around a query says."""

import numpy as np

from services.dictionary.analysis import Item
from services.dictionary.paths import follow
from services.dictionary.store import Lexicon
from shared.contracts.query import Weighted
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token, fold

# Words this near the query are likely to stand near its translation too.
NEAR = 3
TRANSLATIONS_A_NEIGHBOUR, MOST_SURROUNDINGS = 3, 8
# Words commoner than this, on the Zipf scale, say less and less about the topic.
TOPICAL_ZIPF = 7.0


def read_context(lexicon: Lexicon, items: list[Item], context: list[Token]) -> tuple[Weighted, Weighted]:
    """The sentence's other content words, the nearer and rarer counting more, and translations of the nearest."""
    words = lexicon.source
    forms = [token.text for token in context if token.is_word]
    asked = {fold(item.text).partition(" ")[0] for item in items}
    inside = np.array([place for place, form in enumerate(forms) if fold(form) in asked] or [-100 * NEAR])
    places = [n for n, form in enumerate(forms) if words.language.is_content(form) and fold(form) not in asked]
    ids = np.array([words.id(words.readings(forms[place])[0].lemma) for place in places], np.int32)
    distances = np.abs(np.array(places, int)[:, None] - inside).min(1)[ids != UNKNOWN]
    ids = ids[ids != UNKNOWN]
    weights = np.clip(TOPICAL_ZIPF - words.zipf[ids], 0.3, 3) / np.sqrt(np.minimum(distances, 10), dtype=np.float32)
    nearest = Weighted(ids[distances <= NEAR], 1 / distances[distances <= NEAR].astype(np.float32))
    surroundings = follow(lexicon.links, nearest, TRANSLATIONS_A_NEIGHBOUR, MOST_SURROUNDINGS)
    return Weighted(ids, weights), Weighted(*surroundings[:2])
