"""Capitalised names such as "View As Web Page", and their translations, which capitalise only their first word.

These are the "captoids" of Moore (2001), section 4, whose steps the functions follow.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.lexicon import Row
from services.terminology.learning.likelihood import associations, log_likelihood_ratio, pruning_threshold
from services.terminology.learning.side import Side
from shared.alignment.grid import Pairs
from shared.alignment.sentences import Sentences
from shared.arrays import Array

# Words in a row that a translation may take in without their being associated with the name.
LONGEST_GAP = 2
# A longer run of capitals is a heading or a list.
LONGEST_NAME = 8

Span = tuple[int, int]  # of tokens


def learn_names(bitext: Bitext) -> list[Row]:
    """Names are sought in English if it is either language, since they are found by its way of capitalising."""
    if bitext.target.code == "en" or bitext.source.rules.capitalises_nouns:
        return [row.reverse() for row in _learn(bitext.target, bitext.source)]
    return _learn(bitext.source, bitext.target)


def _learn(source: Side, target: Side) -> list[Row]:
    names = _find_names(source)
    if not names:
        return []
    built = dict(_Builder(source, target, names).build())
    (ones, one_texts), (others, other_texts) = _items(source, names), _items(target, built)
    pairs = Pairs(ones, others)
    named = np.flatnonzero(np.isin(pairs.sources, list(one_texts)) | np.isin(pairs.targets, list(other_texts)))
    sources, targets, together = pairs.sources[named], pairs.targets[named], pairs.together[named]
    one_counts, other_counts = (side.incidence().sum(axis=0) for side in (ones, others))
    scores = log_likelihood_ratio(together, one_counts[sources], other_counts[targets], len(ones)).round(6)
    kept = _alone_at_the_top(sources, scores) & _alone_at_the_top(targets, scores)
    rows = []
    for at in np.flatnonzero(kept & (scores >= round(pruning_threshold(len(ones)), 6))).tolist():
        one, other = one_texts.get(sources[at]), other_texts.get(targets[at])
        if one and other and other[1] >= one[1]:
            counts = int(one_counts[sources[at]]), int(other_counts[targets[at]])
            rows.append(Row(one[0], other[0], float(scores[at]), int(together[at]), *counts, "name"))
    return sorted(rows, key=lambda row: -row.score)


def _alone_at_the_top(items: Array, scores: Array) -> Array:
    top = np.full(items.max(initial=0) + 1, -np.inf)
    np.maximum.at(top, items, scores)
    at_top = scores == top[items]
    return np.asarray(at_top & (np.bincount(items, at_top)[items] == 1))


def _find_names(side: Side) -> dict[int, list[Span]]:
    """By unit: the runs of two or more capitalised words."""
    capital = side.is_capital & ~side.by_form(
        [form == "I" or form.startswith(("I'", "I’")) for form in side.form_strings]
    )
    goes_on = capital & np.roll(capital, 1) & ~side.is_opening
    starts, ends = np.flatnonzero(capital & ~goes_on), np.flatnonzero(capital & ~np.roll(goes_on, -1)) + 1
    runs = [(start, end) for start, end in zip(starts.tolist(), ends.tolist(), strict=True) if end - start > 1]
    inner = {tuple(side.words(*run)) for run in runs if not side.is_opening[run[0]]}
    names = defaultdict(list)
    for start, end in runs:
        unit = int(side.owners[start])
        alone = (start, end) == (side.offsets[unit], side.offsets[unit + 1])
        doubtful = side.is_opening[start] and not alone and tuple(side.words(start, end)) not in inner
        # The first word of "Click View As Web Page" has its capital from the sentence.
        start += bool(doubtful and not side.capital_shares[side.lemmas.ids[start]] > 0.5)
        if 1 < end - start <= LONGEST_NAME:
            names[unit].append((start, end))
    return names


def _words(side: Side) -> Sentences:
    folded, _ = Sentences.intern([side.folded])
    return Sentences(folded.ids[side.forms.ids], side.offsets, folded.size)


def _items(
    side: Side, spans: dict[int, list[Span]], with_parts: bool = False
) -> tuple[Sentences, dict[int, tuple[str, int]]]:
    """Words, with each span as one item; and by item, the text and length of those that are spans."""
    words = _words(side)
    numbers: dict[bytes, int] = {}
    texts: dict[int, Counter[tuple[str, int]]] = defaultdict(Counter)
    kept, owners, ids = side.is_word.copy(), [], []
    for unit, found in spans.items():
        for start, end in found:
            ids.append(words.size + numbers.setdefault(words.ids[start:end].tobytes(), len(numbers)))
            owners.append(unit)
            texts[ids[-1]][side.text(start, end), end - start] += 1
            kept[start:end] &= with_parts
    every_owner, every_id = np.append(side.owners[kept], owners), np.append(words.ids[kept], ids).astype(np.int32)
    order = np.argsort(every_owner, stable=True)
    sentences = Sentences.gather(every_owner[order], every_id[order], len(side.texts), words.size + len(numbers))
    return sentences, {item: seen.most_common(1)[0][0] for item, seen in texts.items()}


class _Builder:
    """Steps 2 and 3: the target words that are most strongly associated with a name become a multiword."""

    def __init__(self, source: Side, target: Side, names: dict[int, list[Span]]) -> None:
        self._source, self._target, self._names = source, target, names
        self._source_words, self._target_words = _words(source), _words(target)
        self._items, _ = _items(source, names, with_parts=True)
        partners = self._target_words.keep(target.is_word)
        self._pairs = Pairs(self._items, partners)
        self._scores = associations(self._pairs, self._pairs.together, self._items, partners)

    def build(self) -> Iterator[tuple[int, list[Span]]]:
        for unit, names in self._names.items():
            first = int(self._target.offsets[unit])
            found = (self._scan(first + np.flatnonzero(members)) for members in self._members(unit, names))
            yield unit, [span for span in found if span[1] - span[0] > 1]

    def _members(self, unit: int, names: list[Span]) -> Array:
        """Name × target token: whether nothing else in the source is as strongly associated with the token."""
        items = np.concatenate([self._source_words[unit], self._items[unit][-len(names) :]])
        scores = self._scores[self._pairs.find(items[:, None], self._target_words[unit][None])]
        first, outside, strengths = self._source.offsets[unit], np.ones(len(items) - len(names), bool), []
        for whole, (start, end) in zip(scores[-len(names) :], names, strict=True):
            outside[start - first : end - first] = False
            strengths.append(np.maximum(whole, scores[start - first : end - first].max(axis=0)))
        by_name = np.array(strengths)
        rivals = scores[: -len(names)][outside].max(axis=0, initial=0)
        top = by_name == by_name.max(axis=0)
        return np.asarray(top & (top.sum(axis=0) == 1) & (by_name > rivals))

    def _scan(self, members: Array) -> Span:
        """From the first capitalised member rightwards, until punctuation, a long gap, or every member is found."""
        target, ids = self._target, self._target_words.ids
        capitals = members[target.is_capital[members]]
        if not len(capitals):
            return 0, 0
        start = last = int(capitals[0])
        waiting = set(ids[members].tolist()) - {ids[start]}
        for token in members[members > start].tolist():
            if not waiting or token - last > LONGEST_GAP + 1 or not target.is_word[last:token].all():
                break
            last = token
            waiting.discard(ids[token])
        return start, last + 1
