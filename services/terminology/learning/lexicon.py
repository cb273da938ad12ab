"""The default lexicon: words by their expected links, then the compounds that the links join."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.side import Side
from services.terminology.learning.wordings import commonest_wordings
from shared.arrays import Array, run_starts

# A word pair needs this many expected links, and this share of the source word's occurrences, to be
# listed.
LEAST_LINKS = 0.4
LEAST_SHARE = 0.02
# How much a target word's loyalty to the source word counts beside their links. More favours rare,
# exact words.
LOYALTY = 0.2
# A compound needs this many occurrences and this share of its word's, and spans at most this many
# tokens.
COMPOUND_COUNT = 3
COMPOUND_SHARE = 0.15
COMPOUND_SPAN = 5


class Row(NamedTuple):
    source: str
    target: str
    score: float
    together: float  # the occurrences, or expected links, that pair the two
    source_count: int
    target_count: int
    kind: str  # word, compound or name

    def reverse(self) -> "Row":
        return Row(
            self.target,
            self.source,
            self.score,
            self.together,
            self.target_count,
            self.source_count,
            self.kind,
        )


def link_counts(
    bitext: Bitext, sources: Array, targets: Array, weights: Array
) -> tuple[Array, Array, Array]:
    """Each linked pair of ids and the sum of its links' weights, given the id of every token on
    either side."""
    links, width = bitext.links, int(targets.max(initial=0)) + 1
    kept = weights > 0
    keys = sources[links.source[kept]].astype(np.int64) * width + targets[links.target[kept]]
    pairs, places = np.unique(keys, return_inverse=True)
    return pairs // width, pairs % width, np.bincount(places, weights[kept], len(pairs))


def learn_lexicon(bitext: Bitext) -> list[Row]:
    rows = [
        *_words(bitext),
        *_compounds(bitext),
        *(row.reverse() for row in _compounds(bitext.reverse())),
    ]
    return sorted(rows, key=lambda row: -row.score)


def rescored(row: Row) -> Row:
    """A row of another method's, on this one's scale."""
    return row._replace(
        score=float(_score(*map(np.asarray, (row.together, row.source_count, row.target_count))))
    )


def _score(together: Array, source_counts: Array, target_counts: Array) -> Array:
    # The added ones put a pair that was seen once below one that was seen often.
    return np.asarray(together / (source_counts + 1) * (together / (target_counts + 1)) ** LOYALTY)


def _words(bitext: Bitext) -> Iterator[Row]:
    source, target, links = bitext.source, bitext.target, bitext.links
    lettered = [
        side.by_form([form[0].isalpha() for form in side.form_strings]) for side in (source, target)
    ]
    weights = links.strength * lettered[0][links.source] * lettered[1][links.target]
    sources, targets, together = link_counts(bitext, source.lemmas.ids, target.lemmas.ids, weights)
    source_counts, target_counts = (
        source.lemmas.frequencies()[sources],
        target.lemmas.frequencies()[targets],
    )
    scores = _score(together, source_counts, target_counts)
    for at in np.flatnonzero(
        (together >= LEAST_LINKS) & (together >= LEAST_SHARE * source_counts)
    ).tolist():
        words = source.spellings[sources[at]], target.spellings[targets[at]]
        yield Row(
            *words,
            float(scores[at]),
            float(together[at]),
            int(source_counts[at]),
            int(target_counts[at]),
            "word",
        )


def dependants(bitext: Bitext) -> tuple[Array, Array, Array]:
    """The source content words that several target content words come from, with the first and last
    of those."""
    source, target, links = bitext.source, bitext.target, bitext.links
    content = source.is_content[links.source] & target.is_content[links.target]
    # A word that another source word comes from has a translation of its own, and is no part of
    # this one's.
    claimed = np.bincount(
        links.target[content & (links.backward > 0.5) & (links.forward <= 0.5)],
        minlength=len(target),
    )
    found = links.where(content & (links.forward > 0.5) & (claimed[links.target] == 0))
    starts = run_starts(found.source)
    first, last = found.target[starts], found.target[np.roll(starts, -1) - 1]
    pauses, words = np.cumsum(~target.is_word), np.cumsum(target.is_content)
    unbroken = words[last] - words[first] == np.diff(starts, append=len(found.source)) - 1
    kept = (
        unbroken & (last > first) & (last - first < COMPOUND_SPAN) & (pauses[last] == pauses[first])
    )
    return found.source[starts][kept], first[kept], last[kept]


def _compounds(bitext: Bitext) -> Iterator[Row]:
    source, target = bitext.source, bitext.target
    tokens, first, last = dependants(bitext)
    words = source.lemmas.ids[tokens]
    columns = np.stack([words, target.lemmas.ids[first], target.lemmas.ids[last]])
    counts, examples = commonest_wordings(target, columns, first, last + 1)
    source_counts = source.lemmas.frequencies()[words[examples]]
    kept = (counts >= COMPOUND_COUNT) & (counts >= COMPOUND_SHARE * source_counts)
    counts, examples, source_counts = counts[kept], examples[kept], source_counts[kept]
    target_counts = _meetings(target, first[examples], last[examples])
    scores = _score(counts, source_counts, target_counts)
    for at, example in enumerate(examples.tolist()):
        texts = source.spellings[words[example]], wording(target, first[example], last[example] + 1)
        yield Row(
            *texts,
            float(scores[at]),
            int(counts[at]),
            int(source_counts[at]),
            int(target_counts[at]),
            "compound",
        )


def _meetings(side: Side, first: Array, last: Array) -> Array:
    """How often the lemmas of these tokens stand in this order within a compound's span."""
    ids, size = side.lemmas.ids.astype(np.int64), side.lemmas.size
    wanted = ids[first] * size + ids[last]
    starts = np.flatnonzero(np.isin(ids, ids[first]))
    ends = np.minimum(starts[:, None] + np.arange(1, COMPOUND_SPAN), len(ids) - 1)
    near = (side.owners[ends] == side.owners[starts, None]) & (ends > starts[:, None])
    seen = np.sort((ids[starts, None] * size + ids[ends])[near])
    return np.asarray(seen.searchsorted(wanted, "right") - seen.searchsorted(wanted))


def wording(side: Side, start: int, end: int) -> str:
    """Tokens as written, without a capital that only marks the start of a sentence."""
    text = side.text(start, end)
    if (
        side.is_opening[start]
        and side.spellings[side.lemmas.ids[start]][0].islower()
        and not text[1:2].isupper()
    ):
        return text[0].lower() + text[1:]
    return text
