"""The target language's word forms, in alphabetical order so that those with one beginning are one
range of ids."""

import re
import unicodedata
import zlib
from bisect import bisect_left
from collections.abc import Sequence
from pathlib import Path

from services.completion.stores.rows import Indices, Numbers
from services.completion.writing import is_placeholder
from shared.pack.stores import Strings, load_array
from shared.text import fold

UNKNOWN = 1  # stands for every form that was left out; id 0 is the sentence boundary
RESERVED = ("", "\x01")

# What is known of each form, a column each. `shape` gives the last ones.
TRAITS = ("memory_count", "corpus_count", "share_of_lemma", "unlinked", "function_word")
SHAPES = ("capital", "sign", "number", "placeholder", "length")
LENGTH_UNIT = 8  # letters

# The commonest forms are each a word class of their own; the rest are classed by their ending,
# which carries agreement.
OWN_CLASSES = 200
ENDING_CLASSES = 1021
CLASSES = OWN_CLASSES + ENDING_CLASSES

_LATIN = str.maketrans(
    dict(zip("абвгдезийклмнопрстуфыэіїєґ", "abvgdeziiklmnoprstufieiieg", strict=True))
    | {
        "ж": "j",
        "х": "",
        "ц": "k",
        "ч": "k",
        "ш": "s",
        "щ": "s",
        "ъ": "",
        "ь": "",
        "ю": "u",
        "я": "ia",
    }
    | {"c": "k", "q": "k", "y": "i", "w": "v", "x": "ks", "h": "", "ß": "s"}
    | dict.fromkeys(map(chr, range(0x300, 0x370)), "")
)


def shape(form: str) -> tuple[float, ...]:
    first, placeholder = form[:1], is_placeholder(form)
    return (
        first.isupper(),
        not first.isalnum() and not placeholder,
        first.isdigit(),
        placeholder,
        min(len(form), 24) / LENGTH_UNIT,
    )


def ending(form: str) -> str:
    if form[:1].isdigit():
        return "0" * min(len(form), 4)
    return "<>" if is_placeholder(form) else "A" * form[:1].isupper() + form[-2:].lower()


def ending_class(form: str) -> int:
    return OWN_CLASSES + zlib.crc32(ending(form).encode(errors="replace")) % ENDING_CLASSES


def sounds(folded: Sequence[str]) -> list[list[str]]:
    """Three rough spellings of each word, from loose to close, that cognates and transliterated
    names share.

    They are its first four sounds, its first six, and its consonants; each is empty where the word
    is too short.
    """
    text = unicodedata.normalize("NFD", "\n".join(folded).replace("ph", "f")).translate(_LATIN)
    text = re.sub(r"(.)\1+", r"\1", text)
    spelt, consonants = text.split("\n"), re.sub("[aeiou]", "", text).split("\n")
    return [
        [word[:4] if len(word) >= 4 else "" for word in spelt],
        [word[:6] + "." if len(word) >= 6 else "" for word in spelt],
        [word + "!" if len(word) >= 3 else "" for word in consonants],
    ]


class Forms:
    """Spellings that differ only in case stand together, the commonest first."""

    def __init__(self, folder: Path) -> None:
        self.written = Strings(folder / "forms.txt")
        self.folded = Strings(folder / "folded.txt")
        self.traits: Numbers = load_array(folder / "traits.npy")
        self.classes: Indices = load_array(folder / "classes.npy")
        self.size = len(self.written)

    def starting(self, folded: str) -> tuple[int, int]:
        """The range of the forms that begin so."""
        if not folded:
            return 0, self.size
        first = bisect_left(self.folded, folded, len(RESERVED), self.size)
        return first, bisect_left(self.folded, folded + "\U0010ffff", first, self.size)

    def spellings(self, form: str) -> list[int]:
        folded = fold(form)
        first = end = bisect_left(self.folded, folded, len(RESERVED), self.size)
        while end < self.size and self.folded[end] == folded:
            end += 1
        return list(range(first, end))

    def find(self, form: str, any_case: bool = False) -> int:
        """The form's id, or else that of its commonest spelling, which `any_case` asks for
        outright."""
        spellings = self.spellings(form)
        exact = [] if any_case else [word for word in spellings if self.written[word] == form]
        return (exact or spellings or [UNKNOWN])[0]
