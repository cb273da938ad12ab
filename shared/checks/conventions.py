"""How a language writes numbers, from Unicode's CLDR: separators, words such as "million", and
numbers and months in letters."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from unicode_rbnf import FormatPurpose, RbnfEngine
from unicode_rbnf.engine import RbnfError

from shared.languages import base_language, canonical, is_unspaced, script

# Larger numbers are not written out in letters.
LARGEST_SPELT = 10**12
# Centuries, monarchs and chapters: larger Roman numerals are mostly acronyms.
LARGEST_ROMAN = 39
# A word for a number of this many letters may begin a longer word ("zweijährig", "миллионам").
# Shorter words for the numbers up to ten would begin too many by chance.
SHORTEST_STEM = 4
# Languages whose conventions are kept loaded, and numbers whose spellings are in each.
CACHED_NUMBERS = 1000
CACHED_LANGUAGES = 64

_FOLDED = str.maketrans("ё-〇", "е 零", "\u00ad")
_ROMAN_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_COMPACT_PATTERN = re.compile(r"(0+)\s*([^\d;]+)")
# Chinese puts its "more than" between a number and its 万.
_LETTERS = re.compile(r"\s?[多余餘]?([^\W\d_]+)")


class NumberConventions:
    """For a language that CLDR lacks, either separator may be the decimal one, and no word is
    known."""

    def __init__(self, tag: str) -> None:
        locale = _locale(tag)
        symbols = locale.number_symbols["latn"] if locale else {}
        self.decimal: str | None = symbols.get("decimal")
        self.group: str = symbols.get("group", "")
        self.percent_first = bool(locale and locale.percent_formats[None].pattern.startswith("%"))
        self._scales = _scales(locale) if locale else {}
        self._months = _months(locale) if locale else {}
        # Korean has spaces, but none between a number and what it counts.
        self._joins_words = is_unspaced(tag) or script(tag) == "Kore"
        base = base_language(tag)
        can_spell = base in RbnfEngine.get_supported_languages()
        self._speller = RbnfEngine.for_language(base) if can_spell else None
        self._spellings = lru_cache(CACHED_NUMBERS)(self._spell)
        if self._joins_words and self._speller:
            # As in 3千万, which CLDR's short forms would write 3000万.
            for scale in (100, 1000):
                character = self._speller.format_number(scale).text[-1]
                if unicodedata.numeric(character, 0) == scale:
                    self._scales[character] = scale

    def scale_at(self, text: str, place: int) -> tuple[int, int]:
        """What the words at a place multiply a number by, and where they end."""
        first, middle = self._scale_word(text, place)
        second, end = self._scale_word(text, middle)
        return (first * second, end) if second > first else (first, middle)  # "thousand million"

    def _scale_word(self, text: str, place: int) -> tuple[int, int]:
        word = _LETTERS.match(text, place)
        if word is None:
            return 1, place
        folded = word[1].lower()
        for name, scale in self._scales.items():
            if folded == name or (len(name) >= SHORTEST_STEM and folded.startswith(name)):
                return scale, word.end()
            if self._joins_words and folded.startswith(name):
                return scale, word.start(1) + len(name)  # 万, which no space ends
        return 1, place

    def is_written_out(self, number: int, text: str) -> bool:
        """Whether a text has the number in letters: as a word, a Roman numeral or a month."""
        if 1 < number <= LARGEST_ROMAN:
            roman = "X" * (number // 10) + _ROMAN_UNITS[number % 10]
            if re.search(rf"\b{roman}e?\b", text):
                return True
        folded = _fold(text)
        names = {*self._spellings(number), *self._months.get(number, ())}
        names |= {name.replace(" ", "") for name in names}  # "тридцатитрехлетний"
        return any(
            re.search(self._pattern(name, number), folded) for name in names if name in folded
        )

    def _spell(self, number: int) -> set[str]:
        # "A thousand" and "Tausende" have no word for "one".
        spellings = {name for name, scale in self._scales.items() if scale == number}
        if self._speller is None or number > LARGEST_SPELT:
            return spellings
        for purpose in (FormatPurpose.CARDINAL, FormatPurpose.ORDINAL, FormatPurpose.YEAR):
            with suppress(RbnfError, ValueError):
                spelt = self._speller.format_number(number, purpose).text_by_ruleset
                spellings |= {_fold(spelling) for spelling in spelt.values()}
        if number > 10 and str(number).rstrip("0") == "1":
            ones = self._spellings(1)
            spellings |= {name.removeprefix(one).strip() for name in spellings for one in ones}
        return spellings - {""}

    def _pattern(self, name: str, number: int) -> str:
        if self._joins_words:
            return re.escape(name)
        may_begin_a_word = len(name) >= SHORTEST_STEM or (
            number > 10 and name in self._spellings(number)
        )
        return rf"\b{re.escape(name)}" + ("" if may_begin_a_word else r"\b")


@lru_cache(CACHED_LANGUAGES)
def number_conventions(tag: str) -> NumberConventions:
    return NumberConventions(tag)


def _locale(tag: str) -> Locale | None:
    for name in (canonical(tag), base_language(tag)):
        with suppress(UnknownLocaleError, ValueError):
            return Locale.parse(name, sep="-")
    return None


def _scales(locale: Locale) -> dict[str, int]:
    """Words such as "million" and "Mrd", the longest first."""
    scales = {}
    for by_plural_form in locale.compact_decimal_formats.values():
        for by_magnitude in by_plural_form.values():
            for magnitude, written in by_magnitude.items():
                parts = _COMPACT_PATTERN.fullmatch(written.pattern)
                name = parts[2].strip("'. \u00a0").lower() if parts else ""
                # "5 m" is as often a length.
                if parts and name.isalpha() and not (name.isascii() and len(name) == 1):
                    scales[name] = int(magnitude) // 10 ** (len(parts[1]) - 1)
    return dict(sorted(scales.items(), key=lambda scale: -len(scale[0])))


def _months(locale: Locale) -> dict[int, set[str]]:
    return {
        month: {
            _fold(locale.months[context][width][month]).rstrip(".")
            for context in ("format", "stand-alone")
            for width in ("wide", "abbreviated")
        }
        for month in range(1, 13)
    }


def _fold(text: str) -> str:
    return text.casefold().translate(_FOLDED)
