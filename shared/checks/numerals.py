"""The numbers written in digits in a text, with what each may mean."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from shared.checks.conventions import NumberConventions
from shared.contracts.base import Span

HALF_DAY = 12  # hours

# Each stands for one character, so that offsets hold.
_PLAIN = str.maketrans(
    "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉\u00a0\u202f\u2009\u2007’．・：", "01234567890123456789    '..:"
)
_NUMERAL = re.compile(r"\d\d?h\d\d(?!\d)|(?:\d{1,3}(?:[ ']\d{3}(?!\d))+|\d+)(?:[.,:٫٬]\d+)*")
_SEPARATOR = re.compile(r"\D")
# In thousands, or in India's hundreds above the first thousand.
_GROUPED = re.compile(r"[1-9]\d{0,2}(\D)(?:\d{2,3}\1)*\d{3}")
_CLOCK = re.compile(r"([01]?\d|2[0-4])(?:[:.h]([0-5]\d))?")
_AM_OR_PM = re.compile(r" ?[ap]\.? ?m\b", re.IGNORECASE)
# The financial press's, in many languages. They may as well be metres or kelvins.
_SUFFIX = re.compile(r"(k|m|bn?|tn)\b", re.IGNORECASE)
_SUFFIX_SCALES = {"k": 10**3, "m": 10**6, "b": 10**9, "t": 10**12}
_FRACTIONS = ("¼", "½", "¾")


@dataclass(frozen=True)
class Numeral:
    """Digits with their separators, and any word such as "million" after them."""

    text: str
    span: Span
    digits: str  # without that word, in ASCII
    values: frozenset[Decimal]  # what the digits may mean as one number
    scale: int  # what that word multiplies them by
    parts: tuple[Decimal, ...]  # the numbers in it, if it may be a date, a time or a list

    @property
    def amounts(self) -> frozenset[Decimal]:
        """What it may mean as a whole."""
        if self.scale == 1:
            return self.values  # a product would be rounded, which matters in a long code
        return frozenset(value * self.scale for value in self.values)


def find_numerals(text: str, conventions: NumberConventions) -> list[Numeral]:
    plain = text.translate(_PLAIN)
    numerals: list[Numeral] = []
    for match in _NUMERAL.finditer(plain):
        numeral = _numeral(text, match, conventions)
        if numerals and _continues(numerals[-1], numeral):
            numeral = _sum(text, numerals.pop(), numeral)
        numerals.append(numeral)
    return numerals


def _numeral(text: str, match: re.Match[str], conventions: NumberConventions) -> Numeral:
    digits = "".join(str(unicodedata.decimal(letter, letter)) for letter in match[0])
    values = _values(digits, conventions.decimal)
    parts = []
    if not values or " " in digits:
        parts = [Decimal(part) for part in _SEPARATOR.split(digits)]
    if not values or _AM_OR_PM.match(match.string, match.end()):
        values |= _times_of_day(digits)
    if not values and not _GROUPED.fullmatch(digits):
        # The other decimal separator, as in a version or a section's number.
        values = _values(digits, None)
    end = match.end()
    if match.string.startswith(_FRACTIONS, end):
        values = {value + Decimal(unicodedata.numeric(text[end])) for value in values}
        end += 1
    if suffix := _SUFFIX.match(match.string, end):
        values |= {value * _SUFFIX_SCALES[suffix[0][0].casefold()] for value in values}
    scale, end = conventions.scale_at(match.string, end)
    span = (match.start(), end)
    return Numeral(text[slice(*span)], span, digits, frozenset(values), scale, tuple(parts))


def _continues(first: Numeral, second: Numeral) -> bool:
    """As in 2万5000 and "1 million 200 thousand", but not "3 million 12 years ago"."""
    if len(first.values) != 1 or len(second.values) != 1 or max(second.amounts) >= first.scale:
        return False
    gap = second.span[0] - first.span[1]
    return first.scale > 1 and (gap == 0 or (gap == 1 and second.scale > 1))


def _sum(text: str, first: Numeral, second: Numeral) -> Numeral:
    span = (first.span[0], second.span[1])
    value = (max(first.amounts) + max(second.amounts)) / second.scale
    return Numeral(text[slice(*span)], span, f"{value:f}", frozenset([value]), second.scale, ())


def _values(digits: str, decimal_separator: str | None) -> set[Decimal]:
    """As one number in a language with this separator, or with either."""
    if "٫" in digits or "٬" in digits:
        decimal_separator = "٫"
    values = set()
    for separator in decimal_separator or ".,":
        whole, _, fraction = digits.partition(separator)
        is_whole = whole.isdigit() or (_GROUPED.fullmatch(whole) and not {":", "h"} & set(whole))
        if is_whole and (not fraction or fraction.isdigit()):
            values.add(Decimal(f"{_SEPARATOR.sub('', whole)}.{fraction}"))
    return values


def _times_of_day(digits: str) -> set[Decimal]:
    """Hours with minutes as their decimals, by the clock of twelve hours and that of 24."""
    clock = _CLOCK.fullmatch(digits)
    if clock is None:
        return set()
    hour = int(clock[1])
    hours = {hour, hour % HALF_DAY, hour % HALF_DAY + HALF_DAY}
    return {Decimal(f"{hour}.{clock[2] or 0}") for hour in hours}
