"""Find opposites in a wordnet and by negative prefixes, and carry them across by dictionary."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import IntArray, merge
from shared.formats.records import WordNetLemma
from shared.pack.corpus import CONTENT, NAME
from shared.pack.sparse import Links, write_links
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text import fold

# Letters left after a negative prefix: "impel" is not the opposite of "pel".
SHORTEST_NEGATED = 4
# An antonym's first few synonyms and its derivations are opposites too, but count for this much.
CLOSE_SYNONYMS = 5
REMOTE_WEIGHT = 0.5
# Translations that take over a word's opposites, and the probabilities that one needs, given the
# word and the other way round. Lower finds more opposites, and drops good words as such.
BORROWERS = 4
LEAST_FORWARD = 0.03
LEAST_REVERSE = 0.15


class Opposites(NamedTuple):
    """Pairs of lemma ids, an item a pair."""

    firsts: IntArray
    seconds: IntArray
    remoteness: IntArray  # 0 for antonyms, 1 for an antonym's derivation or close synonym


def wordnet_opposites(words: Vocabulary, lemmas: Sequence[WordNetLemma]) -> Opposites:
    related = {
        entry.lemma: (*entry.derivations, *entry.synonyms[:CLOSE_SYNONYMS]) for entry in lemmas
    }
    named = []
    for entry in lemmas:
        own = {entry.lemma, *related[entry.lemma]}
        for antonym in entry.antonyms:
            named.append((entry.lemma, antonym, 0))
            others = [word for word in (antonym, *related.get(antonym, ())) if word not in own]
            for word in (entry.lemma, *entry.derivations):
                named += [(word, other, 1) for other in others]
    return _known(
        [(words.id(fold(first)), words.id(fold(second)), remote) for first, second, remote in named]
    )


def prefixed_opposites(words: Vocabulary) -> Opposites:
    """Words that are another with a negative prefix."""
    prefixes = words.language.negative_prefixes
    ordinary = (words.flags & (CONTENT | NAME) == CONTENT).nonzero()[0]
    pairs = []
    for lemma in ordinary.tolist() if prefixes else ():
        word = words.lemma(lemma)
        if word.startswith(prefixes):
            bases = (word.removeprefix(prefix) for prefix in prefixes if word.startswith(prefix))
            pairs += [(lemma, words.id(base), 0) for base in bases if len(base) >= SHORTEST_NEGATED]
    return _known(pairs)


def translated_opposites(opposites: Opposites, links: Links) -> Opposites:
    """The likely translations of two opposites are opposites."""
    table = np.stack(opposites)
    for side in (0, 1):
        numbers, which = links.follow(table[side], BORROWERS)
        forward = links.values[numbers, 0]
        reverse = links.values[numbers, 1]
        sure = (forward >= LEAST_FORWARD) & (reverse >= LEAST_REVERSE)
        table = table[:, which[sure]]
        table[side] = links.targets[numbers[sure]]
    return Opposites(firsts=table[0], seconds=table[1], remoteness=table[2])


def write_opposites(path: Path, size: int, parts: list[Opposites]) -> None:
    """Each pair in both directions, with the weight of its closest mention."""
    table = np.hstack([np.stack(part) for part in parts])
    firsts, seconds, remoteness = table[:, table[0] != table[1]]
    weights = np.tile(REMOTE_WEIGHT**remoteness, 2)
    merged = merge(np.append(firsts << 32 | seconds, seconds << 32 | firsts), weights)
    write_links(path, size, merged.keys >> 32, merged.keys & 0xFFFFFFFF, weights[merged.heaviest])


def _known(rows: list[tuple[int, int, int]]) -> Opposites:
    table = np.array(rows, np.int64).reshape(-1, 3)
    firsts, seconds, remoteness = table[(table != UNKNOWN).all(1)].T
    return Opposites(firsts, seconds, remoteness)
