"""A text as glossaries see it: words with their lemmas, without articles, quotes or tags."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from shared.text import Language, Token, language

# Characters kept of a lemma, so that any one fits in an LMDB key.
LONGEST_LEMMA = 64
# Capitals up to this length are an acronym (AIDS is not "aids"); longer ones are more often a
# shouted word.
LONGEST_ACRONYM = 4
# A shorter lower-case first part is a preposition or else a prefix: "e-mail" holds no "mail".
SHORTEST_FIRST_PART = 3
# Forms and terms whose analysis is kept: more saves a little time, at about 500 bytes each.
CACHED_ANALYSES = 20_000

_QUOTES = frozenset("\"'«»„“”‘’‹›「」『』")
_OPENERS = frozenset("¿¡")
_CLOSERS = frozenset(".…:;,!?。：；，、！？؟")
_PART = re.compile("[^-‐‑]+")


class TermWord(NamedTuple):
    """Punctuation is a word too, so that no term is found across a comma and C++ is not C."""

    text: str
    start: int
    end: int
    lemmas: frozenset[str]


LemmaPattern = Sequence[Collection[str]]  # the lemmas that may stand at each place of a term


def words_of(text: str, code: str) -> list[TermWord]:
    rules = language(code)
    tokens = [
        part
        for token in rules.term_tokens(text)
        if token.text not in _QUOTES
        for part in _parts(token, rules)
    ]
    while tokens and tokens[-1].text in _CLOSERS:
        tokens.pop()
    if tokens and tokens[0].text in _OPENERS:
        del tokens[0]
    kept = [
        token for place, token in enumerate(tokens) if not _is_article(token.text, place, rules)
    ]
    return [TermWord(*token, _lemmas(token.text, rules)) for token in kept or tokens]


@lru_cache(CACHED_ANALYSES)
def pattern_of(term: str, code: str) -> LemmaPattern:
    words = words_of(term, code)
    if len(words) == 1:
        # A lone word in its dictionary form means that word: "building" is not "build".
        rules = language(code)
        folded = rules.fold(words[0].text)
        if any(reading.lemma == folded for reading in rules.readings(words[0].text)):
            return [(folded[:LONGEST_LEMMA],)]
    return [word.lemmas for word in words]


def fits(pattern: LemmaPattern, words: Sequence[TermWord]) -> bool:
    return len(pattern) == len(words) and not any(
        word.lemmas.isdisjoint(lemmas) for lemmas, word in zip(pattern, words, strict=True)
    )


def is_lookalike(term: str, written: str, code: str) -> bool:
    """Whether an ordinary word was taken for an acronym."""
    if len(term) > LONGEST_ACRONYM or not (term.isalpha() and term.isupper()) or written.isupper():
        return False
    rules = language(code)
    return written.islower() or rules.fold(written) in rules.stop_words


def content_lemmas(text: str, code: str) -> list[str]:
    rules = language(code)
    return [
        rules.lemma(token.text)
        for token in rules.tokenize_segment(text)
        if rules.is_content(token.text)
    ]


def _parts(token: Token, rules: Language) -> Iterator[Token]:
    """Hyphens count as spaces, so that "real-time" is "real time"."""
    parts = [] if token.text.isalnum() else list(_PART.finditer(token.text))
    if len(parts) < 2 or _is_prefix(parts[0][0], rules):
        yield token
    else:
        yield from (
            Token(part[0], token.start + part.start(), token.start + part.end()) for part in parts
        )


def _is_prefix(part: str, rules: Language) -> bool:
    short = len(part) < SHORTEST_FIRST_PART and part.isalpha()
    return short and not _is_acronym(part) and rules.fold(part) not in rules.prepositions


def _is_acronym(form: str) -> bool:
    return len(form) > 1 and form.isupper()


def _is_article(form: str, place: int, rules: Language) -> bool:
    a_letter = place > 0 and len(form) == 1 and form.isupper()  # vitamin A
    return not a_letter and bool(rules.articles) and rules.fold(form) in rules.articles


@lru_cache(CACHED_ANALYSES)
def _lemmas(form: str, rules: Language) -> frozenset[str]:
    # The form itself too: readings depend on capitals, and a lemmatiser may not know a term in its
    # dictionary form.
    lemmas = [*(reading.lemma for reading in rules.readings(form)), rules.fold(form)]
    if form[-1] == "s" and _is_acronym(form[:-1]):
        lemmas.append(rules.fold(form[:-1]))
    return frozenset(lemma[:LONGEST_LEMMA] for lemma in lemmas)
