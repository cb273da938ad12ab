"""Spellings made comparable across scripts, to find names and borrowed words.

`romanise` is for readers. The others are keys, each as loose as its use needs. Packs store those of
`sound` and `spelling_keys`, so their results must not change.
"""

import re
import unicodedata
from collections.abc import Sequence

# Consonants that two words must share to be compared at all.
SKELETON = 3
# The sounds in a word's loose key and in its close one, and the least consonants that make a key.
LOOSE_SOUNDS = 4
CLOSE_SOUNDS = 6
LEAST_CONSONANTS = 3


def _letters(listed: str) -> dict[str, str]:
    """A table written as `ж:zh ь:`."""
    return dict(pair.split(":") for pair in listed.split())


# The Cyrillic letters on which every scheme agrees.
_CYRILLIC = _letters(
    "а:a б:b в:v г:g д:d е:e з:z и:i к:k л:l м:m н:n о:o п:p р:r с:s т:t у:u ф:f э:e і:i ґ:g ъ: ь:"
)
_GREEK = _letters(
    "α:a β:v γ:g δ:d ε:e ζ:s η:i θ:t ι:i κ:k λ:l μ:m ν:n ξ:x ο:o π:p ρ:r σ:s ς:s τ:t υ:i φ:f"
    " χ:h ω:o"
)
_READABLE = _CYRILLIC | _letters(
    "й:y ы:y ј:j ж:zh х:kh ц:ts ч:ch ш:sh щ:shch ю:yu я:ya ё:yo є:ye ї:yi"
)
_CAPITALS = {letter.upper(): latin.capitalize() for letter, latin in _READABLE.items()}
_ROMAN = str.maketrans(_READABLE | _CAPITALS)

_MERGED = _CYRILLIC | _letters("ы:i ї:i є:e ц:k я:ia c:k q:k y:i w:v x:ks ß:s")
_ROUGH = str.maketrans(_MERGED | _GREEK | _letters("ж:sh х:h ч:kh ш:sh щ:sh ю:iu з:s ј:i j:i z:s"))
_ACCENTS = dict.fromkeys(map(chr, range(0x300, 0x370)), "")
_ROUGHEST = str.maketrans(_MERGED | _ACCENTS | _letters("ж:j х: ч:k ш:s щ:s ю:u h:"))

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
_DOUBLED = re.compile(r"(.)\1+")
# Accents, the h of "th", the first of a doubled letter, and the separators in a number.
_SILENT = re.compile(r"[\u0300-\u036f]|(?<=t)h|([^\W\d])(?=\1)|(?<=\d)[.,](?=\d)")


def romanise(text: str) -> str:
    """Cyrillic text in Latin letters, as English writes it."""
    return text.translate(_ROMAN)


def sound(lemma: str) -> str:
    """Roughly how a folded word sounds, or several, a line each.

    It is empty for scripts other than Latin and Cyrillic.
    """
    spelled = unicodedata.normalize("NFD", romanise(lemma).replace("ß", "s"))
    for pattern, replacement in _ALIKE:
        spelled = pattern.sub(replacement, spelled)
    return spelled


def skeleton(sounded: str) -> str:
    """The first consonants of a `sound`."""
    return _VOWELS.sub("", sounded)[:SKELETON]


def rough_spelling(folded: str) -> str:
    """A word or number in Latin letters, without what is only a convention of spelling."""
    return _SILENT.sub(
        "", unicodedata.normalize("NFD", folded).replace("ph", "f").translate(_ROUGH)
    )


def spelling_keys(folded: Sequence[str]) -> list[list[str]]:
    """Three keys for each word, from loose to close, that cognates and transliterated names share.

    The lists hold the words' first four sounds, their first six, and their consonants. A key is
    empty where its word is too short.
    """
    text = unicodedata.normalize("NFD", "\n".join(folded).replace("ph", "f"))
    text = _DOUBLED.sub(r"\1", text.translate(_ROUGHEST))
    spellings = text.split("\n")
    consonants = _VOWELS.sub("", text).split("\n")
    return [
        [word[:LOOSE_SOUNDS] if len(word) >= LOOSE_SOUNDS else "" for word in spellings],
        [word[:CLOSE_SOUNDS] + "." if len(word) >= CLOSE_SOUNDS else "" for word in spellings],
        [word + "!" if len(word) >= LEAST_CONSONANTS else "" for word in consonants],
    ]
