"""Build: the word sequences that act as units in one language, and a text cut into them.

After Langlais, Foster and Lapalme, "Integrating bilingual lexicons in a probabilistic translation
assistant".
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from services.completion.stores.rows import Indices, Numbers
from services.completion.stores.tables import LONGEST_UNIT
from shared.alignment.sentences import Sentences
from shared.arrays import run_starts
from shared.contracts.base import Flags
from shared.tagging import tagger
from shared.text import fold, language

# The paper's two thresholds.
LEAST_COUNT = 2
LEAST_LIKELIHOOD = 5.0
# Tokens tagged to learn each word's usual part of speech. Words outside them are tagged on their
# own.
TAGGED_TOKENS = 60_000

_LETTERS = {
    "NOUN": "N",
    "PROPN": "N",
    "ADJ": "A",
    "PARTICIPLE": "A",
    "GERUND": "A",
    "NUM": "A",
    "DET": "D",
    "ADP": "P",
}
# Modifiers round a noun, with prepositional complements: "rights of women", "banque fédérale de
# développement".
_NOUN_PHRASE = re.compile(r"A*N[AN]*(?:(?:P[Dd]?|D)A*N[AN]*)*")
# A bare article joins a genitive to its noun. Without a tagger it would join an object to its verb
# too, so there it is "d" and joins nothing, unless it has a preposition inside it.
_CONTRACTED = {"fr": ("du", "des")}


def likelihood_ratio(together: Numbers, left: Numbers, right: Numbers, total: int) -> Numbers:
    """Dunning's (1993) -2 log λ, from the counts of a sequence and of its two parts. 0 if they
    avoid each other."""

    def weigh(*counts: Numbers | int) -> Numbers:
        return np.asarray(sum(count * np.log(np.maximum(count, 1)) for count in counts))

    cells = weigh(together, left - together, right - together, total - left - right + together)
    ratio = 2 * (cells - weigh(left, total - left, right, total - right) + weigh(total))
    return np.where(together * total > left * right, ratio, 0)


def entropy(sequences: Indices, neighbours: Indices, size: int) -> Numbers:
    """Of the words beside each sequence (Shimohata, Sugio and Nagata 1997), in nats, from all its
    occurrences."""
    base = int(neighbours.max(initial=0)) + 1
    pairs, counts = np.unique(sequences.astype(np.int64) * base + neighbours, return_counts=True)
    shares = counts / np.bincount(sequences, minlength=size)[pairs // base]
    return np.bincount(pairs // base, -shares * np.log(shares), size)


@dataclass(frozen=True)
class Level:
    """The repeated sequences of one length."""

    length: int
    at: Indices  # for each token, the sequence that starts there, or -1
    firsts: Indices  # a place where each starts
    counts: Numbers


class Sequences:
    """The repeated sequences of a text. `words` spells its ids; no sequence crosses a sign or a
    sentence's end."""

    def __init__(self, text: Sentences, words: Sequence[str]) -> None:
        self.text, self.words = text, words
        ids, self._owners = text.ids, text.owners()
        is_word = np.array([word[:1].isalnum() for word in words])[ids]
        self._joins = np.append(is_word[:-1] & is_word[1:] & (np.diff(self._owners) == 0), False)
        self.levels = [Level(1, ids, np.zeros(0, int), text.frequencies().astype(float))]
        while len(self.levels) < LONGEST_UNIT:
            self.levels.append(self._longer(self.levels[-1]))
        self.likely = [self.likelihoods(level) >= LEAST_LIKELIHOOD for level in self.levels[1:]]

    def likelihoods(self, level: Level) -> Numbers:
        """A sequence holds together as well as its weakest joint does."""
        ratios = []
        for cut in range(1, level.length):
            left, right = self.levels[cut - 1], self.levels[level.length - cut - 1]
            parts = left.counts[left.at[level.firsts]], right.counts[right.at[level.firsts + cut]]
            ratios.append(likelihood_ratio(level.counts, *parts, len(self.text.ids)))
        return np.asarray(np.min(ratios, axis=0))

    def salient(self) -> list[Flags]:
        """The paper's DIST: a likely sequence goes if one that is a word longer has freer
        neighbours."""
        freedoms = [self._freedom(level) for level in self.levels[1:]]
        kept = [likely.copy() for likely in self.likely]
        for at, (shorter, longer) in enumerate(zip(self.levels[1:], self.levels[2:], strict=False)):
            for inner in (shorter.at[longer.firsts], shorter.at[longer.firsts + 1]):
                kept[at][inner[self.likely[at + 1] & (freedoms[at + 1] >= freedoms[at][inner])]] = (
                    False
                )
        return kept

    def noun_phrases(self, code: str) -> list[Flags]:
        """The paper's SNP: the likely sequences that are simple noun phrases."""
        letters = "".join(np.array(self._parts_of_speech(code))[self.text.ids])
        return [
            likely
            & np.array(
                [
                    bool(_NOUN_PHRASE.fullmatch(letters, at, at + level.length))
                    for at in level.firsts.tolist()
                ],
                bool,
            )
            for level, likely in zip(self.levels[1:], self.likely, strict=True)
        ]

    def segment(self, kept: Sequence[Flags]) -> tuple[Sentences, Indices, Indices]:
        """The text in units, numbered afresh, and the place and length of one occurrence of
        each."""
        units = [
            np.append(flags, False)[level.at]
            for level, flags in zip(self.levels[1:], kept, strict=True)
        ]
        lengths = cover(self.text.offsets, units)
        starts = np.flatnonzero(lengths)
        numbers = np.zeros(len(starts), np.int64)
        for level in self.levels:
            own = lengths[starts] == level.length
            numbers[own] = (
                level.at[starts[own]].astype(np.int64) * (LONGEST_UNIT + 1) + level.length
            )
        _, firsts, ids = np.unique(numbers, return_index=True, return_inverse=True)
        text = Sentences.gather(
            self._owners[starts], ids.astype(np.int32), len(self.text), len(firsts)
        )
        return text, starts[firsts], lengths[starts[firsts]]

    def _longer(self, level: Level) -> Level:
        starts = np.flatnonzero((level.at >= 0) & np.roll(self._joins, 1 - level.length))
        keys = (
            level.at[starts].astype(np.int64) * self.text.size
            + self.text.ids[starts + level.length]
        )
        order = np.argsort(keys)
        runs = run_starts(keys[order])
        counts = np.diff(runs, append=len(keys))
        repeated = counts >= LEAST_COUNT
        at = np.full(len(level.at), -1, np.int32)
        at[starts[order]] = np.repeat(np.where(repeated, np.cumsum(repeated) - 1, -1), counts)
        return Level(
            level.length + 1, at, starts[order[runs[repeated]]], counts[repeated].astype(float)
        )

    def _freedom(self, level: Level) -> Numbers:
        starts, padded = np.flatnonzero(level.at >= 0), np.append(self.text.ids, 0)
        sides = (
            entropy(level.at[starts], padded[starts + step], len(level.counts))
            for step in (-1, level.length)
        )
        return np.asarray(np.minimum(*sides))

    def _parts_of_speech(self, code: str) -> list[str]:
        """A letter for each word. Without a tagger, every content word counts as a noun."""
        rules, tags = language(code), tagger(code)
        seen: list[list[str]] = [[] for _ in self.words]
        for number in range(int(self.text.offsets[1:].searchsorted(TAGGED_TOKENS)) if tags else 0):
            ids = [word for word in self.text[number].tolist() if self.words[word]]
            for word, tag in zip(
                ids, tags.tag([self.words[word] for word in ids]) if tags else (), strict=True
            ):
                seen[word].append(tag)

        def letter(word: str, found: list[str], needed: bool) -> str:
            if not needed or not word[:1].isalnum():
                return "-"
            if fold(word) in rules.prepositions or fold(word) in _CONTRACTED.get(code, ()):
                return "P"
            if fold(word) in rules.stop_words:
                return "-" if fold(word) not in rules.articles else "D" if tags else "d"
            found = found or (tags.tag([word]) if tags else ["NOUN"])
            return _LETTERS.get(max(sorted(set(found)), key=found.count), "-")

        # Tagging is slow, and only the words of likely sequences are ever asked about.
        needed = np.zeros(len(self.words), bool)
        for level, likely in zip(self.levels[1:], self.likely, strict=True):
            needed[self.text.ids[level.firsts[likely, None] + np.arange(level.length)]] = True
        return list(map(letter, self.words, seen, needed.tolist()))


def cover(offsets: Indices, units: Sequence[Flags]) -> Indices:
    """The paper's equation 2: cut each sentence so that most words lie in units, preferring the
    longer unit.

    `units[n - 2]` flags the tokens at which a unit of n words starts. Returns the length of the
    piece that starts at each token, and 0 inside a piece. All sentences advance together, a
    position at a time.
    """
    sizes, tokens = np.diff(offsets), int(offsets[-1])
    best, steps = np.zeros(tokens + LONGEST_UNIT + 1, np.int32), np.ones(tokens, np.int32)
    for back in range(1, int(sizes.max(initial=0)) + 1):
        at = offsets[1:][sizes >= back] - back
        best[at] = best[at + 1] if back > 1 else 0
        for length, starts in enumerate(units[: back - 1], 2):
            covered = length + (best[at + length] if length < back else 0)
            better = starts[at] & (covered >= best[at])
            best[at], steps[at] = (
                np.where(better, covered, best[at]),
                np.where(better, length, steps[at]),
            )
    lengths = np.zeros(tokens, np.int32)
    at, ends = offsets[:-1], offsets[1:]
    while (going := at < ends).any():
        at, ends = at[going], ends[going]
        lengths[at] = steps[at]
        at = at + steps[at]
    return lengths
