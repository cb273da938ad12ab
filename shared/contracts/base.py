"""The conventions of every contract.

A service's interface is a Protocol named after it (`shared.contracts.bigrams.Bigrams`). Each method
takes one frozen dataclass and returns one. Fields are str, int, float, bool, numpy arrays, other
such dataclasses, and lists, tuples, string-keyed dicts and optionals of those. A request that reads
a pack names it in its `pack` field, so that every hop of an answer reads the same one. Bulk data
travels as arrays of lemma ids and numbers.

The few records that a request makes by the dozen are not frozen, since that triples the cost of
making one. Nobody changes one that it was given.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int32]
Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]
Span = tuple[int, int]  # start and end, in code points


@dataclass(frozen=True, slots=True)
class Nothing:
    """The request or answer of a call that needs none."""


@dataclass(frozen=True, slots=True)
class PairRequest:
    """The start of every request about one direction of translation."""

    pack: str
    source: str
    target: str


@dataclass(frozen=True, slots=True)
class LanguageRequest:
    """The start of every request about one language."""

    pack: str
    language: str


@dataclass(frozen=True, slots=True)
class Direction:
    """What a pack holds for translating one way."""

    source: str
    target: str
    source_words: int  # the size of each language's corpus
    target_words: int
    dictionary_entries: int
    memory_units: int
    thin: bool  # too little text in the target language to verify most phrases
    # The variants that the inputs are known to be in, such as pt-BR and pt-PT for the code pt.
    source_variants: tuple[str, ...] = ()
    target_variants: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class PackSummary:
    """What the gateway knows of a pack."""

    id: str
    directions: list[Direction]
    # For each language that was built without its segmenter, the extra that brings one.
    missing_extras: dict[str, str] = field(default_factory=dict)
