"""Fuzzy matches. The index proposes the units that share most words, and edit distance decides."""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.memory.states import LENGTH
from services.memory.store import StoredMemory
from services.memory.units import context_prefix, is_in_context, source_prefix
from shared.arrays import FloatArray, IntArray, find
from shared.contracts.memory import LiveMatch, LiveUnit, MatchQuery, SegmentContext
from shared.languages import Fit, fit
from shared.matching.retrieval import rarest_first, shortlist
from shared.matching.scoring import EXACT, NEVER_APPLIED, FuzzyQuery

# Index entries read for a segment, its rarest words first: more finds matches that are made of
# common words, slowly.
MOST_POSTINGS = 250_000
# A word in more units than this, as "the" is in a large memory, counts alike for every unit.
# More tells units apart a little better, and takes longer.
LONGEST_LIST = 100_000
# Units ranked by their shared words and length, and of them, units scored in full. More of either
# misses fewer weak matches, and takes longer.
MOST_RANKED = 2_500
MOST_SCORED = 200
# A unit is not scored if the percentage of words that it shares is this far below the score that it
# needs. Wider finds more matches whose words differ only a little, and scores more in vain.
SHARE_MARGIN = 20
# Shares of words closer than one part in this many count as equal.
SHARE_LEVELS = 1_000
# The chance that a unit holds one of the common words that were not read.
UNREAD_SHARE = 0.7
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
    shares = dict.fromkeys(_identical(memory, text, context), float(EXACT))
    shares = {**_similar(memory, text), **shares}
    best_scores = [request.min_score] * request.limit  # a heap: less than its least is no use
    wordings = set()
    for serial, share in shares.items():
        if share + SHARE_MARGIN < best_scores[0]:
            continue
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


def _similar(memory: StoredMemory, text: str) -> dict[int, float]:
    """The percentage of words that the likeliest units share with a segment, by serial."""
    repeats = Counter(memory.analysers.source.terms(text))
    if not repeats:
        return {}
    length = repeats.total()
    by_term = _telling_lists(memory, list(repeats))
    lists = list(by_term.values())
    weights = [repeats[term] for term in by_term]
    assumed = round(UNREAD_SHARE * (length - sum(weights)))
    read = rarest_first(np.array([len(serials) for serials in lists]), MOST_POSTINGS).tolist()
    unread = sorted(set(range(len(lists))) - set(read))
    shared = np.zeros(memory.header.serial, np.uint16)
    for word in read:
        np.add.at(shared, lists[word], np.uint16(weights[word]))

    def longer(serials: IntArray) -> IntArray:
        return np.asarray(np.maximum(memory.all_states[serials] & LENGTH, length))

    candidates = memory.visible(np.flatnonzero(shared != 0))
    shared[candidates] += np.uint16(assumed)
    if len(candidates) > MOST_RANKED:
        expected = np.float32(UNREAD_SHARE * sum(weights[word] for word in unread))
        promise = (shared[candidates] + expected) / longer(candidates)
        candidates = candidates[_highest(promise, MOST_RANKED)]
    # The commonest words are looked up for these candidates alone.
    for word in unread:
        holds = find(lists[word], candidates.astype(lists[word].dtype))[1]
        shared[candidates[holds]] += weights[word]
    chosen = shortlist(
        postings=candidates,
        weights=shared[candidates].astype(np.float32),
        lengths_of=lambda serials: memory.all_states[serials] & LENGTH,
        segment_length=length,
        count=MOST_SCORED,
    )
    percentages = shared[chosen] / longer(chosen) * EXACT
    return dict(zip(chosen.tolist(), percentages.tolist(), strict=True))


def _telling_lists(memory: StoredMemory, terms: list[int]) -> dict[int, IntArray]:
    """The posting lists of all but the commonest terms; of all, if no other is in the memory."""
    lists = {term: memory.postings.serials_up_to(term, LONGEST_LIST) for term in terms}
    telling = {term: serials for term, serials in lists.items() if serials is not None}
    if len(telling) == len(terms) or any(map(len, telling.values())):
        return telling
    return {term: memory.postings.serials(term) for term in terms}


def _highest(shares: FloatArray, count: int) -> IntArray:
    """The places of so many shares, in ascending order. Of equals, the later ones are taken.

    They are counted by level, since `np.argpartition` is slow where most values are equal.
    """
    levels = (shares * SHARE_LEVELS).astype(np.intp)
    at_least = np.bincount(levels)[::-1].cumsum()[::-1]
    least = np.count_nonzero(at_least >= count) - 1
    above = np.flatnonzero(levels > least)
    equal = np.flatnonzero(levels == least)
    return np.sort(np.append(above, equal[len(above) - count :]))
