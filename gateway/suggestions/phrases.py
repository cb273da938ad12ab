"""The steps that turn choices of words into ranked, finished phrases."""

from gateway.services import optional
from gateway.suggestions.question import SuggestionRequest
from gateway.suggestions.ranking import Verification, min_frequency
from shared.contracts.concordance import FinishedPhrases
from shared.contracts.dictionary import Query
from shared.contracts.phrases import Choices, DraftPhrases, FinishPhrases, PhraseDrafts
from shared.contracts.ranking import Chosen, PhraseToRank, RankedPhrases, RankPhrases

# Drafts finished beyond the limit, since two may be inflected into the same text.
SPARE = 4


def draft(request: SuggestionRequest, query: Query, choices: Choices) -> PhraseDrafts | None:
    """Order and prepositions. None if the concordance service is out."""
    message = draft_message(request, query, choices)
    return optional("concordance", lambda: request.services.concordance.draft(message), None)


def draft_message(request: SuggestionRequest, query: Query, choices: Choices) -> DraftPhrases:
    return DraftPhrases(
        pack=request.pack,
        language=request.direction.target,
        structure=query.structure,
        choices=choices,
        verbatim=query.verbatim,
        negation=query.negation,
        wordings=request.question.wordings,
        has_context=bool(request.question.context),
    )


def rank_phrases(
    request: SuggestionRequest,
    query: Query,
    chosen: Chosen,
    verification: Verification,
    choices: Choices,
    drafts: PhraseDrafts,
) -> RankedPhrases:
    """The one ranking of all the phrases."""
    message = rank_phrases_message(request, query, chosen, verification, choices, drafts)
    return request.services.ranking.rank_phrases(message)


def rank_phrases_message(
    request: SuggestionRequest,
    query: Query,
    chosen: Chosen,
    verification: Verification,
    choices: Choices,
    drafts: PhraseDrafts,
) -> RankPhrases:
    """What the last ranker is sent. It is fitted on these very messages."""
    kept = {word.text for word in query.words}
    whole = [own for own in query.stretches if len(own.words) == len(query.lookups)]
    return RankPhrases(
        **request.pair,
        classes=chosen.classes,
        choices=choices,
        phrases=[PhraseToRank(own.ids, own.choices) for own in drafts.drafts],
        measures=drafts.measures,
        setness=verification.counts.setness,
        has_context=bool(request.question.context),
        unknown_words=sum(own.word not in kept for own in query.unknown),
        edge_words=max((own.opens + own.closes for own in whole), default=0),
    )


def finish(
    request: SuggestionRequest, drafts: PhraseDrafts, ranked: RankedPhrases
) -> FinishedPhrases | None:
    """Endings, articles and examples. None if the concordance service is out."""
    question = request.question
    least = min_frequency(question)
    order = ranked.order if least else ranked.order[: question.limit + SPARE]
    message = FinishPhrases(
        pack=request.pack,
        language=request.direction.target,
        drafts=[drafts.drafts[number] for number in order],
        wordings=[wording.draft for wording in drafts.wordings],
        limit=question.limit,
        examples=question.examples,
        min_frequency=least,
    )
    return optional("concordance", lambda: request.services.concordance.finish(message), None)
