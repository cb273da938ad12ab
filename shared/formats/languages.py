"""Languages as files name them: codes of two or three letters, regions, and names in a header."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

# The two-letter code, the three-letter ones (ISO 639-3 first), then names: English, the language's
# own, and others.
_LISTED = """
af afr afrikaans | ar ara arabic العربية арабский arabisch | be bel belarusian беларуская белорусский
bg bul bulgarian български болгарский | ca cat catalan català | cs ces cze czech čeština чешский tschechisch
cy cym wel welsh cymraeg | da dan danish dansk датский dänisch | el ell gre greek ελληνικά греческий griechisch
de deu ger german deutsch немецкий allemand duits alemán tedesco | eo epo esperanto
en eng english английский englisch anglais engels inglés inglese | et est estonian eesti эстонский
es spa spanish español испанский spanisch espagnol spaans spagnolo | fa fas per persian فارسی
fi fin finnish suomi финский finnisch | fr fra fre french français французский französisch frans francés francese
ga gle irish gaeilge | gd gla gaelic | gl glg galician galego | gv glv manx | he heb hebrew עברית иврит
hi hin hindi हिन्दी | hr hrv croatian hrvatski | hu hun hungarian magyar венгерский ungarisch | hy hye arm armenian
id ind indonesian | is isl ice icelandic íslenska | it ita italian italiano итальянский italienisch italien italiaans
ja jpn japanese 日本語 японский japanisch japonais | ka kat geo georgian | kk kaz kazakh казахский
ko kor korean 한국어 корейский | la lat latin латинский latein | lb ltz luxembourgish | lt lit lithuanian lietuvių
lv lav latvian latviešu | mk mkd mac macedonian | ms msa may malay | nb nob bokmål | nn nno nynorsk
no nor norwegian norsk | nl nld dut dutch nederlands нидерландский голландский niederländisch néerlandais
pl pol polish polski польский polnisch polonais | pt por portuguese português португальский portugiesisch portugais
ro ron rum romanian română | ru rus russian русский russisch russe ruso russo | sa san sanskrit | se sme sami
sk slk slo slovak slovenčina | sl slv slovenian slovene slovenščina | sq sqi alb albanian shqip | sr srp serbian
sv swe swedish svenska шведский schwedisch | sw swa swahili | th tha thai | tl tgl tagalog
tr tur turkish türkçe турецкий türkisch | uk ukr ukrainian українська украинский ukrainisch | vi vie vietnamese
zh zho chi chinese 中文 китайский chinesisch chinois
"""
_ROWS = [row.split() for row in re.split(r"[|\n]", _LISTED.strip())]
_CODES = {name: row[0] for row in _ROWS for name in row}
THREE_LETTERS = {row[0]: row[1] for row in _ROWS}

_SCRIPTS = {
    code: script
    for script, codes in {
        "CYRILLIC": "be bg kk mk ru uk",
        "GREEK": "el",
        "ARABIC": "ar fa",
        "HEBREW": "he",
        "ARMENIAN": "hy",
        "GEORGIAN": "ka",
        "DEVANAGARI": "hi",
        "THAI": "th",
        "HANGUL": "ko",
        "CJK": "ja zh",
        "": "sa sr",  # written in more than one
    }.items()
    for code in codes.split()
}
_TAG = re.compile(r"([a-z]{2,3})((?:-(?:[a-z]{2}|latn|cyrl|han[st]|\d{3}))*)")
_PAIR_IN_NAME = re.compile(
    r"(?<![a-z])(?=([a-z]{2,3})(?:[-_][a-z]{2}(?=[-_][a-z]{2}[-_][a-z]{2}\b))?[-_2]([a-z]{2,3})(?![a-z]))"
)


@lru_cache(1024)
def full_code(code: str) -> str:
    """`en-us` for `en_US`, `EN-us`, `eng-US` or `en_US.UTF-8`."""
    base, *rest = re.split("[-_]", re.split("[.@]", code.strip().lower())[0])
    return "-".join([_CODES.get(base, base), *rest])


def base_code(code: str) -> str:
    """`ru` for `ru-RU`, `RU` or `rus`."""
    return full_code(code).partition("-")[0]


def english_name(code: str) -> str | None:
    names = (name for row in _ROWS if row[0] == base_code(code) for name in row if len(name) > 3)
    return next(map(str.capitalize, names), None)


def named_language(label: str) -> str | None:
    """The language that a label such as `EN`, `en_US` or `English (UK)` names, and nothing else."""
    label = label.strip().lower()
    tag = _TAG.fullmatch(label.replace("_", "-"))
    if tag and tag[1] in _CODES:
        return _CODES[tag[1]] + tag[2]
    name = re.sub(r"\s*\(.*\)$", "", label)
    return _CODES.get(name) or _CODES.get(
        re.sub(r"(?<=\w{4})[-_ ]\w*[_ ].*|(?<=\w{4})_.*", "", name)
    )


def pair_in_name(filename: str) -> tuple[str, str] | None:
    """The languages in a name such as `news.en-ru.tsv` or `freedict-eng-rus`."""
    # In `fr-CA`, the capitals are a region, not Catalan.
    without_regions = re.sub(r"(?<![A-Za-z])([a-z]{2})[-_][A-Z]{2}(?![A-Za-z])", r"\1", filename)
    for first, second in _PAIR_IN_NAME.findall(without_regions.lower()):
        if len(first) == len(second) and first in _CODES and second in _CODES and first != second:
            return _CODES[first], _CODES[second]
    return None


def closest(wanted: str, present: Iterable[str], other: str = "") -> str | None:
    """The code that best stands for `wanted`: itself, its base language, or another region of it.

    `other` is the language of the other side, whose own code is never borrowed.
    """
    wanted, other, base = full_code(wanted), full_code(other), base_code(wanted)
    related = [
        code
        for code in present
        if base_code(code) == base and (full_code(code) != other or other == wanted)
    ]
    return min(
        related, key=lambda code: (full_code(code) != wanted, full_code(code) != base), default=None
    )


def script(code: str) -> str:
    """The script that a language is written in, as Unicode names it; empty if that is not known."""
    base = base_code(code)
    return (
        _SCRIPTS.get(base, "LATIN" if base in THREE_LETTERS else "")
        if "-latn" not in full_code(code)
        else "LATIN"
    )


@lru_cache(4096)
def letter_script(letter: str) -> str:
    name = unicodedata.name(letter, "?").split()[0]
    return "CJK" if name in ("HIRAGANA", "KATAKANA") else name


def script_share(text: str, name: str) -> float:
    """The share of the text's letters that are in a script."""
    letters = {letter: count for letter, count in Counter(text).items() if letter.isalpha()}
    return sum(count for letter, count in letters.items() if letter_script(letter) == name) / max(
        sum(letters.values()), 1
    )


def lacking(source: str, target: str, present: Iterable[str]) -> str:
    """The cause to give when a file does not have the languages asked for."""
    listed = ", ".join(sorted({full_code(code) for code in present} - {""})) or "none that it names"
    return f"it has nothing from {source} to {target}. Its languages are: {listed}."
