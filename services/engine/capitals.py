"""Give a proposal's first word the capital or small letter that it would have inside a sentence."""

from simplemma.strategies import DictionaryLookupStrategy
from simplemma.strategies.dictionaries import LOW_MEMORY_DICTIONARY_FACTORY

from shared.tagging import tagger
from shared.text import Language, fold


def within_a_sentence(language: Language, text: str) -> str:
    """Names keep their capital, and so do words that nothing is known of."""
    first = text.partition(" ")[0]
    if not (first.istitle() or first.islower()):
        return text
    capital = _by_tag(language, text) if language.capitalises_nouns else _by_lemma(language, first)
    if capital is None:
        return text
    return language.capitalise(text) if capital else _uncapitalised(language, text)


def _uncapitalised(language: Language, text: str) -> str:
    """Folding knows the Turkish dotless i, but would also take the dots from ё."""
    lower = text[0].lower()
    folded = language.fold(text[0])
    return (lower if folded == fold(lower) else folded) + text[1:]


def _by_tag(language: Language, text: str) -> bool | None:
    if (own := tagger(language.code)) is None:
        return None
    tags = own.tag(text.split())
    # A verb before an article may be used as a noun, as in "Aufheben der Steine".
    if tags[0] == "PROPN" or tags[:2] == ["VERB", "DET"]:
        return None
    return tags[0] == "NOUN"


def _by_lemma(language: Language, word: str) -> bool | None:
    if word.islower():
        return None
    lower = _uncapitalised(language, word)
    if len(word) > 1 and lower in language.stop_words:
        return False
    is_ordinary = _lemma(language, lower)[:1].islower() and not _lemma(language, word)[:1].isupper()
    return False if is_ordinary else None


def _lemma(language: Language, form: str) -> str:
    """With its own capitals, if the dictionary has the form as it is written."""
    dictionary = DictionaryLookupStrategy(LOW_MEMORY_DICTIONARY_FACTORY)
    try:
        return dictionary.exact_lemma(form, language.simplemma_code) or ""
    except ValueError:  # there is no dictionary of the language
        return ""
