"""What the corpus says of each draft, as the ranker is to see it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from services.concordance.index import PositionalIndex
from services.concordance.phrases.arrangement import Tree
from services.concordance.phrases.occurrences import (
    BoundNeighbours,
    Pattern,
    bound_neighbours,
    find_occurrences,
)
from shared.arrays import FloatArray, IntArray
from shared.contracts.phrases import DRAFT_MEASURES, PhraseDraft
from shared.contracts.syntax import NO_HEAD, Relation, WordClass, WordSlot
from shared.grammar.base import Grammar
from shared.pack.vocabulary import SMOOTHING

# Occurrences of its rarest pair among which a draft is sought. More finds rarer phrases, slowly.
SAMPLE = 48
# A phrase takes in the word before it if it has that word this often: "enforcement agency" is no
# phrase without "law". Lower also completes phrases that can stand alone.
FRAGMENT_SHARE = 0.8


@dataclass(frozen=True, slots=True)
class Assembly:
    """How a draft was put together."""

    wording: float  # the log of the probability of its order and links
    wording_lag: float  # behind the best wording of the same words
    joint_counts: list[float]
    least_usual: float
    reordered: int
    closed_compound: bool


@dataclass(frozen=True, slots=True)
class MeasuredDraft:
    """A draft, with what this service needs to know of it."""

    draft: PhraseDraft
    key: tuple[str, ...]  # the same for drafts that are one phrase
    pattern: Pattern
    assembly: Assembly
    tree: Tree


def measure_drafts(
    index: PositionalIndex, grammar: Grammar, drafts: list[MeasuredDraft]
) -> FloatArray:
    """A row a draft. Fragments among them are completed on the way."""
    if not drafts:
        return np.zeros((0, len(DRAFT_MEASURES)), np.float32)
    patterns = [drafted.pattern for drafted in drafts]
    found = find_occurrences(index, grammar, patterns, SAMPLE)
    left = bound_neighbours(index, found, left=True)
    named = {
        "count": np.log1p(found.counts),
        "attested": found.counts > 0,
        "surprise": _surprise(grammar, patterns, found.counts),
        "left_bound": left.shares,
        "right_bound": bound_neighbours(index, found, left=False).shares,
        "extended": _complete_fragments(grammar, drafts, left),
        **_pair_measures(index, grammar, patterns),
    }
    own = [_own_measures(drafted) for drafted in drafts]
    named |= {name: np.array([measures[name] for measures in own]) for name in own[0]}
    return np.array([named[name] for name in DRAFT_MEASURES], np.float32).T.copy()


def _own_measures(drafted: MeasuredDraft) -> dict[str, float]:
    assembly = drafted.assembly
    pieces = drafted.tree.pieces
    counts = assembly.joint_counts or [0.0]
    fits = [piece.class_fit for piece in pieces]
    pattern = drafted.pattern
    return {
        "unknown_words": sum(lemma <= 0 for lemma in pattern.lemmas),
        "links": len(pattern.lemmas) - len(pattern.content),
        "added_words": sum(len(slot.modifiers) + bool(slot.link) for slot in drafted.draft.slots),
        "assembled": len(pieces) > 1 or any(slot.link for slot in drafted.draft.slots),
        "wording": assembly.wording,
        "wording_lag": assembly.wording_lag,
        "least_joint_count": min(counts),
        "mean_joint_count": sum(counts) / len(counts),
        "least_usual": assembly.least_usual,
        "reordered": assembly.reordered,
        "closed_compound": assembly.closed_compound,
        "head_class": fits[drafted.tree.root],
        "least_class": min(fits),
        "mean_class": sum(fits) / len(fits),
        "suitability": min(piece.suitability for piece in pieces),
    }


def _surprise(grammar: Grammar, patterns: list[Pattern], counts: IntArray) -> FloatArray:
    """How much oftener each phrase occurs than its words would meet by chance, as a log."""
    words = grammar.words
    size = max(words.words, 1)
    expected = []
    for pattern in patterns:
        chance = float(size)
        for lemma in pattern.lemmas:
            chance *= words.counts.item(lemma) / size if lemma > 0 else 0
        expected.append(chance)
    surprise: FloatArray = np.log((counts + SMOOTHING) / (np.array(expected) + SMOOTHING))
    return surprise


def _pair_measures(
    index: PositionalIndex, grammar: Grammar, patterns: list[Pattern]
) -> dict[str, FloatArray]:
    """All are 0 for a single word."""
    pairs = [
        (number, pattern.lemmas[first], pattern.lemmas[second])
        for number, pattern in enumerate(patterns)
        for first, second in pairwise(pattern.content)
    ]
    table = np.array(pairs, np.int64).reshape(-1, 3)
    owners = table[:, 0]
    counts = index.pair_counts(table[:, 1:])
    association = grammar.words.association(counts, *np.maximum(table[:, 1:], 0).T)
    sizes = np.bincount(owners, minlength=len(patterns))

    def least(values: FloatArray) -> FloatArray:
        lowest = np.where(sizes > 0, np.inf, 0)
        np.minimum.at(lowest, owners, values)
        return lowest

    return {
        "least_pair_count": least(np.log1p(counts)),
        "least_association": least(association),
        "mean_association": np.bincount(owners, association, len(sizes)) / np.maximum(sizes, 1),
    }


def _complete_fragments(
    grammar: Grammar, drafts: list[MeasuredDraft], left: BoundNeighbours
) -> FloatArray:
    """Put the missing word before each fragment, and say which drafts got one."""
    extended = np.zeros(len(drafts), np.float32)
    for number in (left.shares >= FRAGMENT_SHARE).nonzero()[0].tolist():
        draft = drafts[number].draft
        first = draft.slots[0]
        lemma = left.lemmas.item(number)
        word_class = WordClass(int(np.argmax(grammar.word_classes(lemma))))
        is_modifier = word_class == WordClass.ADJECTIVE or (
            word_class == WordClass.NOUN and grammar.open_compounds
        )
        is_open = draft.composed and first.word_class == WordClass.NOUN and not first.negation
        if not (is_modifier and is_open and len(draft.slots) > 1) or lemma in draft.ids:
            continue
        for slot in draft.slots:
            slot.head += slot.head != NO_HEAD
        relation = Relation.COMPOUND if word_class == WordClass.NOUN else Relation.ATTRIBUTE
        spelling = grammar.words.spellings[lemma]
        slot = WordSlot(word_class, head=1, relation=relation, lemma=spelling, lemma_id=lemma)
        draft.slots.insert(0, slot)
        draft.lemmas.insert(0, spelling)
        extended[number] = 1
    return extended
