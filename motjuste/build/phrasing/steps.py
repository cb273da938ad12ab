"""Steps that derive, from a pack's other stores, those that the wording of phrases needs.

A build runs them, and so does `motjuste upgrade` on a pack that was built without them.
"""

from pathlib import Path

from motjuste.build.steps import Output
from shared.pack.corpus import Corpus
from shared.pack.vocabulary import Vocabulary


def usage(folder: Path, indexed: Output, vocabulary: Output) -> None:
    from motjuste.build.phrasing.usage import build_usage

    build_usage(folder, Corpus(indexed.folder), Vocabulary(vocabulary.folder))


def phrase_table(folder: Path, memory: Output, source: Output, target: Output) -> None:
    from services.terminology.learning.phrase_pairs import build_phrase_table
    from shared.grammar import grammar_for
    from shared.pack.usage import Usage

    grammars = [grammar_for(Vocabulary(words.folder), Usage.empty()) for words in (source, target)]
    build_phrase_table(folder, memory.folder, *grammars)
