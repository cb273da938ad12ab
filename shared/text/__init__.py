"""Tokens, sentences and lemmas. A language with rules of its own is one module here, named by its
code."""

import re
from functools import cache
from importlib import import_module
from importlib.util import find_spec

from shared.errors import BadRequest
from shared.text.base import Language, Reading
from shared.text.tokens import Token, clean, fold

__all__ = ["Language", "Reading", "Token", "clean", "fold", "language"]


@cache
def language(code: str) -> Language:
    """The rules for a base language code such as `ru`."""
    if re.fullmatch("[a-z]{2,3}", code) and find_spec(f"{__name__}.{code}"):
        rules: Language = import_module(f"{__name__}.{code}").LANGUAGE
        return rules
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    if code not in SUPPORTED_LANGUAGES:
        known = ", ".join(sorted(SUPPORTED_LANGUAGES))
        raise BadRequest(
            f"There is no lemmatiser for {code!r}. Use one of: {known}.", code="unknown_language"
        )
    return Language(code)
