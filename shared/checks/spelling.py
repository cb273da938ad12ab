"""Whether a word is one of a language's, by simplemma's word lists."""

from simplemma import is_known
from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

from shared.languages import base_language


def is_listed(word: str, language: str) -> bool:
    """False for every word of a language that has no list."""
    base = base_language(language)
    return base in SUPPORTED_LANGUAGES and is_known(word, base, low_memory=True)
