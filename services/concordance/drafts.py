"""A first wording for each candidate, where the corpus has one, and the occurrences that could illustrate it."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from services.concordance.index import Index, Sample
from services.concordance.quoting import phrase_words
from services.concordance.wording import Setting, Wordings, find_wordings
from shared.arrays import Array, starts_of
from shared.contracts.query import Candidate
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary

# Occurrences examined of a word or pair: more gives steadier wordings and better examples, more slowly.
SAMPLE = 32
# The same where few will match: for a longer or negated phrase, and for the rarest word of a fixed one.
LONG_SAMPLE, FIXED_SAMPLE = 200, 3000
# What each degree of likeness to the wording adds to a sentence's rating as an example.
LIKENESS_BONUS = np.array([0, 0, 100, 115])


class Occurrence(NamedTuple):
    sentence: int
    stretches: list[tuple[int, int]]
    company: int


@dataclass
class Occurrences:
    """Of a batch of phrases: within each phrase, the best examples first."""

    sample: Sample
    wordings: Wordings
    sentences: Array
    order: Array

    def at(self, place: int) -> Occurrence:
        row, found = self.order[place], self.wordings
        whole = [(int(found.first[row]), int(found.last[row]))]
        stretches = whole if found.likeness[row] > 1 else [(at, at) for at in self.sample.positions[row].tolist()]
        return Occurrence(int(self.sentences[row]), stretches, int(found.company[row]))


@dataclass
class Draft:
    words: list[str] = field(default_factory=list)  # empty if the corpus has no wording
    places: list[int] = field(default_factory=list)  # of the candidate's own words among them
    negated: bool = False
    frequency: int = 0
    occurrences: Occurrences | None = None
    examples: range = range(0)


def draft_all(index: Index, words: Vocabulary, candidates: list[Candidate], setting: Setting) -> list[Draft]:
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
        sample = index.sample(np.array([candidates[n].ids for n in numbers]), LONG_SAMPLE if choosy else SAMPLE)
        drafts |= zip(numbers, draft_sample(index, sample, negated, setting), strict=True)
    return [drafts[number] for number in range(len(candidates))]


def draft_sample(index: Index, sample: Sample, negated: Array, setting: Setting) -> list[Draft]:
    wordings = find_wordings(index, sample, negated, setting)
    sentences = index.sentences_at(sample.positions[:, 0])
    order = np.lexsort((-(index.ratings[sentences] + LIKENESS_BONUS[wordings.likeness]), sample.phrase))
    order = order[wordings.likeness[order] > 0]
    occurrences = Occurrences(sample, wordings, sentences, order)
    starts = starts_of(np.bincount(sample.phrase[order], minlength=len(sample.totals))).tolist()
    drafts = []
    for number, (row, total) in enumerate(zip(wordings.chosen.tolist(), sample.totals.tolist(), strict=True)):
        draft = Draft(frequency=total, occurrences=occurrences, examples=range(starts[number], starts[number + 1]))
        if row >= 0:
            first = int(wordings.first[row])
            draft.words = phrase_words(index.corpus, first, int(wordings.last[row]))
            draft.places = [position - first for position in sample.positions[row].tolist()]
            draft.negated = bool(wordings.negated[row])
        drafts.append(draft)
    return drafts


def _draft_fixed(index: Index, words: Vocabulary, candidate: Candidate) -> Draft:
    """A dictionary's or the memory's own wording counts only where all its words stand together."""
    lemmas = np.array(words.look_up(candidate.text) or [0])
    content = (words.flags[lemmas] & CONTENT > 0).nonzero()[0]
    total, positions = index.sequence(lemmas, content, FIXED_SAMPLE)
    positions = positions[:: -(-len(positions) // SAMPLE) or 1]
    sentences, flat = index.sentences_at(positions[:, 0]), np.zeros(len(positions), int)
    wordings = Wordings(flat, positions[:, 0], positions[:, -1], flat + 2, flat, index.lemmas_at(positions[:, -1] + 1))
    order = np.argsort(-index.ratings[sentences].astype(int), kind="stable")
    occurrences = Occurrences(Sample(np.array([total]), flat, positions), wordings, sentences, order)
    return Draft(candidate.text.split() if total else [], [], False, total, occurrences, range(len(positions)))
