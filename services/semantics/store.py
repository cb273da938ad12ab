"""A pack's semantic tags and opposites."""

import json
import re
from functools import cached_property
from typing import NamedTuple

import numpy as np
import orjson

from shared.arrays import BoolArray, IntArray
from shared.errors import BadRequest
from shared.pack.pack import Pack
from shared.pack.sparse import Links
from shared.pack.stores import load_array, open_table

# Tags kept for each lemma id. Later ones are rare senses, which would let anything through a
# filter.
TAGS_A_WORD = 8
NO_TAG = 0
_USAS = re.compile(r"([A-Z]\d+(?:\.\d+)*)([+-]?)")
# USAS's marks for "unmatched" and "grammar", which say nothing of meaning.
_EMPTY = ("Z99", "Z5")
_OTHER_POLE = {"+": "-", "-": "+"}
# Templates are stored under this many first letters of their longest word.
_KEY_LETTERS = 3


class TemplateSlot(NamedTuple):
    """One word of a multi-word template."""

    pattern: str  # may hold `*`
    optional: bool


class Template(NamedTuple):
    """A multi-word expression of a USAS lexicon."""

    slots: list[TemplateSlot]
    tags: list[str]


def atoms(tag: str) -> list[str]:
    """The fields that a tag names, each with its pole: A5.1--/S2mf is A5.1- and S2."""
    if not _USAS.match(tag):
        return [tag]
    return [field + pole for field, pole in _USAS.findall(tag) if field not in _EMPTY]


def template_key(word: str) -> bytes:
    return word[:_KEY_LETTERS].encode()


class TagStore:
    """The tags, opposites and templates of one language. Tag numbers are the whole pack's."""

    def __init__(self, pack: Pack, code: str) -> None:
        folder = pack.root / "semantics"
        tagset = json.loads((folder / "tagset.json").read_bytes())
        self.scheme: str = tagset["scheme"]
        self.names: list[str] = tagset["tags"]
        self.titles: dict[str, str] = tagset["titles"]
        self.numbers = {name: number for number, name in enumerate(self.names)}
        # A row a lemma id, likeliest first, then a row of none.
        self.tags = load_array(folder / f"{code}.tags.npy")
        self.opposites = Links(folder / f"{code}.opposites")
        self._words = open_table(folder / f"{code}.words.lmdb")
        self._templates = open_table(folder / f"{code}.templates.lmdb")

    def listed(self, lemma: str) -> list[str]:
        """A word's tags as its lexicon writes them."""
        return (self._words.get(lemma.encode(errors="replace")) or b"").decode().split()

    def templates(self, word: str) -> list[Template]:
        """Templates that may hold the word."""
        keys = {template_key(word[:length]) for length in range(1, _KEY_LETTERS + 1)}
        stored = filter(None, map(self._templates.get, sorted(keys)))
        return [
            Template([TemplateSlot(pattern, optional) for pattern, optional in slots], tags)
            for value in stored
            for slots, tags in orjson.loads(value)
        ]

    def of(self, lemmas: IntArray) -> IntArray:
        """A row of tag numbers for each lemma."""
        return self.tags.take(lemmas, 0, mode="clip")

    @cached_property
    def other_pole(self) -> IntArray:
        """For each tag number, the number of the same field at the opposite pole, or NO_TAG."""
        opposites = (name[:-1] + _OTHER_POLE.get(name[-1:], "?") for name in self.names)
        return np.array([self.numbers.get(name, NO_TAG) for name in opposites])

    def flag(self, *groups: IntArray) -> BoolArray:
        """For each tag number, whether it is in any of the groups."""
        flags = np.zeros(len(self.names), bool)
        for numbers in groups:
            flags.put(numbers, True)
        flags[NO_TAG] = False
        return flags

    def under(self, wanted: list[str]) -> BoolArray:
        """For each tag number, whether it is one of these tags or a subdivision."""
        flags = np.zeros(len(self.names), bool)
        for tag in wanted:
            inside = [_is_within(name, tag) for name in self.names]
            if not any(inside):
                raise BadRequest(
                    f"No word in this pack has the tag {tag!r}. /v1/tags shows a word's.",
                    code="unknown_tag",
                )
            flags |= inside
        return flags


def _is_within(tag: str, wider: str) -> bool:
    """A5 takes in A5.1+, A5- takes in A5.1-, and A takes in both."""
    field = tag.rstrip("+-").lower()
    wider_field = wider.rstrip("+-").lower()
    pole = wider[-1] if wider.endswith(("+", "-")) else ""
    if not field or not tag.endswith(pole):
        return False
    return f"{field}.".startswith(f"{wider_field}.") or field[0] == wider_field
