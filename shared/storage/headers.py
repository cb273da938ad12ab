"""The table that lists a store's collections, and the checks that every change passes.

A key is the owner, NUL and the name. Its value is a header, as JSON.
"""

import re
import secrets
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Generic, TypeVar

import lmdb
import orjson

from shared.contracts.owned import NAME_PATTERN, Change, Choice, Named
from shared.errors import BadRequest
from shared.http.trace import current_trace
from shared.languages import Fit, fit, same_language
from shared.storage.cursors import under
from shared.storage.kind import StoreKind

ID_BYTES = 8
# The first release kept only base codes, so what it stored as Serbian may be in either script.
_EITHER_SCRIPT = ("sr",)


def new_id() -> str:
    return secrets.token_hex(ID_BYTES)


def now() -> str:
    """In RFC 3339."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@dataclass(slots=True)
class Header:
    """What is stored about a collection besides its contents."""

    owner: str
    name: str
    source: str
    target: str
    id: str = field(default_factory=new_id)
    rules: str = ""  # the fingerprint of the language rules that its index was made with
    version: str = ""
    modified: str = ""

    @property
    def prefix(self) -> bytes:
        """Of the collection's keys in the other tables."""
        return bytes.fromhex(self.id)


H = TypeVar("H", bound=Header)


class Headers(Generic[H]):
    """The headers within one transaction."""

    def __init__(self, cursor: lmdb.Cursor, kind: StoreKind, record: type[H]) -> None:
        self._cursor = cursor
        self._kind = kind
        self._record = record

    def get(self, owner: str, name: str) -> H | None:
        if not re.fullmatch(NAME_PATTERN, name):
            return None
        value = self._cursor.get(_key(owner, name))
        return self._record(**orjson.loads(value)) if value else None

    def require(self, named: Named) -> H:
        header = self.get(named.owner, named.name)
        if header is None:
            raise self._kind.unknown(
                f"You have no {self._kind.singular} {named.name!r}. "
                f"GET /v1/{self._kind.plural} lists yours."
            )
        return header

    def to_change(self, change: Change) -> H:
        """The header, if it is at a version that the change allows."""
        header = self.require(change)
        check_version(self._kind, header, change)
        return header

    def all(self, owner: str | None = None) -> list[H]:
        prefix = b"" if owner is None else _key(owner, "")
        return [self._record(**orjson.loads(value)) for _, value in under(self._cursor, prefix)]

    def chosen(self, choice: Choice) -> list[H]:
        """In the order named; or all that serve the pair, the closest variant first."""
        if choice.names is None:
            fits = [
                (one, pair_fit(one, choice.source, choice.target)) for one in self.all(choice.owner)
            ]
            return [one for one, closeness in sorted(fits, key=lambda item: -item[1]) if closeness]
        headers = [self.require(Named(choice.owner, name)) for name in dict.fromkeys(choice.names)]
        for header in headers:
            check_pair(self._kind, header, choice.source, choice.target, least=Fit.SIBLING)
        return headers

    def save(self, header: H) -> None:
        """Record a change of the contents, under a new version."""
        header.version = new_id()
        header.modified = now()
        self.put(header)

    def put(self, header: H) -> None:
        self._cursor.put(_key(header.owner, header.name), orjson.dumps(header))

    def remove(self, header: H) -> None:
        self._cursor.pop(_key(header.owner, header.name))


def _key(owner: str, name: str) -> bytes:
    return f"{owner}\0{name}".encode()


def check_new(kind: StoreKind, header: Header) -> None:
    if not re.fullmatch(NAME_PATTERN, header.name):
        raise kind.bad_name(
            f"{header.name!r} cannot name a {kind.singular}. Use up to 64 Latin letters, digits, "
            "dots, hyphens and underscores, starting with a letter or digit."
        )
    if header.source == header.target:
        raise BadRequest(
            f"A {kind.singular} needs two languages, and both are {header.source!r}.",
            code="same_language",
        )


def check_absent(kind: StoreKind, header: Header | None) -> None:
    if header is not None:
        raise kind.exists(
            f"The {kind.singular} {header.name!r} exists already. "
            "Choose another name, or replace it."
        )


def pair_fit(header: Header, source: str, target: str) -> Fit:
    """How well a collection serves a direction. A source of another region is no drawback."""
    return _fit(target, header.target) if _fit(source, header.source) else Fit.NONE


def _fit(wanted: str, stored: str) -> Fit:
    if stored in _EITHER_SCRIPT and same_language(wanted, stored):
        return max(fit(wanted, stored), Fit.BASE)
    return fit(wanted, stored)


def check_pair(
    kind: StoreKind, header: Header, source: str, target: str, least: Fit = Fit.BASE
) -> None:
    if pair_fit(header, source, target) < least:
        raise kind.wrong_pair(
            f"The {kind.singular} {header.name!r} is from {header.source} to {header.target}, "
            f"not from {source} to {target}."
        )


def check_version(kind: StoreKind, header: Header | None, change: Change) -> None:
    if change.versions is None:
        return
    if header is None or {"*", header.version}.isdisjoint(change.versions):
        raise kind.changed(
            f"The {kind.singular} {change.name!r} has changed since you read it. "
            "Read it again, then repeat your edit."
        )


def check_in_time(kind: StoreKind) -> None:
    """A caller that has given up was told that the change failed, so it must not land later."""
    trace = current_trace()
    if trace and trace.time_left() <= 0:
        raise kind.too_slow(
            "The change took too long, and was not made. "
            "Send less at once, or raise MOTJUSTE_DEADLINE."
        )
