"""The method `transtype`: a trigram model and IBM model 2, mixed linearly, with units from a
lexicon.

After Langlais, Foster and Lapalme, "Integrating bilingual lexicons in a probabilistic translation
assistant".
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from services.completion.detokeniser import Detokeniser
from services.completion.sentence import Sentence
from services.completion.stores.forms import UNKNOWN
from services.completion.stores.model import Model
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import Numbers, Rows, hashes, row_keys
from services.completion.stores.tables import LONGEST_UNIT, UNIT_TABLES, WORD_TABLE
from shared.contracts.completion import KeyPress, Offer
from shared.pack.stores import Strings, load_array
from shared.text import fold

ACTIVE_WORDS = 500
# The language model's share of the mixture, and the translation model has the rest.
LANGUAGE_SHARE = 0.5
# A source word is the one being translated if the next best gives less than this share of what it
# gives.
DOMINANCE = 0.8


class WordModel:
    def __init__(self, model: Model) -> None:
        self.rows = Rows(model.folder, "transtype")
        self.positions = load_array(model.folder / "transtype.positions.npy")
        self.empty = load_array(model.folder / "transtype.empty.npy")
        self.units = Strings(model.folder / "transtype.units.txt")

    def alignment(self, length: int, position: int, ratio: float) -> Numbers:
        """a(i | j, n): the empty word first. Beyond the lengths trained on, it is the model's
        prior."""
        if length < len(self.positions) and position < self.positions.shape[1]:
            return np.asarray(self.positions[length, position, : length + 1], np.float32)
        from shared.alignment.ibm import diagonal

        return diagonal(length, position, ratio)


class TransType:
    """Completes one sentence."""

    def __init__(self, sentence: Sentence, words: WordModel) -> None:
        self.sentence, self.words, self.pen = sentence, words, Detokeniser(sentence)
        folded = [fold(form) for form in sentence.forms]
        self.units = {name: self._find_units(folded, table) for name, table in UNIT_TABLES.items()}
        found = words.rows.fetch(row_keys(WORD_TABLE, hashes(folded)))
        likelihoods = np.bincount(found.words, found.values, len(words.empty)) + words.empty
        active = np.argsort(-likelihoods, stable=True)[:ACTIVE_WORDS]
        self._likely = np.sort(active[likelihoods[active] > 0])
        self.active = np.union1d(
            self._likely, np.array([word for units in self.units.values() for word in units], int)
        )
        # t(target | source): the empty word, then each source word, against the active vocabulary.
        self.transfer = np.zeros((sentence.length + 1, len(self.active)), np.float32)
        self.transfer[0] = words.empty[self.active]
        inside = np.isin(found.words, self.active)
        self.transfer[found.rows[inside] + 1, self.active.searchsorted(found.words[inside])] = (
            found.values[inside]
        )

    def complete(self, request: KeyPress) -> list[Offer]:
        offers: dict[str, Offer] = {}
        for offer in self._offers(request.prefix, self.units.get(request.lexicon, {})):
            if len(offers) == request.limit + request.spare or offer.score < request.min_score:
                break
            offers.setdefault(offer.insert, offer)
        return list(offers.values())

    def _offers(
        self, prefix: str, units: dict[int, list[tuple[range, list[int]]]]
    ) -> Iterator[Offer]:
        """Best first. A unit has the score of its first word, and comes just before it."""
        model, ((_, before, partial), history, after) = self.sentence.model, self.pen.read(prefix)
        first, end = model.forms.starting(fold(partial))
        usable = (
            (self.active >= first)
            & (self.active < end)
            & np.isin(self.active, [*self._likely, *units])
        )
        last = [
            word if word < model.forms.size else UNKNOWN
            for word in (BOUNDARY, BOUNDARY, *history)[:-3:-1]
        ]
        language = model.memory_words.predict(last, first, end)[1][self.active[usable] - first]
        alignment = self.words.alignment(self.sentence.length, len(history), model.length_ratio)
        shares = alignment[:, None] * self.transfer[:, usable]
        chances = LANGUAGE_SHARE * language + (1 - LANGUAGE_SHARE) * shares.sum(axis=0)
        for column in np.argsort(-chances, stable=True).tolist():
            word, score = (
                int(self.active[usable][column]),
                round(float(chances[column] / chances.sum()), 4),
            )
            origin = dominant(shares[:, column]) - 1
            for words in [*(unit for span, unit in units.get(word, ()) if origin in span), [word]]:
                if insert := self._write(words, before, after, partial):
                    yield Offer(
                        insert,
                        (partial + insert).lstrip(),
                        score,
                        "unit" if len(words) > 1 else "word",
                    )

    def _write(self, words: list[int], before: str, after: str, partial: str) -> str:
        spaced = before[-1:].isspace()
        gap, insert, following = self.pen.write(words[0], before, after, partial)
        if spaced and after and not gap:
            return ""
        insert = insert if spaced or partial else gap + insert
        for word in words[1:]:
            gap, form, following = self.pen.write(word, before + partial + insert, following)
            insert += gap + form
        return insert

    def _find_units(
        self, folded: list[str], table: int
    ) -> dict[int, list[tuple[range, list[int]]]]:
        """By their first word, the lexicon's translations of parts of the sentence, longer parts
        first."""
        spans = [
            range(at, at + size)
            for size in range(LONGEST_UNIT, 0, -1)
            for at in range(len(folded) - size + 1)
        ]
        found = self.words.rows.fetch(
            row_keys(table, hashes(" ".join(folded[span.start : span.stop]) for span in spans))
        )
        units = defaultdict(list)
        for entry in np.lexsort((-found.values, found.rows)).tolist():
            words = [int(word) for word in self.words.units[found.words[entry]].split()]
            units[words[0]].append((spans[found.rows[entry]], words))
        return dict(units)


def dominant(shares: Numbers) -> int:
    """The term that dominates the paper's equation 3, or 0, as for the empty word, if none does."""
    second, best = np.sort(shares)[-2:]
    return int(shares.argmax()) if second < DOMINANCE * best else 0
