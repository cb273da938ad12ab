"""Converters between a contract's values and JSON, compiled once a type.

Arrays and bytes stay out of the JSON: writing appends them to a buffer and leaves their place in it.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np

ALIGNMENT = 8  # numpy is slow on arrays that do not start on a multiple of their item size

Convert = Callable[[Any, bytearray], Any]


class Converter(NamedTuple):
    write: Convert
    read: Convert  # raises TypeError, ValueError or LookupError on what `write` could not have made


@cache
def converter(kind: Any) -> Converter:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind in _PLAIN:
        return _PLAIN[kind]
    if np.ndarray in (kind, origin):
        return Converter(_write_array, _read_array)
    if origin in (Union, UnionType) and len(arguments) == 2 and NoneType in arguments:
        return _optional(converter(arguments[arguments[0] is NoneType]))
    if origin is Literal:
        return _one_of({value: value for value in arguments}, _same)
    if origin in (list, Sequence, set, frozenset) or (origin is tuple and arguments[-1] is ...):
        return _sequence(list if origin is Sequence else origin, arguments[0])
    if origin is tuple:
        return _fixed(arguments, tuple)
    if origin in (dict, Mapping) and arguments[0] is str:
        return _mapping(converter(arguments[1]))
    if isinstance(kind, type):
        if dataclasses.is_dataclass(kind):
            return _record(kind)
        if issubclass(kind, Enum):
            return _one_of({member.value: member for member in kind}, lambda member, _: member.value)
        if hasattr(kind, "_make"):
            return _fixed(tuple(get_type_hints(kind).values()), kind._make)
    if hasattr(kind, "__value__"):  # an alias made by `type`, as numpy's are from Python 3.12
        return converter(kind.__value__)
    raise TypeError(f"A contract cannot carry {kind!r}; shared.contracts.base lists what it can")


def field_types(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in dataclasses.fields(kind) if field.init}


def _same(value: Any, _: bytearray) -> Any:
    return value


def _exactly(kind: type) -> Convert:
    def read(value: Any, _: bytearray) -> Any:
        if type(value) is not kind:
            raise TypeError(f"expected {kind.__name__}")
        return value

    return read


def _write_float(value: float, _: bytearray) -> float | str:
    return float(value) if math.isfinite(value) else str(value)  # JSON has no infinity


def _write_bytes(value: bytes | memoryview, buffer: bytearray) -> tuple[int, int]:
    buffer += bytes(-len(buffer) % ALIGNMENT)
    start = len(buffer)
    buffer += value
    return start, len(buffer)


def _read_bytes(place: list[int], buffer: bytearray) -> bytes:
    start, end = place
    if not 0 <= start <= end <= len(buffer):
        raise ValueError("bytes lie outside the message")
    return bytes(buffer[start:end])


def _write_array(array: Any, buffer: bytearray) -> tuple[str, tuple[int, ...], int]:
    return array.dtype.str, array.shape, _write_bytes(array.tobytes(), buffer)[0]


def _read_array(place: list[Any], buffer: bytearray) -> Any:
    name, shape, start = place
    dtype = np.dtype(name)
    if dtype.kind not in "biuf" or start < 0:
        raise ValueError("expected an array of numbers")
    return np.ndarray(shape, dtype, buffer, start)


_PLAIN: dict[Any, Converter] = {
    str: Converter(_same, _exactly(str)),
    int: Converter(lambda value, _: int(value), _exactly(int)),
    bool: Converter(lambda value, _: bool(value), _exactly(bool)),
    float: Converter(_write_float, lambda value, _: float(value)),
    bytes: Converter(_write_bytes, _read_bytes),
}
_read_list = _exactly(list)


def _optional(inner: Converter) -> Converter:
    write, read = inner
    return Converter(
        lambda value, buffer: None if value is None else write(value, buffer),
        lambda value, buffer: None if value is None else read(value, buffer),
    )


def _one_of(members: dict[Any, Any], write: Convert) -> Converter:
    return Converter(write, lambda value, _: members[value])


def _sequence(build: Any, item: Any) -> Converter:
    write, read = converter(item)

    def read_strings(values: Any, buffer: bytearray) -> Any:
        "".join(_read_list(values, buffer))  # checks every item's type at C speed
        return build(values)

    if item is str:
        return Converter(lambda values, _: list(values), read_strings)
    return Converter(
        lambda values, buffer: [write(value, buffer) for value in values],
        lambda values, buffer: build([read(value, buffer) for value in _read_list(values, buffer)]),
    )


def _fixed(items: tuple[Any, ...], build: Callable[[list[Any]], Any]) -> Converter:
    writers, readers = zip(*map(converter, items), strict=True)
    return Converter(
        lambda values, buffer: [write(value, buffer) for write, value in zip(writers, values, strict=True)],
        lambda values, buffer: build([read(value, buffer) for read, value in zip(readers, values, strict=True)]),
    )


def _mapping(inner: Converter) -> Converter:
    write, read = inner
    return Converter(
        lambda values, buffer: {key: write(value, buffer) for key, value in values.items()},
        lambda values, buffer: {key: read(value, buffer) for key, value in dict.items(values)},
    )


def _record(kind: Any) -> Converter:
    converters = {name: converter(hint) for name, hint in field_types(kind).items()}
    writers = [(name, each.write) for name, each in converters.items()]
    readers = [(name, each.read) for name, each in converters.items()]
    return Converter(
        lambda value, buffer: {name: write(getattr(value, name), buffer) for name, write in writers},
        # A field that is unknown or has a default may differ between releases during a rolling upgrade.
        lambda values, buffer: kind(**{name: read(values[name], buffer) for name, read in readers if name in values}),
    )
