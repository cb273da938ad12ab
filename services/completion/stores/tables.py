"""The tables that a build writes and a sentence reads, defined once so that both hash their
contexts alike."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from services.completion.stores.forms import ending
from services.completion.stores.rows import Hashes, Indices, hashes, mix
from shared.text import Language, fold

FORMAT_VERSION = 1
SUMMARY = "summary.json"
# Letters that stand for a word's stem: fewer pools more derivations, and more strangers.
STEM_LETTERS = 5
# In a context, source words take the places before this one, and target words those from it.
HISTORY_PLACE = 4


class Context(NamedTuple):
    """Counts of the target word that came next, given some source words and the last target
    words."""

    name: str
    around: tuple[int, ...]  # the source words, by distance from the anchor
    history: int = 0
    # Anchored at the source word last translated, not the one being translated.
    behind: bool = False


# Those with no history come first: they are fetched once a sentence, and the others once a word.
CONTEXTS = (
    Context("word", (0,)),
    Context("word_and_next", (0, 1)),
    Context("word_and_previous", (-1, 0)),
    Context("word_and_neighbours", (-1, 0, 1)),
    Context("word_after_one", (0,), 1),
    Context("word_after_two", (0,), 2),
    Context("word_and_next_after_one", (0, 1), 1),
    Context("word_and_previous_after_one", (-1, 0), 1),
    Context("following_after_one", (1,), 1, behind=True),
    Context("last_and_following_after_one", (0, 1), 1, behind=True),
)
STILL = sum(not context.history for context in CONTEXTS)


class Lexicon(IntEnum):
    """Tables of probabilities. The first five lead to target forms."""

    FORWARD = 0  # source lemma: the chance that it gives the form's lemma
    BACKWARD = 1  # source lemma: the chance that the form's lemma comes from it
    STEMS = 2
    DICTIONARY = 3  # a headword of one or two words
    SOUNDS = 4
    ENDINGS = 5  # the endings of a source word and the one before: the target's word class
    HABITS = 6  # source lemma: HABITS
    PAIR_ORDER = 7  # two source lemmas: how often they change places, and how often they were seen
    ENDING_ORDER = 8  # the same by their endings
    POSTINGS = 9  # one or two source lemmas, or a whole sentence: the memory's units that hold them


# Of a source lemma. All but the count are stored as departures from what an unseen word is assumed
# to do.
HABITS = ("count", "translated", "fertility", "copied", "after_next", "before_previous")


# TransType's tables: source word to target word, and source unit to target unit in each lexicon.
WORD_TABLE = 0
UNIT_TABLES = {"snp": 1, "dist": 2}
# Words in a unit: more admits longer titles, and adds a pass over the text to the build for each.
LONGEST_UNIT = 7


class Spellings(NamedTuple):
    """The hashes by which source words enter contexts."""

    forms: Hashes
    lemmas: Hashes
    stems: Hashes
    endings: Hashes

    @classmethod
    def of(cls, forms: Sequence[str], lemmas: Sequence[str], rules: Language) -> "Spellings":
        folded = [fold(form) for form in forms]
        endings = (word if word in rules.stop_words else ending(word) for word in folded)
        return cls(
            hashes(folded),
            hashes(lemmas),
            hashes(word[:STEM_LETTERS] for word in folded),
            hashes(endings),
        )

    def at(self, places: Indices) -> "Spellings":
        return Spellings(*(column[places] for column in self))


def neighbours(words: Hashes, distance: int, owners: Indices | None = None) -> Hashes:
    """The word at this distance from each, or 0 outside its sentence. `owners` numbers the
    sentences."""
    found = np.zeros_like(words)
    here, there = (
        slice(max(-distance, 0), -distance if distance > 0 else None),
        slice(max(distance, 0), min(distance, 0) or None),
    )
    found[here] = words[there] if owners is None else words[there] * (owners[here] == owners[there])
    return found


def source_part(context: Context, forms: Hashes, owners: Indices | None = None) -> Hashes:
    return mix([neighbours(forms, distance, owners) for distance in context.around])


def pairs(words: Hashes, owners: Indices | None = None) -> Hashes:
    """Each word with the next."""
    return mix([words, neighbours(words, 1, owners)])


def whole(words: Hashes, offsets: Indices) -> Hashes:
    """A hash of each sentence. None may be empty."""
    places = np.arange(len(words)) - np.repeat(offsets[:-1], np.diff(offsets))
    return np.add.reduceat(words * (2 * places + 3).astype(np.uint64), offsets[:-1])
