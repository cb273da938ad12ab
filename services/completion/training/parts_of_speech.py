"""Build: each word's usual part of speech, as a letter of the noun-phrase patterns."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray
from shared.noun_phrases import noun_phrase_grammar, patterns
from shared.tagging import Tagger, tagger
from shared.text import language

# Tokens tagged to learn each word's usual part of speech: more is surer, and slows the build.
# Words outside them are tagged on their own.
TAGGED_TOKENS = 60_000

_LETTERS = {
    "NOUN": patterns.COMMON_NOUN,
    "PROPN": patterns.NAME,
    "ADJ": patterns.ADJECTIVE,
    "PARTICIPLE": patterns.ADJECTIVE,
    "GERUND": patterns.ADJECTIVE,
    "NUM": patterns.ADJECTIVE,
    "DET": patterns.GENITIVE_ARTICLE,
    "ADP": patterns.PREPOSITION,
}


def pattern_letters(
    code: str, text: Sentences, words: Sequence[str], needed: BoolArray
) -> list[str]:
    """A letter for each word that is `needed`. Without a tagger, a content word is a noun."""
    rules = language(code)
    prepositions = rules.prepositions | noun_phrase_grammar(code).contracted_articles
    tags = tagger(code)
    seen = _tags_in_context(tags, text, words) if tags else {}
    # A bare article joins a genitive to its noun. Without a tagger it would join an object to its
    # verb too, so there it joins nothing.
    article = patterns.GENITIVE_ARTICLE if tags else patterns.ARTICLE

    def letter(number: int) -> str:
        word = words[number]
        if not needed[number] or not word[:1].isalnum():
            return patterns.OTHER_WORD
        folded = rules.fold(word)
        if folded in prepositions:
            return patterns.PREPOSITION
        if folded in rules.stop_words:
            return article if folded in rules.articles else patterns.OTHER_WORD
        if tags is None:
            return patterns.COMMON_NOUN
        counts = seen.get(number) or Counter(tags.tag([word]))
        usual = max(sorted(counts), key=counts.__getitem__)
        return _LETTERS.get(usual, patterns.OTHER_WORD)

    return [letter(number) for number in range(len(words))]


def _tags_in_context(
    tags: Tagger, text: Sentences, words: Sequence[str]
) -> dict[int, Counter[str]]:
    seen: dict[int, Counter[str]] = defaultdict(Counter)
    for number in range(int(text.offsets[1:].searchsorted(TAGGED_TOKENS))):
        ids = [word for word in text[number].tolist() if words[word]]
        for word, tag in zip(ids, tags.tag([words[word] for word in ids]), strict=True):
            seen[word][tag] += 1
    return seen
