"""The steps that check combinations of the classes against the corpus, and order them."""

from dataclasses import dataclass

import numpy as np

from gateway.services import optional
from gateway.suggestions.question import Question, SuggestionRequest
from shared.contracts.bigrams import PairCounts, Verify
from shared.contracts.dictionary import Query
from shared.contracts.phrases import Choices
from shared.contracts.query import SparseVector
from shared.contracts.ranking import (
    ASSIST_METHODS,
    PUBLISHED_FREQUENCY,
    Chosen,
    Filters,
    Rank,
)
from shared.contracts.semantics import ClassToCompare, Compare, Compared


@dataclass(frozen=True)
class Verification:
    """What the corpus and the semantic tags say of the classes."""

    counts: PairCounts
    compared: Compared | None  # None if the semantics service is out


def verify(request: SuggestionRequest, query: Query, chosen: Chosen) -> Verification:
    """Count class against class, and beside that, compare their meanings with the query's."""
    message = Verify(
        **request.pair,
        classes=[members.ids for members in chosen.classes],
        pairs=chosen.pairs,
        surroundings=query.surroundings.ids,
        contiguous=request.question.contiguous,
        query=[int(word.readings.ids[0]) for word in query.words if len(word.readings.ids)],
    )
    counts, compared = request.services.together(
        lambda: request.services.bigrams.verify(message),
        lambda: _compare(request, query, chosen),
    )
    return Verification(counts, compared)


def combine(
    request: SuggestionRequest, query: Query, chosen: Chosen, verification: Verification
) -> Choices:
    """The choices of words and ready translations that are worth putting into phrases."""
    return request.services.ranking.combine(rank_message(request, query, chosen, verification))


def rank_message(
    request: SuggestionRequest, query: Query, chosen: Chosen, verification: Verification
) -> Rank:
    """What the ranker is sent. It is fitted on these very messages."""
    return Rank(
        **request.pair,
        method=request.question.method,
        words=query.words,
        chosen=chosen,
        counts=verification.counts,
        compared=verification.compared,
        surroundings=query.surroundings,
        equivalents=query.equivalents,
        dictionaries=query.dictionaries,
        filters=_filters(request.question, query),
        limit=request.question.limit,
    )


def _compare(request: SuggestionRequest, query: Query, chosen: Chosen) -> Compared | None:
    question = request.question
    classes = []
    for lookup, members in zip(query.lookups, chosen.classes, strict=True):
        # Only the learned method's scores are log-probabilities.
        learned = question.method == "learned"
        probabilities = np.exp(members.scores) if learned else np.zeros_like(members.scores)
        classes.append(
            ClassToCompare(
                readings=lookup.seeds.readings,
                translations=lookup.seeds.translations,
                members=SparseVector(members.ids, probabilities),
            )
        )
    text = question.text if question.semantic_filter else ""
    message = Compare(**request.pair, text=text, classes=classes, wanted=question.tags)
    return optional("semantics", lambda: request.services.semantics.compare(message), None)


def _filters(question: Question, query: Query) -> Filters:
    return Filters(
        semantic=question.semantic_filter,
        tags_on=question.tags_on if question.tags else "",
        required=query.required,
        dictionary_word=question.dictionary_word,
        min_frequency=min_frequency(question),
    )


def min_frequency(question: Question) -> int:
    if question.min_frequency is not None:
        return question.min_frequency
    if question.method in ASSIST_METHODS:
        return PUBLISHED_FREQUENCY
    return 1 if question.contiguous else 0
