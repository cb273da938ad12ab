"""Build: what a direction's model is made from.

Each part is slow to prepare, and is kept for other directions and later builds.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import orjson

from services.completion.stores.files import DiskFiles, StringTable
from services.completion.tokens import has_tokens
from services.completion.training.texts import Lemmatiser, WrittenText
from shared.alignment import hmm
from shared.alignment.sentences import Sentences
from shared.formats.records import Unit
from shared.text import Language, language

# The text read, in characters. More corpus predicts better, and costs build time and memory in
# proportion.
CORPUS_CHARACTERS = 20_000_000
# The latest units are kept. This bounds the build's time and memory.
MEMORY_CHARACTERS = 50_000_000
MOST_UNITS = 2_000_000
# Sentences from which spacing and the like are learned.
TYPOGRAPHY_SAMPLE = 4_000


@dataclass(frozen=True)
class Passages:
    """Text in one language: a share of a corpus, or one side of a memory."""

    code: str
    text: WrittenText
    # As written: all of a memory's, and enough of a corpus's to learn its typography from.
    lines: list[str]
    lemmas: list[str]  # of a memory's types

    @classmethod
    def of_corpus(cls, code: str, lines: StringTable) -> "Passages":
        trial = spread(lines, TYPOGRAPHY_SAMPLE)
        trial_characters = max(sum(map(len, trial)), 1)
        share = spread(lines, CORPUS_CHARACTERS * len(trial) // trial_characters)
        text = WrittenText.read(language(code), share)
        return cls(code, text, lines=spread(share, TYPOGRAPHY_SAMPLE), lemmas=[])

    @classmethod
    def of_memory(cls, code: str, lines: list[str], lemma: Lemmatiser | None) -> "Passages":
        rules = language(code)
        text = WrittenText.read(rules, lines)
        return cls(code, text, lines, lemmas=list(map(lemma or rules.lemma, text.types)))

    @property
    def rules(self) -> Language:
        return language(self.code)

    def save(self, folder: Path) -> None:
        strings = {"types": self.text.types, "lines": self.lines, "lemmas": self.lemmas}
        (folder / f"{self.code}.json").write_bytes(orjson.dumps(strings))
        files = DiskFiles(folder)
        files.put_array(f"{self.code}.ids", self.text.sentences.ids)
        files.put_array(f"{self.code}.offsets", self.text.sentences.offsets)
        files.put_array(f"{self.code}.forced", self.text.forced_case)

    @classmethod
    def load(cls, folder: Path, code: str) -> "Passages":
        strings = orjson.loads((folder / f"{code}.json").read_bytes())
        types = strings["types"]
        files = DiskFiles(folder)
        sentences = Sentences(
            files.array(f"{code}.ids"), files.array(f"{code}.offsets"), len(types)
        )
        text = WrittenText(sentences, types, files.array(f"{code}.forced"))
        return cls(code, text, strings["lines"], strings["lemmas"])


@dataclass(frozen=True)
class AlignedMemory:
    """A memory with its words linked. The aligner favours no side, so both directions use it."""

    source: Passages
    target: Passages
    links: hmm.TokenLinks

    @classmethod
    def of(
        cls,
        source: str,
        target: str,
        units: Sequence[Unit],
        source_lemma: Lemmatiser | None = None,
        target_lemma: Lemmatiser | None = None,
        effort: hmm.AlignmentEffort = hmm.THOROUGH,
    ) -> "AlignedMemory":
        """Lemmatisers are given if there are quicker ones than the languages' own."""
        units = _latest(language(source), language(target), units)
        source_side = Passages.of_memory(source, [unit.source for unit in units], source_lemma)
        target_side = Passages.of_memory(target, [unit.target for unit in units], target_lemma)
        sources = source_side.text.read_as(source_side.lemmas)
        targets = target_side.text.read_as(target_side.lemmas)
        links = hmm.align(
            sources.sentences, targets.sentences, sources.words, targets.words, effort
        )
        return cls(source_side, target_side, links)

    def save(self, folder: Path) -> None:
        self.source.save(folder)
        self.target.save(folder)
        files = DiskFiles(folder)
        files.put_array(f"{self.source.code}.places", self.links.source)
        files.put_array(f"{self.target.code}.places", self.links.target)
        files.put_array(f"{self.source.code}.chances", self.links.forward)
        files.put_array(f"{self.target.code}.chances", self.links.backward)

    @classmethod
    def load(cls, folder: Path, source: str, target: str) -> "AlignedMemory":
        """In either direction."""
        files = DiskFiles(folder)
        links = hmm.TokenLinks(
            source=files.array(f"{source}.places"),
            target=files.array(f"{target}.places"),
            forward=files.array(f"{source}.chances"),
            backward=files.array(f"{target}.chances"),
        )
        ordered = links.where(np.lexsort((links.target, links.source)))
        return cls(Passages.load(folder, source), Passages.load(folder, target), ordered)


def spread(lines: StringTable, count: int) -> list[str]:
    """Up to `count` lines, from all parts of the text."""
    count = min(count, len(lines))
    return [lines[number * len(lines) // count] for number in range(count)]


def _latest(source: Language, target: Language, units: Sequence[Unit]) -> list[Unit]:
    kept = []
    characters = 0
    for unit in reversed(units):
        if has_tokens(source, unit.source) and has_tokens(target, unit.target):
            kept.append(unit)
            characters += len(unit.source) + len(unit.target)
            if characters > MEMORY_CHARACTERS or len(kept) == MOST_UNITS:
                break
    return kept[::-1]
