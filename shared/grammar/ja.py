"""Japanese."""

from dataclasses import replace

from shared.contracts.syntax import Analysis, WordClass
from shared.grammar.base import named
from shared.grammar.segmented import SegmentedGrammar
from shared.text.base import words

# What a particle or an ending that calls for a class multiplies its weight by: they seldom mislead.
CALLED_FOR = 100.0

_AFTER_NOUNS = words("を が は の へ から まで")
_LIGHT_VERBS = words("する できる")


class JapaneseGrammar(SegmentedGrammar):
    """The verb is last, and a particle follows the noun that it marks."""

    verb_last = True
    modifier_links = words("の な")
    contractions = named("の:な")
    modifiers = named("this:この that:その,あの")

    def in_context(self, analysis: Analysis, preceding: list[str], following: str) -> Analysis:
        if following and self.words.readings(following)[0].lemma in _LIGHT_VERBS:
            expected = WordClass.VERB  # 締結する
        elif following == "な":
            expected = WordClass.ADJECTIVE
        elif following == "に" and self.part_of_speech(analysis.lemma) == "ADJ":
            expected = WordClass.ADVERB  # 大幅に
        elif following in _AFTER_NOUNS:
            expected = WordClass.NOUN
        elif preceding[-1:] == ["を"]:
            expected = WordClass.VERB
        else:
            return analysis
        is_expected = analysis.word_class == expected
        return replace(analysis, weight=analysis.weight * CALLED_FOR) if is_expected else analysis

    def link_among(self, function_words: list[str]) -> str:
        """A case particle opens no phrase. The target's corpus chooses the preposition for it."""
        linking = self.modifier_links | self.language.conjunctions
        return super().link_among([word for word in function_words if word in linking])


GRAMMAR = JapaneseGrammar
