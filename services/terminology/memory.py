"""A direction's stores, opened from a pack."""

import json
from functools import cached_property
from pathlib import Path

import numpy as np

from services.terminology.layout import FACTS, FORMAT_VERSION, ORIGINALS
from services.terminology.variants import UnitVariants
from shared.arrays import IntArray
from shared.errors import PackError
from shared.pack.pack import Pack
from shared.pack.stores import Strings, Table, load_array, open_table
from shared.pack.vocabulary import UNKNOWN, Vocabulary, vocabulary


class MemorySide:
    """One language's side of the memory. Tokens are numbered through all its units."""

    def __init__(self, folder: Path, words: Vocabulary) -> None:
        self.vocabulary = words
        self.texts = Strings(folder / "texts.txt")
        self._originals = Strings(folder / ORIGINALS) if (folder / ORIGINALS).exists() else None
        self.variants = UnitVariants(folder, words.code)
        self.unit_starts = load_array(folder / "unit_starts.npy")
        self.spans = load_array(folder / "spans.npy")
        self.is_content = load_array(folder / "is_content.npy")
        self.sense_counts = load_array(folder / "sense_counts.npy")
        self.word_keys = load_array(folder / "word_keys.npy")
        self.word_starts = load_array(folder / "word_starts.npy")
        self.word_units = load_array(folder / "word_units.npy")
        self.word_counts = load_array(folder / "word_counts.npy")
        self.text_keys = load_array(folder / "text_keys.npy")
        self.text_units = load_array(folder / "text_units.npy")
        self._postings = load_array(folder / "postings.npy")
        self._posting_starts = load_array(folder / "posting_starts.npy")
        self._senses = Strings(folder / "senses.txt")
        self._sense_numbers = open_table(folder / "senses.lmdb")
        self._lemma_numbers = open_table(folder / "lemmas.lmdb")

    def original(self, unit: int) -> str:
        """A unit's text with its inline codes and no-break spaces."""
        original = "" if self._originals is None else self._originals[unit]
        return original or self.texts[unit]

    def sense(self, lemma: str) -> int | None:
        return _number(self._sense_numbers, lemma)

    def tokens(self, lemma: str) -> IntArray:
        """Where a lemma occurs, in ascending order."""
        number = _number(self._lemma_numbers, lemma)
        if number is None:
            return self._postings[:0]
        return self._postings[self._posting_starts[number] : self._posting_starts[number + 1]]

    @cached_property
    def vocabulary_ids(self) -> IntArray:
        """By sense. The memory is built apart from the vocabulary, so that a new corpus does not
        rebuild it."""
        return np.array([self._vocabulary_id(sense) for sense in self._senses.all()], np.int32)

    def _vocabulary_id(self, sense: str) -> int:
        lemma = self.vocabulary.id(sense)
        if lemma != UNKNOWN:
            return lemma
        # The corpus keeps fewer phrasal verbs and verbal nouns apart from their verbs than the
        # tagger does.
        verb, _, particle = sense.partition(" ")
        return self.vocabulary.id(verb if particle else self.vocabulary.readings(sense)[0].lemma)


class PackMemory:
    """One direction of a pack's memory."""

    def __init__(self, pack: Pack, folder: Path, source: str, target: str) -> None:
        try:
            facts = json.loads((folder / FACTS).read_bytes())
            version = facts["format"]
            self.tagged = bool(facts["tagged"])
        except (OSError, ValueError, KeyError) as error:
            raise PackError(
                f"{folder / FACTS} cannot be read ({error}). Build the pack again."
            ) from error
        if version != FORMAT_VERSION:
            raise PackError(
                f"{folder} has format {version}, and this release reads {FORMAT_VERSION}. "
                "Build it again."
            )
        self.source = MemorySide(folder / source, vocabulary(pack, source))
        self.target = MemorySide(folder / target, vocabulary(pack, target))
        direction = folder / f"from-{source}"
        self.link_starts = load_array(direction / "link_starts.npy")
        self.links = load_array(direction / "links.npy")
        self.linked_sources = load_array(direction / "linked_sources.npy")
        self.linked_targets = load_array(direction / "linked_targets.npy")
        self.terms = Strings(direction / "terms.jsonl")
        self._term_words = Strings(direction / "term_words.txt")

    @cached_property
    def term_words(self) -> list[str]:
        return self._term_words.all()


def open_memory(pack: Pack, source: str, target: str) -> PackMemory | None:
    """None if the pack has no memory for the two languages."""
    known = any(
        (direction.source, direction.target) == (source, target) and direction.memory_units
        for direction in pack.summary.directions
    )
    return pack.store(_open, source, target) if known else None


def _open(pack: Pack, source: str, target: str) -> PackMemory:
    folder = pack.root / "terminology" / "-".join(sorted((source, target)))
    return PackMemory(pack, folder, source, target)


def _number(table: Table, word: str) -> int | None:
    stored = table.get(word.encode(errors="replace"))
    return None if stored is None else int.from_bytes(stored, "little")
