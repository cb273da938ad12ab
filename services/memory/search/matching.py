"""Fuzzy matches. The index proposes the units that share most words, and edit distance decides."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.memory.states import LENGTH
from services.memory.store import StoredMemory
from services.memory.units import context_prefix, is_in_context, source_prefix
from shared.arrays import IntArray
from shared.contracts.memory import LiveMatch, LiveUnit, MatchQuery, SegmentContext
from shared.languages import Fit, fit
from shared.matching.retrieval import rarest_first, shortlist
from shared.matching.scoring import EXACT, NEVER_APPLIED, FuzzyQuery

# Index entries read for a segment, its rarest words first: more finds matches that are made of
# common words, slowly.
MOST_POSTINGS = 600_000
# Units ranked by their shared words and length, and of them, units scored in full. More of either
# misses fewer weak matches, and takes longer.
MOST_RANKED = 20_000
MOST_SCORED = 200
# Units with the very same source that are compared, the last stored first. One in the segment's
# own context is always found.
MOST_IDENTICAL = 200


class RankedMatch(NamedTuple):
    """A match, with its unit as stored."""

    match: LiveMatch
    unit: LiveUnit
    rank: tuple[object, ...]  # higher is better


def match_segments(memories: Sequence[StoredMemory], request: MatchQuery) -> list[list[LiveMatch]]:
    contexts = request.contexts or [SegmentContext()] * len(request.texts)
    return [
        [ranked.match for ranked in best_matches(memories, request, text, context)]
        for text, context in zip(request.texts, contexts, strict=True)
    ]


def best_matches(
    memories: Sequence[StoredMemory], request: MatchQuery, text: str, context: SegmentContext
) -> list[RankedMatch]:
    """The best first, and each wording once."""
    if not text.strip() or not request.limit:
        return []
    matches = [
        ranked
        for place, memory in enumerate(memories)
        for ranked in _matches_in(memory, place, request, text, context)
    ]
    distinct: dict[tuple[str, str], RankedMatch] = {}
    for ranked in sorted(matches, key=lambda ranked: ranked.rank, reverse=True):
        distinct.setdefault((ranked.match.source, ranked.match.target), ranked)
    return list(distinct.values())[: request.limit]


def _matches_in(
    memory: StoredMemory, place: int, request: MatchQuery, text: str, context: SegmentContext
) -> Iterator[RankedMatch]:
    query = FuzzyQuery(text, memory.analysers.source.rules)
    serials = [*_identical(memory, text, context), *_similar(memory, text).tolist()]
    best_scores = [request.min_score] * request.limit  # a heap: less than its least is no use
    wordings = set()
    for serial in dict.fromkeys(serials):
        unit = memory.unit(serial)
        closeness = fit(request.choice.target, unit.target_language)
        adapted = query.match(unit.source, unit.target, best_scores[0]) if closeness else None
        if adapted is None:
            continue
        is_sibling = closeness is Fit.SIBLING
        score = min(adapted.score, NEVER_APPLIED) if is_sibling else adapted.score
        if score < best_scores[0]:
            continue
        if (unit.source, adapted.target) not in wordings:
            wordings.add((unit.source, adapted.target))
            heapq.heapreplace(best_scores, score)
        match = LiveMatch(
            source=unit.source,
            target=adapted.target,
            score=score,
            memory=memory.header.name,
            id=unit.id,
            approved=bool(unit.approved),
            in_context=score == EXACT and is_in_context(unit, context),
            author=unit.author,
            time=unit.time,
            variant=unit.target_language if is_sibling else "",
        )
        rank = (score, match.in_context, match.approved, closeness, adapted.score, -place)
        yield RankedMatch(match, unit, (*rank, unit.time, serial))


def _identical(memory: StoredMemory, text: str, context: SegmentContext) -> list[int]:
    """Units with this source. They are found by id, so even a text of no words has them."""
    neighbours = SegmentContext(before=context.before, after=context.after)
    prefixes = {
        source_prefix(text),
        context_prefix(text, context),
        context_prefix(text, neighbours),
    }
    serials = []
    for prefix in sorted(prefixes):
        visible = memory.visible(np.array(sorted(memory.serials_by_id(prefix)), np.int64))
        serials += visible[-MOST_IDENTICAL:].tolist()
    return serials


def _similar(memory: StoredMemory, text: str) -> IntArray:
    """The units most likely to score well, the likeliest first."""
    repeats = Counter(memory.analysers.source.terms(text))
    if not repeats:
        return np.zeros(0, np.int64)
    lists = [memory.postings.serials(term) for term in repeats]
    weights = list(repeats.values())
    read = rarest_first(np.array([len(serials) for serials in lists]), MOST_POSTINGS).tolist()
    shared = np.zeros(memory.header.serial, np.uint16)
    for word in read:
        np.add.at(shared, lists[word], np.uint16(weights[word]))
    shared *= memory.all_states != 0
    candidates = _most_shared(shared)
    overlap = shared[candidates].astype(np.float32)
    # The commonest words are looked up for the candidates alone.
    for word in set(range(len(lists))) - set(read):
        places = lists[word][:-1].searchsorted(candidates.astype(lists[word].dtype))
        overlap += (lists[word][places] == candidates) * weights[word]
    return shortlist(
        postings=candidates,
        weights=overlap,
        lengths_of=lambda serials: memory.all_states[serials] & LENGTH,
        segment_length=repeats.total(),
        count=MOST_SCORED,
    )


def _most_shared(shared: IntArray) -> IntArray:
    """Up to MOST_RANKED serials with the highest counts, in ascending order."""
    serials = np.flatnonzero(shared != 0)
    if len(serials) <= MOST_RANKED:
        return serials
    counts = shared[serials]
    return np.sort(serials[counts.argsort(stable=True)[-MOST_RANKED:]])
