"""What glossaries and live memories have in common: an owner, a name and a version."""

from dataclasses import dataclass

NAME_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"  # safe in an address and as a file name


@dataclass(frozen=True, slots=True)
class Owner:
    """Whose collections to list."""

    owner: str


@dataclass(frozen=True, slots=True)
class Named:
    """One glossary or memory."""

    owner: str
    name: str


@dataclass(frozen=True, slots=True)
class Change(Named):
    """Goes ahead only if the collection is at one of `versions`.

    "*" is any version, and None is no condition.
    """

    versions: list[str] | None


@dataclass(frozen=True, slots=True)
class Choice:
    """The glossaries or memories that a request uses, the most important first."""

    owner: str
    source: str
    target: str
    names: list[str] | None  # None is all the owner's for the pair
