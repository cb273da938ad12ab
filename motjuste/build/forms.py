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
from shared.arrays import Array, starts_of
from shared.pack.corpus import BOUNDARY, PUNCTUATED
from shared.pack.stores import Strings, write_strings
from shared.pack.vocabulary import form_key, pack_readings
from shared.text import fold, language

# Forms lemmatised in one step: fewer spread better over workers, more load the lemmatiser less
# often.
FORMS_A_STEP = 120_000


@dataclass(frozen=True)
class Run:
    """A shard's kept sentences, each followed by a boundary, in the merged table's form ids."""

    kept: Array
    forms: Array
    places: Array
    lengths: Array


@dataclass(frozen=True)
class Forms:
    """The merged table of forms. Forms that differ only in spelling share a key, and keys have the
    readings."""

    strings: list[str]
    key_of: Array
    keys: list[str]
    readings: list[str]
    usage: dict[str, Array]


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
    form_keys = [form and form_key(form) for form in forms]
    keys = {
        key: number for number, key in enumerate(sorted(dict.fromkeys(form_keys), key=str.lower))
    }
    np.save(folder / "form_keys.npy", np.fromiter(map(keys.__getitem__, form_keys), np.int32))
    write_strings(folder / "keys.txt", keys)
    np.savez(folder / "usage.npz", allow_pickle=False, **_usage(code, forms, runs(folder, shards)))
    return {"keys": len(keys), "sentences": [int(each.sum()) for each in kept]}


def _first_occurrences(shards: list[Output]) -> list[Array]:
    stored = [np.load(shard / "words.npz") for shard in shards]
    hashes = [each["hashes"] for each in stored]
    wanted = np.concatenate([np.zeros(0, bool), *(each["wanted"] for each in stored)]).nonzero()[0]
    every = np.concatenate([np.zeros(0, np.uint64), *hashes])
    kept = np.zeros(len(every), bool)
    kept[wanted[np.unique(every[wanted], return_index=True)[1]]] = True
    return np.split(kept, np.cumsum([len(each) for each in hashes], dtype=int))[:-1]


def runs(merged: Path, shards: list[Output]) -> Iterator[Run]:
    for number, shard in enumerate(shards):
        with np.load(shard / "words.npz") as stored, np.load(merged / f"{number}.npz") as merging:
            kept, lengths = merging["kept"], stored["lengths"]
            words = np.repeat(kept, lengths)
            ends = starts_of(lengths[kept])[1:]
            forms = np.insert(merging["renumbered"][stored["words"][words]], ends, BOUNDARY)
            yield Run(kept, forms, np.insert(stored["places"][words], ends, 0), lengths[kept])


class Cues:
    """What the neighbours of a word say about its reading."""

    def __init__(self, code: str, forms: list[str]) -> None:
        rules = language(code)
        folded = (
            [fold(form) if len(form) < 8 else "" for form in forms] if rules.before_nominals else []
        )
        self.particles = sorted(rules.phrasal_particles)
        self._before_nominal, self._before_verb, self._after_verb = (
            _among(folded, listed, len(forms))
            for listed in (rules.before_nominals, rules.before_verbs, rules.after_verbs)
        )
        self._particle = np.zeros(len(forms), np.int8)
        for number, particle in enumerate(self.particles, 1):
            self._particle[_among(folded, frozenset([particle]), len(forms))] = number

    def read(self, run: Run) -> tuple[Array, Array, Array]:
        """For each word: whether it looks nominal, whether verbal, and the particle after it (from
        1), if any."""
        joined = run.places < PUNCTUATED
        before, after = np.roll(run.forms, 1) * joined, np.roll(run.forms * joined, -1)
        nominal = self._before_nominal[before]
        return (
            nominal,
            ~nominal & (self._before_verb[before] | self._after_verb[after]),
            self._particle[after] * ~nominal,
        )


def _among(folded: list[str], listed: frozenset[str], size: int) -> Array:
    return (
        np.fromiter((form in listed for form in folded), bool) if folded else np.zeros(size, bool)
    )


def _usage(code: str, forms: list[str], shards: Iterator[Run]) -> dict[str, Array]:
    cues = Cues(code, forms)
    usage: dict[str, Array] = {
        name: np.zeros(len(forms), np.int64) for name in ("all", "inner", "nominal", "verbal")
    }
    usage["particles"] = np.zeros(len(forms) * len(cues.particles), np.int64)
    for run in shards:
        nominal, verbal, particle = cues.read(run)
        # Where a capital means a name.
        inner = (np.roll(run.forms, 1) != BOUNDARY) & (run.places < PUNCTUATED)
        for name, which in (
            ("all", slice(None)),
            ("inner", inner),
            ("nominal", nominal),
            ("verbal", verbal),
        ):
            usage[name] += np.bincount(run.forms[which], minlength=len(forms))
        cells = run.forms[particle > 0] * len(cues.particles) + particle[particle > 0] - 1
        usage["particles"] += np.bincount(cells, minlength=len(usage["particles"]))
    return usage


def lemmatise(folder: Path, code: str, merged: Output, start: int) -> None:
    keys, analyse = Strings(merged / "keys.txt"), language(code).analyse
    wanted = (keys[number] for number in range(start, min(start + FORMS_A_STEP, len(keys))))
    write_strings(
        folder / "readings.txt", (pack_readings(analyse(key)) if key else "\t1\t" for key in wanted)
    )
