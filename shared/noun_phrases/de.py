"""German noun phrases."""

import re

from shared.noun_phrases.genders import GenderClues
from shared.noun_phrases.grammar import Headed, NounPhraseGrammar
from shared.text.base import words

_STRONG_ENDINGS = {"m": "er", "n": "es"}
_ENDING = re.compile("e[mnrs]?$")


class GermanNounPhrases(NounPhraseGrammar):
    """Adjectives are cited with the strong ending of their noun's gender."""

    genitive_articles = words("der des eines einer")
    gender_clues = GenderClues(
        articles={
            **dict.fromkeys(words("die eine einer zur diese"), "f"),
            **dict.fromkeys(words("dem des ein eines einem im am zum vom"), "mn"),
            **dict.fromkeys(words("das ins"), "n"),
            **dict.fromkeys(words("den einen diesen"), "m"),
            "der": "mf",
        },
        suffixes={
            "f": ("ung", "heit", "keit", "schaft", "ion", "tät", "ie", "enz"),
            "m": ("ismus",),
            "n": ("ium", "ument", "stück"),
        },
        weak_suffixes={
            "m": ("ant", "ist", "tor", "ling", "ler", "ner", "ger", "ker", "eter", "zer"),
        },
    )

    def cite(self, phrase: Headed) -> list[str]:
        cited = super().cite(phrase)
        # The weak ending suits any noun whose gender is unknown.
        ending = _STRONG_ENDINGS.get(phrase.gender, "e")
        for place in phrase.adjectives:
            if not _is_from_place_name(cited[place]):
                cited[place] = _ENDING.sub(ending, cited[place])
        return cited


def _is_from_place_name(adjective: str) -> bool:
    """As "Berliner", which never changes."""
    is_ordinary = adjective.endswith(("ischer", "licher", "iger", "aler"))
    return adjective[0].isupper() and adjective.endswith("er") and not is_ordinary


GRAMMAR = GermanNounPhrases()
