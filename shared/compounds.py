"""Splitting closed compounds by how common their parts are: Koehn and Knight (2003), "Empirical
methods for compound splitting"."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple


class CompoundSplit(NamedTuple):
    """A word's parts, without their linking elements, and the sum of the parts' scores."""

    score: float
    parts: tuple[str, ...]


@dataclass(frozen=True)
class CompoundSplitter:
    """Finds the split whose parts score highest together."""

    score_part: Callable[[str], float | None]  # a log frequency; None for what cannot be a part
    links: tuple[str, ...]  # the language's linking elements, the empty one among them
    shortest_part: int
    most_parts: int

    def split(self, word: str) -> CompoundSplit | None:
        """The best split of a folded word into two parts or more, if it has one."""
        splits = self._splits(word, self.most_parts)
        return max(splits, key=lambda split: split.score, default=None)

    def _splits(self, word: str, most_parts: int) -> Iterator[CompoundSplit]:
        if most_parts < 2:
            return
        for modifier, head in self._cuts(word):
            head_score = self.score_part(head)
            if head_score is None:
                continue
            modifier_score = self.score_part(modifier)
            if modifier_score is not None:
                yield CompoundSplit(modifier_score + head_score, (modifier, head))
            for inner in self._splits(modifier, most_parts - 1):
                yield CompoundSplit(inner.score + head_score, (*inner.parts, head))

    def _cuts(self, word: str) -> Iterator[tuple[str, str]]:
        """At a hyphen if there is one; else anywhere, with or without a linking element."""
        if "-" in word:
            for place, letter in enumerate(word):
                if letter == "-":
                    yield word[:place], word[place + 1 :]
            return
        for place in range(self.shortest_part, len(word) - self.shortest_part + 1):
            for link in self.links:
                if word.endswith(link, 0, place) and place - len(link) >= self.shortest_part:
                    yield word[: place - len(link)], word[place:]
