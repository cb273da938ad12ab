"""Which variant of its language each unit is in, where a memory was read as pt-BR or pt-PT."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from shared.languages import Fit, closest, fit
from shared.pack.stores import load_array

# A side need not have these files.
_TAGS = "variants.json"
_NUMBERS = "variants.npy"


def write_variants(folder: Path, unit_tags: Sequence[tuple[str, ...]]) -> None:
    """A unit has several tags if memories in several variants all have it."""
    numbers = {tags: number for number, tags in enumerate(dict.fromkeys(unit_tags))}
    (folder / _TAGS).write_text(json.dumps(list(numbers)))
    np.save(folder / _NUMBERS, np.array([numbers[tags] for tags in unit_tags], np.uint16))


class UnitVariants:
    """The tags of one side of a memory."""

    def __init__(self, folder: Path, code: str) -> None:
        is_tagged = (folder / _TAGS).exists()
        self._tags: list[list[str]] = (
            json.loads((folder / _TAGS).read_bytes()) if is_tagged else [[code]]
        )
        self._numbers = load_array(folder / _NUMBERS) if is_tagged else None

    def sibling(self, unit: int, wanted: str) -> str:
        """The unit's tag if that is of another region than the one wanted; else empty."""
        tags = self._tags[0 if self._numbers is None else self._numbers[unit]]
        nearest = closest(wanted, tags) or tags[0]
        return nearest if fit(wanted, nearest) <= Fit.SIBLING else ""
