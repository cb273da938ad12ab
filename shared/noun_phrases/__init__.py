"""How each language builds a noun phrase and cites one, for builds and commands. A language with
rules of its own is one module here, named by its code."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec

from shared.noun_phrases.grammar import NounPhraseGrammar

__all__ = ["NounPhraseGrammar", "noun_phrase_grammar"]


@cache
def noun_phrase_grammar(code: str) -> NounPhraseGrammar:
    """The rules for a base language code such as `ru`."""
    if not code.isalpha() or not find_spec(f"{__name__}.{code}"):
        return NounPhraseGrammar()
    grammar: NounPhraseGrammar = import_module(f"{__name__}.{code}").GRAMMAR
    return grammar
