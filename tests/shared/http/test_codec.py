import math
from dataclasses import dataclass, replace
from typing import Literal

import msgspec
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shared.contracts.base import Floats, Ids, Span
from shared.errors import BadRequest
from shared.formats.records import Unit
from shared.http.codec import Codec


@dataclass(frozen=True, slots=True)
class Inner:
    spans: list[Span]
    flags: np.ndarray | None


@dataclass(frozen=True, slots=True)
class Message:
    name: str
    score: float
    inner: dict[str, Inner]
    ids: Ids
    matrix: Floats
    words: tuple[str, ...]
    unit: Unit
    blob: bytes
    side: Literal["left", "right"]
    limit: int = 7


CODEC = Codec(Message)
MESSAGE = Message(
    "ёж 🦔",
    0.1,
    {"a": Inner([(1, 2)], np.array([True, False, True])), "b": Inner([], None)},
    np.arange(10, dtype=np.int32)[::2],
    np.arange(6, dtype=np.float32).reshape(2, 3).T,
    ("x", "y"),
    Unit("да", "yes"),
    b"\x00\xff",
    "left",
)


def changed(change):
    fields = msgspec.msgpack.decode(CODEC.encode(MESSAGE))
    change(fields)
    return msgspec.msgpack.encode(fields)


def test_every_kind_of_field_comes_back_as_it_went():
    assert repr(CODEC.decode(CODEC.encode(MESSAGE))) == repr(MESSAGE)


def test_arrays_arrive_aligned_and_writable_as_they_would_in_process():
    ids = CODEC.decode(CODEC.encode(MESSAGE)).ids
    assert ids.flags.aligned and ids.flags.writeable


@pytest.mark.parametrize("score", [math.inf, -math.inf, math.nan, np.float32(0.1)])
def test_every_float_survives(score):
    assert repr(CODEC.decode(CODEC.encode(replace(MESSAGE, score=score))).score) == repr(
        float(score)
    )


def test_an_empty_array_keeps_its_shape():
    sent = replace(MESSAGE, matrix=np.zeros((0, 3), np.float32), blob=b"", limit=np.int64(3))
    arrived = CODEC.decode(CODEC.encode(sent))
    assert (arrived.matrix.shape, arrived.limit) == ((0, 3), 3)


def test_a_neighbouring_release_may_add_a_field_or_lack_one_with_a_default():
    message = changed(lambda fields: (fields.pop("limit"), fields.update(novelty=1)))
    assert CODEC.decode(message).limit == 7


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda fields: fields.pop("name"), "name"),
        (lambda fields: fields.update(name=3), "name"),
        (lambda fields: fields.update(words=["a", 1]), "str"),
        (lambda fields: fields.update(side="up"), "up"),
        (lambda fields: fields.update(ids=["|O", [1], bytes(8)]), "numbers"),
        (lambda fields: fields.update(ids=["<i4", [1000], bytes(8)]), "too small"),
    ],
)
def test_a_wrong_message_is_refused_with_the_cause(change, cause):
    with pytest.raises(BadRequest, match=cause):
        CODEC.decode(changed(change))


@settings(derandomize=True, deadline=None)
@given(st.integers(0, len(CODEC.encode(MESSAGE)) - 1))
def test_a_truncated_message_is_refused(length):
    with pytest.raises(BadRequest):
        CODEC.decode(CODEC.encode(MESSAGE)[:length])
