"""Finds the units whose source holds a phrase, in any inflection."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from services.memory.store import StoredMemory
from services.memory.units import source_prefix
from services.memory.words import Analyser, IndexedWord
from shared.arrays import IntArray, find
from shared.contracts.base import Span
from shared.contracts.memory import LiveUnit, MarkedUnit
from shared.languages import Fit, fit

# Other words that may stand among a phrase's words in a loose match: more finds more, and more by
# accident.
SLACK = 3


class SoughtPhrase:
    """A phrase, with the terms that each of its words may have."""

    def __init__(self, text: str, analyser: Analyser) -> None:
        self.text = text
        self._spaced = analyser.rules.spaced
        words = analyser.words(text)
        self.terms = [analyser.possible_terms(word.text) for word in words]
        content = [terms for word, terms in zip(words, self.terms, strict=True) if word.is_content]
        self.has_content = bool(content)
        self.content = content or self.terms

    def in_order(self, words: Sequence[IndexedWord]) -> list[int]:
        """The places of its first occurrence as it is worded, or none."""
        for start in range(len(words) - len(self.terms) + 1):
            if all(words[start + n].term in terms for n, terms in enumerate(self.terms)):
                return list(range(start, start + len(self.terms)))
        return []

    def loosely(self, words: Sequence[IndexedWord]) -> list[int]:
        """The places of its content words, close together in any order, or none."""
        # The characters of an unspaced script, in another order, are another word.
        for start in range(len(words)) if self._spaced else ():
            missing = list(self.content)
            places = []
            for place in range(start, min(start + len(self.terms) + SLACK, len(words))):
                terms = next((terms for terms in missing if words[place].term in terms), None)
                if terms is not None:
                    missing.remove(terms)
                    places.append(place)
                elif not places:
                    break
            if not missing:
                return places
        return []


@dataclass
class PhraseUse:
    """A unit that holds a phrase."""

    memory: StoredMemory
    serial: int
    unit: LiveUnit
    words: list[IndexedWord]  # of the source
    places: list[int]  # the phrase's, among them
    in_order: bool
    variant: str  # the target's language, if it is of another region than the one asked for

    @property
    def whole(self) -> bool:
        """Whether the unit is the phrase itself."""
        return self.in_order and len(self.places) == len(self.words)

    @cached_property
    def target_words(self) -> list[IndexedWord]:
        return self.memory.analysers.target.words(self.unit.target)

    def marked(self, target_span: Span | None) -> MarkedUnit:
        spans: list[Span] = []
        for place in self.places:
            start = spans.pop()[0] if place - 1 in self.places else self.words[place].start
            spans.append((start, self.words[place].end))
        return MarkedUnit(
            source=self.unit.source,
            target=self.unit.target,
            source_spans=spans,
            target_spans=[target_span] if target_span else [],
            memory=self.memory.header.name,
            id=self.unit.id,
            approved=bool(self.unit.approved),
            variant=self.variant,
        )


def holding_all(memory: StoredMemory, words: Sequence[Collection[int]]) -> IntArray:
    """The visible units that hold, for every word, one of its terms."""
    if not words:
        return np.zeros(0, np.int64)
    lists = sorted(map(memory.postings.serials_of_any, words), key=len)
    serials = lists[0]
    for other in lists[1:]:
        serials = serials[find(other, serials)[1]]
    return memory.visible(serials)


def candidates_for(memory: StoredMemory, phrase: SoughtPhrase) -> IntArray:
    """The units that hold the phrase's content words, the last stored first."""
    return holding_all(memory, phrase.content)[::-1]


def spelled_as(memory: StoredMemory, phrase: SoughtPhrase) -> list[int]:
    """The units whose source is the phrase, with or without a capital, the last stored first."""
    rules = memory.analysers.source.rules
    spellings = {phrase.text, rules.capitalise(phrase.text), rules.fold(phrase.text)}
    serials = [serial for text in spellings for serial in memory.serials_by_id(source_prefix(text))]
    visible: list[int] = memory.visible(np.array(serials, np.int64)).tolist()
    return sorted(set(visible), reverse=True)


def uses_among(
    memory: StoredMemory, phrase: SoughtPhrase, serials: Sequence[int], target: str
) -> list[PhraseUse]:
    uses = []
    for serial in serials:
        unit = memory.unit(serial)
        closeness = fit(target, unit.target_language)
        words = memory.analysers.source.words(unit.source) if closeness else []
        in_order = phrase.in_order(words)
        if places := in_order or phrase.loosely(words):
            variant = unit.target_language if closeness is Fit.SIBLING else ""
            uses.append(PhraseUse(memory, serial, unit, words, places, bool(in_order), variant))
    return uses
