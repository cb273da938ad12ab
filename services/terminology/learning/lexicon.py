"""The default lexicon: words by their expected links, then the compounds that the links join."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.side import BitextSide
from services.terminology.learning.wordings import commonest_wordings
from shared.alignment.hmm import LIKELY
from shared.arrays import BoolArray, FloatArray, IntArray, run_starts

# A word pair needs this many expected links, and this share of the source word's occurrences, to be
# listed: lower lists rarer translations, and more mistakes.
LEAST_LINKS = 0.4
LEAST_SHARE = 0.02
# How much the pair's share of the target word counts beside its share of the source word. More
# favours rare, exact words.
BACKWARD_WEIGHT = 0.2
# A compound needs this many occurrences and this share of its word's, and spans at most this many
# tokens: looser finds rarer compounds, and more free combinations.
COMPOUND_COUNT = 3
COMPOUND_SHARE = 0.15
COMPOUND_SPAN = 5


class LexiconRow(NamedTuple):
    """A word, compound or name with one of its translations."""

    source: str
    target: str
    score: float
    together: float  # the occurrences, or expected links, that pair the two
    source_count: int
    target_count: int
    kind: str  # word, compound or name

    def reverse(self) -> "LexiconRow":
        return self._replace(
            source=self.target,
            target=self.source,
            source_count=self.target_count,
            target_count=self.source_count,
        )


class LinkCounts(NamedTuple):
    """Each linked pair of ids, and the sum of its links' weights."""

    sources: IntArray
    targets: IntArray
    together: FloatArray


class OneToMany(NamedTuple):
    """The source content words that several target content words come from, by token."""

    sources: IntArray
    first_targets: IntArray
    last_targets: IntArray


def learn_lexicon(bitext: Bitext) -> list[LexiconRow]:
    source_compounds = (row.reverse() for row in _compounds(bitext.reverse()))
    rows = [*_words(bitext), *_compounds(bitext), *source_compounds]
    return sorted(rows, key=lambda row: -row.score)


def rescored(row: LexiconRow) -> LexiconRow:
    """A row of another method's, on this one's scale."""
    return row._replace(score=float(_score(row.together, row.source_count, row.target_count)))


def link_counts(
    bitext: Bitext, source_ids: IntArray, target_ids: IntArray, weights: FloatArray
) -> LinkCounts:
    """Given the id of every token on either side, and the weight of every link."""
    links = bitext.links.where(weights > 0)
    width = int(target_ids.max(initial=0)) + 1
    keys = source_ids[links.source].astype(np.int64) * width + target_ids[links.target]
    pairs, places = np.unique(keys, return_inverse=True)
    together = np.bincount(places, weights[weights > 0], len(pairs)).astype(float)
    return LinkCounts(pairs // width, pairs % width, together)


def one_to_many(bitext: Bitext) -> OneToMany:
    target = bitext.target
    links = bitext.links
    content = bitext.source.is_content[links.source] & target.is_content[links.target]
    # A word that another source word comes from has a translation of its own, and is no part of
    # this one's.
    claims = content & (links.backward > LIKELY) & (links.forward <= LIKELY)
    is_claimed = np.bincount(links.target[claims], minlength=len(target)) > 0
    likely = links.where(content & (links.forward > LIKELY) & ~is_claimed[links.target])
    starts = run_starts(likely.source)
    first = likely.target[starts]
    last = likely.target[np.roll(starts, -1) - 1]
    punctuation = np.cumsum(~target.is_word)
    words = np.cumsum(target.is_content)
    kept: BoolArray = words[last] - words[first] == np.diff(starts, append=len(likely.source)) - 1
    kept &= punctuation[last] == punctuation[first]
    kept &= (last > first) & (last - first < COMPOUND_SPAN)
    return OneToMany(likely.source[starts][kept], first[kept], last[kept])


def wording(side: BitextSide, start: int, end: int) -> str:
    """Tokens as written, without a capital that only marks the start of a sentence."""
    text = side.text(start, end)
    initial = side.spellings[side.lemmas.ids[start]][0]
    if side.is_opening[start] and initial.islower() and not text[1:2].isupper():
        return text[0].lower() + text[1:]
    return text


def _score(together: ArrayLike, source_counts: ArrayLike, target_counts: ArrayLike) -> FloatArray:
    # The added ones put a pair that was seen once below one that was seen often.
    forward = np.divide(together, np.add(source_counts, 1))
    backward = np.divide(together, np.add(target_counts, 1))
    return np.asarray(forward * backward**BACKWARD_WEIGHT)


def _is_lettered(side: BitextSide) -> BoolArray:
    return side.by_form([form[0].isalpha() for form in side.form_strings])


def _words(bitext: Bitext) -> Iterator[LexiconRow]:
    source = bitext.source
    target = bitext.target
    links = bitext.links
    lettered = _is_lettered(source)[links.source] & _is_lettered(target)[links.target]
    pairs = link_counts(bitext, source.lemmas.ids, target.lemmas.ids, links.strength * lettered)
    source_counts = source.lemmas.frequencies()[pairs.sources]
    target_counts = target.lemmas.frequencies()[pairs.targets]
    scores = _score(pairs.together, source_counts, target_counts)
    kept = (pairs.together >= LEAST_LINKS) & (pairs.together >= LEAST_SHARE * source_counts)
    for pair in np.flatnonzero(kept).tolist():
        yield LexiconRow(
            source=source.spellings[pairs.sources[pair]],
            target=target.spellings[pairs.targets[pair]],
            score=float(scores[pair]),
            together=float(pairs.together[pair]),
            source_count=int(source_counts[pair]),
            target_count=int(target_counts[pair]),
            kind="word",
        )


def _compounds(bitext: Bitext) -> Iterator[LexiconRow]:
    source = bitext.source
    target = bitext.target
    tokens, first, last = one_to_many(bitext)
    words = source.lemmas.ids[tokens]
    columns = np.stack([words, target.lemmas.ids[first], target.lemmas.ids[last]])
    groups = commonest_wordings(target, columns, first, last + 1)
    word_counts = source.lemmas.frequencies()[words[groups.examples]]
    kept = (groups.sizes >= COMPOUND_COUNT) & (groups.sizes >= COMPOUND_SHARE * word_counts)
    together = groups.sizes[kept]
    examples = groups.examples[kept]
    source_counts = word_counts[kept]
    target_counts = _count_near(target, first[examples], last[examples])
    scores = _score(together, source_counts, target_counts)
    for number, example in enumerate(examples.tolist()):
        yield LexiconRow(
            source=source.spellings[words[example]],
            target=wording(target, first[example], last[example] + 1),
            score=float(scores[number]),
            together=int(together[number]),
            source_count=int(source_counts[number]),
            target_count=int(target_counts[number]),
            kind="compound",
        )


def _count_near(side: BitextSide, first: IntArray, last: IntArray) -> IntArray:
    """How often the lemmas of these tokens stand in this order within a compound's span."""
    ids = side.lemmas.ids.astype(np.int64)
    size = side.lemmas.size
    wanted = ids[first] * size + ids[last]
    starts = np.flatnonzero(np.isin(ids, ids[first]))
    ends = np.minimum(starts[:, None] + np.arange(1, COMPOUND_SPAN), len(ids) - 1)
    near = (side.owners[ends] == side.owners[starts, None]) & (ends > starts[:, None])
    seen = np.sort((ids[starts, None] * size + ids[ends])[near])
    return np.asarray(seen.searchsorted(wanted, "right") - seen.searchsorted(wanted))
