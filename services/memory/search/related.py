"""The units that completion learns from while one sentence is translated."""

from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest

import numpy as np

from services.memory.search.matching import best_matches
from services.memory.store import StoredMemory
from shared.arrays import IntArray
from shared.contracts.memory import LiveUnit, MatchQuery, RelatedQuery, SegmentContext
from shared.languages import Fit, fit

# More of either teaches more about the sentence, and leaves less room for the latest units.
SIMILAR_UNITS = 10
UNITS_A_WORD = 8


def related_units(memories: Sequence[StoredMemory], request: RelatedQuery) -> list[LiveUnit]:
    """The closest matches, then the last uses of each word, then the last units; in reverse."""
    query = MatchQuery(request.choice, [request.text], limit=SIMILAR_UNITS, min_score=0)
    matches = best_matches(memories, query, request.text, SegmentContext())
    candidates = chain(
        (ranked.unit for ranked in matches),
        _in_turn([_by_word(memory, request.text) for memory in memories]),
        _in_turn([_latest(memory, request.limit) for memory in memories]),
    )
    chosen: dict[tuple[str, str], LiveUnit] = {}
    for unit in candidates:
        if len(chosen) == request.limit:
            break
        if fit(request.choice.target, unit.target_language) > Fit.SIBLING:
            chosen.setdefault((unit.source, unit.target), unit)
    return list(reversed(chosen.values()))


def _by_word(memory: StoredMemory, text: str) -> Iterator[LiveUnit]:
    terms = dict.fromkeys(memory.analysers.source.terms(text))
    rarest_first = sorted(map(memory.postings.serials, terms), key=len)
    return _in_turn([_last(memory, serials, UNITS_A_WORD) for serials in rarest_first])


def _latest(memory: StoredMemory, count: int) -> Iterator[LiveUnit]:
    return _last(memory, np.arange(memory.header.serial), count)


def _last(memory: StoredMemory, serials: IntArray, count: int) -> Iterator[LiveUnit]:
    """The last visible units among some serials, from the end."""
    visible = memory.visible(serials[-count:])
    if len(visible) < count:
        visible = memory.visible(serials)[-count:]
    return map(memory.unit, visible[::-1].tolist())


def _in_turn(streams: Sequence[Iterator[LiveUnit]]) -> Iterator[LiveUnit]:
    return filter(None, chain.from_iterable(zip_longest(*streams)))
