"""The learned method's answer, as the API gives it."""

import math

from gateway.suggestions.memory import MemoryResult
from gateway.suggestions.proposals import as_equivalents
from gateway.suggestions.question import (
    CheckedWording,
    Suggestion,
    SuggestionList,
    SuggestionRequest,
)
from shared.contracts.concordance import Example, FinishedPhrases, Realisation
from shared.contracts.dictionary import Query, UnknownWord
from shared.contracts.engine import Proposal
from shared.contracts.phrases import Choices, Option, PhraseDraft, PhraseDrafts, WordChoice
from shared.contracts.ranking import RankedPhrases

SCORE_DIGITS = 5
# With no ranker's score to go by, a ready translation of the whole counts as its share times this.
UNRANKED_READY = 0.5


def shown(
    request: SuggestionRequest,
    memory: MemoryResult,
    choices: Choices,
    drafts: PhraseDrafts,
    ranked: RankedPhrases,
    finished: FinishedPhrases,
) -> SuggestionList:
    suggestions = []
    for phrase in finished.phrases:
        number = ranked.order[phrase.candidate]
        suggestions.append(
            _suggestion(choices, drafts.drafts[number], phrase, ranked.scores[number])
        )
    if request.question.examples:
        _cite_memory(memory, suggestions)
    wordings = [
        CheckedWording(
            text=text,
            score=round(ranked.scores[wording.same_as], SCORE_DIGITS),
            attested=phrase.attested,
            frequency=phrase.frequency,
            examples=phrase.examples,
        )
        for text, wording, phrase in zip(
            request.question.wordings, drafts.wordings, finished.wordings, strict=True
        )
    ]
    unknown = _untranslated(memory.query)
    confident = ranked.confident and bool(suggestions)
    if unknown:
        confident = confident and "engine" in suggestions[0]["origins"]
    return SuggestionList(suggestions, unknown, confident, wordings)


def _untranslated(query: Query) -> list[UnknownWord]:
    """The words that no dictionary or memory translates, even if the corpus has them."""
    in_phrases = {number for equivalent in query.equivalents for number in equivalent.words}
    by_text = {unknown.word: unknown for unknown in query.unknown}
    for number, lookup in enumerate(query.lookups):
        text = lookup.word.text
        if len(lookup.seeds.translations.ids) or number in in_phrases:
            by_text.pop(text, None)
        else:
            by_text.setdefault(text, UnknownWord(text, near=[]))
    return list(by_text.values())


def _suggestion(
    choices: Choices, draft: PhraseDraft, phrase: Realisation, score: float
) -> Suggestion:
    """It names the best choice of single words that leads to it, and every ready translation."""
    ways = [_options(choices, choices.choices[number]) for number in draft.choices]
    plain = [options for options in ways if not any(option.ready for option in options)]
    ways = plain[:1] + [options for options in ways if options not in plain]
    return Suggestion(
        text=phrase.text,
        lemmas=draft.lemmas,
        score=round(score, SCORE_DIGITS),
        frequency=phrase.frequency,
        attested=phrase.attested,
        kind="direct" if any(all(option.direct for option in own) for own in ways) else "indirect",
        origins=list(dict.fromkeys(map(_origin, ways))),
        via=list(dict.fromkeys(option.via for options in ways for option in options)),
        tags=list(dict.fromkeys(option.tag for option in ways[0] if option.tag)),
        examples=phrase.examples,
    )


def _options(choices: Choices, choice: WordChoice) -> list[Option]:
    return [choices.options[number] for number in choice.options]


def _origin(options: list[Option]) -> str:
    if len(options) > 1:
        return "composed"
    ready = options[0].ready
    if ready is None:
        return "dictionary" if options[0].direct else "related"
    return "dictionary" if ready.origin == "example" else ready.origin


def _cite_memory(memory: MemoryResult, suggestions: list[Suggestion]) -> None:
    """A remembered phrase that the corpus has no sentence for gets the one that it came from."""
    whole = len(memory.query.lookups)
    entries = memory.lookup.phrases if memory.lookup else []
    by_via = {
        entry.equivalent.via: entry for entry in entries if len(entry.equivalent.words) == whole
    }
    quoted = {example.text for own in suggestions for example in own["examples"]}
    for suggestion in suggestions:
        entry = next((by_via[via] for via in suggestion["via"] if via in by_via), None)
        if entry and not suggestion["examples"] and entry.sentence not in quoted:
            quoted.add(entry.sentence)
            suggestion["examples"] = [Example(entry.sentence, [entry.span], source="memory")]


def unworded(request: SuggestionRequest, query: Query, choices: Choices) -> SuggestionList:
    """With the concordance service out: bare words in the query's order, by their rough scores."""
    suggestions: dict[str, Suggestion] = {}
    for choice in sorted(choices.choices, key=lambda choice: -_rough_score(choices, choice)):
        options = _options(choices, choice)
        text = " ".join(_bare_words(option, query.negation) for option in options)
        suggestion = Suggestion(
            text=text,
            lemmas=[option.spelling for option in options if option.spelling],
            score=round(_rough_score(choices, choice), SCORE_DIGITS),
            frequency=0,
            attested=False,
            kind="direct" if all(option.direct for option in options) else "indirect",
            origins=[_origin(options)],
            via=[option.via for option in options],
            tags=[option.tag for option in options if option.tag],
            examples=[],
        )
        suggestions.setdefault(text, suggestion)
    listed = list(suggestions.values())[: request.question.limit]
    return SuggestionList(listed, query.unknown, False, unchecked(request.question.wordings))


def _rough_score(choices: Choices, choice: WordChoice) -> float:
    ready = choices.options[choice.options[0]].ready
    if ready and not choice.score:
        return UNRANKED_READY * ready.share
    return min(math.exp(choice.score), 1)


def _bare_words(option: Option, negation: str) -> str:
    if option.ready:
        return option.ready.text
    return f"{negation} {option.spelling}".strip() if option.negated else option.spelling


def unchecked(wordings: list[str]) -> list[CheckedWording]:
    """The caller's wordings, where there is nothing to weigh them by."""
    return [
        CheckedWording(text=text, score=0.0, attested=False, frequency=0, examples=[])
        for text in wordings
    ]


def passed_through(
    request: SuggestionRequest, query: Query, proposals: list[Proposal]
) -> SuggestionList:
    """A query of names and numbers alone is its own translation.

    For one whose words the pack does not know, there is only the engine's word, unverified.
    """
    wordings = unchecked(request.question.wordings)
    if query.unknown or not query.verbatim:
        ready = as_equivalents(request, query, proposals)
        choices = Choices(
            options=[Option(0, 0, ready=own, via=own.via) for own in ready],
            choices=[WordChoice([number]) for number in range(len(ready))],
        )
        return unworded(request, query, choices)
    text = " ".join(verbatim.text for verbatim in query.verbatim)
    suggestion = Suggestion(
        text=text,
        lemmas=[],
        score=1.0,
        frequency=0,
        attested=False,
        kind="direct",
        origins=["composed"],
        via=[f"{request.question.text.strip()} → {text}: passed through"],
        tags=[],
        examples=[],
    )
    for wording in wordings:
        wording["score"] = float(wording["text"].strip() == text)
    return SuggestionList([suggestion], unknown=[], confident=True, wordings=wordings)
