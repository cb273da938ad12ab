"""From text to tokens and back: spaces, apostrophes, capitals and numbers as the target language writes them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from shared.text import Token, language
from shared.text.tokens import PLACEHOLDER

Gaps = tuple[str, str]  # what stands before a token and after it, unless its neighbour wants nothing there

SPACED: Gaps = (" ", " ")
_OPENING: Gaps = (" ", "")
_CLOSING: Gaps = ("", " ")
_NO_BREAK = "\u00a0"
_LANGUAGE_GAPS = {"fr": {"«": (" ", _NO_BREAK), **dict.fromkeys("»:;!?%", (_NO_BREAK, " "))}}
# A sign's spacing is taken from the text once it has been seen this often; below that, from its kind.
LEAST_SIGHTINGS = 3
_NUMBER = re.compile(r"\d+(?:[.,]\d+)+")
_GROUPED = re.compile(r"\d{1,3}(?:([.,])\d{3})(?:\1\d{3})*(?!\d)")


@cache
def pattern(code: str) -> re.Pattern[str]:
    """The language's tokens, with placeholders and ellipses kept whole."""
    return re.compile(rf"(?x:{PLACEHOLDER.pattern})|\.\.\.|{language(code).pattern.pattern}")


def tokenize(code: str, text: str) -> list[Token]:
    return [Token(match[0], *match.span()) for match in pattern(code).finditer(text)]


def plain(form: str) -> str:
    """A token with the straight apostrophe, as it is stored."""
    return form.replace("’", "'") if len(form) > 1 else form


def is_placeholder(form: str) -> bool:
    return len(form) > 1 and not form[0].isalnum() and form != "..."


def in_capitals(text: str) -> bool:
    """A heading in capitals, as against one short acronym."""
    return text.isupper() and sum(map(str.isalpha, text)) > 4


def is_forced(before: str, heading: bool) -> bool:
    """Whether the word after `before` takes its capitals from its place: first, or in a heading in capitals."""
    return not any(map(str.islower if heading else str.isalnum, PLACEHOLDER.sub("", before)))


def gaps_around(text: str, token: Token) -> Gaps:
    """The edge of the text counts as a space."""
    before, after = text[token.start - 1 : token.start] or " ", text[token.end : token.end + 1] or " "
    return (before if before.isspace() else ""), (after if after.isspace() else "")


class Typed(NamedTuple):
    """A prefix, divided at the word being typed."""

    words: tuple[str, ...]
    before: str  # the text up to that word
    partial: str


def read_prefix(code: str, prefix: str, literals: Sequence[str] = ()) -> Typed:
    """`literals` are the source's numbers and placeholders, whose beginnings would otherwise fall into pieces."""
    # One more letter shows where the word would start: after "l'", but before "peut-".
    start = max(tokenize(code, prefix + "x")[-1].start, 0)
    for literal in literals:
        at = prefix.rfind(literal[0], max(len(prefix) - len(literal) + 1, 0))
        while 0 <= at < start and not literal.startswith(prefix[at:]):
            at = prefix.rfind(literal[0], max(len(prefix) - len(literal) + 1, 0), at)
        if 0 <= at < start and not (literal[0].isdigit() and prefix[at - 1 : at].isalnum()):
            start = at
    words = tuple(plain(token.text) for token in tokenize(code, prefix + "x") if token.end <= start)
    return Typed(words, prefix[:start], prefix[start:])


@dataclass(frozen=True)
class Writing:
    """The habits of the target-language text that a pack was built from."""

    signs: dict[str, Gaps]
    apostrophe: str
    decimal: str
    thousands: str

    @classmethod
    def learn(cls, code: str, sentences: Iterable[str]) -> "Writing":
        seen: dict[str, tuple[Counter[str], Counter[str]]] = defaultdict(lambda: (Counter(), Counter()))
        sample = list(sentences)
        for sentence in sample:
            tokens = tokenize(code, sentence)
            for at, token in enumerate(tokens):
                if not token.is_word and not is_placeholder(token.text):
                    before, after = gaps_around(sentence, token)
                    seen[token.text][0].update([before] * (at > 0 and tokens[at - 1].is_word))
                    seen[token.text][1].update([after] * (at + 1 < len(tokens) and tokens[at + 1].is_word))
        signs = dict(_LANGUAGE_GAPS.get(code, {}))
        for sign, sides in sorted(seen.items()):
            usual = signs.get(sign) or _gaps_by_kind(sign)
            signs[sign] = (_commonest(sides[0], usual[0]), _commonest(sides[1], usual[1]))
        text = "\n".join(sample)
        decimal = _commonest(Counter(re.findall(r"\d([.,])\d{1,2}\b", text)), "." if code == "en" else ",")
        groups = Counter(re.findall(rf"\b\d{{1,3}}([., {_NO_BREAK}\u202f])000\b", text))
        thousands = _commonest(groups, "," if decimal == "." else _NO_BREAK)
        return cls(signs, _commonest(Counter(re.findall(r"\w(['’])\w", text)), "'"), decimal, thousands)

    def gaps(self, form: str, before: str) -> Gaps:
        """The spacing of a token that follows the text `before`."""
        if form[0].isalnum():
            return _OPENING if form[-1] == "'" else SPACED
        if form == '"':
            return _CLOSING if before.count('"') % 2 else _OPENING
        if form == "“":
            return _CLOSING if "„" in before else _OPENING
        return self.signs.get(form) or _gaps_by_kind(form)

    def number(self, token: str) -> str:
        """A number of the source text with the target's separators. Dates and versions stay as they are."""
        if not _NUMBER.fullmatch(token):
            return token
        grouped = None if token[0] == "0" else _GROUPED.match(token)
        whole = grouped[0] if grouped else re.split("[.,]", token)[0]
        fraction = token[len(whole) + 1 :]
        if fraction and not fraction.isdigit():
            return token
        return re.sub("[.,]", self.thousands, whole) + (self.decimal + fraction if fraction else "")


def _commonest(counts: Counter[str], usual: str) -> str:
    return counts.most_common(1)[0][0] if counts.total() >= LEAST_SIGHTINGS else usual


def _gaps_by_kind(sign: str) -> Gaps:
    kind = unicodedata.category(sign[0])
    if kind in ("Ps", "Pi") or sign in "¿¡$£#":
        return _OPENING
    if kind in ("Pe", "Pf") or sign[0] in ",.;:!?%…":
        return _CLOSING
    return ("", "") if sign in "/'" else SPACED
