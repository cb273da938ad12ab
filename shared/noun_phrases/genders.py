"""The genders of nouns, learned from the articles that a text puts before them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

# A shorter end of a word is too often a noun by chance.
SHORTEST_HEAD = 4


@dataclass(frozen=True)
class GenderClues:
    """What shows a noun's gender: `m`, `f`, `n`, or `c` for the common one."""

    articles: dict[str, str]  # the genders that each allows before a singular noun
    suffixes: dict[str, tuple[str, ...]]  # by gender
    weak_suffixes: dict[str, tuple[str, ...]] = field(default_factory=dict)  # a last resort


class Genders:
    """Each noun's gender, by the votes of the articles seen before it."""

    def __init__(self, clues: GenderClues, articles_and_nouns: Iterable[tuple[str, str]]) -> None:
        self._clues = clues
        self._votes: dict[str, Counter[str]] = defaultdict(Counter)
        for article, noun in articles_and_nouns:
            self._votes[noun].update(clues.articles[article])

    def of(self, noun: str) -> str:
        """Empty if nothing shows it. A compound has the gender of its last part."""
        if gender := self._elected(noun) or _by_suffix(noun, self._clues.suffixes):
            return gender
        for cut in range(1, len(noun) - SHORTEST_HEAD + 1):
            if gender := self._elected(noun[cut:]):
                return gender
        return _by_suffix(noun, self._clues.weak_suffixes)

    def _elected(self, noun: str) -> str:
        leaders = self._votes.get(noun, Counter()).most_common(2)
        is_tied = len(leaders) == 2 and leaders[0][1] == leaders[1][1]
        return "" if is_tied or not leaders else leaders[0][0]


def _by_suffix(noun: str, suffixes: dict[str, tuple[str, ...]]) -> str:
    return next((gender for gender, endings in suffixes.items() if noun.endswith(endings)), "")
