"""A direction's stores, opened from a pack."""

import json
from functools import cached_property
from pathlib import Path

import numpy as np

from services.terminology.layout import FACTS, FORMAT_VERSION
from shared.arrays import Array
from shared.errors import PackError
from shared.pack.pack import Pack
from shared.pack.stores import Strings, Table, load_array, open_table
from shared.pack.vocabulary import UNKNOWN, Vocabulary, vocabulary


class Half:
    """One language's side of the memory. Tokens are numbered through all its units."""

    def __init__(self, folder: Path, words: Vocabulary) -> None:
        self.vocabulary = words
        self.texts = Strings(folder / "texts.txt")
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

    def sense(self, lemma: str) -> int | None:
        return _number(self._sense_numbers, lemma)

    def tokens(self, lemma: str) -> Array:
        """Where a lemma occurs, in ascending order."""
        number = _number(self._lemma_numbers, lemma)
        if number is None:
            return self._postings[:0]
        return self._postings[self._posting_starts[number] : self._posting_starts[number + 1]]

    @cached_property
    def vocabulary_ids(self) -> Array:
        """By sense. The memory is built apart from the vocabulary, so that a new corpus does not
        rebuild it."""
        return np.array([self._vocabulary_id(sense) for sense in self._senses.all()], np.int32)

    def _vocabulary_id(self, sense: str) -> int:
        found = self.vocabulary.id(sense)
        if found != UNKNOWN:
            return found
        # The corpus keeps fewer phrasal verbs and verbal nouns apart from their verbs than the
        # tagger does.
        verb = sense.partition(" ")[0]
        return self.vocabulary.id(
            verb if verb != sense else self.vocabulary.readings(sense)[0].lemma
        )


class Memory:
    def __init__(self, pack: Pack, folder: Path, source: str, target: str) -> None:
        try:
            facts = json.loads((folder / FACTS).read_bytes())
            found, self.tagged = facts["format"], bool(facts["tagged"])
        except (OSError, ValueError, KeyError) as error:
            raise PackError(
                f"{folder / FACTS} cannot be read ({error}). Build the pack again."
            ) from error
        if found != FORMAT_VERSION:
            raise PackError(
                f"{folder} has format {found}, and this release reads {FORMAT_VERSION}. Build it again."
            )
        self.source = Half(folder / source, vocabulary(pack, source))
        self.target = Half(folder / target, vocabulary(pack, target))
        direction = folder / f"from-{source}"
        self.link_starts = load_array(direction / "link_starts.npy")
        self.links = load_array(direction / "links.npy")
        self.phrase_keys = load_array(direction / "phrase_keys.npy")
        self.phrases = load_array(direction / "phrases.npy")
        self.linked_sources = load_array(direction / "linked_sources.npy")
        self.linked_targets = load_array(direction / "linked_targets.npy")
        self.terms = Strings(direction / "terms.jsonl")
        self._term_words = Strings(direction / "term_words.txt")

    @cached_property
    def term_words(self) -> list[str]:
        return self._term_words.all()


def memory(pack: Pack, source: str, target: str) -> Memory | None:
    """None if the pack has no memory for the two languages."""
    known = any(
        (each.source, each.target) == (source, target) and each.memory_units
        for each in pack.summary.directions
    )
    return pack.store(_open, source, target) if known else None


def _open(pack: Pack, source: str, target: str) -> Memory:
    return Memory(
        pack, pack.root / "terminology" / "-".join(sorted((source, target))), source, target
    )


def _number(table: Table, word: str) -> int | None:
    found = table.get(word.encode(errors="replace"))
    return None if found is None else int.from_bytes(found, "little")
