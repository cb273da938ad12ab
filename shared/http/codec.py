"""A contract's dataclass as MessagePack, type-checked as it is read. An array is its raw bytes."""

from collections.abc import Callable
from functools import cache
from typing import Any, Generic, NamedTuple, TypeVar, get_origin, get_type_hints

import msgspec
import numpy as np

from shared.errors import BadRequest

MEDIA_TYPE = "application/vnd.motjuste.v1+msgpack"
_NUMBERS = {np.dtype(code).str: np.dtype(code) for code in "?bBhHiIqQefd"}
_NAMES = {kind: name for name, kind in _NUMBERS.items()}

T = TypeVar("T")


def _write_numpy(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return _NAMES[value.dtype], value.shape, value.tobytes()
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(
        f"A contract cannot carry {type(value)!r}; shared.contracts.base lists what it can"
    )


def _read_array(kind: Any, fields: Any) -> Any:
    if np.ndarray not in (kind, get_origin(kind)):
        raise NotImplementedError(
            f"A contract cannot carry {kind!r}; shared.contracts.base lists what it can"
        )
    name, shape, content = fields
    if name not in _NUMBERS or type(content) is not bytes:
        raise ValueError("Expected an array of numbers")
    # Writable, as it would be in-process.
    return np.ndarray(shape, _NUMBERS[name], bytearray(content))


class Codec(Generic[T]):
    """Writes and reads one kind of message.

    A field that is unknown, or missing and has a default, is no error.
    """

    def __init__(self, kind: type[T]) -> None:
        self._name = kind.__name__
        self._decoder = msgspec.msgpack.Decoder(kind, dec_hook=_read_array)
        self.encode: Callable[[T], bytes] = msgspec.msgpack.Encoder(enc_hook=_write_numpy).encode

    def decode(self, message: bytes) -> T:
        try:
            return self._decoder.decode(message)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            detail = (
                f"This is not a {self._name} message ({error}). Run the same release everywhere."
            )
            raise BadRequest(detail, code="bad_message", status=400) from error


class Operation(NamedTuple):
    """How one method's request and answer travel."""

    request: Codec[Any]
    answer: Codec[Any]


def service_name(contract: Callable[..., Any]) -> str:
    """A service is named after its Protocol."""
    return contract.__name__.lower()


def method_names(contract: Callable[..., Any]) -> list[str]:
    return [name for name in dir(contract) if not name.startswith("_")]


@cache
def operations(contract: Callable[..., Any]) -> dict[str, Operation]:
    """The methods of a service's Protocol, by name."""
    by_name = {}
    for name in method_names(contract):
        request, answer = get_type_hints(getattr(contract, name)).values()
        by_name[name] = Operation(Codec(request), Codec(answer))
    return by_name
