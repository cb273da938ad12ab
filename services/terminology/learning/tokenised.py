"""Texts as tokens. No token holds a space, so each distinct stretch between spaces is tokenised
only once."""

import re
from collections.abc import Sequence

import numpy as np

from shared.alignment.sentences import Sentences
from shared.arrays import Array, ranges, starts_of
from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER


def tokenise(texts: Sequence[str], pattern: re.Pattern[str]) -> tuple[Sentences, list[str], Array]:
    """The forms without placeholders, each form's string, and each token's start and end in its
    text."""
    stretches, strings = Sentences.intern(_blank(text).split(" ") for text in texts)
    matches = [list(pattern.finditer(string)) for string in strings]
    parts, forms = Sentences.intern((match[0] for match in found) for found in matches)
    inner = np.array([match.span() for found in matches for match in found], np.int32).reshape(
        -1, 2
    )

    counts = parts.lengths[stretches.ids]
    tokens = ranges(parts.offsets[stretches.ids], counts)
    places = starts_of(np.array([len(string) + 1 for string in strings], np.int64)[stretches.ids])
    in_text = places[:-1] - np.repeat(places[stretches.offsets[:-1]], stretches.lengths)
    spans = inner[tokens] + np.repeat(in_text.astype(np.int32), counts)[:, None]
    return (
        Sentences(parts.ids[tokens], starts_of(counts)[stretches.offsets], parts.size),
        forms,
        spans,
    )


def _blank(text: str) -> str:
    return (
        PLACEHOLDER.sub(lambda match: " " * len(match[0]), text)
        if MAY_HOLD_PLACEHOLDER.search(text)
        else text
    )
