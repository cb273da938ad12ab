"""A first wording for each candidate, where the corpus has one, and the occurrences that could
illustrate it."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from services.concordance.index import Index, Sample
from services.concordance.quoting import stretches_of
from services.concordance.wording import Setting, find_wordings
from shared.arrays import Array
from shared.contracts.query import Candidate
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary

# Occurrences examined of a word or pair: more gives steadier wordings and better examples, more
# slowly.
SAMPLE = 24
# The same where few will match: for a longer or negated phrase, and for the rarest word of a fixed
# one.
LONG_SAMPLE, FIXED_SAMPLE = 200, 3000
# What each degree of likeness to the wording adds to a sentence's rating as an example.
LIKENESS_BONUS = np.array([0, 0, 100, 115])
# The columns of a table of occurrences. The positions of the phrase's own words follow them.
SENTENCE, COMPANY, WORDED, FIRST, LAST, OWN = range(6)

_NO_OCCURRENCES = np.zeros((0, OWN), np.int64)


@dataclass(slots=True)
class Draft:
    words: list[str] = field(default_factory=list)  # empty if the corpus has no wording
    places: list[int] = field(default_factory=list)  # of the candidate's own words among them
    negated: bool = False
    frequency: int = 0
    # A row each, the best examples first.
    occurrences: Array = field(default_factory=lambda: _NO_OCCURRENCES)


def highlighted(occurrence: list[int]) -> list[tuple[int, int]]:
    """The whole phrase if the occurrence has its wording, else the phrase's own words."""
    return (
        [(occurrence[FIRST], occurrence[LAST])]
        if occurrence[WORDED]
        else stretches_of(occurrence[OWN:])
    )


def draft_all(
    index: Index, words: Vocabulary, candidates: list[Candidate], setting: Setting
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
        choosy = length > 2 or setting.counted or negated.max() >= 0
        sample = index.sample(
            np.array([candidates[n].ids for n in numbers]), LONG_SAMPLE if choosy else SAMPLE
        )
        drafts |= zip(numbers, draft_sample(index, sample, negated, setting), strict=True)
    return [
        _prefer_listed(index, words, each, drafts[number])
        if each.listed and each.negated < 0
        else drafts[number]
        for number, each in enumerate(candidates)
    ]


def _prefer_listed(index: Index, words: Vocabulary, candidate: Candidate, draft: Draft) -> Draft:
    """A dictionary's "play a role" beats the corpus's commoner "role to play", if the corpus has it
    too."""
    order = [lemma for _, lemma in sorted(zip(draft.places, candidate.ids, strict=False))]
    if order == words.content_ids(candidate.text):
        return draft
    listed = _draft_fixed(index, words, candidate)
    return replace(listed, frequency=draft.frequency) if listed.words else draft


def draft_sample(index: Index, sample: Sample, negated: Array, setting: Setting) -> list[Draft]:
    wordings = find_wordings(index, sample, negated, setting)
    sentences, usable = index.sentences_at(sample.positions[:, 0]), wordings.likeness.nonzero()[0]
    merit = index.ratings.take(sentences) + LIKENESS_BONUS.take(wordings.likeness)
    # One sort key: the phrase, the merit from the highest down, and the occurrence.
    order = (((sample.phrase + 1) << 16) - 1 - merit).take(usable) << 32 | usable
    order.sort()
    starts = order.searchsorted(np.arange(len(sample.totals) + 1) << 48).tolist()
    columns = (
        sentences,
        wordings.company,
        wordings.likeness > 1,
        wordings.first,
        wordings.last,
        *sample.positions.T,
    )
    table = np.array(columns).T
    occurrences, worded = table.take(order & (1 << 32) - 1, 0), (wordings.chosen >= 0).nonzero()[0]
    drafts = [
        Draft([], [], False, total, occurrences[start:end])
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
        draft.words, draft.places, draft.negated = (
            index.quote.words(first, last),
            [n - first for n in own],
            negative,
        )
    return drafts


def _draft_fixed(index: Index, words: Vocabulary, candidate: Candidate) -> Draft:
    """A dictionary's or the memory's own wording counts only where all its words stand together."""
    lemmas = np.array(words.look_up(candidate.text) or [0])
    content = (words.flags[lemmas] & CONTENT > 0).nonzero()[0]
    total, positions = index.sequence(lemmas, content, FIXED_SAMPLE)
    positions = positions[:: -(-len(positions) // SAMPLE) or 1]
    sentences, firsts, lasts = (
        index.sentences_at(positions[:, 0]),
        positions[:, 0],
        positions[:, -1],
    )
    table = np.stack(
        [sentences, index.lemmas_at(lasts + 1), np.ones_like(firsts), firsts, lasts], axis=1
    )
    order = np.argsort(-index.ratings[sentences].astype(int), kind="stable")
    return Draft(candidate.text.split() if total else [], [], False, total, table[order])
