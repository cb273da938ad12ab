"""Each lemma's links, for suggestions to draw on."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.terminology.layout import LINK
from services.terminology.learning.bitext import Bitext
from services.terminology.learning.lexicon import link_counts
from shared.arrays import FloatArray, IntArray

# Links kept for a lemma, and the least of them. The ranker can ignore a weak candidate, but not
# find a missing one.
MOST_LINKS = 60
LEAST_LINKS = 0.03
# The weight of a link that only one direction believes in, as in a translation of one word by two.
ONE_WAY = 0.3


class LinkRows(NamedTuple):
    """Each source sense's links, the most often linked first."""

    starts: IntArray  # where each sense's rows start
    rows: NDArray[np.void]  # of LINK


def word_links(bitext: Bitext) -> LinkRows:
    source = bitext.source.senses
    target = bitext.target.senses
    sources, targets, together = link_counts(bitext, source.ids, target.ids, _weights(bitext))
    order = np.lexsort((-together, sources))
    ranks = np.arange(len(order)) - np.searchsorted(sources[order], sources[order])
    kept = order[(ranks < MOST_LINKS) & (together[order] >= LEAST_LINKS)]
    rows = np.zeros(len(kept), LINK)
    rows["target"] = targets[kept]
    rows["links"] = together[kept]
    rows["backward"] = np.minimum(together[kept] / np.bincount(target.ids)[targets[kept]], 1)
    return LinkRows(np.searchsorted(sources[kept], np.arange(len(source.strings) + 1)), rows)


def _weights(bitext: Bitext) -> FloatArray:
    links = bitext.links
    wanted = bitext.source.is_word[links.source] & bitext.target.is_content[links.target]
    one_way = ONE_WAY * np.maximum(links.forward, links.backward)
    return np.asarray(np.maximum(links.strength, one_way) * wanted)
