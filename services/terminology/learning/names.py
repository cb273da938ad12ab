"""Capitalised names such as "View As Web Page", and their translations, which capitalise only their
first word.

These are the "captoids" of Moore (2001), section 4, whose steps the functions follow.
"""

from collections import Counter, defaultdict

import numpy as np

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.lexicon import Row
from services.terminology.learning.likelihood import (
    associations,
    log_likelihood_ratio,
    pruning_threshold,
)
from services.terminology.learning.side import Side
from services.terminology.learning.wordings import WORDING_SAMPLE, fingerprints
from shared.alignment.grid import BLOCK_CELLS, Pairs
from shared.alignment.sentences import Sentences
from shared.arrays import Array, blocks, ranges, starts_of

# Words in a row that a translation may take in without their being associated with the name.
LONGEST_GAP = 2
# A longer run of capitals is a heading or a list.
LONGEST_NAME = 8

Span = tuple[int, int]  # of tokens


def learn_names(bitext: Bitext) -> list[Row]:
    """Names are sought in English if it is either language, since they are found by its way of
    capitalising."""
    if bitext.target.code == "en" or bitext.source.rules.capitalises_nouns:
        return [row.reverse() for row in _learn(bitext.target, bitext.source)]
    return _learn(bitext.source, bitext.target)


def _learn(source: Side, target: Side) -> list[Row]:
    names = _find_names(source)
    if not names:
        return []
    ones, others = _Items(source, names), _Items(target, _build_multiwords(source, target, names))
    # Step 4. A pair with a multiword in it meets only in the units that have a name.
    named = np.isin(np.arange(len(source.texts)), source.owners[[start for start, _ in names]])
    pairs = Pairs(*(each.sentences.keep(named[each.sentences.owners()]) for each in (ones, others)))
    wanted = np.flatnonzero((pairs.sources >= ones.words) | (pairs.targets >= others.words))
    sources, targets, together = (
        pairs.sources[wanted],
        pairs.targets[wanted],
        pairs.together[wanted],
    )
    one_counts, other_counts = (each.sentences.incidence().sum(axis=0) for each in (ones, others))
    scores = log_likelihood_ratio(
        together, one_counts[sources], other_counts[targets], len(named)
    ).round(6)

    kept = _alone_at_the_top(sources, scores) & _alone_at_the_top(targets, scores)  # step 5
    kept &= (
        (sources >= ones.words)
        & (targets >= others.words)
        & (scores >= round(pruning_threshold(len(named)), 6))
    )
    rows = []
    for at in np.flatnonzero(kept).tolist():
        (one, one_length), (other, other_length) = (
            ones.wording(sources[at]),
            others.wording(targets[at]),
        )
        if other_length >= one_length:
            counts = int(one_counts[sources[at]]), int(other_counts[targets[at]])
            rows.append(Row(one, other, float(scores[at]), int(together[at]), *counts, "name"))
    return sorted(rows, key=lambda row: -row.score)


def _alone_at_the_top(items: Array, scores: Array) -> Array:
    top = np.full(items.max(initial=0) + 1, -np.inf)
    np.maximum.at(top, items, scores)
    at_top = scores == top[items]
    return np.asarray(at_top & (np.bincount(items, at_top)[items] == 1))


def _find_names(side: Side) -> list[Span]:
    """The runs of two or more capitalised words."""
    capital = side.is_capital & ~side.by_form(
        [form == "I" or form.startswith(("I'", "I’")) for form in side.form_strings]
    )
    goes_on = capital & np.roll(capital, 1) & ~side.is_opening
    starts, ends = (
        np.flatnonzero(capital & ~goes_on),
        np.flatnonzero(capital & ~np.roll(goes_on, -1)) + 1,
    )
    runs = [
        (start, end)
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True)
        if end - start > 1
    ]
    inner = {tuple(side.words(*run)) for run in runs if not side.is_opening[run[0]]}
    names = []
    for start, end in runs:
        unit = int(side.owners[start])
        alone = (start, end) == (side.offsets[unit], side.offsets[unit + 1])
        doubtful = (
            side.is_opening[start] and not alone and tuple(side.words(start, end)) not in inner
        )
        # The first word of "Click View As Web Page" has its capital from the sentence.
        start += bool(doubtful and not side.capital_shares[side.lemmas.ids[start]] > 0.5)
        if 1 < end - start <= LONGEST_NAME:
            names.append((start, end))
    return names


class _Items:
    """Each unit's words, without regard to case, and its multiwords. Those have the ids from
    `words` up."""

    def __init__(self, side: Side, spans: list[Span], with_parts: bool = False) -> None:
        folded, _ = Sentences.intern([side.folded])
        self.token_ids, self.words = folded.ids[side.forms.ids], folded.size
        self._side, self._spans = side, spans
        starts, ends = np.array(spans, np.int64).reshape(-1, 2).T
        kinds, self._kinds = np.unique(
            fingerprints(self.token_ids, starts, ends), return_inverse=True
        )
        within = np.full(len(side), -1)
        within[ranges(starts, ends - starts)] = np.repeat(np.arange(len(spans)), ends - starts)
        kept = np.flatnonzero(side.is_word & (with_parts | (within < 0)))
        tokens = np.append(kept, starts)
        order = np.argsort(tokens, stable=True)
        ids = np.append(self.token_ids[kept], self.words + self._kinds)[order]
        self.sentences = Sentences.gather(
            side.owners[tokens[order]], ids, len(side.texts), self.words + len(kinds)
        )
        self.tokens = tokens[order]  # where each item starts
        self.within = within[self.tokens]  # the span that it is, or is a part of, or -1

    def wording(self, item: int) -> tuple[str, int]:
        """A multiword's commonest spelling, and its length in words."""
        spans = [
            self._spans[number]
            for number in np.flatnonzero(self._kinds == item - self.words)[:WORDING_SAMPLE]
        ]
        return Counter(self._side.text(*span) for span in spans).most_common(1)[0][0], spans[0][
            1
        ] - spans[0][0]


def _build_multiwords(source: Side, target: Side, names: list[Span]) -> list[Span]:
    """Steps 2 and 3: the target words that are most strongly associated with a name, or with a word
    of it."""
    ones, others = _Items(source, names, with_parts=True), _Items(target, [])
    pairs = Pairs(ones.sentences, others.sentences)
    scores = associations(pairs, pairs.together, ones.sentences, others.sentences)

    units = others.sentences.owners()
    words = np.flatnonzero(np.isin(units, source.owners[[start for start, _ in names]]))
    rivals = ones.sentences.lengths[units[words]]
    members: dict[int, list[int]] = defaultdict(list)
    for low, high in blocks(starts_of(rivals), BLOCK_CELLS, BLOCK_CELLS):
        some, counts = words[low:high], rivals[low:high]
        items, groups = ranges(ones.sentences.offsets[units[some]], counts), starts_of(counts)[:-1]
        cells = scores[
            pairs.find(ones.sentences.ids[items], np.repeat(others.sentences.ids[some], counts))
        ]
        top = np.maximum.reduceat(cells, groups)
        at_top = cells == np.repeat(top, counts)
        last = np.maximum.reduceat(np.where(at_top, ones.within[items], -1), groups)
        first = np.minimum.reduceat(np.where(at_top, ones.within[items], len(names)), groups)
        claimed = (top > 0) & (first == last) & (first >= 0)
        for name, token in zip(
            first[claimed].tolist(), others.tokens[some[claimed]].tolist(), strict=True
        ):
            members[name].append(token)
    return [
        span for tokens in members.values() if (span := _scan(target, others.token_ids, tokens))
    ]


def _scan(side: Side, ids: Array, members: list[int]) -> Span | None:
    """From the first capitalised member rightwards, until punctuation, a long gap, or every member
    is found."""
    start = last = next((token for token in members if side.is_capital[token]), members[-1])
    waiting = {ids[token] for token in members} - {ids[start]}
    for token in members[members.index(start) + 1 :]:
        if not waiting or token - last > LONGEST_GAP + 1 or not side.is_word[last:token].all():
            break
        last = token
        waiting.discard(ids[token])
    return (start, last + 1) if last > start else None
