"""Whole segments that are like a new one. An index of rare words proposes units, and edit distance
scores them."""

import re
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from services.terminology.layout import index_key, stem, text_key
from services.terminology.memory import Half, Memory
from shared.arrays import best, find
from shared.contracts.terminology import Match
from shared.text import clean, fold
from shared.text.tokens import PLACEHOLDER

# Index entries read for a segment, its rarest words first: more finds matches made only of common
# words, slowly.
MOST_POSTINGS = 12_000
# Units scored in full, beyond the number asked for.
SHORTLIST = 20
EXACT, NEARLY = 100, 99
_ANY_PLACEHOLDER = "\ufffc"


class _Segment(NamedTuple):
    """What is compared. Every placeholder counts as the same one."""

    letters: str
    tokens: list[str]

    @classmethod
    def of(cls, text: str, pattern: re.Pattern[str]) -> "_Segment":
        letters = fold(PLACEHOLDER.sub(_ANY_PLACEHOLDER, text))
        return cls(letters, pattern.findall(letters))


def match(memory: Memory, text: str, limit: int, min_score: int) -> list[Match]:
    half, text = memory.source, clean(text)
    if not text:
        return []
    pattern = half.vocabulary.language.pattern
    wanted = _Segment.of(text, pattern)
    stems = [stem(token) for token in wanted.tokens]
    scored = []
    for unit in {*_same(half, text, limit), *_alike(half, wanted, limit + SHORTLIST)}:
        source = clean(half.texts[unit])
        score = EXACT if source == text else _score(wanted, stems, source, pattern, min_score)
        if score >= max(min_score, 1):
            scored.append((score, unit))
    # Of equal matches the later unit wins: memories grow at the end, and so do corrections.
    ranked = sorted(scored, reverse=True)[:limit]
    return [
        _adapted(text, half.texts[unit], memory.target.texts[unit], score) for score, unit in ranked
    ]


def _same(half: Half, text: str, limit: int) -> list[int]:
    low, high = (half.text_keys.searchsorted(text_key(text), side) for side in ("left", "right"))
    units: list[int] = half.text_units[max(low, high - limit) : high].tolist()
    return units


def _alike(half: Half, segment: _Segment, count: int) -> list[int]:
    words = [token for token in segment.tokens if token[0].isalnum()]
    places, known = find(
        half.word_keys, np.array(sorted({index_key(word) for word in words}), np.int64)
    )
    starts, ends = half.word_starts[places[known]], half.word_starts[places[known] + 1]
    order = np.argsort(ends - starts, stable=True)
    order = order[: max(1, np.cumsum((ends - starts)[order]).searchsorted(MOST_POSTINGS))]
    if not len(order):
        return []
    found = np.concatenate([half.word_units[starts[word] : ends[word]] for word in order])
    units, shared = np.unique(found, return_counts=True)
    lengths = half.word_counts[units]
    # The share of the longer segment that could match, if the words not looked up fare as those
    # that were.
    missing = len(starts) - len(order)
    expected = np.minimum(shared + missing * shared / len(order), lengths) / np.maximum(
        lengths, len(words)
    )
    chosen: list[int] = units[best(expected, count)].tolist()
    return chosen


def _score(
    wanted: _Segment, stems: list[str], source: str, pattern: re.Pattern[str], min_score: int
) -> int:
    """The mean of likeness by words, which is what a translator must edit, and by letters, which is
    finer."""
    letters = fold(PLACEHOLDER.sub(_ANY_PLACEHOLDER, source))
    by_letters = Levenshtein.normalized_similarity(wanted.letters, letters)
    if 50 * (by_letters + 1) < min_score:
        return 0
    by_words = Levenshtein.normalized_similarity(
        stems, [stem(token) for token in pattern.findall(letters)]
    )
    return min(NEARLY, int(50 * (by_letters + by_words)))


def _adapted(text: str, source: str, target: str, score: int) -> Match:
    """Put the segment's placeholders where the unit has its own, if they pair up without doubt."""
    ours, theirs = ([found[0] for found in PLACEHOLDER.finditer(each)] for each in (text, source))
    if ours == theirs or len(ours) != len(theirs) or sorted(ours) == sorted(theirs):
        return Match(source, target, score)
    waiting: dict[str, list[str]] = {}
    for old, new in zip(theirs, ours, strict=True):
        waiting.setdefault(old, []).append(new)

    def replace(found: re.Match[str]) -> str:
        queue = waiting.get(found[0], [found[0]])
        return queue.pop(0) if len(queue) > 1 else queue[0]

    return Match(source, PLACEHOLDER.sub(replace, target), score)
