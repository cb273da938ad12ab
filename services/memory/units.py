"""One unit: its checks, its identity, its stored form, and what sending it again does."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

import msgspec
from xxhash import xxh3_64_digest

from shared.contracts.memory import LONGEST_AUTHOR, LONGEST_TEXT, LiveUnit, SegmentContext
from shared.errors import BadRequest
from shared.languages import canonical, fit
from shared.storage.headers import Header, now

SHOWN_LETTERS = 40  # of a faulty unit, in a message

_TIME = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ")
_ENCODER = msgspec.msgpack.Encoder()
_DECODER = msgspec.msgpack.Decoder()


def encode(unit: LiveUnit) -> bytes:
    """The order of the fields is part of the stored format."""
    return _ENCODER.encode(
        (
            unit.source,
            unit.target,
            unit.key,
            unit.before,
            unit.after,
            unit.author,
            unit.time,
            unit.approved,
            unit.source_language,
            unit.target_language,
            unit.id,
        )
    )


def decode(value: bytes | memoryview) -> LiveUnit:
    return LiveUnit(*_DECODER.decode(value))


def fault_of(unit: LiveUnit, header: Header) -> str:
    """Why a unit cannot be stored in a memory, or nothing."""
    texts = (unit.source, unit.target, unit.key, unit.before, unit.after)
    if not unit.source.strip():
        return "has no source"
    if not unit.target.strip():
        return "has no target"
    if max(map(len, texts)) > LONGEST_TEXT:
        return f"has a text of more than {LONGEST_TEXT:,} characters"
    if len(unit.author) > LONGEST_AUTHOR:
        return f"has an author of more than {LONGEST_AUTHOR} characters"
    if unit.time and not _TIME.fullmatch(unit.time):
        return "has a time that is not written as 2024-01-02T10:15:00Z"
    for own, memorys in (
        (unit.source_language, header.source),
        (unit.target_language, header.target),
    ):
        if own and not fit(memorys, own):
            return f"is in {own}, which is not a variant of {memorys}"
    return ""


def admit(units: Iterable[LiveUnit], header: Header) -> list[LiveUnit]:
    """The units with their languages and ids. One that is faulty refuses them all."""
    admitted = []
    for number, unit in enumerate(units, 1):
        if fault := fault_of(unit, header):
            shown = unit.source[:SHOWN_LETTERS]
            raise BadRequest(
                f"Unit {number} ({shown!r}) {fault}. Nothing was changed.", code="bad_unit"
            )
        admitted.append(identify(replace(unit), header))
    return admitted


def identify(unit: LiveUnit, header: Header) -> LiveUnit:
    """Fill in a unit's languages and id, in place."""
    unit.source_language = canonical(unit.source_language or header.source)
    unit.target_language = canonical(unit.target_language or header.target)
    unit.id = id_of(unit, by_target=not (unit.key or unit.before or unit.after))
    return unit


def id_of(unit: LiveUnit, by_target: bool) -> str:
    """Digests of the source, of the context, and of all that tells units apart.

    So the units of one source, and of one source in one context, have ids that begin alike.
    Nothing here depends on the language rules, which change between releases.
    """
    context = _context_text(unit)
    target = normalise(unit.target) if by_target else ""
    rest = _digest(f"{context}\0{unit.target_language}\0{target}")[:4]
    return (source_prefix(unit.source) + _digest(context)[:4] + rest).hex()


def source_prefix(source: str) -> bytes:
    return _digest(normalise(source))


def context_prefix(source: str, context: SegmentContext) -> bytes:
    return source_prefix(source) + _digest(_context_text(context))[:4]


def is_in_context(unit: LiveUnit, context: SegmentContext) -> bool:
    """Whether a unit has the segment's key or, where either has none, its neighbours."""
    if context.key and unit.key:
        return context.key == unit.key
    return bool(context.before or context.after) and _neighbours(unit) == _neighbours(context)


def to_store(sent: LiveUnit, stored: LiveUnit | None) -> LiveUnit | None:
    """What to write for a unit, given the stored one of its id. None if nothing changes."""
    if stored is None:
        return replace(sent, time=sent.time or now(), approved=bool(sent.approved))
    if sent.time and sent.time < stored.time:
        return None  # a late retry, or an old file
    if (sent.source, sent.target) != (stored.source, stored.target):
        return to_store(sent, None)
    has_neighbours = sent.before or sent.after
    merged = replace(
        sent,
        before=sent.before if has_neighbours else stored.before,
        after=sent.after if has_neighbours else stored.after,
        author=sent.author or stored.author,
        time=sent.time or stored.time,
        approved=stored.approved if sent.approved is None else sent.approved,
    )
    return None if merged == stored else replace(merged, time=sent.time or now())


def normalise(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _context_text(place: LiveUnit | SegmentContext) -> str:
    return f"key {place.key}" if place.key else _neighbours(place)


def _neighbours(place: LiveUnit | SegmentContext) -> str:
    return f"{normalise(place.before)}\n{normalise(place.after)}"


def _digest(text: str) -> bytes:
    return xxh3_64_digest(text.encode())
