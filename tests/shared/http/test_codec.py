import math
import struct
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import orjson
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


def with_envelope(change):
    message = CODEC.encode(MESSAGE)
    end = 4 + struct.unpack_from("<I", message)[0]
    fields = orjson.loads(message[4:end])
    change(fields)
    envelope = orjson.dumps(fields)
    return struct.pack("<I", len(envelope)) + envelope + message[end:]


def test_every_kind_of_field_comes_back_as_it_went():
    assert repr(CODEC.decode(CODEC.encode(MESSAGE), validate=True)) == repr(MESSAGE)


def test_arrays_arrive_aligned_and_writable_as_they_would_in_process():
    ids = CODEC.decode(CODEC.encode(MESSAGE)).ids
    assert ids.flags.aligned and ids.flags.writeable


@pytest.mark.parametrize("score", [math.inf, -math.inf, math.nan, np.float32(0.1)])
def test_floats_that_json_lacks_survive(score):
    assert repr(CODEC.decode(CODEC.encode(replace(MESSAGE, score=score))).score) == repr(float(score))


def test_an_empty_array_keeps_its_shape():
    sent = replace(MESSAGE, matrix=np.zeros((0, 3), np.float32), blob=b"", limit=np.int64(3))
    arrived = CODEC.decode(CODEC.encode(sent))
    assert (arrived.matrix.shape, arrived.limit) == ((0, 3), 3)


def test_a_neighbouring_release_may_add_a_field_or_lack_one_with_a_default():
    message = with_envelope(lambda fields: (fields.pop("limit"), fields.update(novelty=1)))
    assert CODEC.decode(message, validate=True).limit == 7


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda fields: fields.pop("name"), "name"),
        (lambda fields: fields.update(name=3), "name"),
        (lambda fields: fields.update(words=["a", 1]), "str"),
        (lambda fields: fields.update(side="up"), "up"),
        (lambda fields: fields.update(ids=["|O", [1], 0]), "numbers"),
        (lambda fields: fields.update(ids=["<i4", [1000], 0]), "too small"),
    ],
)
def test_a_wrong_envelope_is_refused_with_the_cause(change, cause):
    with pytest.raises(BadRequest, match=cause):
        CODEC.decode(with_envelope(change), validate=True)


@settings(derandomize=True, deadline=None)
@given(st.integers(0, len(CODEC.encode(MESSAGE)) - 1))
def test_a_truncated_message_is_refused(length):
    with pytest.raises(BadRequest):
        CODEC.decode(CODEC.encode(MESSAGE)[:length], validate=True)
