"""The tables that a build writes and a sentence reads, so that both hash their contexts alike."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from services.completion.stores.forms import ending
from services.completion.stores.rows import Hashes, hashes, mix
from shared.arrays import IntArray
from shared.text import Language

Element = TypeVar("Element", bound=np.generic)

# Letters that stand for a word's stem: fewer pools more derivations, and more strangers.
STEM_LETTERS = 5
# In a context, source words take the places before this one, and target words those from it.
HISTORY_PLACE = 4


class ContextTemplate(NamedTuple):
    """Which source words and last target words condition a count of the next target word."""

    name: str
    around: tuple[int, ...]  # the source words, by distance from the anchor
    history: int = 0  # how many target words
    # Anchored at the source word last translated, not the one being translated.
    behind: bool = False


# These are fetched once a sentence.
SOURCE_CONTEXTS = (
    ContextTemplate("word", (0,)),
    ContextTemplate("word_and_next", (0, 1)),
    ContextTemplate("word_and_previous", (-1, 0)),
    ContextTemplate("word_and_neighbours", (-1, 0, 1)),
)
# These are fetched once a word.
HISTORY_CONTEXTS = (
    ContextTemplate("word_after_one", (0,), history=1),
    ContextTemplate("word_after_two", (0,), history=2),
    ContextTemplate("word_and_next_after_one", (0, 1), history=1),
    ContextTemplate("word_and_previous_after_one", (-1, 0), history=1),
    ContextTemplate("following_after_one", (1,), history=1, behind=True),
    ContextTemplate("last_and_following_after_one", (0, 1), history=1, behind=True),
)
CONTEXTS = (*SOURCE_CONTEXTS, *HISTORY_CONTEXTS)  # in order of table number


class LexiconTable(IntEnum):
    """Tables of probabilities. The first five lead to target forms."""

    FORWARD = 0  # source lemma: the chance that it gives the form's lemma
    BACKWARD = 1  # source lemma: the chance that the form's lemma comes from it
    STEMS = 2
    DICTIONARY = 3  # a headword of one or two words
    SOUNDS = 4
    ENDINGS = 5  # the endings of a source word and the one before: the target's word class
    ALIGNMENT = 6  # source lemma: ALIGNMENT_STATISTICS
    PAIR_ORDER = 7  # two source lemmas: ORDER_STATISTICS
    ENDING_ORDER = 8  # the same by their endings
    POSTINGS = 9  # one or two source lemmas, or a whole sentence: the memory's units that hold them


# A source lemma's fertility and distortion. All but the count are stored as departures from what
# an unseen word is assumed to do.
ALIGNMENT_STATISTICS = (
    "count",
    "translated",
    "fertility",
    "copied",
    "after_next",
    "before_previous",
)
# How often two neighbours were seen, and how often their translations changed places.
ORDER_STATISTICS = ("seen", "swapped")

# TransType's tables: source word to target word, and source unit to target unit in each lexicon.
WORD_TABLE = 0
UNIT_TABLES = {"snp": 1, "dist": 2}
# Words in a unit: more admits longer titles, and adds a pass over the text to the build for each.
LONGEST_UNIT = 7


class SourceHashes(NamedTuple):
    """The hashes by which source words enter contexts."""

    forms: Hashes
    lemmas: Hashes
    stems: Hashes
    endings: Hashes

    @classmethod
    def of(cls, forms: Sequence[str], lemmas: Sequence[str], rules: Language) -> "SourceHashes":
        folded = [rules.fold(form) for form in forms]
        return cls(
            forms=hashes(folded),
            lemmas=hashes(lemmas),
            stems=hashes(word[:STEM_LETTERS] for word in folded),
            endings=hashes(word if word in rules.stop_words else ending(word) for word in folded),
        )

    def at(self, places: IntArray) -> "SourceHashes":
        return SourceHashes(*(column[places] for column in self))


def neighbours(
    words: NDArray[Element], distance: int, owners: IntArray | None = None
) -> NDArray[Element]:
    """The word at this distance from every word, or 0 outside its sentence.

    `owners` numbers the sentences, if there are several.
    """
    here = slice(max(-distance, 0), -distance if distance > 0 else None)
    there = slice(max(distance, 0), distance if distance < 0 else None)
    shifted = np.zeros_like(words)
    shifted[here] = words[there]
    if owners is not None:
        shifted[here][owners[here] != owners[there]] = 0
    return shifted


def source_part(context: ContextTemplate, forms: Hashes, owners: IntArray | None = None) -> Hashes:
    """The hash of a context's source words, anchored at every word."""
    return mix([neighbours(forms, distance, owners) for distance in context.around])


def with_next(words: Hashes, owners: IntArray | None = None) -> Hashes:
    return mix([words, neighbours(words, 1, owners)])


def with_previous(words: Hashes, owners: IntArray | None = None) -> Hashes:
    return mix([words, neighbours(words, -1, owners)])


def sentence_hashes(words: Hashes, offsets: IntArray) -> Hashes:
    """A hash of each sentence. None may be empty."""
    places = np.arange(len(words)) - np.repeat(offsets[:-1], np.diff(offsets))
    multipliers = (2 * places + 3).astype(np.uint64)
    return np.add.reduceat(words * multipliers, offsets[:-1])
