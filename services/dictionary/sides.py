"""One language's side of all the entries: each distinct text as lemma ids."""

import itertools
from collections import defaultdict
from pathlib import Path

import numpy as np

from shared.alignment.sentences import Sentences
from shared.arrays import Array, ranges, starts_of
from shared.pack.corpus import CONTENT, NEGATOR, PREPOSITION
from shared.pack.stores import write_strings
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text import fold


class Sides:
    """Of function words, only those that change the meaning are kept: prepositions and negators. A
    text with no content word has its function words in their place."""

    def __init__(self, vocabulary: Vocabulary, texts: list[str]) -> None:
        self.texts, count = texts, len(texts)
        strings, forms, owners = _forms(vocabulary, texts)
        readings = np.array([_read(vocabulary, form) for form in strings], np.int32).reshape(-1, 3)[
            forms
        ]
        kept = _join_particles(vocabulary, strings, forms, owners, readings)
        marker = readings[:, 0] == vocabulary.id(vocabulary.language.infinitive_marker)
        kept &= ~(marker & (np.diff(owners, prepend=-1) > 0) & (np.diff(owners, append=count) == 0))
        kept &= np.bincount(owners[readings[:, 0] == UNKNOWN], minlength=count)[owners] == 0
        readings, owners = readings[kept], owners[kept]

        flags = vocabulary.flags[readings[:, 0]]
        content = flags & CONTENT > 0
        content |= np.bincount(owners[content], minlength=count)[owners] == 0
        function = ~content & (flags & (PREPOSITION | NEGATOR) > 0)
        self._stored = np.where(content, readings[:, 0], -readings[:, 0])[content | function]
        self._stored_sizes = np.bincount(owners[content | function], minlength=count)
        self.content = Sentences(
            readings[content, 0],
            starts_of(np.bincount(owners[content], minlength=count)),
            len(vocabulary),
        )
        self.sizes = self.content.lengths
        self.functions = np.bincount(owners[function], minlength=count)
        self.negated = np.bincount(owners[function & (flags & NEGATOR > 0)], minlength=count) > 0
        # Of a text's first content word: its lemma; the form's own id, if that is a reading; its
        # other reading.
        self.lemma, self.own, self.other = np.vstack([readings[content], [UNKNOWN] * 3])[
            self.content.offsets[:-1]
        ].T

    def content_of(self, numbers: Array) -> Sentences:
        ids = self.content.ids[ranges(self.content.offsets[numbers], self.sizes[numbers])]
        return Sentences(ids, starts_of(self.sizes[numbers]), self.content.size)

    def write(self, stem: Path) -> None:
        """Function words are stored as negative ids."""
        write_strings(Path(f"{stem}.texts.txt"), self.texts)
        np.save(f"{stem}.words.npy", self._stored)
        np.save(f"{stem}.word_starts.npy", starts_of(self._stored_sizes).astype(np.int32))


def _forms(vocabulary: Vocabulary, texts: list[str]) -> tuple[list[str], Array, Array]:
    """The distinct forms; and for every word of every text, its form and its text."""
    pieces, spelled = Sentences.intern(map(str.split, texts))
    table: dict[str, int] = defaultdict(itertools.count().__next__)
    findall = vocabulary.language.pattern.findall
    parts = [
        [table[piece]] if piece.isalpha() else [table[f] for f in findall(piece) if f[0].isalnum()]
        for piece in spelled
    ]
    sizes = np.fromiter(map(len, parts), np.int64, len(parts))
    forms = np.fromiter(itertools.chain.from_iterable(parts), np.int64)[
        ranges(starts_of(sizes)[pieces.ids], sizes[pieces.ids])
    ]
    return list(table), forms, np.repeat(pieces.owners(), sizes[pieces.ids])


def _read(vocabulary: Vocabulary, form: str) -> tuple[int, int, int]:
    readings, folded = vocabulary.readings(form), fold(form)
    if len(readings) == 1:
        lemma = vocabulary.id(readings[0].lemma)
        return lemma, lemma if readings[0].lemma == folded else UNKNOWN, UNKNOWN
    own = vocabulary.id(folded) if any(reading.lemma == folded for reading in readings) else UNKNOWN
    other = next(reading.lemma for reading in readings if reading.lemma != folded)
    return vocabulary.id(vocabulary.cited(form)), own, vocabulary.id(other)


def _join_particles(
    vocabulary: Vocabulary, strings: list[str], forms: Array, owners: Array, readings: Array
) -> Array:
    """Give each phrasal verb its one lemma, in place. Returns which words remain."""
    kept = np.ones(len(forms), bool)
    particles = [vocabulary.id(particle) for particle in vocabulary.language.phrasal_particles]
    for place in (
        (np.isin(readings[1:, 0], particles) & (owners[1:] == owners[:-1])).nonzero()[0].tolist()
    ):
        if (
            phrasal := vocabulary.phrasal(strings[forms[place]], strings[forms[place + 1]])
        ) != UNKNOWN:
            readings[place], kept[place + 1] = (phrasal, phrasal, UNKNOWN), False
    return kept
