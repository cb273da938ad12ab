"""A corpus's distinct forms: merged from its shards, counted without repeated sentences, and
lemmatised once each."""

import itertools
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from motjuste.build.steps import Output
from shared.arrays import BoolArray, IntArray, starts_of
from shared.pack.corpus import BOUNDARY, PUNCTUATED
from shared.pack.stores import Strings, write_strings
from shared.pack.vocabulary import form_key, pack_readings
from shared.text import Language, language

# Forms lemmatised in one step: fewer spread better over workers, more load the lemmatiser less
# often.
FORMS_A_STEP = 120_000
# No cue is a longer word, so longer forms need not be folded to find out.
LONGEST_CUE = 7


@dataclass(frozen=True)
class ShardWords:
    """A shard's kept sentences, each followed by a boundary, in the merged table's form ids."""

    kept: BoolArray
    forms: IntArray
    places: IntArray
    lengths: IntArray


@dataclass(frozen=True)
class FormTable:
    """The merged table of forms. Forms that differ only in spelling share a key, and keys have the
    readings."""

    strings: list[str]
    key_of: IntArray
    keys: list[str]
    readings: list[str]
    usage: dict[str, IntArray]


def merge_forms(folder: Path, code: str, shards: list[Output]) -> dict[str, Any]:
    kept = _first_occurrences(shards)
    table: dict[str, int] = defaultdict(itertools.count().__next__)
    _ = table[""]  # BOUNDARY
    for number, shard in enumerate(shards):
        renumbered = np.fromiter(
            map(table.__getitem__, Strings(shard / "forms.txt").all()), np.int32
        )
        np.savez(folder / f"{number}.npz", renumbered=renumbered, kept=kept[number])
    forms = list(table)
    write_strings(folder / "forms.txt", forms)
    rules = language(code)
    form_keys = [form and form_key(form, rules) for form in forms]
    ordered_keys = sorted(dict.fromkeys(form_keys), key=str.lower)
    keys = {key: number for number, key in enumerate(ordered_keys)}
    np.save(folder / "form_keys.npy", np.fromiter(map(keys.__getitem__, form_keys), np.int32))
    write_strings(folder / "keys.txt", keys)
    usage = _usage(rules, forms, shard_words(folder, shards))
    np.savez(folder / "usage.npz", allow_pickle=False, **usage)
    return {"keys": len(keys), "sentences": [int(sentences.sum()) for sentences in kept]}


def _first_occurrences(shards: list[Output]) -> list[BoolArray]:
    """For each shard, which sentences are wanted and repeat no earlier one."""
    if not shards:
        return []
    stored = [np.load(shard / "words.npz") for shard in shards]
    shard_hashes = [arrays["hashes"] for arrays in stored]
    hashes = np.concatenate(shard_hashes)
    wanted = np.concatenate([arrays["wanted"] for arrays in stored]).nonzero()[0]
    _, firsts = np.unique(hashes[wanted], return_index=True)
    kept = np.zeros(len(hashes), bool)
    kept[wanted[firsts]] = True
    return np.split(kept, np.cumsum(list(map(len, shard_hashes)))[:-1])


def shard_words(merged: Path, shards: list[Output]) -> Iterator[ShardWords]:
    for number, shard in enumerate(shards):
        with np.load(shard / "words.npz") as stored, np.load(merged / f"{number}.npz") as merging:
            kept = merging["kept"]
            lengths = stored["lengths"]
            kept_words = np.repeat(kept, lengths)
            ends = starts_of(lengths[kept])[1:]
            forms = merging["renumbered"][stored["words"][kept_words]]
            yield ShardWords(
                kept=kept,
                forms=np.insert(forms, ends, BOUNDARY),
                places=np.insert(stored["places"][kept_words], ends, 0),
                lengths=lengths[kept],
            )


@dataclass(frozen=True)
class WordCues:
    """An item for each word of a shard."""

    nominal: BoolArray  # its neighbours make it a noun or an adjective
    verbal: BoolArray
    particle: IntArray  # the phrasal particle after it, counted from 1; else 0


class CueReader:
    """Finds what the neighbours of a word say about its reading."""

    def __init__(self, rules: Language, forms: list[str]) -> None:
        folded = [rules.fold(form) if len(form) <= LONGEST_CUE else "" for form in forms]
        self.particles = sorted(rules.phrasal_particles)
        self._before_nominal = _among(folded, rules.before_nominals)
        self._before_verb = _among(folded, rules.before_verbs)
        self._after_verb = _among(folded, rules.after_verbs)
        self._particle = np.zeros(len(forms), np.int8)
        for number, particle in enumerate(self.particles, 1):
            self._particle[_among(folded, frozenset([particle]))] = number

    def read(self, words: ShardWords) -> WordCues:
        joined = words.places < PUNCTUATED
        before = np.roll(words.forms, 1) * joined
        after = np.roll(words.forms * joined, -1)
        nominal = self._before_nominal[before]
        return WordCues(
            nominal=nominal,
            verbal=~nominal & (self._before_verb[before] | self._after_verb[after]),
            particle=self._particle[after] * ~nominal,
        )


def _among(folded: list[str], listed: frozenset[str]) -> BoolArray:
    if not listed:
        return np.zeros(len(folded), bool)
    return np.fromiter((form in listed for form in folded), bool)


def _usage(rules: Language, forms: list[str], shards: Iterator[ShardWords]) -> dict[str, IntArray]:
    """How often each form occurs: in all, inside a sentence, and with each cue."""
    reader = CueReader(rules, forms)
    names = ("all", "inner", "nominal", "verbal")
    usage: dict[str, IntArray] = {name: np.zeros(len(forms), np.int64) for name in names}
    usage["particles"] = np.zeros(len(forms) * len(reader.particles), np.int64)
    for words in shards:
        cues = reader.read(words)
        # Where a capital means a name.
        inner = (np.roll(words.forms, 1) != BOUNDARY) & (words.places < PUNCTUATED)
        usage["all"] += np.bincount(words.forms, minlength=len(forms))
        for name, which in (("inner", inner), ("nominal", cues.nominal), ("verbal", cues.verbal)):
            usage[name] += np.bincount(words.forms[which], minlength=len(forms))
        followed = cues.particle > 0
        cells = words.forms[followed] * len(reader.particles) + cues.particle[followed] - 1
        usage["particles"] += np.bincount(cells, minlength=len(usage["particles"]))
    return usage


def lemmatise(folder: Path, code: str, merged: Output, start: int) -> None:
    keys = Strings(merged / "keys.txt")
    analyse = language(code).analyse
    wanted = (keys[number] for number in range(start, min(start + FORMS_A_STEP, len(keys))))
    write_strings(
        folder / "readings.txt", (pack_readings(analyse(key)) if key else "\t1\t" for key in wanted)
    )
