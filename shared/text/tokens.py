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
      | %(?:\d+\$|\(\w+\))?[-+#0]?\d*(?:\.\d+)?l{0,2}[sdifuxXeEgGcr@](?![^\W\d_]) | (?<!\d)%\d+
      | &(?:[a-z]{2,8}|\#\d{1,6}|\#x[0-9A-Fa-f]{1,5});""",
    re.VERBOSE,
)
MAY_HOLD_PLACEHOLDER = re.compile(r"[<\[{%&]")  # many times quicker to look for


class Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def is_word(self) -> bool:
        """A word or number, as against punctuation or a placeholder."""
        return self.text[0].isalnum()


@cache
def token_pattern(elisions: str = "") -> re.Pattern[str]:
    """Words with their inner hyphens and apostrophes, numbers with their separators, and single
    other characters.

    `elisions` is a pattern for the clitics that are words of their own before an apostrophe, as in
    French.
    """
    marks = "".join(
        chr(point) for point in range(0x300, 0x2000) if unicodedata.category(chr(point))[0] == "M"
    )
    letters = rf"[^\W_]+(?:[{marks}{_INVISIBLE}\u200c]+[^\W_]*)*"
    elided = rf"(?i:{elisions})['’ʼ](?=[^\W\d_])|" if elisions else ""
    return re.compile(
        rf"{elided}(?:[A-Z]\.){{2,}}(?!\w)|\d+(?:[.,:]\d+)+|{letters}(?:[-‐‑'’ʼ]{letters})*|[^\s{_INVISIBLE}]"
    )


def clean(text: str) -> str:
    """Text as it is stored and shown: composed, on one line, with no invisible characters."""
    if "  " in text or not text.isprintable():
        text = " ".join(text.split())
        text = text if text.isprintable() else " ".join(_UNSEEN.sub("", text).split())
    return unicodedata.normalize("NFC", text.strip())


def fold(text: str) -> str:
    """Text as it is matched: without capitals, stress marks, ё, curly apostrophes or soft
    hyphens."""
    if text.isascii():
        return text.lower()
    if _PLAIN.fullmatch(text):
        return text.lower().replace("ё", "е")
    return _STRESS.sub("", unicodedata.normalize("NFC", text.lower().translate(_FOLDED))).translate(
        _FOLDED
    )
