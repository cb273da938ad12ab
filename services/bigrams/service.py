"""Answers from the bigram tables."""

import itertools

import numpy as np

from services.bigrams.store import BigramStore
from shared.arrays import Array, best, find
from shared.contracts.bigrams import (
    FORWARD,
    Collocate,
    Collocation,
    Collocations,
    CooccurrenceMatrix,
    PairCounts,
    Verify,
    Weigh,
    Weighed,
    share,
)
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.vocabulary import Vocabulary, vocabulary


class BigramsService:
    def __init__(self, home: PackHome) -> None:
        self._home = home

    def verify(self, request: Verify) -> PairCounts:
        target, classes = (
            self._home.open(request.pack).store(BigramStore, request.target),
            request.classes,
        )
        crossings = []
        for first, second in request.pairs:
            counts, shapes = target.cross(classes[first], classes[second])
            if request.contiguous:
                counts = _as_expressions(target, classes[first], classes[second])
                counts += _as_expressions(target, classes[second], classes[first]).T
            crossings.append(CooccurrenceMatrix(counts, shapes))
        around = target.cross(request.surroundings, np.concatenate(classes))[0]
        edges = itertools.pairwise(itertools.accumulate(map(len, classes), initial=0))
        return PairCounts(crossings, [around[:, start:end] for start, end in edges])

    def weigh(self, request: Weigh) -> Weighed:
        pack = self._home.open(request.pack)
        source, target = (
            pack.store(BigramStore, request.source),
            pack.store(BigramStore, request.target),
        )
        words, target_words = vocabulary(pack, request.source), vocabulary(pack, request.target)
        counts = np.array(
            [source.cross(pair[:1], pair[1:])[0][0, 0] for pair in request.pairs], np.int32
        )
        literal = np.array(
            [target.cross(*translations)[0].sum() for translations in request.literal], np.float32
        )
        ratio = (
            (literal + 1)
            / max(target_words.words, 1)
            / (np.maximum(counts, 1) / max(words.words, 1))
        )
        association = words.association(counts, request.pairs[:, 0], request.pairs[:, 1])
        return Weighed(counts, association, ratio.astype(np.float32))

    def collocates(self, request: Collocate) -> Collocations:
        pack = self._home.open(request.pack)
        store, words = pack.store(BigramStore, request.language), vocabulary(pack, request.language)
        lemma, *others = words.content_ids(request.text)
        if len(others) > 1:
            raise BadRequest(
                "A bigram has two content words. Send one or two.", code="too_many_words"
            )
        partners, counts, shapes = store.partners(lemma)
        kept = (
            (counts >= request.min_frequency) & (partners == others[0] if others else True)
        ).nonzero()[0]
        association = words.association(counts[kept], np.array(lemma), partners[kept])
        top = best(association if request.sort == "pmi" else counts[kept], request.limit)
        pairs = [
            Collocation(
                _spell(words, [lemma, partner][:: 1 if forward >= 0.5 else -1]),
                count,
                round(pmi, 2),
            )
            for partner, count, forward, pmi in zip(
                *(
                    each.tolist()
                    for each in (
                        partners[kept[top]],
                        counts[kept[top]],
                        share(shapes[kept[top]], FORWARD),
                        association[top],
                    )
                ),
                strict=True,
            )
        ]
        # Expressions are stored under their first word, so those that end in this one are found
        # through its partners.
        starts = {lemma, *others} if others else {lemma, *partners[best(counts, 200)].tolist()}
        found = [
            (start, column)
            for start in sorted(starts)
            for column in _holding(store, start, {lemma, *others} - {start}, request)
        ]
        found.sort(key=lambda expression: -expression[1][-1])
        expressions = [
            Collocation(_spell(words, [start, *rest]), count)
            for start, (*rest, count) in found[: request.limit]
        ]
        return Collocations(pairs, expressions)


def _holding(
    store: BigramStore, start: int, wanted: set[int], request: Collocate
) -> list[list[int]]:
    table = store.expressions(start)
    kept = table[-1] >= request.min_frequency
    for lemma in wanted:
        kept &= (table[:-1] == lemma).any(0)
    columns: list[list[int]] = table[:, kept][:, : request.limit].T.tolist()
    return columns


def _as_expressions(store: BigramStore, firsts: Array, lasts: Array) -> Array:
    order, counts = lasts.argsort(), np.zeros((len(firsts), len(lasts)), np.int32)
    for row, first in zip(counts, firsts.tolist(), strict=True):
        table = store.expressions(first)
        places, found = find(
            lasts[order], table[np.count_nonzero(table[:-1], axis=0) - 1, np.arange(table.shape[1])]
        )
        np.add.at(row, order[places[found]], table[-1, found])
    return counts


def _spell(words: Vocabulary, lemmas: list[int]) -> list[str]:
    return [words.spellings[lemma] for lemma in lemmas if lemma]
