"""Spellings made comparable across scripts, to find names and borrowed words."""

import re
import unicodedata

_CYRILLIC = dict(zip("абвгдезийклмнопрстуфыэіґј", "abvgdeziyklmnoprstufyeigj", strict=True)) | {
    "ж": "zh",
    "х": "kh",
    "ц": "ts",
    "ч": "ch",
    "ш": "sh",
    "щ": "shch",
    "ю": "yu",
    "я": "ya",
    "ё": "yo",
    "ъ": "",
    "ь": "",
    "є": "ye",
    "ї": "yi",
}
_ROMAN = str.maketrans(
    _CYRILLIC | {letter.upper(): latin.capitalize() for letter, latin in _CYRILLIC.items()}
)
# Letters that languages use for the same sound in the same borrowed word, applied in order.
_ALIKE = [
    (re.compile(pattern), sound)
    for pattern, sound in (
        ("ph", "f"),
        ("th", "t"),
        ("dzh", "j"),
        ("sch|sh", "S"),
        ("ts(?=[eiy])|c(?=[eiy])|t(?=io)|z", "s"),
        ("kh|ch|h", "g"),
        ("ck|c|q", "k"),
        ("x", "ks"),
        ("w", "v"),
        ("y", "i"),
        ("oo", "u"),
        ("ee", "i"),
        (r"(.)\1+|[^a-zS\n]", r"\1"),
    )
]
_VOWELS = re.compile("[aeiou]")
# Consonants that two words must share to be compared at all.
SKELETON = 3


def romanise(text: str) -> str:
    return text.translate(_ROMAN)


def sound(lemma: str) -> str:
    """Roughly how a folded word sounds, or several, a line each; empty for scripts other than Latin
    and Cyrillic."""
    spelled = unicodedata.normalize("NFD", romanise(lemma).replace("ß", "s"))
    for pattern, replacement in _ALIKE:
        spelled = pattern.sub(replacement, spelled)
    return spelled


def skeleton(sounded: str) -> str:
    return _VOWELS.sub("", sounded)[:SKELETON]
