"""English noun phrases."""

import re
from collections.abc import Sequence

from shared.noun_phrases import patterns
from shared.noun_phrases.grammar import NounPhraseGrammar
from shared.text import Reading, fold

ACRONYM_PLURAL = re.compile(r"[A-Z]\w*[A-Z]s$")


class EnglishNounPhrases(NounPhraseGrammar):
    """Nouns modify nouns, and nothing agrees."""

    chunk = patterns.OPEN_COMPOUND_CHUNK
    possessive_endings = ("'s",)
    adjectives_agree = False
    open_compounds = True
    title_case = True
    has_accents = False

    def corrected_readings(
        self, forms: Sequence[str], readings: Sequence[tuple[Reading, ...]]
    ) -> dict[str, Reading]:
        return {
            form: Reading(fold(form)[:-1], 1.0) for form in forms if ACRONYM_PLURAL.search(form)
        }


GRAMMAR = EnglishNounPhrases()
