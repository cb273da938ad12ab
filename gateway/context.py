"""What a route needs to answer the current request."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

import orjson
from flask import Response

from gateway.caching.cache import Cache
from gateway.live import LivePack
from gateway.security.access import Caller
from gateway.services import Services
from gateway.variants import find_direction, find_language, with_warnings
from shared.contracts.base import Direction, PackSummary
from shared.errors import BadRequest
from shared.http.trace import Trace


@dataclass(slots=True)
class RequestContext:
    """Set by the app once a request is admitted, and read through the functions below."""

    services: Services
    live: LivePack
    cache: Cache | None
    trace: Trace
    caller: Caller
    pack: PackSummary | None = None


REQUEST_CONTEXT: ContextVar[RequestContext] = ContextVar("request_context")


def services() -> Services:
    return REQUEST_CONTEXT.get().services


def caller() -> Caller:
    return REQUEST_CONTEXT.get().caller


def pack() -> PackSummary:
    """The live pack, the same for the whole of this request."""
    context = REQUEST_CONTEXT.get()
    if context.pack is None:
        context.pack = context.live.summary(context.trace)
    return context.pack


def direction(source: str, target: str, summary: PackSummary | None = None) -> Direction:
    """The pack's direction for any spelling of the two codes."""
    summary = summary or pack()
    if offered := find_direction(summary, source, target):
        return offered
    _require_pack(summary)
    known = ", ".join(f"{pair.source} to {pair.target}" for pair in summary.directions)
    raise BadRequest(
        f"This pack does not translate {source} to {target}. It has: {known}.", code="unknown_pair"
    )


def direction_if_any(
    source: str, target: str, summary: PackSummary, *, has_own: bool
) -> Direction | None:
    """The same, or None if the pack lacks it and the request names memories or glossaries."""
    return (
        find_direction(summary, source, target) if has_own else direction(source, target, summary)
    )


def _require_pack(summary: PackSummary) -> None:
    if not summary.id:
        raise BadRequest(
            "This needs a pack, and the server has none. Make one with `motjuste build` and serve "
            "it with --pack. Without one, name your `memories` or `glossaries` in a request that "
            "takes them.",
            code="no_pack",
        )


def language(tag: str) -> str:
    """The code of a language that the pack has on either side."""
    _require_pack(pack())
    if code := find_language(pack(), tag):
        return code
    known = {code for pair in pack().directions for code in (pair.source, pair.target)}
    detail = f"This pack has no language {tag}. It has: {', '.join(sorted(known))}."
    raise BadRequest(detail, code="unknown_language")


def to_json(value: object) -> bytes:
    """Dataclasses, numpy arrays and numpy numbers may stand anywhere in the value."""
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS)


def json_response(value: object, status: int = 200) -> Response:
    """Skips marshmallow's dump, which costs more than most answers. Bytes must be JSON already."""
    return Response(
        value if isinstance(value, bytes) else to_json(value),
        status,
        content_type="application/json",
    )


def pair_response(answer: object, source: str, target: str) -> Response:
    """An answer from the pack, with any warnings about the languages that were asked for."""
    return json_response(with_warnings(answer, pack(), source, target))


def cached(parts: object, compute: Callable[[], object]) -> bytes:
    """`compute()` as JSON, kept under the pack's id and `parts`, which must hold all that it
    depends on.

    Every caller shares the cache, so nothing private may go in: apply glossaries to what this
    returns.
    """
    context = REQUEST_CONTEXT.get()
    if context.cache is None:
        return to_json(compute())
    key = context.cache.key(pack().id, parts)
    answer, hit = context.cache.fetch(key, lambda: to_json(compute()), context.trace)
    if context.trace.notes.get("cache") != "miss":
        context.trace.notes["cache"] = "hit" if hit else "miss"
    return answer
