"""What tells one kind of store from another."""

from dataclasses import dataclass

from shared.errors import MotJusteError

ErrorClass = type[MotJusteError]


@dataclass(frozen=True)
class StoreKind:
    """A store's nouns, its layout, and the errors that carry its own codes."""

    singular: str  # also the name of its service and its command
    plural: str
    format: int
    tables: tuple[str, ...]
    unusable: ErrorClass
    unknown: ErrorClass
    bad_name: ErrorClass
    exists: ErrorClass
    changed: ErrorClass
    wrong_pair: ErrorClass
    too_slow: ErrorClass
