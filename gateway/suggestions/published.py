"""The steps of the published methods: the two ASSIST rankings, and the dictionary alone."""

from dataclasses import replace

import numpy as np

from gateway.services import optional
from gateway.suggestions.candidates import choose_classes
from gateway.suggestions.question import Suggestion, SuggestionList, SuggestionRequest
from gateway.suggestions.ranking import rank_message, verify
from gateway.suggestions.showing import SCORE_DIGITS
from shared.contracts.concordance import Realisation, Realise
from shared.contracts.dictionary import Query, Relate
from shared.contracts.query import Channel, Evidence, Seeds, SparseVector
from shared.contracts.ranking import RankedCandidate, WordEvidence
from shared.contracts.similarity import Widen, WidenedWord


def find_suggestions(request: SuggestionRequest, query: Query) -> SuggestionList:
    """Their scores are no probabilities, so any answer counts as confident."""
    evidence = [lookup.evidence.only(Channel.DIRECT) for lookup in query.lookups]
    if request.question.method != "dictionary":
        evidence = _widen(request, query, evidence)  # similarity, dictionary
    chosen = choose_classes(
        request, query, list(map(WordEvidence, query.words, evidence))
    )  # ranking
    verification = verify(request, query, chosen)  # bigrams beside semantics
    message = rank_message(request, query, chosen, verification)
    ranked = request.services.ranking.rank(message).candidates
    phrases = _realise(request, query, ranked)  # concordance
    suggestions = [_suggestion(ranked[phrase.candidate], phrase) for phrase in phrases]
    return SuggestionList(suggestions, query.unknown, confident=bool(suggestions))


def _widen(request: SuggestionRequest, query: Query, direct: list[Evidence]) -> list[Evidence]:
    """The reduced class is Tr(q), Tr(S(q)) and S(Tr(q)); the full one has S(Tr(S(q))) too."""
    seeds = [
        Seeds(lookup.seeds.readings, lookup.seeds.translations.unweighted())
        for lookup in query.lookups
    ]
    widened = _similar_words(request, seeds)
    if not widened:
        return direct
    relate = Relate(**request.pair, words=list(map(_with_similar, seeds, widened)))
    evidence = _joined(direct, request.services.dictionary.relate(relate).evidence)
    if request.question.translation_class == "full":
        seeds = list(map(_seeded_by, seeds, evidence))
        widened = _similar_words(request, seeds) or widened
    return _joined(evidence, [word.evidence for word in widened])


def _similar_words(request: SuggestionRequest, seeds: list[Seeds]) -> list[WidenedWord]:
    """Empty if the similarity service is out."""
    message = Widen(**request.pair, words=seeds)
    return optional("similarity", lambda: request.services.similarity.widen(message).words, [])


def _with_similar(seeds: Seeds, widened: WidenedWord) -> Seeds:
    return replace(seeds, similar=widened.similar)


def _seeded_by(seeds: Seeds, evidence: Evidence) -> Seeds:
    """All the evidence as translations: a dictionary's weighs 1, and any other its cosine."""
    weights = np.where(evidence.channels == Channel.DIRECT, np.float32(1), evidence.weights)
    return replace(seeds, translations=SparseVector(evidence.ids, weights))


def _joined(evidence: list[Evidence], more: list[Evidence]) -> list[Evidence]:
    return [own.joined(added) for own, added in zip(evidence, more, strict=True)]


def _realise(
    request: SuggestionRequest, query: Query, ranked: list[RankedCandidate]
) -> list[Realisation]:
    """The corpus's wording and examples; bare lemmas if the concordance service is out."""
    question = request.question
    message = Realise(
        pack=request.pack,
        language=request.direction.target,
        candidates=[item.candidate for item in ranked],
        verbatim=query.verbatim,
        negation=query.negation,
        words=query.words,
        limit=question.limit,
        examples=question.examples,
    )
    realised = optional("concordance", lambda: request.services.concordance.realise(message), None)
    if realised is not None:
        return realised.phrases
    shown = ranked[: question.limit]
    return [_bare_lemmas(number, item, query.negation) for number, item in enumerate(shown)]


def _bare_lemmas(number: int, item: RankedCandidate, negation: str) -> Realisation:
    candidate = item.candidate
    words = item.lemmas if candidate.negated < 0 else [negation, *item.lemmas]
    return Realisation(
        candidate=number,
        text=candidate.text or " ".join(words),
        score=candidate.score,
        frequency=candidate.frequency,
        attested=False,
        examples=[],
    )


def _suggestion(item: RankedCandidate, phrase: Realisation) -> Suggestion:
    return Suggestion(
        text=phrase.text,
        lemmas=item.lemmas,
        score=round(phrase.score, SCORE_DIGITS),
        frequency=phrase.frequency,
        attested=phrase.attested,
        kind="direct" if item.candidate.direct else "indirect",
        origins=["dictionary" if item.candidate.text else "composed"],
        via=item.candidate.via,
        tags=item.candidate.tags,
        examples=phrase.examples,
    )
