"""Languages that are written without spaces between their words."""

import re
import unicodedata
from collections.abc import Callable
from functools import cached_property
from importlib.util import find_spec
from itertools import accumulate
from typing import ClassVar

from shared.text.base import Language, Reading
from shared.text.tokens import Token, blank_placeholders, token_pattern

CHARACTERS = "characters"  # what a pack names as its lemmatiser if it had no segmenter

_HAN = "\u3005-\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_KANA = "\u3041-\u3096\u3099\u309a\u309d-\u309f\u30a1-\u30fa\u30fc-\u30ff\u31f0-\u31ff\uff66-\uff9f"
_THAI_AND_LAO = "\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ece"
_MYANMAR_AND_KHMER = "\u1000-\u103f\u1780-\u17d3"
_LETTERS = _HAN + _KANA + _THAI_AND_LAO + _MYANMAR_AND_KHMER
_RUN = re.compile(f"[{_LETTERS}]+")
# No space stands beside these: the letters, and the punctuation that is as wide as they are.
_CLOSE_SET = re.compile(f"[{_LETTERS}\u3001-\u303f\u30fb\uff01-\uff0f\uff1a-\uff20]")
# A character with the vowels and marks that cannot stand without it. No word ends inside one.
_CLUSTER = re.compile(
    "[\u0e40-\u0e44\u0ec0-\u0ec4]?."
    "(?:[\u1039\u17d2].|[\u0e30-\u0e3a\u0e45\u0e47-\u0e4e\u0eb0-\u0ebc\u0ec8-\u0ece"
    "\u102b-\u103e\u17b4-\u17d3\u3099\u309a\uff9e\uff9f])*"
)
_OTHER_WIDTH = re.compile("[\u3000\uff01-\uffef]+")
_SENTENCE = re.compile(r"""[^ ].*?(?:[。！？។။]+[”’」』）)"]*(?![”’」』）。！？とっ])|$)""")


def fold_width(text: str) -> str:
    """Full-width letters and signs as the plain ones, and half-width kana as the usual."""
    return _OTHER_WIDTH.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)


class UnspacedLanguage(Language):
    """Each character is a token, so that a word or a phrase is a character n-gram.

    That is enough for matches, a concordance and glossaries.
    """

    spaced = False
    decimal_sign = "."

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return token_pattern(unspaced=_LETTERS)

    @property
    def lemmatiser(self) -> str:
        return CHARACTERS

    def fold(self, text: str) -> str:
        return super().fold(fold_width(text))

    def tokenize(self, text: str) -> list[Token]:
        return self._tokens(text, self._cut)

    def forms(self, text: str) -> list[str]:
        return [token.text for token in self.tokenize(text)]

    def segment(self, token: Token) -> list[Token]:
        return _segment(token, self._cut)

    def term_tokens(self, text: str) -> list[Token]:
        return self._tokens(blank_placeholders(text), _CLUSTER.findall)

    def sentences(self, text: str) -> list[str]:
        return _SENTENCE.findall(text)

    def gap(self, left: str, right: str) -> str:
        """A space only between two foreign words or numbers."""
        return "" if _CLOSE_SET.search(left[-1:] + right[:1]) else " "

    def _tokens(self, text: str, cut: Callable[[str], list[str]]) -> list[Token]:
        return [token for run in super().tokenize(text) for token in _segment(run, cut)]

    def _cut(self, run: str) -> list[str]:
        """The words of a run of letters. Together they must spell it."""
        return _CLUSTER.findall(run)

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        return (Reading(folded, 1.0),)


class SegmentedLanguage(UnspacedLanguage):
    """Words come from a segmenter, which the extra with the language's code installs."""

    modules: ClassVar[tuple[str, ...]]  # those that the extra brings
    segmented = True

    def part_of_speech(self, form: str) -> str:
        """NOUN, VERBAL_NOUN, VERB, ADJ or ADV, by the segmenter's dictionary; else empty."""
        raise NotImplementedError

    @classmethod
    def if_installed(cls, code: str) -> Language:
        """These rules, or without their extra those that go by characters."""
        if all(map(find_spec, cls.modules)):
            return cls(code)
        rules = UnspacedLanguage(code)
        rules.missing_extra = code
        return rules


def _segment(run: Token, cut: Callable[[str], list[str]]) -> list[Token]:
    if not _RUN.fullmatch(run.text):
        return [run]
    words = cut(run.text)
    starts = accumulate(map(len, words), initial=run.start)
    return [
        Token(word, start, start + len(word)) for word, start in zip(words, starts, strict=False)
    ]
