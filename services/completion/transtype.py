"""The method `transtype`: a trigram model and IBM model 2 mixed linearly, with units of a lexicon.

After Langlais, Foster and Lapalme, "Integrating bilingual lexicons in a probabilistic translation
assistant".
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from services.completion.decoder_state import last_two
from services.completion.detokeniser import Detokeniser, TypedText
from services.completion.offers import SCORE_DECIMALS
from services.completion.sentence import SourceSentence
from services.completion.stores.files import ModelFiles
from services.completion.stores.forms import UNKNOWN
from services.completion.stores.rows import HashedRows, hashes, row_keys
from services.completion.stores.tables import LONGEST_UNIT, UNIT_TABLES, WORD_TABLE
from shared.arrays import FloatArray
from shared.contracts.completion import KeyPress, Offer

# The size of the paper's active vocabulary.
ACTIVE_WORDS = 500
# The language model's share of the mixture, and the translation model has the rest.
LANGUAGE_SHARE = 0.5
# A source word is the one being translated if the next best gives less than this share of what it
# gives.
DOMINANCE = 0.8


class TransTypeTables:
    """One direction's IBM model 2, and its lexicons of units."""

    def __init__(self, files: ModelFiles) -> None:
        self.rows = HashedRows(files, "transtype")
        self.positions: FloatArray = files.array("transtype.positions")
        self.empty: FloatArray = files.array("transtype.empty")  # t(target | the empty word)
        self.units = files.strings("transtype.units")

    def alignment(self, length: int, position: int, ratio: float) -> FloatArray:
        """a(i | j, n), the empty word first. Beyond the lengths trained on, it is the prior."""
        if length < len(self.positions) and position < self.positions.shape[1]:
            return np.asarray(self.positions[length, position, : length + 1], np.float32)
        from shared.alignment.ibm import diagonal

        return diagonal(length, position, ratio)


class UnitTranslation(NamedTuple):
    """A lexicon's translation of part of the sentence."""

    span: range
    words: list[int]


UnitsByFirstWord = dict[int, list[UnitTranslation]]


class TransType:
    """Completes one sentence."""

    def __init__(self, sentence: SourceSentence, tables: TransTypeTables) -> None:
        self._sentence = sentence
        self._tables = tables
        self._detokeniser = Detokeniser(sentence, sentence.vocabulary)
        self._units = {name: self._find_units(table) for name, table in UNIT_TABLES.items()}

        entries = tables.rows.fetch(row_keys(WORD_TABLE, hashes(sentence.folded)))
        likelihoods = np.bincount(entries.words, entries.values, len(tables.empty)) + tables.empty
        best = np.argsort(-likelihoods, stable=True)[:ACTIVE_WORDS]
        self._likely = np.sort(best[likelihoods[best] > 0])
        unit_starts = [word for units in self._units.values() for word in units]
        self._active = np.union1d(self._likely, np.array(unit_starts, int))

        # t(target | source): the empty word, then each source word, against the active vocabulary.
        self._transfer = np.zeros((sentence.length + 1, len(self._active)), np.float32)
        self._transfer[0] = tables.empty[self._active]
        inside = np.isin(entries.words, self._active)
        columns = self._active.searchsorted(entries.words[inside])
        self._transfer[entries.rows[inside] + 1, columns] = entries.values[inside]

    def complete(self, request: KeyPress) -> list[Offer]:
        offers: dict[str, Offer] = {}
        units = self._units.get(request.lexicon, {})
        typed = self._detokeniser.read(request.prefix)
        readings = [typed]
        if typed.open_ended:
            # A known word is likelier finished than not; an unknown one, the other way round.
            finished = self._detokeniser.finish(typed)
            readings = [typed, finished] if finished.words[-1] == UNKNOWN else [finished, typed]
        for offer in chain.from_iterable(self._offers(reading, units) for reading in readings):
            if len(offers) == request.limit + request.spare or offer.score < request.min_score:
                break
            offers.setdefault(offer.insert, offer)
        return list(offers.values())

    def _offers(self, typed: TypedText, units: UnitsByFirstWord) -> Iterator[Offer]:
        """Best first. A unit has the score of its first word, and comes just before it."""
        sentence = self._sentence
        model = sentence.model
        span = model.forms.starting(model.target.fold(typed.partial))
        begins_so = (self._active >= span.start) & (self._active < span.stop)
        usable = begins_so & np.isin(self._active, [*self._likely, *units])
        candidates = self._active[usable]

        history = [sentence.vocabulary.in_model(word) for word in last_two(typed.words)]
        trigram = model.memory_words.predict(history, span.start, span.stop).trigram
        alignment = self._tables.alignment(sentence.length, len(typed.words), model.length_ratio)
        terms = alignment[:, None] * self._transfer[:, usable]
        by_language = trigram[candidates - span.start]
        chances = LANGUAGE_SHARE * by_language + (1 - LANGUAGE_SHARE) * terms.sum(axis=0)

        for column in np.argsort(-chances, stable=True).tolist():
            word = int(candidates[column])
            score = round(float(chances[column] / chances.sum()), SCORE_DECIMALS)
            origin = dominant(terms[:, column]) - 1
            phrases = [unit.words for unit in units.get(word, ()) if origin in unit.span]
            for words in [*phrases, [word]]:
                if insert := self._write(words, typed):
                    text = (typed.partial + insert).lstrip()
                    yield Offer(insert, text, score, "unit" if len(words) > 1 else "word")

    def _write(self, words: list[int], typed: TypedText) -> str:
        """What to append for these words, or nothing if they cannot follow the space typed."""
        after_space = typed.before[-1:].isspace()
        written = self._detokeniser.write(words[0], typed.before, typed.gap, typed.partial)
        if after_space and written.clings:
            return ""
        insert = written.rest if after_space or typed.partial else written.gap + written.rest
        for word in words[1:]:
            before = typed.before + typed.partial + insert
            written = self._detokeniser.write(word, before, written.next_gap)
            insert += written.gap + written.rest
        return insert

    def _find_units(self, table: int) -> UnitsByFirstWord:
        """Those of longer parts of the sentence come first."""
        folded = self._sentence.folded
        spans = [
            range(start, start + size)
            for size in range(LONGEST_UNIT, 0, -1)
            for start in range(len(folded) - size + 1)
        ]
        parts = hashes(" ".join(folded[span.start : span.stop]) for span in spans)
        entries = self._tables.rows.fetch(row_keys(table, parts))
        units = defaultdict(list)
        for entry in np.lexsort((-entries.values, entries.rows)).tolist():
            words = [int(word) for word in self._tables.units[entries.words[entry]].split()]
            units[words[0]].append(UnitTranslation(spans[entries.rows[entry]], words))
        return dict(units)


def dominant(terms: FloatArray) -> int:
    """The term that dominates the paper's equation 3, or 0, as for the empty word, if none does."""
    second, best = np.sort(terms)[-2:]
    return int(terms.argmax()) if second < DOMINANCE * best else 0
