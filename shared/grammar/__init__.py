"""The structure of short phrases: parsing them in one language, and inflecting them in another.

A language with a module here has rules of its own. Any other gets those of `base.Grammar`, and its
phrases take their endings from the corpus.
"""

from importlib import import_module
from importlib.util import find_spec

from shared.grammar.base import Grammar
from shared.languages import base_language
from shared.pack.pack import Pack
from shared.pack.usage import Usage, usage_folder
from shared.pack.vocabulary import Vocabulary, vocabulary


def grammar(pack: Pack, code: str) -> Grammar:
    """The grammar of one of a pack's languages."""
    return pack.store(_open, code)


def grammar_for(words: Vocabulary, usage: Usage) -> Grammar:
    """A grammar over a vocabulary that need not be part of a pack yet."""
    return grammar_class(words.code)(words, usage)


def grammar_class(tag: str) -> type[Grammar]:
    code = base_language(tag)
    module = f"{__name__}.{code}"
    kind: type[Grammar] = import_module(module).GRAMMAR if find_spec(module) else Grammar
    return kind


def _open(pack: Pack, code: str) -> Grammar:
    words = vocabulary(pack, code)
    folder = pack.root / usage_folder(code)
    return grammar_for(words, Usage.open(folder) if folder.exists() else Usage.empty())
