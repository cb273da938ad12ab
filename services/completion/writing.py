"""From text to tokens and back: spaces, apostrophes, capitals and numbers as the target language
writes them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from shared.text import Token, language
from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER

# What stands before a token and after it, unless its neighbour wants nothing there.
Gaps = tuple[str, str]

SPACED: Gaps = (" ", " ")
_OPENING: Gaps = (" ", "")
_CLOSING: Gaps = ("", " ")
_NO_BREAK = "\u00a0"
_LANGUAGE_GAPS = {"fr": {"«": (" ", _NO_BREAK), **dict.fromkeys("»:;!?%", (_NO_BREAK, " "))}}
# A sign's spacing is taken from the text once it has been seen this often; below that, from its
# kind.
LEAST_SIGHTINGS = 3
# The others write a comma.
_DECIMAL_POINT = frozenset({"en", "cy", "ga", "gd", "gv", "hi", "ms", "sw", "tl"})
_SPACED_NUMBER = r"\d{1,3}(?:[ \u00a0\u202f]\d{3})+(?:[.,]\d+)?(?!\d)"
_ADDRESS = r"""https?://[^\s<>"]*[\w/]"""
_DOTTED = r"[^\W\d_][^\W_]*+(?:[._@][^\W_]++)+"  # U.S, setup.py, max_size, ann@example.org
# By the decimal sign: a whole part, grouped or not, and a fraction.
_NUMBERS = {
    sign: re.compile(rf"([1-9]\d{{0,2}}(?:[{other} \u00a0\u202f]\d{{3}})+|\d+)(?:[{sign}](\d+))?")
    for sign, other in (".,", ",.")
}


@cache
def pattern(code: str) -> re.Pattern[str]:
    """The language's tokens, with placeholders, addresses, ellipses and numbers such as 200 000
    kept whole."""
    whole = (f"(?x:{PLACEHOLDER.pattern})", _ADDRESS, _DOTTED, r"\.\.\.", _SPACED_NUMBER)
    return re.compile("|".join([*whole, language(code).pattern.pattern]))


def tokenize(code: str, text: str) -> list[Token]:
    return [Token(match[0], *match.span()) for match in pattern(code).finditer(text)]


def plain(form: str) -> str:
    """A token with the straight apostrophe, as it is stored."""
    return form.replace("’", "'") if len(form) > 1 else form


def is_placeholder(form: str) -> bool:
    """Also a web address: it too passes into a translation untouched."""
    return len(form) > 1 and (not form[0].isalnum() or "://" in form) and form != "..."


def is_literal(form: str) -> bool:
    """A token whose beginning, typed on its own, would be taken for several."""
    return (
        form[0].isdigit()
        or is_placeholder(form)
        or (len(form) > 1 and form[0].isalpha() and any(s in form for s in "._@"))
    )


def in_capitals(text: str) -> bool:
    """A heading in capitals, as against one short acronym."""
    if MAY_HOLD_PLACEHOLDER.search(text) and not text.isupper():
        text = PLACEHOLDER.sub("", text)
    return text.isupper() and sum(map(str.isalpha, text)) > 4


def is_forced(before: str, heading: bool) -> bool:
    """Whether the word after `before` takes its capitals from its place: first, or in a heading in
    capitals."""
    telling = str.islower if heading else str.isalnum
    return not telling(before[:1]) and not any(map(telling, PLACEHOLDER.sub("", before)))


def gaps_around(text: str, token: Token) -> Gaps:
    """The edge of the text counts as a space."""
    before, after = (
        text[token.start - 1 : token.start] or " ",
        text[token.end : token.end + 1] or " ",
    )
    return (before if before.isspace() else ""), (after if after.isspace() else "")


class Typed(NamedTuple):
    """A prefix, divided at the word being typed."""

    words: tuple[str, ...]
    before: str  # the text up to that word
    partial: str


def read_prefix(code: str, prefix: str, literals: Sequence[str] = ()) -> Typed:
    """`literals` are the source's tokens of that kind, which the translator may be half way
    through."""
    # One more letter shows where the word would start: after "l'", but before "peut-".
    tokens = tokenize(code, prefix if prefix.endswith(".") else prefix + "z")
    start = len(prefix) if prefix.endswith(".") else tokens[-1].start
    for literal in literals:
        earliest = max(len(prefix) - len(literal) + 1, 0)
        begun = (
            token.start
            for token in tokens
            if earliest <= token.start < start and literal.startswith(prefix[token.start :])
        )
        start = min(start, next(begun, start))
    return Typed(
        tuple(plain(token.text) for token in tokens if token.start < start),
        prefix[:start],
        prefix[start:],
    )


def decimal_sign(code: str) -> str:
    return "." if code in _DECIMAL_POINT else ","


@dataclass(frozen=True)
class Writing:
    """The habits of the target-language text that a pack was built from."""

    signs: dict[str, Gaps]
    apostrophe: str
    decimal: str
    thousands: str

    @classmethod
    def learn(cls, code: str, sentences: Iterable[str]) -> "Writing":
        seen: dict[str, tuple[Counter[str], Counter[str]]] = defaultdict(
            lambda: (Counter(), Counter())
        )
        sample = list(sentences)
        for sentence in sample:
            tokens = tokenize(code, sentence)
            for at, token in enumerate(tokens):
                if not token.is_word and not is_placeholder(token.text):
                    before, after = gaps_around(sentence, token)
                    seen[token.text][0].update([before] * (at > 0 and tokens[at - 1].is_word))
                    seen[token.text][1].update(
                        [after] * (at + 1 < len(tokens) and tokens[at + 1].is_word)
                    )
        signs = dict(_LANGUAGE_GAPS.get(code, {}))
        for sign, sides in sorted(seen.items()):
            usual = signs.get(sign) or _gaps_by_kind(sign)
            signs[sign] = (_commonest(sides[0], usual[0]), _commonest(sides[1], usual[1]))
        text = "\n".join(sample)
        decimal = _commonest(Counter(re.findall(r"\d([.,])\d{1,2}\b", text)), decimal_sign(code))
        groups = Counter(re.findall(rf"\b\d{{1,3}}([., {_NO_BREAK}\u202f])000\b", text))
        thousands = _commonest(groups, "," if decimal == "." else _NO_BREAK)
        return cls(
            signs, _commonest(Counter(re.findall(r"\w(['’])\w", text)), "'"), decimal, thousands
        )

    def gaps(self, form: str, before: str) -> Gaps:
        """The spacing of a token that follows the text `before`."""
        if form[0].isalnum():
            return _OPENING if form[-1] == "'" else SPACED
        if form == '"':
            return _CLOSING if before.count('"') % 2 else _OPENING
        if form == "“":
            return _CLOSING if "„" in before else _OPENING
        return self.signs.get(form) or _gaps_by_kind(form)

    def number(self, token: str, source: str) -> str:
        """A number in the language `source`, with the target's separators. Other tokens stay as
        they are."""
        match = _NUMBERS[decimal_sign(source)].fullmatch(token)
        if not match:
            return token
        return re.sub(r"\D", self.thousands, match[1]) + (
            self.decimal + match[2] if match[2] else ""
        )


def _commonest(counts: Counter[str], usual: str) -> str:
    return counts.most_common(1)[0][0] if counts.total() >= LEAST_SIGHTINGS else usual


def _gaps_by_kind(sign: str) -> Gaps:
    kind = unicodedata.category(sign[0])
    if kind in ("Ps", "Pi") or sign in "¿¡$£#":
        return _OPENING
    if kind in ("Pe", "Pf") or sign[0] in ",.;:!?%…":
        return _CLOSING
    return ("", "") if sign in "/'" else SPACED
