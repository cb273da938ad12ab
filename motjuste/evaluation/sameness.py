"""When a suggestion counts as an accepted wording.

Endings, articles, possessives, auxiliaries and the function words at either end make no difference.
The order of the words, the prepositions between them and a negation do.
"""

from functools import lru_cache

from shared.contracts.syntax import DEMONSTRATIVES, POSSESSIVES
from shared.grammar import grammar_class
from shared.text import language
from shared.text.base import REMEMBERED_FORMS

# A reading with less of its form's weight is too unlikely to make two words the same.
LEAST_READING = 0.05

Outline = tuple[frozenset[str], ...]  # for each word that counts, what it may be a form of


class Judge:
    """Compares the wordings of one language."""

    def __init__(self, tag: str) -> None:
        self._language = language(tag)
        grammar = grammar_class(tag)
        possessives = {form for form, name in grammar.modifiers.items() if name in POSSESSIVES}
        self._ignored = self._language.articles | grammar.auxiliaries | possessives
        meaningful = {
            form for form, name in grammar.modifiers.items() if name not in DEMONSTRATIVES
        }
        self._edges = self._language.stop_words - self._language.negators - meaningful
        self._contractions = grammar.contractions
        self._lemmas = lru_cache(REMEMBERED_FORMS)(self._find_lemmas)
        self.outline = lru_cache(REMEMBERED_FORMS)(self._outline)

    def is_among(self, text: str, wordings: tuple[str, ...]) -> bool:
        own = self.outline(text)
        return bool(own) and any(
            len(own) == len(other) and not any(map(frozenset.isdisjoint, own, other))
            for other in map(self.outline, wordings)
        )

    def is_written_as(self, text: str, wordings: tuple[str, ...]) -> bool:
        """With the same endings too. An article that shows no case, and "to", may still differ."""
        return self._as_written(text) in map(self._as_written, wordings)

    def _as_written(self, text: str) -> list[str]:
        grammar = grammar_class(self._language.code)
        skipped = frozenset() if grammar.cases else self._language.articles
        words = [word for word in self._words(text) if word not in skipped]
        return words[1:] if words[:1] == [self._language.infinitive_marker] else words

    def _words(self, text: str) -> list[str]:
        forms = self._language.forms(text.replace("-", " "))
        return [self._language.fold(form) for form in forms if form[0].isalnum()]

    def _outline(self, text: str) -> Outline:
        words = [word for word in self._words(text) if word not in self._ignored]
        while words and words[0] in self._edges:
            del words[0]
        while words and words[-1] in self._edges:
            del words[-1]
        return tuple(map(self._lemmas, words))

    def _find_lemmas(self, word: str) -> frozenset[str]:
        rules = self._language
        if word in rules.negators and word not in rules.prepositions:
            return frozenset({rules.negation})
        readings = rules.readings(word)
        likely = (reading.lemma for reading in readings if reading.weight >= LEAST_READING)
        return frozenset({self._contractions.get(word, word), *likely})


@lru_cache
def judge(tag: str) -> Judge:
    return Judge(tag)
