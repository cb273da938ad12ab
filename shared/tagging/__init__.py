"""Part-of-speech taggers, for builds and commands. Servers load none."""

from collections.abc import Sequence
from functools import cache
from typing import Protocol

from shared.tagging.hanover import TAG_SETS, Hanover
from shared.tagging.russian import RussianTagger


class Tagger(Protocol):
    def tag(self, tokens: Sequence[str]) -> list[str]:
        """The Universal Dependencies tag of each token of a sentence."""

    def commonness(self, word: str) -> float | None:
        """The natural log of the word's probability in general text, or None if the tagger has no
        such figures."""


@cache
def tagger(code: str) -> Tagger | None:
    if code in TAG_SETS:
        return Hanover(code)
    return RussianTagger() if code == "ru" else None
