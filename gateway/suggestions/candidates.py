"""The steps that find target words for each query word, and cut them down to a class."""

from dataclasses import replace

from gateway.services import optional
from gateway.suggestions.memory import MemoryResult
from gateway.suggestions.question import SuggestionRequest
from shared.contracts.dictionary import Query, SourcePhrase
from shared.contracts.ranking import Choose, Chosen, WordEvidence
from shared.contracts.similarity import Measure, WordToMeasure
from shared.contracts.syntax import has_object


def analyse(request: SuggestionRequest) -> Query:
    """The query's words, with what the dictionaries say of them."""
    question = request.question
    phrase = SourcePhrase(
        **request.pair,
        text=question.text,
        context=question.context,
        contains=question.contains,
        learned=question.method == "learned",
    )
    return request.services.dictionary.analyse(phrase)


def measure(request: SuggestionRequest, memory: MemoryResult) -> list[WordEvidence]:
    """Add the words that are used like the query's, and the cosines of every candidate."""
    query = memory.query
    nodes = query.structure.nodes
    words = [
        WordEvidence(
            lookup.word,
            lookup.evidence,
            memory_count=memory.count(number),
            node=nodes[number],
            has_object=has_object(nodes, number),
        )
        for number, lookup in enumerate(query.lookups)
    ]
    wanted = [WordToMeasure(lookup.seeds, lookup.evidence) for lookup in query.lookups]
    message = Measure(**request.pair, words=wanted, context=query.context)
    measured = optional("similarity", lambda: request.services.similarity.measure(message), None)
    if measured is None:
        return words
    return [
        replace(word, evidence=own.evidence, measures=own.measures)
        for word, own in zip(words, measured.words, strict=True)
    ]


def choose_classes(request: SuggestionRequest, query: Query, words: list[WordEvidence]) -> Chosen:
    """The best candidates of each word."""
    choose = Choose(
        **request.pair,
        method=request.question.method,
        words=words,
        required=query.required,
    )
    return request.services.ranking.choose(choose)
