"""Build: numbers the target language's forms, and turns its texts into streams of those numbers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from services.completion.stores.forms import (
    OWN_CLASSES,
    RESERVED,
    SHAPES,
    TRAITS,
    UNKNOWN,
    ending_class,
    shape,
)
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Indices, Numbers
from services.completion.stores.tables import STEM_LETTERS
from services.completion.writing import in_capitals, pattern, plain
from shared.alignment.sentences import Sentences
from shared.arrays import ranges
from shared.contracts.base import Flags
from shared.pack.stores import write_strings
from shared.text import fold, language

Lemmatiser = Callable[[str], str]

# A form of the corpus must occur this often to be offered: lower admits more rare words, and more
# misprints.
LEAST_CORPUS_COUNT = 2
# Forms that a lemma or stem may stand for, the commonest first: more covers rarer inflections, and
# slows each key.
MOST_INFLECTIONS = 24
LONGEST_FORM = 80


@dataclass(frozen=True)
class Text:
    """Sentences as they were written."""

    sentences: Sentences
    types: list[str]
    forced: Flags  # tokens whose capitals say nothing: the first word, and headings

    @classmethod
    def read(cls, code: str, lines: Sequence[str]) -> "Text":
        sentences, types = Sentences.intern(map(pattern(code).findall, lines))
        forced = np.repeat(np.array([in_capitals(line) for line in lines], bool), sentences.lengths)
        words = np.flatnonzero(np.array([form[0].isalnum() for form in types], bool)[sentences.ids])
        firsts = words.searchsorted(sentences.offsets[:-1])
        forced[words[firsts[firsts < len(words)]]] = True
        return cls(sentences, [plain(form) for form in types], forced)

    def read_as(self, names: Iterable[str]) -> tuple[Sentences, list[str]]:
        """The sentences with a name in place of each type, such as its lemma, and the distinct
        names."""
        numbered, distinct = Sentences.intern([names])
        return Sentences(
            numbered.ids[self.sentences.ids], self.sentences.offsets, numbered.size
        ), distinct

    def counts(self, tokens: Flags) -> Iterable[tuple[str, int]]:
        return zip(
            self.types,
            np.bincount(self.sentences.ids[tokens], minlength=len(self.types)).tolist(),
            strict=True,
        )


class Groups:
    """Forms that share a lemma, or a stem."""

    def __init__(self, names: Iterable[str], counts: Numbers) -> None:
        numbered, self.names = Sentences.intern([names])
        self.of_form: Indices = numbered.ids
        self._members = np.lexsort((-counts, self.of_form))
        self._sizes = np.bincount(self.of_form)
        self._starts = np.cumsum(self._sizes) - self._sizes

    def members(self, groups: Indices) -> tuple[Indices, Indices]:
        """The forms of these groups, and for each which of the groups it came from."""
        sizes = np.minimum(self._sizes[groups], MOST_INFLECTIONS)
        return self._members[ranges(self._starts[groups], sizes)], np.repeat(
            np.arange(len(groups)), sizes
        )


class TargetForms:
    """The forms that may be offered, each with the capitals that it has inside a sentence."""

    def __init__(
        self, code: str, memory: Text, corpus: Text, headwords: Iterable[str], lemma: Lemmatiser
    ) -> None:
        self.code = code
        inside: dict[str, int] = {}
        for text in (memory, corpus):
            for form, count in text.counts(~text.forced):
                inside[form] = inside.get(form, 0) + count
        usual: dict[str, str] = {}
        for form in sorted(inside, key=lambda form: (-inside[form], form.isupper())):
            usual.setdefault(fold(form), form)
        self._usual = usual
        attested = self._attested(memory, 1) | self._attested(corpus, LEAST_CORPUS_COUNT)
        listed = {usual.get(fold(word), word) for word in headwords}
        kept = sorted(
            (fold(form), -inside.get(form, 0), form)
            for form in attested | listed
            if len(form) <= LONGEST_FORM
        )
        self.written = [*RESERVED, *(form for _, _, form in kept)]
        self.folded = [*RESERVED, *(folded for folded, _, _ in kept)]
        self.numbers = {form: number for number, form in enumerate(self.written)}
        self.memory, self.corpus = self._encode(memory), self._encode(corpus)
        self.counts = (self.memory.frequencies() + self.corpus.frequencies()).astype(np.float32)
        # A dictionary's word that no text has is its own lemma, which spares the lemmatiser most of
        # its work.
        lemmas = (
            lemma(form) if form in attested else folded
            for form, folded in zip(self.written, self.folded, strict=True)
        )
        self.lemmas = Groups(lemmas, self.counts)
        self.stems = Groups((folded[:STEM_LETTERS] for folded in self.folded), self.counts)
        self.classes: Indices = np.array([ending_class(form) for form in self.written], np.int16)
        commonest = np.argsort(-self.counts, stable=True)[:OWN_CLASSES]
        commonest = np.concatenate([[BOUNDARY], commonest[commonest >= len(RESERVED)]])[
            :OWN_CLASSES
        ]
        self.classes[commonest] = np.arange(len(commonest))

    def __len__(self) -> int:
        return len(self.written)

    def find(self, word: str) -> int:
        return self.numbers.get(self._usual.get(fold(word), word), UNKNOWN)

    def write(self, folder: Path, unlinked: Numbers) -> None:
        """`unlinked` is the share of each form's occurrences in the memory that translate no source
        word."""
        stop_words, lemmas = language(self.code).stop_words, self.lemmas.of_form
        columns = {
            "memory_count": np.log1p(self.memory.frequencies()) / 4,
            "corpus_count": np.log1p(self.corpus.frequencies()) / 4,
            "share_of_lemma": (self.counts + 0.5) / np.bincount(lemmas, self.counts + 0.5)[lemmas],
            "unlinked": unlinked,
            "function_word": np.array([folded in stop_words for folded in self.folded]),
        }
        shapes = np.array([shape(form) for form in self.written]).reshape(-1, len(SHAPES))
        np.save(
            folder / "traits.npy",
            np.column_stack([*map(columns.__getitem__, TRAITS), shapes]).astype(np.float32),
        )
        np.save(folder / "classes.npy", self.classes)
        write_strings(folder / "forms.txt", self.written)
        write_strings(folder / "folded.txt", self.folded)

    def _attested(self, text: Text, least: int) -> set[str]:
        counts: dict[str, int] = {}
        for form, count in text.counts(~text.forced):
            counts[form] = counts.get(form, 0) + count
        for form, count in text.counts(text.forced):
            if count:
                usual = self._usual[fold(form)]
                counts[usual] = counts.get(usual, 0) + count
        return {form for form, count in counts.items() if count >= least}

    def _encode(self, text: Text) -> Sentences:
        """Each sentence ends with BOUNDARY."""
        as_written = np.array([self.numbers.get(form, UNKNOWN) for form in text.types], np.int32)
        as_usual = np.array([self.find(form) for form in text.types], np.int32)
        ids, offsets = text.sentences.ids, text.sentences.offsets
        stream = np.insert(
            np.where(text.forced, as_usual[ids], as_written[ids]), offsets[1:], BOUNDARY
        )
        return Sentences(stream, offsets + np.arange(len(offsets)), len(self.written))
