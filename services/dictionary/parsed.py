"""A query while it is being analysed."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from services.dictionary.store import Lexicon
from shared.arrays import shares
from shared.contracts.query import QueryWord, SparseVector, Verbatim
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token


@dataclass
class ParsedWord:
    """A content word. The fields that `QueryWord` has too mean the same."""

    text: str
    readings: dict[str, float]
    place: int  # among the query's tokens
    negated: bool = False
    joint: str = ""
    role: str = ""
    name: int = UNKNOWN  # the same name in the target language
    # Of the first part of a compound: the compound's own lemmas.
    compound: list[int] = field(default_factory=list)
    parts: int = 1  # and how many parts it has
    particle: int | None = None  # of a verb that has one: its token, or -1 if the sentence has it

    @property
    def lemma(self) -> str:
        """The likeliest reading."""
        return max(self.readings, key=self.readings.__getitem__)

    def known_ids(self, lexicon: Lexicon) -> list[int]:
        """The readings that the vocabulary has."""
        return [lemma for lemma in map(lexicon.source.id, self.readings) if lemma != UNKNOWN]

    def as_query_word(self, lexicon: Lexicon) -> QueryWord:
        known = [lemma for lemma in self.readings if lexicon.source.id(lemma) != UNKNOWN]
        lemmas = sorted(known, key=lambda lemma: -self.readings[lemma])
        ids = np.array([lexicon.source.id(lemma) for lemma in lemmas], np.int32)
        weights = np.array([self.readings[lemma] for lemma in lemmas], np.float32)
        readings = SparseVector(ids, shares(weights))
        return QueryWord(self.text, lemmas, readings, self.negated, self.joint, self.role)


class PassedText(NamedTuple):
    """A name or number that passes through untranslated."""

    text: str
    place: int  # among the query's tokens


@dataclass
class Parse:
    """A query's tokens, sorted by what becomes of them."""

    tokens: list[Token]
    words: list[ParsedWord] = field(default_factory=list)
    passed: list[PassedText] = field(default_factory=list)
    function: set[int] = field(default_factory=set)  # the ids of the function words
    negator: str = ""

    def verbatim(self) -> list[Verbatim]:
        return [
            Verbatim(passed.text, before=sum(word.place < passed.place for word in self.words))
            for passed in sorted(self.passed, key=lambda passed: passed.place)
        ]
