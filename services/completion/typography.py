"""Spaces, apostrophes and the separators in numbers, as the target language's text has them."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from services.completion.tokens import is_placeholder, tokenize
from shared.text import Language, Token

# What stands before a token and after it, unless its neighbour wants nothing there.
Gaps = tuple[str, str]

# A habit is taken from the text once it has been seen this often; below that, from the language.
LEAST_OCCURRENCES = 3

_SPACED: Gaps = (" ", " ")
_OPENING: Gaps = (" ", "")
_CLOSING: Gaps = ("", " ")
_TIGHT: Gaps = ("", "")
_NO_BREAK = "\u00a0"
# By the decimal sign: a whole part, grouped or not, and a fraction.
_NUMBERS = {
    sign: re.compile(rf"([1-9]\d{{0,2}}(?:[{other} \u00a0\u202f]\d{{3}})+|\d+)(?:[{sign}](\d+))?")
    for sign, other in (".,", ",.")
}
_DECIMAL_SIGN = re.compile(r"\d([.,])\d{1,2}\b")
_THOUSANDS_SIGN = re.compile(r"\b\d{1,3}([., \u00a0\u202f])000\b")
_APOSTROPHE = re.compile(r"\w(['’])\w")


def gaps_around(text: str, token: Token) -> Gaps:
    """The edge of the text counts as a space."""
    before = text[token.start - 1 : token.start] or " "
    after = text[token.end : token.end + 1] or " "
    return (before if before.isspace() else ""), (after if after.isspace() else "")


def placeholder_gaps(source: Language, text: str, token: Token) -> Gaps:
    """As in the source, if that has spaces to go by. Else a tag clings to what it encloses."""
    if source.spaced:
        return gaps_around(text, token)
    if token.text.startswith("</"):
        return _CLOSING
    return _OPENING if token.text.startswith("<") and not token.text.endswith("/>") else _SPACED


@dataclass(frozen=True)
class Typography:
    """The conventions of the target-language text that a model was built from."""

    signs: dict[str, Gaps]
    apostrophe: str
    decimal: str
    thousands: str

    @classmethod
    def learn(cls, rules: Language, sentences: Sequence[str]) -> "Typography":
        text = "\n".join(sentences)
        decimal = _commonest(Counter(_DECIMAL_SIGN.findall(text)), rules.decimal_sign)
        usual_thousands = "," if decimal == "." else _NO_BREAK
        return cls(
            signs=_learn_gaps(rules, sentences),
            apostrophe=_commonest(Counter(_APOSTROPHE.findall(text)), "'"),
            decimal=decimal,
            thousands=_commonest(Counter(_THOUSANDS_SIGN.findall(text)), usual_thousands),
        )

    def gaps(self, form: str, before: str) -> Gaps:
        """The spacing of a token that follows the text `before`."""
        if form[0].isalnum():
            return _OPENING if form[-1] == "'" else _SPACED
        if form == '"':
            return _CLOSING if before.count('"') % 2 else _OPENING
        if form == "“":
            return _CLOSING if "„" in before else _OPENING
        return self.signs.get(form) or _gaps_by_kind(form)

    def number(self, token: str, source: Language) -> str:
        """A number of the source, with the target's separators. Other tokens stay as they are."""
        match = _NUMBERS[source.decimal_sign].fullmatch(token)
        if not match:
            return token
        whole = re.sub(r"\D", self.thousands, match[1])
        return whole + self.decimal + match[2] if match[2] else whole


def _learn_gaps(rules: Language, sentences: Sequence[str]) -> dict[str, Gaps]:
    """The spacing of each sign, from the places where it stands beside a word."""
    befores: dict[str, Counter[str]] = defaultdict(Counter)
    afters: dict[str, Counter[str]] = defaultdict(Counter)
    signs = set()
    for sentence in sentences:
        tokens = tokenize(rules, sentence)
        for place, token in enumerate(tokens):
            if token.is_word or is_placeholder(token.text):
                continue
            signs.add(token.text)
            before, after = gaps_around(sentence, token)
            if place > 0 and tokens[place - 1].is_word:
                befores[token.text][before] += 1
            if place + 1 < len(tokens) and tokens[place + 1].is_word:
                afters[token.text][after] += 1
    gaps: dict[str, Gaps] = dict.fromkeys(rules.no_break_after, (" ", _NO_BREAK))
    gaps |= dict.fromkeys(rules.no_break_before, (_NO_BREAK, " "))
    for sign in sorted(signs):
        before, after = gaps.get(sign) or _gaps_by_kind(sign)
        gaps[sign] = (_commonest(befores[sign], before), _commonest(afters[sign], after))
    return gaps


def _commonest(counts: Counter[str], usual: str) -> str:
    return counts.most_common(1)[0][0] if counts.total() >= LEAST_OCCURRENCES else usual


def _gaps_by_kind(sign: str) -> Gaps:
    kind = unicodedata.category(sign[0])
    if kind in ("Ps", "Pi") or sign in "¿¡$£#":
        return _OPENING
    if kind in ("Pe", "Pf") or sign[0] in ",.;:!?%…":
        return _CLOSING
    return _TIGHT if sign in "/'" else _SPACED
