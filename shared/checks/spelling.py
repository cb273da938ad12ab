"""Whether a word is one of a language's, by simplemma's word lists."""

from simplemma import is_known, lemmatize
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from shared.languages import base_language
from shared.text import language as rules_of


def is_listed(word: str, language: str) -> bool:
    """False for every word of a language that has no list."""
    base = base_language(language)
    return base in SUPPORTED_LANGUAGES and is_known(word, base, low_memory=True)


def is_ordinary(word: str, language: str) -> bool:
    """Whether it is a word of the language and no name. With no list, its capital decides."""
    base = base_language(language)
    if base not in SUPPORTED_LANGUAGES:
        return not word[0].isupper()
    if not is_known(word, base, low_memory=True):
        return False
    lemma = lemmatize(word.lower(), base, low_memory=True)
    return not lemma[0].isupper() or rules_of(language).capitalises_nouns
