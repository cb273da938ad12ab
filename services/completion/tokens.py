"""Tokens as completion sees them, and a prefix divided at the word being typed."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from shared.text import Language, Token
from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER

# Text in capitals with no more letters than this is taken for an acronym, not a heading.
LONGEST_ACRONYM = 4
# In text without spaces, the most pieces into which a segmenter may have cut a half-typed word.
MOST_PIECES = 6

_ELLIPSIS = "..."
_SPACED_NUMBER = r"\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?:[.,]\d+)?(?!\d)"
_ADDRESS = r"""https?://[^\s<>"]*[\w/]"""
_DOTTED = r"[^\W\d_][^\W_]*+(?:[._@][^\W_]++)+"  # U.S, setup.py, max_size, ann@example.org
# Where no space ends them, they are taken to end with their ASCII characters.
_ASCII_ADDRESS = r"""https?://[!#-;=?-~]*[A-Za-z0-9_/]"""
_ASCII_DOTTED = r"[A-Za-z][A-Za-z0-9]*+(?:[._@][A-Za-z0-9]++)+"


@cache
def _pattern(rules: Language) -> re.Pattern[str]:
    names = [_ADDRESS, _DOTTED] if rules.spaced else [_ASCII_ADDRESS, _ASCII_DOTTED]
    whole = [f"(?x:{PLACEHOLDER.pattern})", *names, re.escape(_ELLIPSIS), _SPACED_NUMBER]
    return re.compile("|".join([*whole, rules.pattern.pattern]))


def tokenize(rules: Language, text: str) -> list[Token]:
    """The language's tokens, with placeholders, addresses and numbers like 200 000 kept whole."""
    tokens = [Token(match[0], *match.span()) for match in _pattern(rules).finditer(text)]
    return tokens if rules.spaced else [word for run in tokens for word in rules.segment(run)]


def token_texts(rules: Language, text: str) -> list[str]:
    """The same without their offsets, which is quicker."""
    if rules.spaced:
        return _pattern(rules).findall(text)
    return [token.text for token in tokenize(rules, text)]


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
    if not text.isupper():
        return False
    # Chinese with one Latin name in capitals has no small letter either.
    capitals = sum(map(str.isupper, text))
    return capitals > LONGEST_ACRONYM and capitals == sum(map(str.isalpha, text))


def has_forced_case(before: str, heading: bool) -> bool:
    """Whether the word after `before` takes its capitals from its place: first, or in a heading."""
    frees_case = str.islower if heading else str.isalnum
    return not frees_case(before[:1]) and not any(map(frees_case, PLACEHOLDER.sub("", before)))


class SplitPrefix(NamedTuple):
    """A prefix, divided at the word being typed."""

    words: tuple[str, ...]  # those that are finished
    before: str  # the text up to the word being typed
    partial: str


def ends_unspaced(rules: Language, text: str) -> bool:
    """Whether it ends in a letter that the next word would follow with no space."""
    if rules.spaced or not text:
        return False
    is_letter = unicodedata.category(text[-1])[0] in "LM"
    return is_letter and not rules.gap(text, text[-1])


def split_prefix(
    rules: Language,
    prefix: str,
    literals: Sequence[str] = (),
    begins_word: Callable[[str], bool] = lambda text: False,
) -> SplitPrefix:
    """`literals` are the source's tokens of that kind, which may be half typed.

    Without spaces, the word being typed is the longest end of the prefix that `begins_word`.
    """
    if ends_unspaced(rules, prefix):
        tokens = tokenize(rules, prefix)
        starts = [token.start for token in tokens[-MOST_PIECES:]]
        start = next((start for start in starts if begins_word(prefix[start:])), starts[-1])
    elif prefix.endswith("."):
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
