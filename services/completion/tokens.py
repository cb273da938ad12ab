"""Tokens as completion sees them, and a prefix divided at the word being typed."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from shared.text import Language, Token
from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER

# Text in capitals with no more letters than this is taken for an acronym, not a heading.
LONGEST_ACRONYM = 4

_ELLIPSIS = "..."
_SPACED_NUMBER = r"\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?:[.,]\d+)?(?!\d)"
_ADDRESS = r"""https?://[^\s<>"]*[\w/]"""
_DOTTED = r"[^\W\d_][^\W_]*+(?:[._@][^\W_]++)+"  # U.S, setup.py, max_size, ann@example.org


@cache
def _pattern(rules: Language) -> re.Pattern[str]:
    whole = [f"(?x:{PLACEHOLDER.pattern})", _ADDRESS, _DOTTED, re.escape(_ELLIPSIS), _SPACED_NUMBER]
    return re.compile("|".join([*whole, rules.pattern.pattern]))


def tokenize(rules: Language, text: str) -> list[Token]:
    """The language's tokens, with placeholders, addresses and numbers like 200 000 kept whole."""
    return [Token(match[0], *match.span()) for match in _pattern(rules).finditer(text)]


def token_texts(rules: Language, text: str) -> list[str]:
    """The same without their offsets, which is quicker."""
    return _pattern(rules).findall(text)


def has_tokens(rules: Language, text: str) -> bool:
    return _pattern(rules).search(text) is not None


def plain(form: str) -> str:
    """A token with the straight apostrophe, as it is stored."""
    return form.replace("’", "'") if len(form) > 1 else form


def is_placeholder(form: str) -> bool:
    """Also a web address: it too passes into a translation untouched."""
    return len(form) > 1 and (not form[0].isalnum() or "://" in form) and form != _ELLIPSIS


def is_literal(form: str) -> bool:
    """A token whose beginning, typed on its own, would be taken for several."""
    dotted = form[0].isalpha() and any(joiner in form for joiner in "._@")
    return form[0].isdigit() or is_placeholder(form) or dotted


def in_capitals(text: str) -> bool:
    """A heading in capitals, as against one short acronym."""
    if MAY_HOLD_PLACEHOLDER.search(text) and not text.isupper():
        text = PLACEHOLDER.sub("", text)
    return text.isupper() and sum(map(str.isalpha, text)) > LONGEST_ACRONYM


def has_forced_case(before: str, heading: bool) -> bool:
    """Whether the word after `before` takes its capitals from its place: first, or in a heading."""
    frees_case = str.islower if heading else str.isalnum
    return not frees_case(before[:1]) and not any(map(frees_case, PLACEHOLDER.sub("", before)))


class SplitPrefix(NamedTuple):
    """A prefix, divided at the word being typed."""

    words: tuple[str, ...]  # those that are finished
    before: str  # the text up to the word being typed
    partial: str


def split_prefix(rules: Language, prefix: str, literals: Sequence[str] = ()) -> SplitPrefix:
    """`literals` are the source's tokens of that kind, which may be half typed."""
    if prefix.endswith("."):
        tokens = tokenize(rules, prefix)
        start = len(prefix)
    else:
        # One more letter shows where the word would start: after "l'", but before "peut-".
        tokens = tokenize(rules, prefix + "z")
        start = tokens[-1].start
    for literal in literals:
        earliest = len(prefix) - len(literal) + 1
        begun = (
            token.start
            for token in tokens
            if earliest <= token.start < start and literal.startswith(prefix[token.start :])
        )
        start = next(begun, start)
    words = tuple(plain(token.text) for token in tokens if token.start < start)
    return SplitPrefix(words, before=prefix[:start], partial=prefix[start:])
