"""Everything known about a segment as one list of translation-memory results.

Weblate puts the best result of 75 or more in place of the whole string, unread. So only a memory
match or a glossary entry for the whole segment may score that much.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gateway.schemas import MAX_PHRASE
from gateway.segments import Batch, help_with
from gateway.services import Services
from gateway.suggestions.pipeline import Question, suggest
from shared.contracts.base import Direction
from shared.contracts.glossary import Glossary, TermHit, TermRecognition
from shared.contracts.memory import MatchQuery
from shared.contracts.owned import Choice
from shared.errors import BadRequest
from shared.languages import is_unspaced
from shared.matching.placeholders import keeps_placeholders, without_placeholders
from shared.matching.scoring import NEVER_APPLIED

# Qualities. Weblate's manual search shows results from 10 up.
SAME = 100  # a glossary entry that is the segment
RECASED = 95  # one that is, but for a capital
TERM = 70  # a glossary entry for a part of the segment
PHRASE = 60  # the first suggestion for a short segment
EXPRESSION = 50  # the first for a part of a longer one
STEP = 3  # less for each suggestion after the first

# Up to this many words, a segment is looked up as one phrase; beyond, its hard expressions are.
PHRASE_WORDS = 4
PHRASE_CHARACTERS = 8  # the same, in a language that is written without spaces
# Suggestions a phrase and an expression: more pushes the memory's matches off a translator's
# screen.
PHRASE_SUGGESTIONS = 10
EXPRESSION_SUGGESTIONS = 4
# Weblate sends no more than this of a string, and does not say when it has cut one.
WEBLATE_CUT = 500


@dataclass(frozen=True, slots=True)
class Result:
    """One item of an answer, with the protocol's names."""

    source: str
    target: str
    quality: int


def shared_results(
    services: Services, pack: str, direction: Direction, text: str, variant: str
) -> list[Result]:
    """What any caller would get, and so may be cached."""
    whole = _as_phrase(services, pack, direction, text)
    expressions = 0 if whole else Batch.expressions
    batch = Batch([text], expressions, limit=EXPRESSION_SUGGESTIONS, variant=variant)
    segment = help_with(services, pack, direction, batch)["segments"][0]
    results = [Result(match.source, match.target, match.score) for match in segment["matches"]]
    results += whole
    for expression in segment["expressions"]:
        results += _graded(expression["text"], expression["suggestions"], EXPRESSION)
    return results


def live_results(services: Services, choice: Choice, text: str) -> list[Result]:
    """From the caller's live memories, where the deployment has that service."""
    if "memory" not in services.configured:
        return []
    matches = services.memory.match(MatchQuery(choice, [text])).segments[0]
    return [Result(match.source, match.target, match.score) for match in matches]


def own_results(
    service: Glossary, choice: Choice, text: str, shared: Sequence[Result]
) -> list[Result]:
    """With the caller's entries, without their forbidden terms, the best first."""
    terms = service.recognise(
        TermRecognition(choice, [text], [], [result.target for result in shared])
    )
    results = [_entry(hit, text) for hit in terms.hits[0]]
    results += [result for result in shared if result.target not in terms.forbidden]
    best: dict[str, Result] = {}
    safe = (_made_safe(result, text) for result in results)
    for result in sorted(safe, key=lambda result: -result.quality):
        best.setdefault(result.target.casefold(), result)
    return list(best.values())


def _as_phrase(services: Services, pack: str, direction: Direction, text: str) -> list[Result]:
    phrase = " ".join(without_placeholders(text).split())
    longest = PHRASE_CHARACTERS if is_unspaced(direction.source) else MAX_PHRASE
    if len(phrase) > longest or len(phrase.split()) > PHRASE_WORDS:
        return []
    try:
        answer = suggest(
            services, pack, direction, Question(phrase, limit=PHRASE_SUGGESTIONS, examples=0)
        )
    except BadRequest:
        # No word, or too many between commas: not a phrase, but still a segment.
        return []
    return list(_graded(phrase, answer["suggestions"], PHRASE))


def _graded(source: str, suggestions: Sequence[dict[str, Any]], first: int) -> Iterator[Result]:
    for place, suggestion in enumerate(suggestions):
        yield Result(source, suggestion["text"], first - STEP * place)


def _entry(hit: TermHit, text: str) -> Result:
    source = hit.term.source
    target = hit.term.target
    text = text.strip()
    if hit.variant:
        return Result(source, target, NEVER_APPLIED if hit.whole else TERM)
    if text == source:
        return Result(source, target, SAME)
    if text == source[:1].upper() + source[1:]:
        if target.split()[0].islower():
            target = target[:1].upper() + target[1:]
        return Result(source, target, RECASED)
    # Another inflection or punctuation needs a translator, as a part does.
    return Result(source, target, NEVER_APPLIED if hit.whole else TERM)


def _made_safe(result: Result, text: str) -> Result:
    if keeps_placeholders(text, result.target) and len(text) != WEBLATE_CUT:
        return result
    return replace(result, quality=min(result.quality, NEVER_APPLIED))
