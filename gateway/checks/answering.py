"""A check's steps: the glossary service's checks, then the comparison with the memories."""

import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple

from gateway.services import Services, degraded, optional
from gateway.variants import find_direction, sibling_variants
from shared.contracts.base import PackSummary
from shared.contracts.checks import (
    MEMORY_MISMATCH,
    TranslatedSegment,
    TranslationCheck,
    TranslationProblem,
)
from shared.contracts.glossary import TermRecognition
from shared.contracts.memory import MatchQuery, SegmentContext
from shared.contracts.owned import Choice
from shared.contracts.terminology import Segments

EXACT = 100
# The translations of one segment that count as the memory's: more accepts older ones too.
MOST_TRANSLATIONS = 10


class _KnownTranslation(NamedTuple):
    text: str
    origin: str  # as the subject of a sentence


def answer_check(
    services: Services, live_pack: Callable[[], PackSummary], asked: dict[str, Any], owner: str
) -> dict[str, Any]:
    """The answer to a request that `CheckSchema` has loaded. A glossary or live memory that cannot
    be read fails it, since a check that was skipped would look like one that was passed."""
    segments = [TranslatedSegment(row["source"], row["target"]) for row in asked["segments"]]
    glossaries = Choice(owner, asked["source"], asked["target"], asked["glossaries"])
    problems = services.glossary.check(TranslationCheck(glossaries, segments)).segments
    if MEMORY_MISMATCH not in asked["ignore"]:
        live = _from_live_memories(services, asked, owner)
        packed = _from_pack(services, live_pack, asked)
        known = [newer or older for newer, older in zip(live, packed, strict=True)]
        allowed = _without_forbidden(services, glossaries, known)
        problems = [
            [*others, *_mismatch(segment, translations)]
            for others, segment, translations in zip(problems, segments, allowed, strict=True)
        ]
    rows = [
        {"problems": [problem for problem in row if problem.code not in asked["ignore"]]}
        for row in problems
    ]
    return {"segments": rows, "degraded": degraded()}


def _from_live_memories(
    services: Services, asked: dict[str, Any], owner: str
) -> list[list[_KnownTranslation]]:
    """Only the most trusted count: those of the same context, then those that are approved."""
    if not asked["memories"]:
        return [[] for _ in asked["segments"]]
    query = MatchQuery(
        choice=Choice(owner, asked["source"], asked["target"], asked["memories"]),
        texts=[row["source"] for row in asked["segments"]],
        contexts=[SegmentContext(key=row["key"]) for row in asked["segments"]],
        limit=MOST_TRANSLATIONS,
        min_score=EXACT,
    )
    return [
        [
            _KnownTranslation(match.target, f"The memory {match.memory}")
            for match in matches
            if match.in_context == matches[0].in_context and match.approved == matches[0].approved
        ]
        for matches in services.memory.match(query).segments
    ]


def _from_pack(
    services: Services, live_pack: Callable[[], PackSummary], asked: dict[str, Any]
) -> list[list[_KnownTranslation]]:
    texts = [row["source"] for row in asked["segments"]]
    nothing: list[list[_KnownTranslation]] = [[] for _ in texts]
    pack = optional("dictionary", live_pack, None)
    if pack is None:
        return nothing
    direction = find_direction(pack, asked["source"], asked["target"])
    if direction is None or not direction.memory_units:
        return nothing
    # Another region rightly says it otherwise, so its units never match exactly.
    variant = asked["target"] if sibling_variants(direction, asked["target"]) else ""
    pair = (direction.source, direction.target)
    request = Segments(pack.id, *pair, texts, MOST_TRANSLATIONS, EXACT, variant)
    answer = optional("terminology", lambda: services.terminology.match(request), None)
    if answer is None:
        return nothing
    return [
        [_KnownTranslation(match.target, "The pack's memory") for match in matches]
        for matches in answer.segments
    ]


def _without_forbidden(
    services: Services, glossaries: Choice, known: list[list[_KnownTranslation]]
) -> list[list[_KnownTranslation]]:
    """A translator who replaced a forbidden term is right to disagree with the memory."""
    texts = [translation.text for translations in known for translation in translations]
    if not texts or not glossaries.names:
        return known
    forbidden = services.glossary.recognise(TermRecognition(glossaries, [], [], texts)).forbidden
    return [
        [translation for translation in translations if translation.text not in forbidden]
        for translations in known
    ]


def _mismatch(
    segment: TranslatedSegment, translations: list[_KnownTranslation]
) -> list[TranslationProblem]:
    written = _evenly_spaced(segment.target)
    accepted = {_evenly_spaced(translation.text) for translation in translations}
    if not written or not accepted or written in accepted:
        return []
    best = translations[0]
    problem = TranslationProblem(
        code=MEMORY_MISMATCH,
        detail=f"{best.origin} translates this segment as “{best.text}”.",
        source_spans=[(0, len(segment.source))],
        target_spans=[(0, len(segment.target))],
        remedy=best.text,
    )
    return [problem]


def _evenly_spaced(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.replace("\u00ad", "").split()))
