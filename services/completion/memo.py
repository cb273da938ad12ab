"""A small memo for the work done on one sentence."""

from collections.abc import Callable
from typing import Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

# More spares recomputing in very long sentences, at about 3 kB an item.
USUAL_SIZE = 300


class Memo(Generic[Key, Value]):
    """Safe between threads with no lock: when full it is emptied, and at worst work is done twice.

    Unlike `lru_cache` on a method it holds no reference to its owner, so a sentence's arrays are
    freed as soon as the sentence is dropped.
    """

    def __init__(self, size: int = USUAL_SIZE) -> None:
        self._size = size
        self._values: dict[Key, Value] = {}

    def get(self, key: Key) -> Value | None:
        return self._values.get(key)

    def put(self, key: Key, value: Value) -> Value:
        if len(self._values) >= self._size:
            self._values.clear()
        self._values[key] = value
        return value

    def compute(self, key: Key, work: Callable[[], Value]) -> Value:
        """The remembered value, or else what `work` gives."""
        value = self._values.get(key)
        return self.put(key, work()) if value is None else value
