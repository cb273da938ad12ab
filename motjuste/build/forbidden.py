"""The wordings that a recipe's glossaries forbid, which no dictionary or memory may teach."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from services.glossary.words import TermWord, fits, pattern_of, words_of
from shared.formats.records import Term


class Prohibition(NamedTuple):
    """A forbidden translation of a term, or a wording that is forbidden everywhere."""

    language: str  # of the wording
    wording: str
    term: str  # in the other language; empty for any
    approved: tuple[str, ...]  # the term's right translations


def prohibitions_in(terms: Iterable[Term], target: str) -> list[Prohibition]:
    approved = defaultdict(list)
    forbidden = []
    for term in terms:
        if term.forbidden:
            forbidden.append(term)
        else:
            approved[term.source].append(term.target)
            approved[""].append(term.target)
    return [
        Prohibition(target, term.target, term.source, tuple(approved[term.source]))
        for term in forbidden
    ]


class ForbiddenPairs:
    """Finds prohibitions in pairs of texts, in any inflection, as live glossaries do."""

    def __init__(self, prohibitions: Sequence[Prohibition], languages: Sequence[str]) -> None:
        self._languages = languages
        # For each side, the prohibitions by the lemmas that their wording may start with.
        self._by_first_lemma: dict[int, dict[str, list[Prohibition]]] = {}
        for prohibition in prohibitions:
            index = self._by_first_lemma.setdefault(languages.index(prohibition.language), {})
            pattern = pattern_of(prohibition.wording, prohibition.language)
            for lemma in pattern[0] if pattern else ():
                index.setdefault(lemma, []).append(prohibition)

    def is_forbidden(self, *texts: str) -> bool:
        """The two texts come in the order of the languages."""
        for side, index in self._by_first_lemma.items():
            words = words_of(texts[side], self._languages[side])
            candidates = {
                prohibition
                for word in words
                for lemma in word.lemmas
                for prohibition in index.get(lemma, ())
            }
            for prohibition in candidates:
                if _uses_wording(words, prohibition) and self._has_term(
                    texts, 1 - side, prohibition
                ):
                    return True
        return False

    def _has_term(self, texts: Sequence[str], side: int, prohibition: Prohibition) -> bool:
        if not prohibition.term:
            return True
        code = self._languages[side]
        return any(_places(prohibition.term, code, words_of(texts[side], code)))


def _uses_wording(words: list[TermWord], prohibition: Prohibition) -> bool:
    """A forbidden "disk" is no fault inside an approved "hard disk"."""
    code = prohibition.language
    for place in _places(prohibition.wording, code, words):
        approved = (own for text in prohibition.approved for own in _places(text, code, words))
        if not any(set(place) < set(own) for own in approved):
            return True
    return False


def _places(term: str, code: str, words: list[TermWord]) -> Iterator[range]:
    pattern = pattern_of(term, code)
    for start in range(len(words) - len(pattern) + 1):
        if fits(pattern, words[start : start + len(pattern)]):
            yield range(start, start + len(pattern))
