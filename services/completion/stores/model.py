"""One direction's stores, opened."""

from collections.abc import Callable, Sequence

from services.completion.stores.files import ModelFiles
from services.completion.stores.forms import CompletionForms
from services.completion.stores.matches import StoredUnits
from services.completion.stores.ngrams import TrigramModel
from services.completion.stores.rows import HashedRows
from services.completion.typography import Typography
from shared.text import Language, Reading, language

Analyser = Callable[[str], Sequence[Reading]]


class CompletionModel:
    """All that was learned for one direction. `readings` analyses a form of the source."""

    def __init__(
        self, files: ModelFiles, source: Language, target: Language, readings: Analyser
    ) -> None:
        summary = files.summary()
        self.files = files
        self.readings = readings
        self.source = source
        self.target = target
        self.memory_tokens: int = summary["memory_tokens"]
        self.corpus_tokens: int = summary["corpus_tokens"]
        self.length_ratio: float = summary["length_ratio"]  # target tokens for each source token
        self.typography = Typography(**summary["writing"])
        self.forms = CompletionForms(files, target)
        self.lexicon = HashedRows(files, "lexicon")
        self.contexts = HashedRows(files, "contexts")
        self.memory = StoredUnits(files, self.lexicon) if self.memory_tokens else None
        self.memory_words = TrigramModel(files, "memory_words")
        self.corpus_words = TrigramModel(files, "corpus_words")
        self.word_classes = TrigramModel(files, "word_classes")

    @classmethod
    def open(cls, files: ModelFiles) -> "CompletionModel":
        """A model that this release built, so with today's rules for its languages."""
        summary = files.summary()
        source = language(summary["source"])
        return cls(files, source, language(summary["target"]), source.readings)
