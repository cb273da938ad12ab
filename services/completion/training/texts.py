"""Build: numbers the target language's forms, and turns its texts into streams of those numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from services.completion.stores.files import ModelFiles
from services.completion.stores.forms import (
    COUNT_SCALE,
    OWN_CLASSES,
    RESERVED,
    SHAPES,
    STATISTICS,
    UNKNOWN,
    ending_class,
    shape,
)
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.tables import STEM_LETTERS
from services.completion.tokens import in_capitals, plain, token_texts
from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, FloatArray, IntArray, ranges, starts_of
from shared.text import Language

Lemmatiser = Callable[[str], str]

# A form of the corpus must occur this often to be offered: lower admits more rare words, and more
# misprints.
LEAST_CORPUS_COUNT = 2
# Forms that a lemma or stem may stand for, the commonest first: more covers rarer inflections, and
# slows each key.
MOST_INFLECTIONS = 24
# Longer tokens are noise, and are never offered.
LONGEST_FORM = 80
# Added to a form's count, so that one seen only in a dictionary has a share of its lemma.
FORM_SMOOTHING = 0.5


class SpeltSentences(NamedTuple):
    """Sentences of ids, and the string that each id stands for."""

    sentences: Sentences
    words: list[str]


@dataclass(frozen=True)
class WrittenText:
    """Sentences as they were written."""

    sentences: Sentences
    types: list[str]
    forced_case: BoolArray  # tokens whose capitals say nothing: the first word, and headings

    @classmethod
    def read(cls, rules: Language, lines: Sequence[str]) -> "WrittenText":
        sentences, types = Sentences.intern(token_texts(rules, line) for line in lines)
        headings = np.array([in_capitals(line) for line in lines], bool)
        forced_case = np.repeat(headings, sentences.lengths)
        is_word = np.array([form[0].isalnum() for form in types], bool)
        words = np.flatnonzero(is_word[sentences.ids])
        firsts = words.searchsorted(sentences.offsets[:-1])
        forced_case[words[firsts[firsts < len(words)]]] = True
        return cls(sentences, [plain(form) for form in types], forced_case)

    def read_as(self, names: Iterable[str]) -> SpeltSentences:
        """The sentences with a name in place of each type, such as its lemma."""
        numbered, distinct = Sentences.intern([names])
        ids = numbered.ids[self.sentences.ids]
        return SpeltSentences(Sentences(ids, self.sentences.offsets, numbered.size), distinct)

    def counts(self, tokens: BoolArray) -> Iterable[tuple[str, int]]:
        """Every type, and how many of these tokens are of it."""
        counts = np.bincount(self.sentences.ids[tokens], minlength=len(self.types))
        return zip(self.types, counts.tolist(), strict=True)


class GroupMembers(NamedTuple):
    """The forms of several groups, end to end."""

    forms: IntArray
    origins: IntArray  # which of the groups asked for


class FormGroups:
    """Forms that share a lemma, or a stem."""

    def __init__(self, names: Iterable[str], counts: FloatArray) -> None:
        numbered, _ = Sentences.intern([names])
        self.of_form: IntArray = numbered.ids
        self._members = np.lexsort((-counts, self.of_form))
        self._sizes = np.bincount(self.of_form)
        self._starts = starts_of(self._sizes)

    def members(self, groups: IntArray) -> GroupMembers:
        sizes = np.minimum(self._sizes[groups], MOST_INFLECTIONS)
        return GroupMembers(
            forms=self._members[ranges(self._starts[groups], sizes)],
            origins=np.repeat(np.arange(len(groups)), sizes),
        )


class TargetForms:
    """The forms that may be offered, each with the capitals that it has inside a sentence."""

    def __init__(
        self,
        rules: Language,
        memory: WrittenText,
        corpus: WrittenText,
        dictionary_words: Iterable[str],
        lemma: Lemmatiser,
    ) -> None:
        self._rules = rules
        inside: Counter[str] = Counter()
        for text in (memory, corpus):
            for form, count in text.counts(~text.forced_case):
                inside[form] += count
        self._usual: dict[str, str] = {}  # the commonest spelling of each folded form
        for form in sorted(inside, key=lambda form: (-inside[form], form.isupper())):
            self._usual.setdefault(rules.fold(form), form)

        attested = self._attested(memory, 1) | self._attested(corpus, LEAST_CORPUS_COUNT)
        listed = {self._usual_spelling(word) for word in dictionary_words}
        kept = [form for form in attested | listed if len(form) <= LONGEST_FORM]
        kept.sort(key=lambda form: (rules.fold(form), -inside[form], form))
        self.written = [*RESERVED, *kept]
        self.folded = [*RESERVED, *map(rules.fold, kept)]
        self._ids = {form: number for number, form in enumerate(self.written)}

        self.memory = self._encode(memory)
        self.corpus = self._encode(corpus)
        self.counts = (self.memory.frequencies() + self.corpus.frequencies()).astype(np.float32)
        # A dictionary's word that no text has is its own lemma, which spares the lemmatiser most of
        # its work.
        lemmas = (
            lemma(form) if form in attested else folded
            for form, folded in zip(self.written, self.folded, strict=True)
        )
        self.lemmas = FormGroups(lemmas, self.counts)
        self.stems = FormGroups((folded[:STEM_LETTERS] for folded in self.folded), self.counts)
        self.classes = self._classify()

    def __len__(self) -> int:
        return len(self.written)

    def find(self, word: str) -> int:
        """The id of the word's commonest spelling."""
        return self._ids.get(self._usual_spelling(word), UNKNOWN)

    def write(self, files: ModelFiles, unlinked: FloatArray) -> None:
        """`unlinked` is the share of each form's uses in the memory that translate no word."""
        lemmas = self.lemmas.of_form
        smoothed = self.counts + FORM_SMOOTHING
        statistics = {
            "memory_count": np.log1p(self.memory.frequencies()) / COUNT_SCALE,
            "corpus_count": np.log1p(self.corpus.frequencies()) / COUNT_SCALE,
            "share_of_lemma": smoothed / np.bincount(lemmas, smoothed)[lemmas],
            "unlinked": unlinked,
            "function_word": np.array([form in self._rules.stop_words for form in self.folded]),
        }
        shapes = np.array([shape(form) for form in self.written]).reshape(-1, len(SHAPES))
        traits = np.column_stack([*(statistics[name] for name in STATISTICS), shapes])
        files.put_array("traits", traits.astype(np.float32))
        files.put_array("classes", self.classes)
        files.put_strings("forms", self.written)
        files.put_strings("folded", self.folded)

    def _usual_spelling(self, word: str) -> str:
        return self._usual.get(self._rules.fold(word), word)

    def _attested(self, text: WrittenText, least: int) -> set[str]:
        counts: Counter[str] = Counter()
        for form, count in text.counts(~text.forced_case):
            counts[form] += count
        for form, count in text.counts(text.forced_case):
            if count:
                counts[self._usual_spelling(form)] += count
        return {form for form, count in counts.items() if count >= least}

    def _encode(self, text: WrittenText) -> Sentences:
        """Each sentence ends with BOUNDARY."""
        as_written = np.array([self._ids.get(form, UNKNOWN) for form in text.types], np.int32)
        as_usual = np.array([self.find(form) for form in text.types], np.int32)
        types = text.sentences.ids
        offsets = text.sentences.offsets
        ids = np.where(text.forced_case, as_usual[types], as_written[types])
        stream = np.insert(ids, offsets[1:], BOUNDARY)
        return Sentences(stream, offsets + np.arange(len(offsets)), len(self.written))

    def _classify(self) -> IntArray:
        classes = np.array([ending_class(form) for form in self.written], np.int16)
        commonest = np.argsort(-self.counts, stable=True)[:OWN_CLASSES]
        own = np.concatenate([[BOUNDARY], commonest[commonest >= len(RESERVED)]])[:OWN_CLASSES]
        classes[own] = np.arange(len(own))
        return classes
