"""A pack's semantic tags and opposites."""

import json
import re

import orjson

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


def atoms(tag: str) -> list[str]:
    """The fields that a tag names, each with its pole: A5.1--/S2mf is A5.1- and S2."""
    if not _USAS.match(tag):
        return [tag]
    return [field + pole for field, pole in _USAS.findall(tag) if field not in _EMPTY]


def template_key(word: str) -> bytes:
    return word[:3].encode()


class TagStore:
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

    def templates(self, word: str) -> list[tuple[list[tuple[str, bool]], list[str]]]:
        """Templates that may hold the word: each slot's pattern and whether it is optional, then
        the tags."""
        found = (
            self._templates.get(key)
            for key in {template_key(word[:length]) for length in (1, 2, 3)}
        )
        return [template for value in found if value for template in orjson.loads(value)]
