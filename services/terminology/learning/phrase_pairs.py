"""Extract a phrase table from a memory's word links, as in Koehn, Och and Marcu, "Statistical
phrase-based translation" (2003): two runs of words are a pair if no link leads out of them.

It reads the memory as a pack stores it, so a pack that lacks the table can be given one.
"""

import json
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from services.terminology import phrase_table as layout
from shared.arrays import Array, BoolArray, IntArray, run_lengths, run_starts
from shared.grammar.base import Grammar
from shared.pack.corpus import NEGATOR, PREPOSITION
from shared.pack.sparse import write_links
from shared.pack.stores import Strings, load_array
from shared.pack.vocabulary import UNKNOWN

# Words of a source phrase, articles aside, and content words among them. Longer ones hardly recur.
LONGEST_SOURCE = 6
MOST_CONTENT = 4
# A phrase ends in a function word, as "depend on" does, only with this few content words.
MOST_BEFORE_CLOSING = 2
# Tokens of a translation, and content words without a link on each side.
LONGEST_TARGET = 8
MOST_UNLINKED = 1
MOST_OPENING = 2  # function words before a source phrase's first content word
TRANSLATIONS_KEPT = 8
_FAR = 1 << 40


class _Tokens:
    """One side of the memory, an item a token."""

    def __init__(self, folder: Path, grammar: Grammar) -> None:
        self.spans = load_array(folder / "spans.npy").astype(np.int32)
        starts = load_array(folder / "unit_starts.npy")
        self.units = np.arange(len(starts) - 1).repeat(np.diff(starts))
        numbers: dict[str, int] = {}
        forms = [
            numbers.setdefault(text[start:end], len(numbers))
            for text, (low, high) in zip(
                Strings(folder / "texts.txt").all(), pairwise(starts), strict=True
            )
            for start, end in self.spans[low:high].tolist()
        ]
        self.forms = np.array(forms, np.int64)
        language = grammar.language
        self.may_split = bool(language.compound_links)
        lemmas = [grammar.token_lemma(form) if form[0].isalpha() else UNKNOWN for form in numbers]
        self.lemmas = np.array(lemmas, np.int64).take(self.forms)
        # Punctuation, numbers and words that the pack lacks: no phrase runs across these.
        self.is_barrier = self.lemmas == UNKNOWN
        self.is_content = np.array(list(map(language.is_content, numbers)), bool).take(self.forms)
        self.is_transparent = grammar.transparent.take(self.lemmas)
        flags = grammar.words.flags.take(self.lemmas) * ~self.is_barrier
        self.is_preposition = flags & PREPOSITION > 0
        self.is_negator = flags & NEGATOR > 0
        self.is_particle = np.isin(
            self.lemmas, list(map(grammar.words.id, language.phrasal_particles))
        )
        self.is_particle &= ~self.is_barrier

    def __len__(self) -> int:
        return len(self.forms)

    def at(self, flags: BoolArray, places: IntArray, beside: IntArray) -> BoolArray:
        """The flags at some places, false where one lies outside its neighbour's unit."""
        clipped = places.clip(0, len(self) - 1)
        inside = (places == clipped) & (self.units[clipped] == self.units[beside])
        present: BoolArray = inside & flags[clipped]
        return present


@dataclass(frozen=True)
class _Pairs:
    """Occurrences of phrase pairs."""

    source_keys: Array
    first: IntArray  # the translation's tokens
    last: IntArray
    linked: Array


def build_phrase_table(folder: Path, memory: Path, source: Grammar, target: Grammar) -> None:
    """`memory` is the language pair's folder of the terminology service."""
    codes = (source.words.code, target.words.code)
    sources = _Tokens(memory / codes[0], source)
    targets = _Tokens(memory / codes[1], target)
    direction = memory / f"from-{codes[0]}"
    from_tokens = load_array(direction / "linked_sources.npy").astype(np.int64)
    to_tokens = load_array(direction / "linked_targets.npy").astype(np.int64)
    extractor = _Extractor(sources, targets, from_tokens, to_tokens)
    parts = [extractor.pairs(length) for length in range(1, LONGEST_SOURCE + 1)]
    pairs = _Pairs(
        source_keys=np.concatenate([part.source_keys for part in parts]),
        first=np.concatenate([part.first for part in parts]),
        last=np.concatenate([part.last for part in parts]),
        linked=np.concatenate([part.linked for part in parts]),
    )
    _write_table(folder, targets, pairs, np.sort(np.concatenate(extractor.seen)))
    _write_prepositions(folder, len(source.words), sources, targets, from_tokens, to_tokens)
    (folder / layout.FACTS).write_text(json.dumps({"format": layout.FORMAT_VERSION}))


class _Extractor:
    """Grows every source run by a word at a time."""

    def __init__(
        self, sources: _Tokens, targets: _Tokens, from_tokens: IntArray, to_tokens: IntArray
    ) -> None:
        self._sources = sources
        self._targets = targets
        self.seen: list[Array] = []  # the keys of all source phrases, translated or not
        to_content = targets.is_content[to_tokens]
        self._lowest, self._highest = _extremes(len(sources), from_tokens, to_tokens, to_content)
        both = to_content & sources.is_content[from_tokens]
        self._back_lowest, self._back_highest = _extremes(
            len(targets), to_tokens, from_tokens, both
        )
        self._kept = (~sources.is_transparent).nonzero()[0]
        size = len(self._kept)
        self._keys = np.zeros(size, np.uint64)
        self._first = np.full(size, _FAR)
        self._last = np.full(size, -1)
        self._content = np.zeros(size, np.int8)
        self._unlinked = np.zeros(size, np.int8)
        self._negator = np.full(size, -1)  # the token of each run's last negator
        opens = sources.is_preposition | sources.is_negator
        self._alive = (sources.is_content | opens)[self._kept]

    def pairs(self, length: int) -> _Pairs:
        """Call it with 1, 2, 3 and so on."""
        sources = self._sources
        starts = self._kept
        places = np.arange(len(starts)) + length - 1
        ends = starts.take(places, mode="clip")
        is_content = sources.is_content[ends]
        self._alive &= (places < len(starts)) & sources.at(~sources.is_barrier, ends, starts)
        # A phrase may open with a preposition and a quantifier, as "in any case" does.
        self._alive &= is_content | (self._content > 0) | (length <= MOST_OPENING)
        self._negator = np.where(sources.is_negator[ends], ends, self._negator)
        self._keys = _extended(self._keys, sources.lemmas[ends])
        self._first = np.minimum(self._first, self._lowest[ends])
        self._last = np.maximum(self._last, self._highest[ends])
        self._content += is_content
        self._unlinked += is_content & (self._highest[ends] < 0)
        follows_content = sources.is_content[starts.take(places - 1, mode="clip")]
        may_close = (self._content <= MOST_BEFORE_CLOSING) & follows_content & (length > 1)
        is_phrase = self._alive & (self._content <= MOST_CONTENT) & (self._content > 0)
        is_phrase &= is_content | may_close
        self.seen.append(self._keys[is_phrase])
        is_phrase &= (self._last >= 0) & (self._last - self._first < LONGEST_TARGET)
        rows = (is_phrase & (self._unlinked <= MOST_UNLINKED)).nonzero()[0]
        return self._consistent(rows, starts[rows], ends[rows], length)

    def _consistent(self, rows: IntArray, starts: IntArray, ends: IntArray, length: int) -> _Pairs:
        targets = self._targets
        first = self._first[rows]
        last = self._last[rows]
        valid = np.ones(len(rows), bool)
        content = np.zeros(len(rows), np.int8)
        unlinked = np.zeros(len(rows), np.int8)
        for step in range(LONGEST_TARGET):
            inside = first + step <= last
            token = np.minimum(first + step, last)
            is_linked = self._back_highest[token] >= 0
            stays = (self._back_lowest[token] >= starts) & (self._back_highest[token] <= ends)
            valid &= ~targets.is_barrier[token] & (stays | ~is_linked)
            content += inside & targets.is_content[token]
            unlinked += inside & targets.is_content[token] & ~is_linked
        valid &= unlinked <= MOST_UNLINKED
        first = self._with_opening(first, starts)
        last = self._with_closing(last, ends)
        # A negation must be in the translation, or be aligned with a word such as "lack".
        negator = self._negator[rows]
        negators_so_far = targets.is_negator.cumsum()
        is_negated = negators_so_far[last] - negators_so_far[first] + targets.is_negator[first] > 0
        valid &= np.where(negator >= 0, is_negated | (self._highest[negator] >= 0), True)
        # One word for one word is the word links' business, unless a query may split that word.
        valid &= (last > first) | (length > 1) | self._sources.may_split
        linked = 1 - (unlinked + self._unlinked[rows]) / (content + self._content[rows])
        return _Pairs(self._keys[rows][valid], first[valid], last[valid], linked[valid])

    def _with_opening(self, first: IntArray, starts: IntArray) -> IntArray:
        """A preposition or negation that opens the source is answered by one before the target."""
        sources = self._sources
        targets = self._targets
        before = first - 1 - targets.at(targets.is_transparent, first - 1, first)
        opens = sources.is_preposition[starts] & targets.at(targets.is_preposition, before, first)
        opens |= sources.is_negator[starts] & targets.at(targets.is_negator, before, first)
        return np.where(opens, before, first)

    def _with_closing(self, last: IntArray, ends: IntArray) -> IntArray:
        targets = self._targets
        closes = self._sources.is_preposition[ends] & targets.at(
            targets.is_preposition, last + 1, last
        )
        return np.where(closes | targets.at(targets.is_particle, last + 1, last), last + 1, last)


def _extremes(size: int, owners: IntArray, others: IntArray, kept: BoolArray) -> list[IntArray]:
    """By token, the lowest and the highest token that it is linked to."""
    lowest = np.full(size, _FAR)
    highest = np.full(size, -1)
    np.minimum.at(lowest, owners[kept], others[kept])
    np.maximum.at(highest, owners[kept], others[kept])
    return [lowest, highest]


def _extended(keys: Array, lemmas: IntArray) -> Array:
    """As `phrase_key` does, for many phrases."""
    return keys * np.uint64(layout.KEY_FACTOR) + (lemmas + layout.KEY_OFFSET).astype(np.uint64)


def _write_table(folder: Path, targets: _Tokens, pairs: _Pairs, seen: Array) -> None:
    lemma_keys = np.zeros(len(pairs.first), np.uint64)
    form_keys = np.zeros(len(pairs.first), np.uint64)
    for step in range(LONGEST_TARGET + 3):  # with its opening words and its closing one
        inside = pairs.first + step <= pairs.last
        token = np.minimum(pairs.first + step, pairs.last)
        counts = inside & ~targets.is_transparent[token]
        lemma_keys = np.where(counts, _extended(lemma_keys, targets.lemmas[token]), lemma_keys)
        form_keys = np.where(inside, _extended(form_keys, targets.forms[token]), form_keys)

    pair_keys = _extended(pairs.source_keys, lemma_keys.view(np.int64))
    wording_counts = _counts_of(_extended(pair_keys, form_keys.view(np.int64)))
    order = np.lexsort((-wording_counts, pair_keys))
    starts = run_starts(pair_keys[order])
    usual = order[starts]

    rows = np.zeros(len(usual), layout.ROW)
    keys = pairs.source_keys[usual]
    rows["count"] = run_lengths(starts, len(order))
    rows["source_count"] = seen.searchsorted(keys, "right") - seen.searchsorted(keys)
    rows["reverse"] = rows["count"] / _counts_of(lemma_keys)[usual]
    if len(starts):
        rows["linked"] = np.add.reduceat(pairs.linked[order], starts) / rows["count"]
    rows["unit"] = targets.units[pairs.first[usual]]
    rows["start"] = targets.spans[pairs.first[usual], 0]
    rows["end"] = targets.spans[pairs.last[usual], 1]
    order = np.lexsort((rows["unit"], -rows["linked"], -rows["count"], keys))
    keys = keys[order]
    kept = np.arange(len(keys)) - keys.searchsorted(keys) < TRANSLATIONS_KEPT
    np.save(folder / "keys.npy", keys[kept])
    np.save(folder / "rows.npy", rows[order][kept])


def _counts_of(keys: Array) -> IntArray:
    """For each key, how many are equal to it."""
    _, places, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return counts[places]


def _write_prepositions(
    folder: Path,
    size: int,
    sources: _Tokens,
    targets: _Tokens,
    from_tokens: IntArray,
    to_tokens: IntArray,
) -> None:
    answers = np.zeros(len(sources), np.int64)
    to_preposition = targets.is_preposition[to_tokens]
    answers[from_tokens[to_preposition]] = targets.lemmas[to_tokens[to_preposition]]
    prepositions = sources.lemmas[sources.is_preposition]
    keys, counts = np.unique(
        prepositions << 32 | answers[sources.is_preposition], return_counts=True
    )
    # One more than were seen, so that a single alignment is no certainty.
    totals = np.bincount(prepositions, minlength=size) + 1
    write_links(folder / "links", size, keys >> 32, keys & 0xFFFFFFFF, counts / totals[keys >> 32])
