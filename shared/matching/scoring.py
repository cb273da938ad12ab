"""How like a segment a unit is, from 0 to 100, and the unit as a match for it."""

from collections.abc import Iterable

from rapidfuzz.distance import Levenshtein

from shared.contracts.terminology import Match
from shared.matching.placeholders import carry_over, keeps_placeholders
from shared.text import Language, clean, fold
from shared.text.tokens import PLACEHOLDER

EXACT = 100
NEARLY_EXACT = 99
# Weblate puts a result of 75 or more in place of the string, unread.
NEVER_APPLIED = 74
# Letters of a word that are compared: fewer forgives more inflection, and confuses more words.
STEM_LETTERS = 4

_ANY_PLACEHOLDER = "\ufffc"


def comparable(text: str, rules: Language | None = None) -> str:
    """A text as it is compared: clean and folded, with every placeholder as the same character."""
    letters = PLACEHOLDER.sub(_ANY_PLACEHOLDER, clean(text))
    return rules.fold(letters) if rules else fold(letters)


class FuzzyQuery:
    """A segment, prepared once for comparison with many units."""

    def __init__(self, text: str, rules: Language) -> None:
        self._rules = rules
        self.text = clean(text)
        self.letters = comparable(text, rules)
        tokens = self._tokens(self.letters)
        self.words = [token for token in tokens if token[0].isalnum()]
        self._stems = _stems(tokens)

    def similarity(self, source: str, min_score: int = 0) -> int:
        """100 for the same text. Otherwise the mean of the likeness by words, which is what a
        translator must edit, and by letters, which is finer. It may be 0 if under `min_score`."""
        letters = comparable(source, self._rules)
        if letters == self.letters:
            return EXACT if clean(source) == self.text else NEARLY_EXACT
        by_letters = Levenshtein.normalized_similarity(self.letters, letters)
        if EXACT / 2 * (by_letters + 1) < min_score:
            return 0
        by_words = Levenshtein.normalized_similarity(self._stems, _stems(self._tokens(letters)))
        return min(NEARLY_EXACT, int(EXACT / 2 * (by_letters + by_words)))

    def match(self, source: str, target: str, min_score: int) -> Match | None:
        """The unit with the segment's placeholders in its target, if it scores enough."""
        return self._adapt(source, target, self.similarity(source, min_score), min_score)

    def best_matches(
        self, units: Iterable[tuple[str, str]], limit: int, min_score: int
    ) -> list[Match]:
        """Of these sources and targets, the best first. Equals keep their order."""
        scored = [(self.similarity(source, min_score), source, target) for source, target in units]
        scored.sort(key=lambda unit: -unit[0])
        adapted = (
            self._adapt(source, target, score, min_score) for score, source, target in scored
        )
        return sorted(filter(None, adapted), key=lambda match: -match.score)[:limit]

    def _adapt(self, source: str, target: str, score: int, min_score: int) -> Match | None:
        if score < max(min_score, 1):
            return None
        target = carry_over(self.text, source, target)
        if not keeps_placeholders(self.text, target):
            score = min(score, NEVER_APPLIED)
        return Match(source, target, score) if score >= min_score else None

    def _tokens(self, letters: str) -> list[str]:
        if self._rules.spaced:
            return self._rules.forms(letters)
        return [token.text for token in self._rules.term_tokens(letters)]


def _stems(tokens: list[str]) -> list[str]:
    return [token[:STEM_LETTERS] if token[0].isalpha() else token for token in tokens]
