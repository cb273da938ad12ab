"""A first wording for each candidate that the corpus has, and occurrences to illustrate it."""

import math
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from services.concordance.index import PositionalIndex, Sample
from services.concordance.quoting import stretches_of
from services.concordance.wording import WordingOptions, find_wordings
from shared.arrays import IntArray
from shared.contracts.query import Candidate
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary

# Occurrences examined of a word or pair: more gives steadier wordings and better examples, more
# slowly.
SAMPLE = 24
# The same where few will match: for a longer or negated phrase, and for the rarest word of a fixed
# one.
LONG_SAMPLE = 200
FIXED_SAMPLE = 3000
# What each degree of likeness to the wording adds to a sentence's rating as an example.
LIKENESS_BONUS = np.array([0, 0, 100, 115])
# The columns of a table of occurrences. The positions of the phrase's own words follow them.
SENTENCE, CONTEXT_KEY, WORDED, FIRST, LAST, OWN = range(6)

_NO_OCCURRENCES = np.zeros((0, OWN), np.int64)


@dataclass(slots=True)
class Draft:
    """A candidate's wording, before the query's negation, names and numbers are added."""

    words: list[str] = field(default_factory=list)  # empty if the corpus has no wording
    places: list[int] = field(default_factory=list)  # of the candidate's own words among them
    negated: bool = False
    frequency: int = 0
    # A row each, the best examples first.
    occurrences: IntArray = field(default_factory=lambda: _NO_OCCURRENCES)


def highlighted(occurrence: list[int]) -> list[tuple[int, int]]:
    """The whole phrase if the occurrence has its wording, else the phrase's own words."""
    return (
        [(occurrence[FIRST], occurrence[LAST])]
        if occurrence[WORDED]
        else stretches_of(occurrence[OWN:])
    )


def draft_all(
    index: PositionalIndex, words: Vocabulary, candidates: list[Candidate], options: WordingOptions
) -> list[Draft]:
    drafts: dict[int, Draft] = {}
    by_length = defaultdict(list)
    for number, candidate in enumerate(candidates):
        if candidate.fixed:
            drafts[number] = _draft_fixed(index, words, candidate)
        else:
            by_length[len(candidate.ids)].append(number)
    for length, numbers in by_length.items():
        negated = np.array([candidates[number].negated for number in numbers])
        choosy = length > 2 or options.counted or negated.max() >= 0
        phrases = np.array([candidates[number].ids for number in numbers])
        sample = index.sample(phrases, LONG_SAMPLE if choosy else SAMPLE)
        drafts |= zip(numbers, draft_sample(index, sample, negated, options), strict=True)
    for number, candidate in enumerate(candidates):
        if candidate.listed and candidate.negated < 0:
            drafts[number] = _prefer_listed(index, words, candidate, drafts[number])
    return [drafts[number] for number in range(len(candidates))]


def _prefer_listed(
    index: PositionalIndex, words: Vocabulary, candidate: Candidate, draft: Draft
) -> Draft:
    """A dictionary's "play a role" beats the commoner "role to play", if the corpus has it too."""
    order = [lemma for _, lemma in sorted(zip(draft.places, candidate.ids, strict=False))]
    if order == words.content_ids(candidate.text):
        return draft
    listed = _draft_fixed(index, words, candidate)
    return replace(listed, frequency=draft.frequency) if listed.words else draft


def draft_sample(
    index: PositionalIndex, sample: Sample, negated: IntArray, options: WordingOptions
) -> list[Draft]:
    wordings = find_wordings(index, sample, negated, options)
    sentences = index.sentences_at(sample.positions[:, 0])
    usable = wordings.likeness.nonzero()[0]
    merit = index.ratings.take(sentences) + LIKENESS_BONUS.take(wordings.likeness)
    # One sort key: the phrase, the merit from the highest down, and the occurrence.
    order = (((sample.phrase + 1) << 16) - 1 - merit).take(usable) << 32 | usable
    order.sort()
    starts = order.searchsorted(np.arange(len(sample.totals) + 1) << 48).tolist()
    columns = (
        sentences,
        wordings.context_key,
        wordings.likeness > 1,
        wordings.first,
        wordings.last,
        *sample.positions.T,
    )
    table = np.array(columns).T
    occurrences = table.take(order & 0xFFFFFFFF, 0)
    worded = (wordings.chosen >= 0).nonzero()[0]
    drafts = [
        Draft(frequency=total, occurrences=occurrences[start:end])
        for total, start, end in zip(sample.totals.tolist(), starts, starts[1:], strict=False)
    ]
    chosen = wordings.chosen.take(worded)
    rows = zip(
        worded.tolist(),
        table[chosen, FIRST:].tolist(),
        wordings.negated.take(chosen).tolist(),
        strict=True,
    )
    for number, (first, last, *own), negative in rows:
        draft = drafts[number]
        draft.words = index.quote.words(first, last)
        draft.places = [position - first for position in own]
        draft.negated = negative
    return drafts


def _draft_fixed(index: PositionalIndex, words: Vocabulary, candidate: Candidate) -> Draft:
    """A dictionary's or the memory's own wording counts only where all its words stand together."""
    lemmas = np.array(words.look_up(candidate.text) or [0])
    content = (words.flags[lemmas] & CONTENT > 0).nonzero()[0]
    total, positions = index.sequence(lemmas, content, FIXED_SAMPLE)
    positions = positions[:: math.ceil(len(positions) / SAMPLE) or 1]
    firsts = positions[:, 0]
    lasts = positions[:, -1]
    sentences = index.sentences_at(firsts)
    columns = [sentences, index.lemmas_at(lasts + 1), np.ones_like(firsts), firsts, lasts]
    order = np.argsort(-index.ratings[sentences].astype(int), kind="stable")
    occurrences = np.stack(columns, axis=1)[order]
    return Draft(candidate.text.split() if total else [], frequency=total, occurrences=occurrences)
