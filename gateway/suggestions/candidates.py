"""The steps that find target words for each query word, and cut them down to a class."""

from dataclasses import replace

import numpy as np

from gateway.services import optional
from gateway.suggestions.memory import MemoryResult
from gateway.suggestions.question import SuggestionRequest
from shared.arrays import distinct
from shared.contracts.dictionary import Query, Relate, SourcePhrase
from shared.contracts.query import Channel, Evidence, Seeds, SparseVector
from shared.contracts.ranking import Choose, Chosen, WordEvidence
from shared.contracts.similarity import Measure, Widen, WidenedWord, WordToMeasure


def analyse(request: SuggestionRequest) -> Query:
    """The query's words, with what the dictionaries say of them."""
    question = request.question
    phrase = SourcePhrase(
        **request.pair, text=question.text, context=question.context, contains=question.contains
    )
    return request.services.dictionary.analyse(phrase)


def widen(request: SuggestionRequest, query: Query) -> list[Evidence]:
    """Each word's candidates, direct and indirect, as the question's method finds them."""
    if request.question.method == "learned":
        return _widen_by_all_channels(request, query)
    direct = [lookup.evidence.only(Channel.DIRECT) for lookup in query.lookups]
    if request.question.method == "dictionary":
        return direct
    return _widen_as_published(request, query, direct)


def measure(
    request: SuggestionRequest, memory: MemoryResult, evidence: list[Evidence]
) -> list[WordEvidence]:
    """Add the cosines of every candidate, which only the learned method looks at."""
    query = memory.query
    words = [
        WordEvidence(word, evidence[number], memory_count=memory.count(number))
        for number, word in enumerate(query.words)
    ]
    if request.question.method != "learned":
        return words
    wanted = [
        WordToMeasure(lookup.seeds.readings, lookup.seeds.translations, distinct(own.ids))
        for lookup, own in zip(query.lookups, evidence, strict=True)
    ]
    message = Measure(**request.pair, words=wanted, context=query.context)
    measured = optional("similarity", lambda: request.services.similarity.measure(message), None)
    if measured is None:
        return words
    return [
        replace(word, measures=values) for word, values in zip(words, measured.values, strict=True)
    ]


def choose_classes(request: SuggestionRequest, query: Query, words: list[WordEvidence]) -> Chosen:
    """The best candidates of each word."""
    method = request.question.method
    choose = Choose(**request.pair, method=method, words=words, required=query.required)
    return request.services.ranking.choose(choose)


def _widen_by_all_channels(request: SuggestionRequest, query: Query) -> list[Evidence]:
    seeds = [lookup.seeds for lookup in query.lookups]
    widened = _similar_words(request, seeds)
    if widened:
        seeds = list(map(_with_similar, seeds, widened))
    related = request.services.dictionary.relate(Relate(**request.pair, words=seeds))
    evidence = _joined([lookup.evidence for lookup in query.lookups], related.evidence)
    return _joined(evidence, [word.evidence for word in widened]) if widened else evidence


def _widen_as_published(
    request: SuggestionRequest, query: Query, direct: list[Evidence]
) -> list[Evidence]:
    """The reduced class is Tr(q), Tr(S(q)) and S(Tr(q)); the full one has S(Tr(S(q))) too."""
    seeds = [
        Seeds(lookup.seeds.readings, lookup.seeds.translations.unweighted())
        for lookup in query.lookups
    ]
    widened = _similar_words(request, seeds, published=True)
    if not widened:
        return direct
    relate = Relate(**request.pair, words=list(map(_with_similar, seeds, widened)), published=True)
    evidence = _joined(direct, request.services.dictionary.relate(relate).evidence)
    if request.question.translation_class == "full":
        seeds = list(map(_seeded_by, seeds, evidence))
        widened = _similar_words(request, seeds, published=True) or widened
    return _joined(evidence, [word.evidence for word in widened])


def _similar_words(
    request: SuggestionRequest, seeds: list[Seeds], published: bool = False
) -> list[WidenedWord]:
    """Empty if the similarity service is out."""
    message = Widen(**request.pair, words=seeds, published=published)
    return optional("similarity", lambda: request.services.similarity.widen(message).words, [])


def _with_similar(seeds: Seeds, widened: WidenedWord) -> Seeds:
    return replace(seeds, similar=widened.similar, relatives=widened.relatives)


def _seeded_by(seeds: Seeds, evidence: Evidence) -> Seeds:
    """All the evidence as translations: a dictionary's weighs 1, and any other its cosine."""
    weights = np.where(evidence.channels == Channel.DIRECT, np.float32(1), evidence.weights)
    return replace(seeds, translations=SparseVector(evidence.ids, weights))


def _joined(evidence: list[Evidence], more: list[Evidence]) -> list[Evidence]:
    return [own.joined(added) for own, added in zip(evidence, more, strict=True)]
