"""One direction's stores, opened."""

import json
from collections.abc import Callable, Sequence
from pathlib import Path

from services.completion.stores.forms import Forms
from services.completion.stores.matches import Memory
from services.completion.stores.ngrams import Trigrams
from services.completion.stores.rows import Rows
from services.completion.stores.tables import FORMAT_VERSION, SUMMARY
from services.completion.writing import Writing
from shared.errors import PackError
from shared.text import Reading


class Model:
    def __init__(self, folder: Path, readings: Callable[[str], Sequence[Reading]]) -> None:
        try:
            summary = json.loads((folder / SUMMARY).read_bytes())
        except (OSError, ValueError) as error:
            raise PackError(
                f"{folder / SUMMARY} cannot be read ({error}). Build the pack again."
            ) from error
        if summary["format"] != FORMAT_VERSION:
            raise PackError(
                f"{folder} has format {summary['format']}, and this release reads format {FORMAT_VERSION}. "
                "Build the pack again with this release."
            )
        self.folder, self.readings = folder, readings
        self.source: str = summary["source"]
        self.target: str = summary["target"]
        self.memory_tokens: int = summary["memory_tokens"]
        self.corpus_tokens: int = summary["corpus_tokens"]
        self.length_ratio: float = summary["length_ratio"]  # target tokens for each source token
        self.writing = Writing(**summary["writing"])
        self.forms = Forms(folder)
        self.lexicon = Rows(folder, "lexicon")
        self.contexts = Rows(folder, "contexts")
        self.memory = Memory(folder) if self.memory_tokens else None
        self.memory_words = Trigrams(folder, "memory_words")
        self.corpus_words = Trigrams(folder, "corpus_words")
        self.word_classes = Trigrams(folder, "word_classes")
