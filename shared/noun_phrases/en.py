"""English noun phrases."""

import re
from collections.abc import Sequence

from shared.noun_phrases import patterns
from shared.noun_phrases.grammar import NounPhraseGrammar
from shared.text import Reading, fold
from shared.text.base import words

_ACRONYM_PLURAL = re.compile(r"[A-Z]\w*[A-Z]s$")


class EnglishNounPhrases(NounPhraseGrammar):
    """Nouns modify nouns, and nothing agrees."""

    chunk = patterns.OPEN_COMPOUND_CHUNK
    possessive_endings = ("'s",)
    verbal_endings = ("ing", "ed")
    capitalised_pronouns = words("i i'd i'll i'm i've")
    adjectives_agree = False
    open_compounds = True
    title_case = True
    has_accents = False

    def is_acronym_plural(self, form: str) -> bool:
        return bool(_ACRONYM_PLURAL.search(form))

    def corrected_readings(
        self, forms: Sequence[str], readings: Sequence[tuple[Reading, ...]]
    ) -> dict[str, Reading]:
        return {
            form: Reading(fold(form)[:-1], 1.0) for form in forms if self.is_acronym_plural(form)
        }


GRAMMAR = EnglishNounPhrases()
