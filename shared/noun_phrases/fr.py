"""French noun phrases."""

from shared.noun_phrases.grammar import NounPhraseGrammar
from shared.text.base import words


class FrenchNounPhrases(NounPhraseGrammar):
    """Two articles hold the preposition "de"."""

    contracted_articles = words("du des")


GRAMMAR = FrenchNounPhrases()
