"""Dutch noun phrases."""

from shared.noun_phrases.genders import GenderClues
from shared.noun_phrases.grammar import Headed, NounPhraseGrammar
from shared.text.base import words


class DutchNounPhrases(NounPhraseGrammar):
    """Adjectives are cited bare before a neuter noun."""

    genitive_articles = words("der des")
    gender_clues = GenderClues(
        articles={"het": "n", "dit": "n", "de": "c", "deze": "c"},
        suffixes={"c": ("ing", "heid", "tie", "teit"), "n": ("isme", "ment", "tje")},
    )

    def cite(self, phrase: Headed) -> list[str]:
        cited = super().cite(phrase)
        if phrase.gender == "n" and not phrase.is_name:
            for place in phrase.adjectives:
                cited[place] = _bare(cited[place], phrase.lemmas[place])
        return cited


def _bare(adjective: str, lemma: str) -> str:
    """Comparatives and participles, whose lemma is another word, stay as they are."""
    is_inflected = adjective.endswith("e") and 0 <= len(adjective) - len(lemma) <= 2
    is_derived = adjective.endswith(("ste", "ere", "de", "te")) or lemma.endswith("en")
    return adjective[0] + lemma[1:] if is_inflected and not is_derived else adjective


GRAMMAR = DutchNounPhrases()
