"""Whole segments that are like a new one. An index of rare words proposes units, and edit distance
scores them."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from services.terminology.layout import index_key, text_key
from services.terminology.memory import MemorySide, PackMemory
from shared.arrays import find, ranges
from shared.contracts.terminology import Match
from shared.matching.retrieval import rarest_first, shortlist
from shared.matching.scoring import NEVER_APPLIED, FuzzyQuery

# Index entries read for a segment, its rarest words first: more finds matches made only of common
# words, slowly.
MOST_POSTINGS = 12_000
# Units scored in full, beyond the number asked for: more finds better matches, slowly.
SHORTLIST = 20


def match(
    memory: PackMemory, text: str, limit: int, min_score: int, variant: str = ""
) -> list[Match]:
    """With a `variant`, units of another region are marked, and never good enough to apply."""
    side = memory.source
    query = FuzzyQuery(text, side.vocabulary.language)
    if not query.text:
        return []
    proposed = {
        *_same(side, query, limit + SHORTLIST if variant else limit),
        *_alike(side, query, limit + SHORTLIST),
    }
    # Of equal matches the later unit wins: memories grow at the end, and so do corrections.
    by_sibling: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for unit in sorted(proposed, reverse=True):
        sibling = memory.target.variants.sibling(unit, variant) if variant else ""
        by_sibling[sibling].append((side.original(unit), memory.target.original(unit)))
    matches = query.best_matches(by_sibling.pop("", []), limit, min_score)
    if min_score <= NEVER_APPLIED:
        matches += [
            replace(match, score=min(match.score, NEVER_APPLIED), variant=sibling)
            for sibling, units in by_sibling.items()
            for match in query.best_matches(units, limit, min_score)
        ]
    return sorted(matches, key=lambda match: -match.score)[:limit]


def _same(side: MemorySide, query: FuzzyQuery, limit: int) -> list[int]:
    key = text_key(query.text)
    low = side.text_keys.searchsorted(key, "left")
    high = side.text_keys.searchsorted(key, "right")
    units: list[int] = side.text_units[max(low, high - limit) : high].tolist()
    return units


def _alike(side: MemorySide, query: FuzzyQuery, count: int) -> list[int]:
    words = [form for form in side.vocabulary.language.forms(query.letters) if form[0].isalnum()]
    keys = np.array(sorted({index_key(word) for word in words}), np.int64)
    places, known = find(side.word_keys, keys)
    if not known.any():
        return []
    starts = side.word_starts[places[known]]
    sizes = side.word_starts[places[known] + 1] - starts
    read = rarest_first(sizes, MOST_POSTINGS)
    postings = side.word_units[ranges(starts[read], sizes[read])]
    # The words that were not looked up are taken to fare as those that were.
    weights = np.full(len(postings), len(sizes) / len(read))
    units: list[int] = shortlist(
        postings, weights, side.word_counts.take, len(words), count
    ).tolist()
    return units
