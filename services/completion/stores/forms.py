"""The target language's word forms.

They are in alphabetical order, so that those with one beginning are one range of ids.
"""

import zlib
from bisect import bisect_left

from services.completion.stores.files import ModelFiles
from services.completion.tokens import is_placeholder
from shared.arrays import FloatArray, IntArray
from shared.text import Language

UNKNOWN = 1  # stands for every form that was left out; id 0 is the sentence boundary
RESERVED = ("", "\x01")

# What is known of each form, a column each: what the texts say of it, then what it looks like.
STATISTICS = ("memory_count", "corpus_count", "share_of_lemma", "unlinked", "function_word")
SHAPES = ("capital", "sign", "number", "placeholder", "length")
TRAITS = (*STATISTICS, *SHAPES)
# These scales keep a network's inputs near 1. A count is stored as log(1 + count) / COUNT_SCALE.
COUNT_SCALE = 4
LENGTH_SCALE = 8
LONGEST_LENGTH = 24

# The commonest forms are each a word class of their own; the rest are classed by their ending,
# which carries agreement.
OWN_CLASSES = 200
ENDING_CLASSES = 1021
CLASSES = OWN_CLASSES + ENDING_CLASSES
ENDING_LETTERS = 2
LONGEST_NUMBER_CLASS = 4  # digits

_LAST_CHARACTER = "\U0010ffff"


def shape(form: str) -> tuple[float, ...]:
    """A value for each of SHAPES."""
    first = form[:1]
    placeholder = is_placeholder(form)
    return (
        first.isupper(),
        not first.isalnum() and not placeholder,
        first.isdigit(),
        placeholder,
        min(len(form), LONGEST_LENGTH) / LENGTH_SCALE,
    )


def ending(form: str) -> str:
    """A word's last letters, after an "A" if it has a capital; for other tokens, their kind."""
    if form[:1].isdigit():
        return "0" * min(len(form), LONGEST_NUMBER_CLASS)
    if is_placeholder(form):
        return "<>"
    capital = "A" if form[:1].isupper() else ""
    return capital + form[-ENDING_LETTERS:].lower()


def ending_class(form: str) -> int:
    return OWN_CLASSES + zlib.crc32(ending(form).encode(errors="replace")) % ENDING_CLASSES


class CompletionForms:
    """Spellings that differ only in case stand together, the commonest first."""

    def __init__(self, files: ModelFiles, rules: Language) -> None:
        self._rules = rules
        self.written = files.strings("forms")
        self.folded = files.strings("folded")
        self.traits: FloatArray = files.array("traits")
        self.classes: IntArray = files.array("classes")
        self.size = len(self.written)

    def starting(self, folded: str) -> range:
        """The ids of the forms that begin so."""
        if not folded:
            return range(self.size)
        first = bisect_left(self.folded, folded, len(RESERVED), self.size)
        return range(first, bisect_left(self.folded, folded + _LAST_CHARACTER, first, self.size))

    def spellings(self, form: str) -> list[int]:
        """The ids of the forms that differ from this one in case at most."""
        folded = self._rules.fold(form)
        first = bisect_left(self.folded, folded, len(RESERVED), self.size)
        end = first
        while end < self.size and self.folded[end] == folded:
            end += 1
        return list(range(first, end))

    def find(self, form: str, any_case: bool = False) -> int:
        """The form's id, or else that of its commonest spelling, which `any_case` asks for."""
        spellings = self.spellings(form)
        exact = [] if any_case else [word for word in spellings if self.written[word] == form]
        return (exact or spellings or [UNKNOWN])[0]
