"""Noun phrases, found by patterns over tags. Van der Eijk's (1993) pattern is adjectives, then
nouns. Chaining those chunks adds what the paper lacked most: complements, as in "versplintering van
de markt"."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from services.terminology.learning.side import ADJ, ADP, DET, NOUN, PROPN, Side
from shared.arrays import Array
from shared.tagging import russian
from shared.text.base import words

# Longer phrases are descriptions, not terms.
LONGEST_PHRASE = 7
MOST_COMPLEMENTS = 2

# Prepositions that tie a complement to its noun. One with any other may as well belong to the verb.
_OF = words("of van von de d' du des di del della do da dos das af av")
_GENITIVE_ARTICLES = {"de": words("der des eines einer"), "nl": words("der des")}
# A letter for each token: Adjective, Noun, Name (P), a possessive (S), of, another preposition, an
# article, a genitive article, and anything else.
_CHUNK = {"en": re.compile("A*[NP]+"), "": re.compile("A*(?:N|P+)")}
_UNTAGGED_CHUNK = re.compile("N+")
_TIGHT, _LOOSE = re.compile("|o[dg]?|g"), re.compile("p[dg]?")

# How a phrase was found.
PLAIN = 0  # one chunk: the paper's term
COMPLEMENTED = 1  # chunks tied by "of" or a genitive
DOUBTFUL = 2  # chunks that may only stand side by side
TRIMMED = 3  # without its first adjectives
PART = 4  # any other part of a chunk


class Phrases(NamedTuple):
    """Occurrences, by token."""

    starts: Array
    ends: Array
    heads: Array
    kinds: Array

    def where(self, kept: Array) -> "Phrases":
        return Phrases(*(column[kept] for column in self))


def noun_phrases(side: Side) -> Phrases:
    """Without a tagger, the chunks are runs of words between function words."""
    letters = _letters(side)
    pattern = _UNTAGGED_CHUNK if side.tags is None else _CHUNK.get(side.code, _CHUNK[""])
    found: list[tuple[int, int, int, int]] = []
    for start, end in zip(side.offsets[:-1].tolist(), side.offsets[1:].tolist(), strict=True):
        chunks = [match.span() for match in pattern.finditer(letters, start, end)]
        for number in range(len(chunks)):
            found += _from_chunk(side, letters, chunks[number : number + MOST_COMPLEMENTS + 1])
    phrases = Phrases(*np.array(found, np.int64).reshape(-1, 4).T)
    return phrases.where(phrases.ends - phrases.starts <= LONGEST_PHRASE)


def _from_chunk(
    side: Side, letters: str, chunks: list[tuple[int, int]]
) -> Iterator[tuple[int, int, int, int]]:
    """The phrases that begin in the first chunk."""
    start, end = chunks[0]
    noun = start + letters.count("A", start, end)
    for number, (last, head, kind) in enumerate(_extensions(side, letters, chunks)):
        yield start, last, head, kind
        for inner in range(start + 1, noun + 1):
            yield inner, last, head, PART if number and kind == DOUBTFUL else TRIMMED
    if end - noun > 1 and end - start <= LONGEST_PHRASE:
        for first in range(start, end):
            for last in range(max(first, noun) + 1, end + (first > noun)):
                yield first, last, last - 1, PART
    if start and letters[start - 1] == "S":
        yield start - 1, end, end - 1, DOUBTFUL


def _extensions(
    side: Side, letters: str, chunks: list[tuple[int, int]]
) -> Iterator[tuple[int, int, int]]:
    """The end, head and kind of the first chunk alone, then with each further chunk that may depend
    on it."""
    end = chunks[0][1]
    head, kind = end - 1, PLAIN
    yield end, head, kind
    for start, next_end in chunks[1:]:
        between = letters[end:start]
        if not (_TIGHT.fullmatch(between) or _LOOSE.fullmatch(between)):
            return
        if not between and side.code == "ru" and not _is_genitive(side, start, next_end):
            return
        if not between and side.code == "en" and head == end - 1:
            head = next_end - 1  # "Middle East respiratory syndrome"
        tight = _TIGHT.fullmatch(between) and (between or side.code == "ru")
        end, kind = next_end, COMPLEMENTED if tight and kind == PLAIN else DOUBTFUL
        yield end, head, kind


def _is_genitive(side: Side, start: int, end: int) -> bool:
    """A word in Latin letters does not decline, and so may be."""
    *adjectives, noun = (russian.form(word) for word in side.words(start, end))
    agreeing = (
        noun.as_noun & adjectives[0].as_adjective
        if adjectives and adjectives[0].as_adjective
        else noun.as_noun
    )
    return not noun.parses or any(case == "gent" for case, _ in agreeing)


def _letters(side: Side) -> str:
    letters = np.full(len(side), b"x", "S1")
    tags = side.tags
    if tags is None:
        letters[side.among(side.rules.prepositions)] = b"p"
        letters[side.among(side.rules.articles)] = b"d"
        letters[side.among(_OF)] = b"o"
        letters[side.is_content] = b"N"
        return letters.tobytes().decode()
    light = side.rules.light_words | side.rules.numerals
    lexical = (
        side.is_content
        & ~np.array([lemma in light for lemma in side.lemma_strings], bool)[side.lemmas.ids]
    )
    lexical |= side.by_form(
        [form[0].isdigit() and "-" in form and form[-1].isalpha() for form in side.form_strings]
    )
    for tag, letter in ((ADJ, b"A"), (NOUN, b"N"), (PROPN, b"P")):
        letters[(tags == tag) & lexical] = letter
    letters[tags == ADP] = b"p"
    letters[(tags == ADP) & side.among(_OF)] = b"o"
    letters[(tags == DET) & side.among(side.rules.articles)] = b"d"
    letters[(tags == DET) & side.among(_GENITIVE_ARTICLES.get(side.code, frozenset()))] = b"g"
    if side.code == "en":
        letters[lexical & side.by_form([form.endswith("'s") for form in side.folded])] = b"S"
    if side.code == "ru":
        _drop_disagreeing(side, letters)
    return letters.tobytes().decode()


def _drop_disagreeing(side: Side, letters: Array) -> None:
    for token in np.flatnonzero(letters[:-1] == b"A").tolist():
        this, following = (russian.form(word) for word in side.words(token, token + 2))
        if following.parses and not this.as_adjective & (
            following.as_adjective | following.as_noun
        ):
            letters[token] = b"x"
