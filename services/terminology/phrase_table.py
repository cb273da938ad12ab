"""A direction's phrase table: how the memory's translators rendered runs of words of any length."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from shared.arrays import Array
from shared.contracts.query import SparseVector
from shared.errors import PackError
from shared.pack.pack import Pack
from shared.pack.sparse import Links
from shared.pack.stores import load_array

FORMAT_VERSION = 1
FACTS = "phrases.json"
# A phrase's key is a polynomial in this, over its lemma ids, in 64 bits.
KEY_FACTOR = 0x9E3779B97F4A7C15
KEY_OFFSET = 2  # so that no lemma counts as 0
ROW = np.dtype(
    [
        ("count", "<i4"),  # times that the source phrase was translated so
        ("source_count", "<i4"),  # times that it occurs
        ("reverse", "<f2"),  # the share of this translation's uses that are for this source phrase
        ("linked", "<f2"),  # the share of both sides' content words that are aligned
        ("unit", "<i4"),  # one that has the commonest wording
        ("start", "<i4"),  # of the wording, in that unit's target
        ("end", "<i4"),
    ]
)


def phrase_folder(source: str, target: str) -> str:
    return f"terminology/phrases/{source}/{target}"


def phrase_key(lemmas: Sequence[int]) -> int:
    key = 0
    for lemma in lemmas:
        key = (key * KEY_FACTOR + lemma + KEY_OFFSET) % (1 << 64)
    return key


class PhraseTable:
    """Rows by sorted keys, the commonest translation of each first."""

    def __init__(self, folder: Path) -> None:
        try:
            version = json.loads((folder / FACTS).read_bytes())["format"]
        except (OSError, ValueError, KeyError) as error:
            raise PackError(
                f"{folder / FACTS} cannot be read ({error}). Build it again."
            ) from error
        if version != FORMAT_VERSION:
            raise PackError(
                f"{folder} has format {version}, and this release reads {FORMAT_VERSION}. "
                "Upgrade Mot Juste, or build the pack again."
            )
        self._keys = load_array(folder / "keys.npy")
        self._rows = load_array(folder / "rows.npy")
        self._links = Links(folder / "links")

    def rows(self, lemmas: Sequence[int]) -> Array:
        key = np.uint64(phrase_key(lemmas))
        return self._rows[self._keys.searchsorted(key) : self._keys.searchsorted(key, "right")]

    def link_translations(self, link: int) -> SparseVector:
        """What a preposition is aligned with. Lemma 0 stands for nothing."""
        row = self._links.row(link)
        return SparseVector(self._links.targets[row], self._links.values[row])


def open_phrase_table(pack: Pack, source: str, target: str) -> PhraseTable | None:
    """None without a memory, and in a pack that awaits `motjuste upgrade`."""
    return pack.store(_open, source, target)


def _open(pack: Pack, source: str, target: str) -> PhraseTable | None:
    folder = pack.root / phrase_folder(source, target)
    return PhraseTable(folder) if folder.exists() else None
