"""Noun phrases, found by patterns over tags. Van der Eijk's (1993) pattern is adjectives, then
nouns. Chaining those chunks adds what the paper lacked most: complements, as in "versplintering van
de markt"."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from services.terminology.learning.side import ADJ, ADP, DET, NOUN, PROPN, BitextSide
from shared.arrays import BoolArray, IntArray
from shared.contracts.base import Span
from shared.noun_phrases import patterns

# Longer phrases are descriptions, not terms.
LONGEST_PHRASE = 7
MOST_COMPLEMENTS = 2

# How a phrase was found.
PLAIN = 0  # one chunk: the paper's term
COMPLEMENTED = 1  # chunks tied by "of" or a genitive
DOUBTFUL = 2  # chunks that may only stand side by side
TRIMMED = 3  # without its first adjectives
PART = 4  # any other part of a chunk
STRETCH = 5  # by its links to a source phrase, and by no pattern

NO_HEAD = -1  # of a translation that is not a noun phrase


class NounPhrase(NamedTuple):
    """One occurrence, by token."""

    start: int
    end: int
    head: int
    kind: int


class NounPhrases(NamedTuple):
    """Many occurrences, as columns."""

    starts: IntArray
    ends: IntArray
    heads: IntArray
    kinds: IntArray

    def where(self, kept: BoolArray | IntArray) -> "NounPhrases":
        return NounPhrases._make(column[kept] for column in self)

    def at(self, occurrence: int) -> NounPhrase:
        return NounPhrase._make(int(column[occurrence]) for column in self)


def noun_phrases(side: BitextSide) -> NounPhrases:
    """Without a tagger, the chunks are runs of words between function words."""
    classes = _untagged_classes(side) if side.tags is None else _tagged_classes(side, side.tags)
    letters = classes.tobytes().decode()
    pattern = patterns.UNTAGGED_CHUNK if side.tags is None else side.grammar.chunk
    listed: list[NounPhrase] = []
    for start, end in pairwise(side.offsets.tolist()):
        chunks = [match.span() for match in pattern.finditer(letters, start, end)]
        for number in range(len(chunks)):
            listed += _from_chunk(side, letters, chunks[number : number + MOST_COMPLEMENTS + 1])
    phrases = NounPhrases._make(np.array(listed, np.int64).reshape(-1, len(NounPhrase._fields)).T)
    return phrases.where(phrases.ends - phrases.starts <= LONGEST_PHRASE)


def _from_chunk(side: BitextSide, letters: str, chunks: list[Span]) -> Iterator[NounPhrase]:
    """The phrases that begin in the first chunk."""
    start, end = chunks[0]
    first_noun = start + letters.count(patterns.ADJECTIVE, start, end)
    for phrase in _extensions(side, letters, chunks):
        yield phrase
        kind = PART if phrase.kind == DOUBTFUL else TRIMMED
        for inner in range(start + 1, first_noun + 1):
            yield NounPhrase(inner, phrase.end, phrase.head, kind)
    if end - first_noun > 1 and end - start <= LONGEST_PHRASE:
        for first in range(start, end):
            # The parts that reach the chunk's end from an adjective are the trimmed ones.
            last_head = end - 1 if first > first_noun else end - 2
            for head in range(max(first, first_noun), last_head + 1):
                yield NounPhrase(first, head + 1, head, PART)
    if start and letters[start - 1] == patterns.POSSESSIVE:
        yield NounPhrase(start - 1, end, end - 1, DOUBTFUL)


def _extensions(side: BitextSide, letters: str, chunks: list[Span]) -> Iterator[NounPhrase]:
    """The first chunk alone, then with each further chunk that may depend on it."""
    grammar = side.grammar
    start, end = chunks[0]
    phrase = NounPhrase(start, end, end - 1, PLAIN)
    yield phrase
    for next_start, next_end in chunks[1:]:
        between = letters[phrase.end : next_start]
        is_tight = bool(patterns.TIGHT_LINK.fullmatch(between))
        head = phrase.head
        if between:
            if not is_tight and not patterns.LOOSE_LINK.fullmatch(between):
                return
        elif grammar.bare_genitives:
            if not grammar.is_genitive(side.words(next_start, next_end)):
                return
        else:
            is_tight = False
            if grammar.open_compounds and head == phrase.end - 1:
                head = next_end - 1  # "Middle East respiratory syndrome"
        kind = COMPLEMENTED if is_tight and phrase.kind == PLAIN else DOUBTFUL
        phrase = NounPhrase(start, next_end, head, kind)
        yield phrase


def _untagged_classes(side: BitextSide) -> NDArray[np.bytes_]:
    classes = np.full(len(side), patterns.OTHER_WORD, "S1")
    classes[side.among(side.rules.prepositions)] = patterns.PREPOSITION
    classes[side.among(side.rules.articles)] = patterns.ARTICLE
    classes[side.among(side.grammar.of_words)] = patterns.OF
    classes[side.is_content] = patterns.COMMON_NOUN
    return classes


def _tagged_classes(side: BitextSide, tags: IntArray) -> NDArray[np.bytes_]:
    grammar = side.grammar
    lexical = _is_lexical(side)
    possessive = side.by_form([form.endswith(grammar.possessive_endings) for form in side.folded])
    classes = np.full(len(side), patterns.OTHER_WORD, "S1")
    classes[(tags == ADJ) & lexical] = patterns.ADJECTIVE
    classes[(tags == NOUN) & lexical] = patterns.COMMON_NOUN
    classes[(tags == PROPN) & lexical] = patterns.NAME
    classes[tags == ADP] = patterns.PREPOSITION
    classes[(tags == ADP) & side.among(grammar.of_words)] = patterns.OF
    classes[(tags == DET) & side.among(side.rules.articles)] = patterns.ARTICLE
    classes[(tags == DET) & side.among(grammar.genitive_articles)] = patterns.GENITIVE_ARTICLE
    classes[lexical & possessive] = patterns.POSSESSIVE
    for token in np.flatnonzero(classes[:-1] == patterns.ADJECTIVE.encode()).tolist():
        if not grammar.agree(*side.words(token, token + 2)):
            classes[token] = patterns.OTHER_WORD
    return classes


def _is_lexical(side: BitextSide) -> BoolArray:
    """Content words but for quantifiers and numerals, and words such as "14-day"."""
    light_words = side.rules.light_words | side.rules.numerals
    is_light = np.array([lemma in light_words for lemma in side.lemma_strings], bool)
    numbered = side.by_form(
        [form[0].isdigit() and "-" in form and form[-1].isalpha() for form in side.form_strings]
    )
    return np.asarray((side.is_content & ~is_light[side.lemmas.ids]) | numbered)
