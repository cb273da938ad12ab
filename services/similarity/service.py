"""Answers from the word vectors."""

import numpy as np

from services.similarity.measuring import CandidateWords, measure
from services.similarity.store import VectorPair, open_pair, open_space
from services.similarity.widening import consistent, widen, widen_as_published
from shared.arrays import distinct
from shared.contracts.base import PairRequest
from shared.contracts.similarity import (
    FindNeighbours,
    Measure,
    Measured,
    MeasuredWord,
    Neighbour,
    Neighbours,
    Widen,
    Widened,
)
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.vocabulary import UNKNOWN, vocabulary


class SimilarityService:
    """Implements `shared.contracts.similarity.Similarity`."""

    def __init__(self, home: PackHome) -> None:
        self._home = home

    def widen(self, request: Widen) -> Widened:
        spaces = self._open(request)
        return Widened([widen_as_published(spaces, word) for word in request.words])

    def measure(self, request: Measure) -> Measured:
        spaces = self._open(request)
        evidence = [widen(spaces, word.seeds, word.evidence) for word in request.words]
        words = [
            CandidateWords(word.seeds.readings, word.seeds.translations, distinct(own.ids))
            for word, own in zip(request.words, evidence, strict=True)
        ]
        return Measured(list(map(MeasuredWord, evidence, measure(spaces, words, request.context))))

    def neighbours(self, request: FindNeighbours) -> Neighbours:
        pack = self._home.open(request.pack)
        space = pack.store(open_space, request.language)
        words = vocabulary(pack, request.language)
        lemma, *others = words.content_ids(request.text)
        if others:
            raise BadRequest(
                "Similar words are listed for one word at a time. Send one.", code="too_many_words"
            )
        rows = space.rows(np.array([lemma]))
        nearest = space.neighbours[rows[0]]
        cosines = space.cosines[rows[0]]
        similar = [
            Neighbour(words.spellings[nearest[place]], round(float(cosines[place]), 3), in_class)
            for place, in_class in enumerate(consistent(space, rows)[0].tolist())
            if nearest[place]
        ]
        spelled = request.text.strip() if lemma == UNKNOWN else words.spellings[lemma]
        return Neighbours(spelled, similar)

    def _open(self, request: PairRequest) -> VectorPair:
        return open_pair(self._home.open(request.pack), request.source, request.target)
