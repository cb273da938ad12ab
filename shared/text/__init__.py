"""Tokens, sentences and lemmas.

A language with rules of its own is one module here, named by its code. Every other language gets
the general rules.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec

from shared.errors import BadRequest, PackError
from shared.languages import base_language, is_language, is_unspaced
from shared.text.base import Language, Reading
from shared.text.general import GeneralLanguage
from shared.text.tokens import Token, clean, fold
from shared.text.unspaced import CHARACTERS, UnspacedLanguage

__all__ = ["Language", "Reading", "Token", "clean", "fold", "language", "language_as_built"]

# The other languages had neither function words nor case rules in packs that name no lemmatiser.
_FIRST_MODULES = frozenset({"de", "en", "fr", "nl", "ru"})


def language(tag: str) -> Language:
    """The rules for a language tag. All the variants of a language share them."""
    return _rules(base_language(tag))


@cache
def language_as_built(tag: str, lemmatiser: str | None) -> Language:
    """The rules that made a pack's tokens, which queries to that pack must follow too."""
    rules = language(tag)
    if lemmatiser is None and rules.code not in _FIRST_MODULES:
        plain = Language(rules.code)
        plain.decimal_sign = rules.decimal_sign
        return plain
    if lemmatiser == CHARACTERS and rules.segmented:
        return UnspacedLanguage(rules.code)
    if lemmatiser != CHARACTERS and rules.missing_extra:
        raise PackError(
            f"The pack's {tag} text was cut into words by {lemmatiser}. Install Mot Juste with its "
            f"`{rules.missing_extra}` extra here too, or build the pack again without it."
        )
    return rules


@cache
def _rules(code: str) -> Language:
    if not is_language(code):
        raise BadRequest(
            f"{code!r} is no language code. Give one such as de, pt-BR or zh-Hant.",
            code="unknown_language",
        )
    if find_spec(f"{__name__}.{code}"):
        rules: Language = import_module(f"{__name__}.{code}").LANGUAGE
        return rules
    return UnspacedLanguage(code) if is_unspaced(code) else GeneralLanguage(code)
