"""Tokens that keep their offsets, and the two normal forms of text: clean to show, folded to
match."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

_INVISIBLE = "\u00ad\u200b\u2060\ufeff"
# Terminal colour codes go whole; other control characters one by one.
_UNSEEN = re.compile(
    f"\x1b\\[[0-9;]*m|[{_INVISIBLE}\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]"
)
_PLAIN = re.compile("[ -~À-ÿЁА-яё]*")
_STRESS = re.compile("(?<=[\u0400-\u04ff])[\u0300\u0301]")
_FOLDED = str.maketrans(
    {"ё": "е", "ѐ": "е", "ѝ": "и", "’": "'", "ʼ": "'", "‘": "'", "‐": "-", "‑": "-"}
    | dict.fromkeys(_INVISIBLE)
)

# Inline tags and the placeholders of common localisation formats.
PLACEHOLDER = re.compile(
    r"""</?[A-Za-z][\w:.-]*(?:\s[^<>]{0,300})?/?> | </?\d+/?>
      | \[X\d+X\]
      | \{\{[^{}]{0,80}\}\} | [$%]?\{[^{}\s]{0,80}\}
      | %(?:\d+\$|\(\w+\))?[-+#0]?\d*(?:\.\d+)?l{0,2}[sdifuxXeEgGcr@]
          (?![^\W\d_\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af])  # Asian text follows with no space
      | (?<!\d)%\d+
      | &(?:[a-z]{2,8}|\#\d{1,6}|\#x[0-9A-Fa-f]{1,5});""",
    re.VERBOSE,
)
MAY_HOLD_PLACEHOLDER = re.compile(r"[<\[{%&]")  # many times quicker to look for


class Token(NamedTuple):
    """A piece of a text, with its offsets there in code points."""

    text: str
    start: int
    end: int

    @property
    def is_word(self) -> bool:
        """A word or number, as against punctuation or a placeholder."""
        return self.text[0].isalnum()


@cache
def token_pattern(elisions: str = "", unspaced: str = "") -> re.Pattern[str]:
    """Words with their inner hyphens and apostrophes, numbers with their separators, and single
    other characters.

    `elisions` is a pattern for the clitics that are words of their own before an apostrophe, as in
    French. `unspaced` is a class of letters that run on without spaces: each run is one match.
    """
    letter = rf"[^\W_{unspaced}]"
    letters = rf"{letter}+(?:[{combining_marks()}{_INVISIBLE}\u200c]+{letter}*)*"
    alternatives = [
        r"(?:[A-Z]\.){2,}(?!\w)",  # U.S.
        r"\d+(?:[.,:]\d+)+",
        rf"{letters}(?:[-‐‑'’ʼ]{letters})*",
        rf"[^\s{_INVISIBLE}]",
    ]
    if unspaced:
        alternatives.insert(0, rf"(?=\w)[{unspaced}]+")
    if elisions:
        alternatives.insert(0, rf"(?i:{elisions})['’ʼ](?=[^\W\d_])")
    return re.compile("|".join(alternatives))


@cache
def combining_marks() -> str:
    """Accents, and the vowel signs of the Asian and Semitic scripts: `\\w` matches none."""
    characters = map(chr, range(0x300, 0x2000))
    return "".join(mark for mark in characters if unicodedata.category(mark)[0] == "M")


def blank_placeholders(text: str) -> str:
    """The text with spaces in place of its inline tags and placeholders, so that offsets hold."""
    if not MAY_HOLD_PLACEHOLDER.search(text):
        return text
    return PLACEHOLDER.sub(lambda match: " " * len(match[0]), text)


def clean(text: str) -> str:
    """Text as it is stored and shown: composed, on one line, with no invisible characters."""
    if "  " in text or not text.isprintable():
        text = " ".join(text.split())
        text = text if text.isprintable() else " ".join(_UNSEEN.sub("", text).split())
    return unicodedata.normalize("NFC", text.strip())


def fold(text: str) -> str:
    """Text as it is matched: without capitals, stress marks, ё, curly apostrophes or soft
    hyphens. `Language.fold` adds a language's own rules."""
    if text.isascii():
        return text.lower()
    if _PLAIN.fullmatch(text):
        return text.lower().replace("ё", "е")
    composed = unicodedata.normalize("NFC", text.lower().translate(_FOLDED))
    return _STRESS.sub("", composed).translate(_FOLDED)
