"""What the grammars of Chinese and Japanese have in common."""

from shared.contracts.syntax import Analysis, WordClass
from shared.grammar.base import Grammar
from shared.text.unspaced import SegmentedLanguage

# What is added to each class's share by the segmenter, and by the translations, before the two are
# multiplied. More lets the other source, or a neighbour, overrule it: the segmenter has one tag for
# a word, and an English translation is often both noun and verb.
TAG_SMOOTHING = 0.15
TRANSLATION_SMOOTHING = 0.1

_CLASS_SHARES = {
    "NOUN": {WordClass.NOUN: 1.0},
    "VERBAL_NOUN": {WordClass.NOUN: 0.6, WordClass.VERB: 0.4},
    "VERB": {WordClass.VERB: 0.8, WordClass.NOUN: 0.2},
    "ADJ": {WordClass.ADJECTIVE: 0.8, WordClass.ADVERB: 0.2},
    "ADV": {WordClass.ADVERB: 1.0},
}


class SegmentedGrammar(Grammar):
    """A word's class comes from its segmenter's dictionary and from its translations."""

    def part_of_speech(self, form: str) -> str:
        """Empty if the pack was built without a segmenter."""
        language = self.language
        return language.part_of_speech(form) if isinstance(language, SegmentedLanguage) else ""

    def _analyses(self, form: str, guess: tuple[float, ...] = ()) -> list[Analysis]:
        lemma = self.words.readings(form)[0].lemma
        tagged = _CLASS_SHARES.get(self.part_of_speech(form), {})
        analyses = []
        for word_class in WordClass:
            translated = guess[word_class] / sum(guess) if any(guess) else 0.0
            weight = tagged.get(word_class, 0.0) + TAG_SMOOTHING
            weight *= translated + TRANSLATION_SMOOTHING
            analyses.append(Analysis(word_class, weight, lemma))
        return analyses
