"""Part-of-speech taggers. They are slow to load, so few services use one."""

from collections.abc import Sequence
from functools import cache
from typing import Protocol

from shared.languages import base_language
from shared.tagging.hanover import TAG_SETS, Hanover
from shared.tagging.russian import RussianTagger


class Tagger(Protocol):
    """Gives each word of a sentence its part of speech."""

    def tag(self, tokens: Sequence[str]) -> list[str]:
        """The Universal Dependencies tag of each token of a sentence."""

    def tag_shares(self, word: str) -> dict[str, float]:
        """How likely a word is to have each tag, out of any context."""

    def commonness(self, word: str) -> float | None:
        """The natural log of the word's probability in general text, or None if the tagger has no
        such figures."""


@cache
def tagger(code: str) -> Tagger | None:
    """The tagger for a language tag, if there is one."""
    base = base_language(code)
    if base != code:
        return tagger(base)
    if code in TAG_SETS:
        return Hanover(code)
    return RussianTagger() if code == "ru" else None
