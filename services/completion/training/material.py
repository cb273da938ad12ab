"""Build: what a direction's model is made from. Each is slow to prepare, and kept for other
directions and builds."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

import numpy as np
import orjson

from services.completion.training.texts import Lemmatiser, Text
from services.completion.writing import pattern
from shared.alignment import hmm
from shared.alignment.sentences import Sentences
from shared.formats.records import Unit
from shared.text import language

# The text read, in characters. More corpus predicts better, and costs build time and memory in
# proportion.
CORPUS_CHARACTERS = 20_000_000
# The latest units are kept. This bounds the build's time and memory.
MEMORY_CHARACTERS = 50_000_000
MOST_UNITS = 2_000_000
# Sentences from which spacing and the like are learned.
WRITING_SAMPLE = 4_000


class Lines(Protocol):
    def __len__(self) -> int: ...

    def __getitem__(self, number: int, /) -> str: ...


@dataclass(frozen=True)
class Passages:
    """Text in one language: a share of a corpus, or one side of a memory."""

    code: str
    text: Text
    # As written: all of a memory's, and enough of a corpus's to learn its writing from.
    lines: list[str]
    lemmas: list[str]  # of a memory's types

    @classmethod
    def of_corpus(cls, code: str, lines: Lines) -> "Passages":
        trial = spread(lines, WRITING_SAMPLE)
        share = spread(lines, CORPUS_CHARACTERS * len(trial) // max(sum(map(len, trial)), 1))
        return cls(code, Text.read(code, share), spread(share, WRITING_SAMPLE), [])

    @classmethod
    def of_memory(cls, code: str, lines: list[str], lemma: Lemmatiser) -> "Passages":
        text = Text.read(code, lines)
        return cls(code, text, lines, list(map(lemma, text.types)))

    def save(self, folder: Path) -> None:
        text = self.text
        strings = {"types": text.types, "lines": self.lines, "lemmas": self.lemmas}
        (folder / f"{self.code}.json").write_bytes(orjson.dumps(strings))
        _save(
            folder / self.code,
            ids=text.sentences.ids,
            offsets=text.sentences.offsets,
            forced=text.forced,
        )

    @classmethod
    def load(cls, folder: Path, code: str) -> "Passages":
        strings = orjson.loads((folder / f"{code}.json").read_bytes())
        ids, offsets, forced = _load(folder / code, "ids", "offsets", "forced")
        text = Text(Sentences(ids, offsets, len(strings["types"])), strings["types"], forced)
        return cls(code, text, strings["lines"], strings["lemmas"])


@dataclass(frozen=True)
class Aligned:
    """A memory with its words linked. The aligner favours neither side, so the links serve both
    directions."""

    source: Passages
    target: Passages
    links: hmm.Links

    @classmethod
    def of(cls, source: str, target: str, units: Sequence[Unit], *lemmas: Lemmatiser) -> "Aligned":
        """`lemmas` are the two languages' lemmatisers, if there are quicker ones than their own."""
        units, lemmas = (
            _latest(source, target, units),
            lemmas or (language(source).lemma, language(target).lemma),
        )
        first = Passages.of_memory(source, [unit.source for unit in units], lemmas[0])
        second = Passages.of_memory(target, [unit.target for unit in units], lemmas[1])
        (sources, source_words), (targets, target_words) = (
            each.text.read_as(each.lemmas) for each in (first, second)
        )
        return cls(first, second, hmm.align(sources, targets, source_words, target_words))

    def save(self, folder: Path) -> None:
        links = self.links
        for side, places, chances in (
            (self.source, links.source, links.forward),
            (self.target, links.target, links.backward),
        ):
            side.save(folder)
            _save(folder / side.code, places=places, chances=chances)

    @classmethod
    def load(cls, folder: Path, source: str, target: str) -> "Aligned":
        """In either direction."""
        (sources, forward), (targets, backward) = (
            _load(folder / code, "places", "chances") for code in (source, target)
        )
        links = hmm.Links(sources, targets, forward, backward).where(np.lexsort((targets, sources)))
        return cls(Passages.load(folder, source), Passages.load(folder, target), links)


def spread(lines: Lines, count: int) -> list[str]:
    """Up to `count` lines, from all parts of the text."""
    count = min(count, len(lines))
    return [lines[number * len(lines) // count] for number in range(count)]


def _latest(source: str, target: str, units: Sequence[Unit]) -> list[Unit]:
    kept, characters = [], 0
    for unit in reversed(units):
        if pattern(source).search(unit.source) and pattern(target).search(unit.target):
            kept.append(unit)
            characters += len(unit.source) + len(unit.target)
            if characters > MEMORY_CHARACTERS or len(kept) == MOST_UNITS:
                break
    return kept[::-1]


def _save(stem: Path, **arrays: Any) -> None:
    for name, array in arrays.items():
        np.save(f"{stem}.{name}.npy", array)


def _load(stem: Path, *names: str) -> list[Any]:
    return [np.load(f"{stem}.{name}.npy") for name in names]
