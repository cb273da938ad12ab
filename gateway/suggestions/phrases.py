"""The steps that put ranked candidates into words."""

from gateway.services import optional
from gateway.suggestions.question import Suggestion, SuggestionRequest
from shared.contracts.concordance import Realisation, Realise
from shared.contracts.dictionary import Query
from shared.contracts.ranking import RankedCandidate

SCORE_DIGITS = 5


def realise(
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
        rescore=question.method == "learned",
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


def as_suggestions(ranked: list[RankedCandidate], phrases: list[Realisation]) -> list[Suggestion]:
    """Each phrase with the reasons of its candidate."""
    return [_suggestion(ranked[phrase.candidate], phrase) for phrase in phrases]


def _suggestion(item: RankedCandidate, phrase: Realisation) -> Suggestion:
    return Suggestion(
        text=phrase.text,
        lemmas=item.lemmas,
        score=round(phrase.score, SCORE_DIGITS),
        frequency=phrase.frequency,
        attested=phrase.attested,
        kind="direct" if item.candidate.direct else "indirect",
        via=item.candidate.via,
        tags=item.candidate.tags,
        examples=phrase.examples,
    )


def passed_through(request: SuggestionRequest, query: Query) -> list[Suggestion]:
    """A query of names and numbers alone is its own translation."""
    if query.unknown or not query.verbatim:
        return []
    text = " ".join(verbatim.text for verbatim in query.verbatim)
    suggestion = Suggestion(
        text=text,
        lemmas=[],
        score=1.0,
        frequency=0,
        attested=False,
        kind="direct",
        via=[f"{request.question.text.strip()} → {text}: passed through"],
        tags=[],
        examples=[],
    )
    return [suggestion]
