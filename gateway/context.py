"""What a route needs to answer the current request."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

import orjson
from flask import Response

from gateway.caching.cache import Cache
from gateway.live import LivePack
from gateway.schemas import base_language
from gateway.security.access import Caller
from gateway.services import Services
from shared.contracts.base import Direction, PackSummary
from shared.errors import BadRequest
from shared.http.trace import Trace


@dataclass(slots=True)
class RequestContext:
    services: Services
    live: LivePack
    cache: Cache | None
    trace: Trace
    caller: Caller
    pack: PackSummary | None = None


VISIT: ContextVar[RequestContext] = ContextVar("visit")


def services() -> Services:
    return VISIT.get().services


def caller() -> Caller:
    return VISIT.get().caller


def pack() -> PackSummary:
    """The live pack, the same for the whole of this request."""
    visit = VISIT.get()
    if visit.pack is None:
        visit.pack = visit.live.summary(visit.trace)
    return visit.pack


def find_direction(summary: PackSummary, source: str, target: str) -> Direction | None:
    pair = base_language(source), base_language(target)
    return next((each for each in summary.directions if (each.source, each.target) == pair), None)


def direction(source: str, target: str, summary: PackSummary | None = None) -> Direction:
    """The pack's direction for any spelling of the two codes."""
    summary = summary or pack()
    if found := find_direction(summary, source, target):
        return found
    known = ", ".join(f"{each.source} to {each.target}" for each in summary.directions)
    raise BadRequest(
        f"This pack does not translate {source} to {target}. It has: {known}.", code="unknown_pair"
    )


def language(code: str) -> str:
    """The base code of a language that the pack has on either side."""
    known = {code for each in pack().directions for code in (each.source, each.target)}
    if base_language(code) not in known:
        detail = f"This pack has no language {code}. It has: {', '.join(sorted(known))}."
        raise BadRequest(detail, code="unknown_language")
    return base_language(code)


def to_json(value: object) -> bytes:
    """Dataclasses, numpy arrays and numpy numbers may stand anywhere in the value."""
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS)


def json_response(value: object, status: int = 200) -> Response:
    """Skips marshmallow's dump, which costs more than most answers. Bytes are taken to be JSON
    already."""
    return Response(
        value if isinstance(value, bytes) else to_json(value),
        status,
        content_type="application/json",
    )


def cached(parts: object, compute: Callable[[], object]) -> bytes:
    """`compute()` as JSON, kept under the pack's id and `parts`, which must hold all that it
    depends on.

    Every caller shares the cache, so nothing private may go in: apply glossaries to what this
    returns.
    """
    visit = VISIT.get()
    if visit.cache is None:
        return to_json(compute())
    key = visit.cache.key(pack().id, parts)
    answer, hit = visit.cache.fetch(key, lambda: to_json(compute()), visit.trace)
    if visit.trace.notes.get("cache") != "miss":
        visit.trace.notes["cache"] = "hit" if hit else "miss"
    return answer
