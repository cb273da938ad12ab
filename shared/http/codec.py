"""A contract's dataclass as bytes: the length of a JSON envelope, the envelope, then the raw arrays."""

import dataclasses
import struct
from collections.abc import Callable
from functools import cache
from typing import Any, Generic, NamedTuple, TypeVar, get_type_hints

import marshmallow
import orjson

from shared.errors import BadRequest
from shared.http.converters import converter, field_types

MEDIA_TYPE = "application/vnd.motjuste.v1"
_LENGTH = struct.Struct("<I")
_MALFORMED = (TypeError, ValueError, LookupError, OverflowError, struct.error)

T = TypeVar("T")


class Codec(Generic[T]):
    def __init__(self, kind: Callable[..., T]) -> None:
        self._kind = kind
        self._write, self._read = converter(self._kind)
        self._schema = _envelope_schema(kind)

    def encode(self, value: T) -> bytes:
        buffer = bytearray()
        envelope = orjson.dumps(self._write(value, buffer), default=str)  # `default` is for numpy's strings
        return b"".join((_LENGTH.pack(len(envelope)), envelope, buffer))

    def decode(self, message: bytes, *, validate: bool = False) -> T:
        """`validate` has marshmallow check the envelope first, so that an error names the field."""
        try:
            end = _LENGTH.size + _LENGTH.unpack_from(message)[0]
            envelope = orjson.loads(message[_LENGTH.size : end])
            if validate:
                self._schema.load(envelope)
            value: T = self._read(envelope, bytearray(memoryview(message)[end:]))
        except (marshmallow.ValidationError, *_MALFORMED) as error:
            detail = f"This is not a {self._kind.__name__} message ({error}). Run the same release everywhere."
            raise BadRequest(detail, code="bad_message", status=400) from error
        return value


def _envelope_schema(kind: Any) -> marshmallow.Schema:
    """Checks the top level. What lies deeper is checked as it is converted, which is many times cheaper."""
    scalars: dict[Any, Any] = {str: marshmallow.fields.String, int: marshmallow.fields.Integer}
    defaults = {f.name for f in dataclasses.fields(kind) if f.default is not f.default_factory}
    declared = {
        name: scalars.get(hint, marshmallow.fields.Raw)(required=name not in defaults, allow_none=hint not in scalars)
        for name, hint in field_types(kind).items()
    }
    return marshmallow.Schema.from_dict(declared)(unknown=marshmallow.EXCLUDE)


class Operation(NamedTuple):
    request: Codec[Any]
    answer: Codec[Any]


@cache
def operations(contract: type) -> dict[str, Operation]:
    """The methods of a service's Protocol, by name."""
    found = {}
    for name in dir(contract):
        if not name.startswith("_"):
            request, answer = get_type_hints(getattr(contract, name)).values()
            found[name] = Operation(Codec(request), Codec(answer))
    return found
