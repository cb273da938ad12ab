"""Languages as files name them: in a header's cell, in a file's name, and by their letters.

Tags themselves are compared in `shared.languages`.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from babel import Locale, UnknownLocaleError

from shared.languages import base_language, canonical, is_language, script

# The two-letter code, the three-letter ones (ISO 639-3 first), then names: English, the language's
# own, and others.
_LISTED = """
af afr afrikaans
ar ara arabic العربية арабский arabisch
be bel belarusian беларуская белорусский
bg bul bulgarian български болгарский
ca cat catalan català
cs ces cze czech čeština чешский tschechisch
cy cym wel welsh cymraeg
da dan danish dansk датский dänisch
de deu ger german deutsch немецкий allemand duits alemán tedesco 德文 德语 ドイツ語
el ell gre greek ελληνικά греческий griechisch
en eng english английский englisch anglais engels inglés inglese 英文 英语 英語 영어
eo epo esperanto
es spa spanish español испанский spanisch espagnol spaans spagnolo
et est estonian eesti эстонский
fa fas per persian فارسی
fi fin finnish suomi финский finnisch
fr fra fre french français французский französisch frans francés francese 法文 法语 フランス語
ga gle irish gaeilge
gd gla gaelic
gl glg galician galego
gv glv manx
he heb hebrew עברית иврит
hi hin hindi हिन्दी
hr hrv croatian hrvatski
hu hun hungarian magyar венгерский ungarisch
hy hye arm armenian
id ind indonesian
is isl ice icelandic íslenska
it ita italian italiano итальянский italienisch italien italiaans
ja jpn japanese 日本語 японский japanisch japonais 日文 日语
ka kat geo georgian
kk kaz kazakh казахский
ko kor korean 한국어 корейский 韩文 韩语 韓国語
la lat latin латинский latein
lb ltz luxembourgish
lt lit lithuanian lietuvių
lv lav latvian latviešu
mk mkd mac macedonian
ms msa may malay
nb nob bokmål
nl nld dut dutch nederlands нидерландский голландский niederländisch néerlandais
nn nno nynorsk
no nor norwegian norsk
pl pol polish polski польский polnisch polonais
pt por portuguese português португальский portugiesisch portugais
ro ron rum romanian română
ru rus russian русский russisch russe ruso russo 俄文 俄语
sa san sanskrit
se sme sami
sk slk slo slovak slovenčina
sl slv slovenian slovene slovenščina
sq sqi alb albanian shqip
sr srp serbian
sv swe swedish svenska шведский schwedisch
sw swa swahili
th tha thai
tl tgl tagalog
tr tur turkish türkçe турецкий türkisch
uk ukr ukrainian українська украинский ukrainisch
vi vie vietnamese
zh zho chi chinese 中文 китайский chinesisch chinois 汉语 漢語 中国語
"""
_ROWS = [row.split() for row in _LISTED.strip().split("\n")]
_CODES = {name: row[0] for row in _ROWS for name in row}
THREE_LETTERS = {row[0]: row[1] for row in _ROWS}

# What follows a language's name in the headers of Trados, memoQ and people.
_VARIANT_NAMES = {
    name: subtag
    for subtag, names in {
        "419": "latin america, latam",
        "AR": "argentina",
        "AT": "austria, österreich",
        "AU": "australia",
        "BE": "belgium, belgique, belgië",
        "BR": "brazil, brasil, brazilian",
        "CA": "canada, canadian",
        "CH": "switzerland, schweiz, suisse, swiss",
        "CN": "china, prc",
        "DE": "germany, deutschland",
        "ES": "spain, españa",
        "FR": "france",
        "GB": "united kingdom, uk, great britain, british",
        "HK": "hong kong",
        "IE": "ireland",
        "IN": "india",
        "MX": "mexico, méxico, mexican",
        "NL": "netherlands",
        "PT": "portugal, european",
        "SG": "singapore",
        "TW": "taiwan",
        "US": "united states, usa, american",
        "Cyrl": "cyrillic",
        "Hans": "simplified, 简体",
        "Hant": "traditional, 繁體",
        "Latn": "latin",
    }.items()
    for name in (subtag.lower(), *names.split(", "))
}
# ISO 15924's scripts, as the names of Unicode's letters start.
_LETTER_SCRIPTS = {
    "Arab": "ARABIC",
    "Armn": "ARMENIAN",
    "Beng": "BENGALI",
    "Cyrl": "CYRILLIC",
    "Deva": "DEVANAGARI",
    "Geor": "GEORGIAN",
    "Grek": "GREEK",
    "Hans": "CJK",
    "Hant": "CJK",
    "Hebr": "HEBREW",
    "Jpan": "CJK",
    "Kore": "HANGUL",
    "Latn": "LATIN",
    "Taml": "TAMIL",
    "Thai": "THAI",
}
_SEVERAL_SCRIPTS = ("az", "bs", "hbs", "ku", "mn", "pa", "sa", "sr", "uz")
_TAG = re.compile(r"([a-z]{2,3})((?:[-_@](?:[a-z]{2}|latn|latin|cyrl|han[st]|\d{3}))*)")
_SPACED_TAG = re.compile(r"(?P<language>[a-z]{2})(?: +| *\()(?P<region>[a-z]{2})\)?")
_PAIR_IN_NAME = re.compile(
    r"""(?<![a-z])(?=
        ([a-z]{2,3}) (?:[-_][a-z]{2}(?=[-_][a-z]{2}[-_][a-z]{2}\b))?
        [-_2] ([a-z]{2,3}) (?![a-z]))""",
    re.VERBOSE,
)


def english_name(code: str) -> str | None:
    names = (name for row in _ROWS if row[0] == base_language(code) for name in row)
    return next((name.capitalize() for name in names if len(name) > 3), None)


def named_language(label: str, expected: Iterable[str] = ()) -> str | None:
    """The tag that a label such as `EN`, `en_US` or `English (UK)` names, and nothing else.

    Most short words are some language's code, so a rare one counts only if it is `expected`.
    """
    label = label.strip().lower()
    if tag := _TAG.fullmatch(label):
        is_known = tag[1] in _CODES or base_language(tag[1]) in map(base_language, expected)
        has_region = len(tag[1]) == 2 and bool(tag[2]) and is_language(label)
        return canonical(_CODES.get(tag[1], tag[1]) + tag[2]) if is_known or has_region else None
    if label in _CODES:
        return _CODES[label]
    if spaced := _SPACED_TAG.fullmatch(label):
        return _known_locale(spaced["language"], spaced["region"])
    words = re.split(r"[\s_(),-]+", label.strip(" ()"))
    for name, variant in ((words[0], words[1:]), (words[-1], words[:-1])):
        subtag = _VARIANT_NAMES.get(" ".join(variant))
        if subtag and name in _CODES and len(name) > 3:
            return canonical(f"{_CODES[name]}-{subtag}")
    return None


def _known_locale(language: str, region: str) -> str | None:
    """`EN US` is a tag and `to do` is text, so the language must be in use in that region."""
    if language not in _CODES:
        return None
    tag = canonical(f"{language}-{_VARIANT_NAMES.get(region, region)}")
    try:
        Locale.parse(tag, sep="-")
    except (ValueError, UnknownLocaleError):
        return None
    return tag


def leading_language(label: str) -> str | None:
    """The language whose name starts a label such as `Spanish (Peru)` or `Spanish_Peru`."""
    name = re.fullmatch(r"([^\W_]{4,})(?:\s*\(.*\)|_.*)", label.strip().lower())
    return _CODES.get(name[1]) if name else None


def pair_in_name(filename: str) -> tuple[str, str] | None:
    """The languages in a name such as `news.en-ru.tsv` or `freedict-eng-rus`."""
    # In `fr-CA`, the capitals are a region, not Catalan.
    without_regions = re.sub(r"(?<![A-Za-z])([a-z]{2})[-_][A-Z]{2}(?![A-Za-z])", r"\1", filename)
    for first, second in _PAIR_IN_NAME.findall(without_regions.lower()):
        if len(first) == len(second) and first in _CODES and second in _CODES and first != second:
            return _CODES[first], _CODES[second]
    return None


def language_script(code: str) -> str:
    """The script that a language is written in, as Unicode names it; empty if that is not known."""
    return "" if canonical(code) in _SEVERAL_SCRIPTS else _LETTER_SCRIPTS.get(script(code), "")


@lru_cache(4096)
def letter_script(letter: str) -> str:
    name = unicodedata.name(letter, "?").split()[0]
    return "CJK" if name in ("HIRAGANA", "KATAKANA") else name


def script_share(text: str, name: str) -> float:
    """The share of the text's letters that are in a script."""
    letters = {letter: count for letter, count in Counter(text).items() if letter.isalpha()}
    in_script = sum(count for letter, count in letters.items() if letter_script(letter) == name)
    return in_script / max(sum(letters.values()), 1)


def lacking(source: str, target: str | None, present: Iterable[str]) -> str:
    """The cause to give when a file does not have the languages asked for."""
    listed = ", ".join(sorted(set(map(canonical, present)) - {""})) or "none that it names"
    wanted = f"from {source} to {target}" if target else f"in {source}"
    return f"it has nothing {wanted}. Its languages are: {listed}."
