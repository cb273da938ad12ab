"""Capitalised names such as "View As Web Page", and their translations, which capitalise only their
first word.

These are the "captoids" of Moore (2001), section 4, whose steps the functions follow.
"""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.cooccurrence import (
    association,
    pruned_associations,
    pruning_threshold,
)
from services.terminology.learning.lexicon import LexiconRow
from services.terminology.learning.side import MOSTLY, BitextSide
from services.terminology.learning.wordings import WORDING_SAMPLE, fingerprints
from shared.alignment.grid import BLOCK_CELLS, WordPairs
from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, FloatArray, IntArray, blocks, ranges, starts_of

# Words in a row that a translation may take in without their being associated with the name.
LONGEST_GAP = 2
# A longer run of capitals is a heading or a list.
LONGEST_NAME = 8


class _Multiword(NamedTuple):
    """By token."""

    start: int
    end: int


def learn_names(bitext: Bitext) -> list[LexiconRow]:
    """Names are sought on the side whose capitals show them best."""
    if bitext.target.grammar.title_case or bitext.source.rules.capitalises_nouns:
        return [row.reverse() for row in _learn(bitext.target, bitext.source)]
    return _learn(bitext.source, bitext.target)


def _learn(source: BitextSide, target: BitextSide) -> list[LexiconRow]:
    names = _find_names(source)
    if not names:
        return []
    source_items = _WordsAndMultiwords(source, names)
    target_items = _WordsAndMultiwords(target, _build_multiwords(source, target, names))

    # Step 4. A pair with a multiword in it meets only in the units that have a name.
    units = len(source.texts)
    has_name = np.isin(np.arange(units), source.owners[[name.start for name in names]])
    pairs = WordPairs(source_items.in_units(has_name), target_items.in_units(has_name))
    wanted = (pairs.sources >= source_items.words) | (pairs.targets >= target_items.words)
    sources = pairs.sources[wanted]
    targets = pairs.targets[wanted]
    together = pairs.together[wanted]
    source_counts = source_items.sentences.incidence().sum(axis=0)[sources]
    target_counts = target_items.sentences.incidence().sum(axis=0)[targets]
    scores = association(together, source_counts, target_counts, units)

    # Step 5.
    kept = _alone_at_the_top(sources, scores) & _alone_at_the_top(targets, scores)
    kept &= (sources >= source_items.words) & (targets >= target_items.words)
    kept &= scores >= pruning_threshold(units)
    rows = [
        LexiconRow(
            source=source_items.wording(sources[pair]),
            target=target_items.wording(targets[pair]),
            score=float(scores[pair]),
            together=int(together[pair]),
            source_count=int(source_counts[pair]),
            target_count=int(target_counts[pair]),
            kind="name",
        )
        for pair in np.flatnonzero(kept).tolist()
        if target_items.length(targets[pair]) >= source_items.length(sources[pair])
    ]
    return sorted(rows, key=lambda row: -row.score)


def _alone_at_the_top(items: IntArray, scores: FloatArray) -> BoolArray:
    top = np.full(items.max(initial=0) + 1, -np.inf)
    np.maximum.at(top, items, scores)
    at_top = scores == top[items]
    return np.asarray(at_top & (np.bincount(items, at_top)[items] == 1))


def _find_names(side: BitextSide) -> list[_Multiword]:
    """The runs of two or more capitalised words."""
    capital = side.is_capital & ~side.among(side.grammar.capitalised_pronouns)
    goes_on = capital & np.roll(capital, 1) & ~side.is_opening
    starts = np.flatnonzero(capital & ~goes_on)
    ends = np.flatnonzero(capital & ~np.roll(goes_on, -1)) + 1
    several = ends - starts > 1
    runs = list(map(_Multiword, starts[several].tolist(), ends[several].tolist()))
    inner = {tuple(side.words(*run)) for run in runs if not side.is_opening[run.start]}
    names = []
    for start, end in runs:
        unit = int(side.owners[start])
        is_whole_unit = start == side.offsets[unit] and end == side.offsets[unit + 1]
        is_sure = is_whole_unit or tuple(side.words(start, end)) in inner
        # The first word of "Click View As Web Page" has its capital from the sentence.
        if not is_sure and not side.capital_shares[side.lemmas.ids[start]] > MOSTLY:
            start += 1
        if 1 < end - start <= LONGEST_NAME:
            names.append(_Multiword(start, end))
    return names


class _WordsAndMultiwords:
    """Each unit's words, without regard to case, and its multiwords. Those have the ids from
    `words` up."""

    def __init__(self, side: BitextSide, spans: list[_Multiword], with_parts: bool = False) -> None:
        self._side = side
        self._spans = spans
        folded, _ = Sentences.intern([side.folded])
        self.token_ids = folded.ids[side.forms.ids]
        self.words = folded.size
        starts, ends = np.array(spans, np.int64).reshape(-1, 2).T
        keys = fingerprints(self.token_ids, starts, ends)
        kinds, self._kinds = np.unique(keys, return_inverse=True)
        within = np.full(len(side), -1)
        within[ranges(starts, ends - starts)] = np.repeat(np.arange(len(spans)), ends - starts)
        kept = np.flatnonzero(side.is_word & (with_parts | (within < 0)))
        tokens = np.append(kept, starts)
        order = np.argsort(tokens, stable=True)
        ids = np.append(self.token_ids[kept], self.words + self._kinds)[order]
        self.tokens = tokens[order]  # where each item starts
        self.within = within[self.tokens]  # the span that it is, or is a part of, or -1
        self.sentences = Sentences.gather(
            side.owners[self.tokens], ids, len(side.texts), self.words + len(kinds)
        )

    def in_units(self, wanted: BoolArray) -> Sentences:
        """With the other units empty."""
        return self.sentences.keep(wanted[self.sentences.owners()])

    def wording(self, item: int) -> str:
        """A multiword's commonest spelling."""
        spellings = Counter(self._side.text(*span) for span in self._sample(item))
        [(commonest, _)] = spellings.most_common(1)
        return commonest

    def length(self, item: int) -> int:
        first = self._sample(item)[0]
        return first.end - first.start

    def _sample(self, item: int) -> list[_Multiword]:
        numbers = np.flatnonzero(self._kinds == item - self.words)
        return [self._spans[number] for number in numbers[:WORDING_SAMPLE]]


def _build_multiwords(
    source: BitextSide, target: BitextSide, names: list[_Multiword]
) -> list[_Multiword]:
    """Steps 2 and 3: the target words that are most strongly associated with a name, or with a word
    of it."""
    source_items = _WordsAndMultiwords(source, names, with_parts=True)
    target_items = _WordsAndMultiwords(target, [])
    sources = source_items.sentences
    targets = target_items.sentences
    pairs = WordPairs(sources, targets)
    scores = pruned_associations(pairs, pairs.together, sources, targets)

    units = targets.owners()
    words = np.flatnonzero(np.isin(units, source.owners[[name.start for name in names]]))
    rival_counts = sources.lengths[units[words]]
    members: dict[int, list[int]] = defaultdict(list)
    for low, high in blocks(starts_of(rival_counts), BLOCK_CELLS, BLOCK_CELLS):
        block = words[low:high]
        counts = rival_counts[low:high]
        rivals = ranges(sources.offsets[units[block]], counts)
        groups = starts_of(counts)[:-1]
        cells = scores[pairs.find(sources.ids[rivals], np.repeat(targets.ids[block], counts))]
        top = np.maximum.reduceat(cells, groups)
        at_top = cells == np.repeat(top, counts)
        rival_names = source_items.within[rivals]
        last = np.maximum.reduceat(np.where(at_top, rival_names, -1), groups)
        first = np.minimum.reduceat(np.where(at_top, rival_names, len(names)), groups)
        claimed = (top > 0) & (first == last) & (first >= 0)
        tokens = target_items.tokens[block[claimed]]
        for name, token in zip(first[claimed].tolist(), tokens.tolist(), strict=True):
            members[name].append(token)
    scanned = (_scan(target, target_items.token_ids, tokens) for tokens in members.values())
    return list(filter(None, scanned))


def _scan(side: BitextSide, ids: IntArray, members: list[int]) -> _Multiword | None:
    """From the first capitalised member rightwards, until punctuation, a long gap, or every member
    is found."""
    start = next((token for token in members if side.is_capital[token]), members[-1])
    last = start
    waiting = {ids[token] for token in members} - {ids[start]}
    for token in members[members.index(start) + 1 :]:
        if not waiting or token - last > LONGEST_GAP + 1 or not side.is_word[last:token].all():
            break
        last = token
        waiting.discard(ids[token])
    return _Multiword(start, last + 1) if last > start else None
