"""Answers from the bigram tables."""

import itertools

import numpy as np

from services.bigrams.collocations import collocations
from services.bigrams.store import BigramStore
from shared.arrays import IntArray, find
from shared.contracts.bigrams import (
    Collocate,
    Collocations,
    CooccurrenceMatrix,
    PairCounts,
    Setness,
    Verify,
    Weigh,
    Weighed,
)
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary


class BigramsService:
    """Implements `shared.contracts.bigrams.Bigrams`."""

    def __init__(self, home: PackHome) -> None:
        self._home = home

    def verify(self, request: Verify) -> PairCounts:
        store = self._home.open(request.pack).store(BigramStore, request.target)
        classes = request.classes
        count = _count_expressions if request.contiguous else BigramStore.cooccurrences
        matrices = [
            count(store, classes[first], classes[second]) for first, second in request.pairs
        ]
        around = store.cooccurrences(request.surroundings, np.concatenate(classes)).counts
        edges = itertools.pairwise(itertools.accumulate(map(len, classes), initial=0))
        return PairCounts(
            matrices=matrices,
            surroundings=[around[:, start:end] for start, end in edges],
            setness=self._setness(request),
        )

    def _setness(self, request: Verify) -> Setness:
        if len(request.query) < max(len(request.classes), 2):
            return Setness()
        pack = self._home.open(request.pack)
        words = np.array(request.query, np.int32)
        counts = pack.store(BigramStore, request.source).cooccurrences(words, words).counts
        firsts, seconds = np.array(request.pairs).T
        counts = counts[firsts, seconds]
        source = vocabulary(pack, request.source)
        association = source.association(counts, words[firsts], words[seconds])
        return Setness(int(counts.min()), float(association.min()))

    def weigh(self, request: Weigh) -> Weighed:
        pack = self._home.open(request.pack)
        source = pack.store(BigramStore, request.source)
        target = pack.store(BigramStore, request.target)
        source_words = vocabulary(pack, request.source)
        target_words = vocabulary(pack, request.target)
        counts = np.array([source.total(pair[:1], pair[1:]) for pair in request.pairs], np.int32)
        literal = [target.total(firsts, seconds) for firsts, seconds in request.literal]
        source_rate = np.maximum(counts, 1) / max(source_words.words, 1)
        literal_rate = (np.array(literal, np.float32) + 1) / max(target_words.words, 1)
        return Weighed(
            counts=counts,
            association=source_words.association(counts, request.pairs[:, 0], request.pairs[:, 1]),
            literal_ratio=(literal_rate / source_rate).astype(np.float32),
        )

    def collocates(self, request: Collocate) -> Collocations:
        pack = self._home.open(request.pack)
        store = pack.store(BigramStore, request.language)
        return collocations(store, vocabulary(pack, request.language), request)


def _count_expressions(
    store: BigramStore, firsts: IntArray, seconds: IntArray
) -> CooccurrenceMatrix:
    """Count only the stored expressions that have one of the two words at each end."""
    counts = _from_first_to_last(store, firsts, seconds)
    counts += _from_first_to_last(store, seconds, firsts).T
    return CooccurrenceMatrix(counts, store.cooccurrences(firsts, seconds).shapes)


def _from_first_to_last(store: BigramStore, firsts: IntArray, lasts: IntArray) -> IntArray:
    order = lasts.argsort()
    counts = np.zeros((len(firsts), len(lasts)), np.int32)
    for row, first in zip(counts, firsts.tolist(), strict=True):
        expressions = store.expressions(first)
        places, present = find(lasts[order], expressions.last_lemmas())
        np.add.at(row, order[places[present]], expressions.counts[present])
    return counts
