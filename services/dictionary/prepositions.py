"""What a preposition may become: by its own article, and by the entries that use it."""

import numpy as np

from services.dictionary.store import Lexicon
from shared.arrays import merge
from shared.contracts.query import SparseVector
from shared.pack.corpus import PREPOSITION

# Entries from which their evidence counts as much as the preposition's own article.
EVEN_COUNT = 20


def link_translations(lexicon: Lexicon, link: str) -> SparseVector:
    """Target lemmas with their probabilities. Lemma 0 stands for no preposition."""
    lemma = lexicon.source.id(link)
    row = lexicon.links.row(lemma)
    listed = lexicon.links.targets[row]
    weights = lexicon.links.values[row, 0] * (lexicon.target.flags.take(listed) & PREPOSITION > 0)
    weights = weights / max(weights.sum(), 1e-9)
    used = lexicon.preposition_pairs.get(lemma)
    if used is None:
        return SparseVector(listed, weights.astype(np.float32))
    total = used.weights.sum()
    merged = merge(
        np.append(listed, used.ids),
        np.append(weights / 2, used.weights / (total + EVEN_COUNT) / 2),
    )
    return SparseVector(merged.keys.astype(np.int32), merged.sums.astype(np.float32))
