"""What the tools answer: of the API's answers, only what a model can act on.

Every member costs the assistant tokens, so offsets, ids and whatever is empty are left out.
"""

from collections.abc import Hashable, Mapping
from functools import cache
from typing import Any, NotRequired, TypeVar, cast

from pydantic import TypeAdapter

# Before Python 3.12, pydantic reads no other TypedDict.
from typing_extensions import TypedDict

SCORE_DIGITS = 2

Shape = TypeVar("Shape")


class _Caveats(TypedDict, total=False):
    warnings: list[str]
    degraded: list[str]


class BriefExample(TypedDict):
    """A real sentence, and its corpus or memory. `original` is what it translates."""

    text: str
    source: NotRequired[str]
    original: NotRequired[str]


class BriefWording(TypedDict):
    """`score` is the chance that translators would accept it; `frequency` its corpus count."""

    text: str
    score: float
    attested: bool
    frequency: int
    examples: NotRequired[list[BriefExample]]


class BriefSuggestion(BriefWording, total=False):
    """An equivalent, and where it comes from."""

    origins: list[str]
    glossary: str
    note: str
    memory: str
    variant: str


class BriefUnknown(TypedDict):
    """A word that is not known, and those spelled nearly like it."""

    word: str
    near: NotRequired[list[str]]


class BriefSuggestions(_Caveats):
    """The best first. If `confident` is false, even that is a poor guess."""

    suggestions: list[BriefSuggestion]
    confident: bool
    unknown: NotRequired[list[BriefUnknown]]


class BriefWordings(_Caveats):
    """The wordings in the order sent, and the best suggestions to compare them with."""

    wordings: list[BriefWording]
    suggestions: list[BriefSuggestion]


class BriefUnit(TypedDict):
    """A segment and its translation. With no `memory`, it is from the pack's."""

    source: str
    target: str
    memory: NotRequired[str]
    approved: NotRequired[bool]
    variant: NotRequired[str]


class BriefMatch(BriefUnit):
    """Under a `score` of 100, `target` translates `source`, and not your segment."""

    score: int
    in_context: NotRequired[bool]


class BriefExpression(TypedDict):
    """A glossary's term in the segment, or a phrase that is hard to translate."""

    text: str
    reason: str
    suggestions: NotRequired[list[BriefSuggestion]]


class BriefSegment(_Caveats):
    """The help for a segment."""

    matches: list[BriefMatch]
    expressions: list[BriefExpression]


class BriefRendering(TypedDict):
    """How the phrase was translated, and how often."""

    text: str
    count: int


class BriefUnits(_Caveats):
    """A page of the `total` units that hold the phrase."""

    total: int
    translations: list[BriefRendering]
    units: list[BriefUnit]


class BriefSentences(_Caveats):
    """A page of the phrase's `total` occurrences."""

    total: int
    lines: list[BriefExample]


class BriefProblem(TypedDict):
    """A fault in the `segment` of this number, from 1. `remedy` is the text that belongs there."""

    segment: int
    code: str
    detail: str
    remedy: NotRequired[str]


class BriefProblems(_Caveats):
    """Empty if nothing was found."""

    problems: list[BriefProblem]


class BriefDirection(TypedDict):
    """What the pack holds for a direction. `thin` is too little text to attest most phrases."""

    source: str
    target: str
    target_words: int
    memory_units: int
    thin: bool


class BriefCollection(TypedDict):
    """A glossary with its number of entries, or a live memory with its number of units."""

    name: str
    source: str
    target: str
    entries: NotRequired[int]
    units: NotRequired[int]


class BriefResources(TypedDict):
    """What there is to ask."""

    directions: list[BriefDirection]
    glossaries: list[BriefCollection]
    memories: list[BriefCollection]


class BriefChange(TypedDict):
    """Both counts are 0 if it was there already. `created` is of the memory or glossary."""

    added: int
    updated: int
    created: bool


def brief(shape: type[Shape], answer: Mapping[str, object]) -> Shape:
    """The members of an answer that the shape names."""
    required = getattr(shape, "__required_keys__", ())
    members = {name: _without_blanks(answer[name]) for name in required}
    adapter = _adapter(cast(Hashable, shape))
    shaped: Shape = adapter.validate_python(_without_blanks(answer) | members)
    return shaped


def _without_blanks(value: Any) -> Any:
    if isinstance(value, dict):
        kept = {name: member for name, member in value.items() if member not in (None, "", [])}
        return {name: _without_blanks(member) for name, member in kept.items()}
    if isinstance(value, list):
        return [_without_blanks(item) for item in value]
    return round(value, SCORE_DIGITS) if isinstance(value, float) else value


@cache
def _adapter(shape: Any) -> TypeAdapter[Any]:
    return TypeAdapter(shape)
