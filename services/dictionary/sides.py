"""One language's side of all the entries: each distinct text as lemma ids."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, IntArray, ranges, starts_of
from shared.pack.corpus import CONTENT, NEGATOR, PREPOSITION
from shared.pack.stores import write_strings
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text.batches import TokenizedTexts, tokenize_all


class _FormReading(NamedTuple):
    lemma: int
    own: int  # the form's own id, if the form is one of its lemmas
    other: int  # its other reading


_NO_READING = _FormReading(UNKNOWN, UNKNOWN, UNKNOWN)


class Sides:
    """Of function words, only those that change the meaning are kept: prepositions and negators. A
    text with no content word has its function words in their place."""

    def __init__(self, vocabulary: Vocabulary, texts: list[str]) -> None:
        self.texts = texts
        count = len(texts)
        words = tokenize_all(vocabulary.language, texts).words()
        owners = words.owners()
        by_form = np.array([_read(vocabulary, form) for form in words.forms], np.int32)
        readings = by_form.reshape(-1, len(_NO_READING))[words.ids]
        kept = _join_particles(vocabulary, words, readings)
        marker = readings[:, 0] == vocabulary.id(vocabulary.language.infinitive_marker)
        opens_longer_text = (np.diff(owners, prepend=-1) > 0) & (np.diff(owners, append=count) == 0)
        kept &= ~(marker & opens_longer_text)
        kept &= np.bincount(owners[readings[:, 0] == UNKNOWN], minlength=count)[owners] == 0
        readings = readings[kept]
        owners = owners[kept]

        lemmas = readings[:, 0]
        flags = vocabulary.flags[lemmas]
        content = flags & CONTENT > 0
        content |= np.bincount(owners[content], minlength=count)[owners] == 0
        function = ~content & (flags & (PREPOSITION | NEGATOR) > 0)
        self._stored = np.where(content, lemmas, -lemmas)[content | function]
        self._stored_sizes = np.bincount(owners[content | function], minlength=count)
        offsets = starts_of(np.bincount(owners[content], minlength=count))
        self.content = Sentences(lemmas[content], offsets, len(vocabulary))
        self.sizes = self.content.lengths
        self.functions = np.bincount(owners[function], minlength=count)
        self.negated = np.bincount(owners[function & (flags & NEGATOR > 0)], minlength=count) > 0
        # Of each text's first content word.
        self.lemma, self.own, self.other = np.vstack([readings[content], _NO_READING])[
            offsets[:-1]
        ].T

    def content_of(self, numbers: IntArray) -> Sentences:
        ids = self.content.ids[ranges(self.content.offsets[numbers], self.sizes[numbers])]
        return Sentences(ids, starts_of(self.sizes[numbers]), self.content.size)

    def write(self, stem: Path) -> None:
        """Function words are stored as negative ids."""
        write_strings(Path(f"{stem}.texts.txt"), self.texts)
        np.save(f"{stem}.words.npy", self._stored)
        np.save(f"{stem}.word_starts.npy", starts_of(self._stored_sizes).astype(np.int32))


def _read(vocabulary: Vocabulary, form: str) -> _FormReading:
    folded = vocabulary.language.fold(form)
    lemmas = [reading.lemma for reading in vocabulary.readings(form)]
    own = vocabulary.id(folded) if folded in lemmas else UNKNOWN
    if len(lemmas) == 1:
        return _FormReading(vocabulary.id(lemmas[0]), own, UNKNOWN)
    other = next(lemma for lemma in lemmas if lemma != folded)
    return _FormReading(vocabulary.id(vocabulary.cited(form)), own, vocabulary.id(other))


def _join_particles(vocabulary: Vocabulary, words: TokenizedTexts, readings: IntArray) -> BoolArray:
    """Give each phrasal verb its one lemma, in place. Returns which words remain."""
    kept = np.ones(len(words.ids), bool)
    owners = words.owners()
    particles = [vocabulary.id(particle) for particle in vocabulary.language.phrasal_particles]
    before_particle = np.isin(readings[1:, 0], particles) & (owners[1:] == owners[:-1])
    for place in before_particle.nonzero()[0].tolist():
        verb, particle = (words.forms[form] for form in words.ids[place : place + 2])
        phrasal = vocabulary.phrasal(verb, particle)
        if phrasal != UNKNOWN:
            readings[place] = _FormReading(phrasal, phrasal, UNKNOWN)
            kept[place + 1] = False
    return kept
