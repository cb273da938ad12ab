"""A first wording for each candidate, where the corpus has one, and the occurrences that could illustrate it."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from services.concordance.index import Index, Sample
from services.concordance.quoting import stretches_of
from services.concordance.wording import Setting, find_wordings
from shared.arrays import Array, starts_of
from shared.contracts.query import Candidate
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import Vocabulary

# Occurrences examined of a word or pair: more gives steadier wordings and better examples, more slowly.
SAMPLE = 24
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

    table: Array  # a row each: sentence, company, whether it has the phrase's wording, first and last position
    positions: Array  # of the phrase's own words

    def at(self, place: int) -> Occurrence:
        sentence, company, worded, first, last = self.table[place].tolist()
        return Occurrence(
            sentence, [(first, last)] if worded else stretches_of(self.positions[place].tolist()), company
        )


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
    return [_prefer_listed(index, words, each, drafts[number]) for number, each in enumerate(candidates)]


def _prefer_listed(index: Index, words: Vocabulary, candidate: Candidate, draft: Draft) -> Draft:
    """A dictionary's "play a role" beats the corpus's commoner "role to play", if the corpus has it too."""
    if not candidate.listed or candidate.negated >= 0:
        return draft
    order = [lemma for _, lemma in sorted(zip(draft.places, candidate.ids, strict=False))]
    if order == words.content_ids(candidate.text):
        return draft
    listed = _draft_fixed(index, words, candidate)
    return replace(listed, frequency=draft.frequency) if listed.words else draft


def draft_sample(index: Index, sample: Sample, negated: Array, setting: Setting) -> list[Draft]:
    wordings = find_wordings(index, sample, negated, setting)
    sentences = index.sentences_at(sample.positions[:, 0])
    order = np.lexsort((-(index.ratings[sentences] + LIKENESS_BONUS[wordings.likeness]), sample.phrase))
    order = order[wordings.likeness[order] > 0]
    columns = sentences, wordings.company, wordings.likeness > 1, wordings.first, wordings.last
    occurrences = Occurrences(np.stack(columns, axis=1)[order], sample.positions[order])
    # A last row stands for the phrases that have no wording.
    chosen = np.column_stack(
        [wordings.first, wordings.last, wordings.negated, sample.positions - wordings.first[:, None]]
    )
    chosen = np.vstack([chosen, np.zeros(chosen.shape[1], int)])[wordings.chosen].tolist()
    starts = starts_of(np.bincount(sample.phrase[order], minlength=len(sample.totals))).tolist()
    drafts = []
    for number, total in enumerate(sample.totals.tolist()):
        draft = Draft(frequency=total, occurrences=occurrences, examples=range(starts[number], starts[number + 1]))
        first, last, negative, *places = chosen[number]
        if first:
            draft.words, draft.places, draft.negated = index.quote.words(first, last), places, bool(negative)
        drafts.append(draft)
    return drafts


def _draft_fixed(index: Index, words: Vocabulary, candidate: Candidate) -> Draft:
    """A dictionary's or the memory's own wording counts only where all its words stand together."""
    lemmas = np.array(words.look_up(candidate.text) or [0])
    content = (words.flags[lemmas] & CONTENT > 0).nonzero()[0]
    total, positions = index.sequence(lemmas, content, FIXED_SAMPLE)
    positions = positions[:: -(-len(positions) // SAMPLE) or 1]
    sentences, firsts, lasts = index.sentences_at(positions[:, 0]), positions[:, 0], positions[:, -1]
    table = np.stack([sentences, index.lemmas_at(lasts + 1), np.ones_like(firsts), firsts, lasts], axis=1)
    order = np.argsort(-index.ratings[sentences].astype(int), kind="stable")
    occurrences = Occurrences(table[order], positions[order])
    return Draft(candidate.text.split() if total else [], [], False, total, occurrences, range(len(positions)))
