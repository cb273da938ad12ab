"""The tasks of plan.toml: each builds stores from part of a memory, and holds the rest out."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from services.completion.build import build
from services.completion.stores.model import Model
from services.completion.stores.tables import SUMMARY
from services.completion.training.counting import equivalents
from services.completion.training.material import CORPUS_CHARACTERS, Aligned, Passages
from shared.formats.corpora import read_corpus
from shared.formats.dictionaries import read_dictionary
from shared.formats.memories import read_memory
from shared.formats.records import Entry, Unit
from shared.text import language

PLAN = Path(__file__).with_name("plan.toml")
# Pairs are held out in runs, so that their neighbours in the same document are mostly not in the
# memory.
RUNS = 10
CHECKED = 200  # pairs that are neither in the memory nor learned from
# Memories are stored without repeats, but translators meet them: this share of the pairs learned
# from is in the memory.
REPEATED = 0.04
# The pairs have no inline tags or placeholders, so one in this many is given some.
MARKED_UP = 6
_MARKUP = ("<b>{}</b>", "{{0}}", "%s", '<g id="1">{}</g>', "{{name}}", "[X7X]")


@dataclass(frozen=True)
class Task:
    name: str
    model: Model
    fitted: list[Unit]
    checked: list[Unit]


def tasks(data: Path, work: Path, plan: Path = PLAN) -> Iterator[Task]:
    """Stores are built under `work`, unless they are there already."""
    for listed in tomllib.loads(plan.read_text())["task"]:
        source = listed["source"]
        units = list(read_memory(data / listed["pairs"], *listed["columns"]))
        units = units if listed["columns"][0] == source else [Unit(*unit[::-1]) for unit in units]
        memory, fitted, checked = divide(units, listed["fitted"])
        memory = memory[: listed.get("units")]
        folder = work / re.sub(r"\W+", "-", listed["name"])
        if not (folder / SUMMARY).exists():
            _build(folder, data, listed, memory)
        repeats = int(REPEATED * len(fitted))
        fitted += memory[:: max(len(memory) // max(repeats, 1), 1)][:repeats]
        fitted[::MARKED_UP] = [
            mark_up(unit, number) for number, unit in enumerate(fitted[::MARKED_UP])
        ]
        yield Task(listed["name"], Model(folder, language(source).readings), fitted, checked)


def divide(units: list[Unit], fitted: int) -> tuple[list[Unit], list[Unit], list[Unit]]:
    """The memory, the pairs to learn from, and the pairs to check on."""
    parts: tuple[list[Unit], list[Unit], list[Unit]] = [], [], []
    stretch = len(units) // RUNS
    for number, unit in enumerate(units[: stretch * RUNS]):
        left = stretch - number % stretch
        parts[
            2 if left <= CHECKED // RUNS else 1 if left <= (CHECKED + fitted) // RUNS else 0
        ].append(unit)
    return parts


def mark_up(unit: Unit, number: int) -> Unit:
    """Put tags round a name or number that both sides have, or a placeholder in its place; else
    tags round all."""
    words = [re.findall(r"(?<![\w'’-])(?:[A-Z]\w{2,}|\d+)(?![\w'’-])", side) for side in unit]
    shared = [
        word
        for word in words[0]
        if word in words[1] and all(side.count(word) == 1 for side in unit)
    ]
    if shared:
        return Unit(
            *(
                side.replace(shared[0], _MARKUP[number % len(_MARKUP)].format(shared[0]))
                for side in unit
            )
        )
    return Unit(*map(_MARKUP[0].format, unit)) if number % 8 == 0 else unit


def _build(folder: Path, data: Path, listed: dict[str, Any], memory: list[Unit]) -> None:
    source, target = listed["source"], listed["target"]
    entries: list[Entry] = []
    if book := listed.get("dictionary"):
        entries += read_dictionary(data / book, source, target)
    lines = list(_sentences(data / listed["corpus"], target)) if "corpus" in listed else []
    build(
        folder,
        Aligned.of(source, target, memory),
        equivalents(target, entries),
        Passages.of_corpus(target, lines),
        language(target).lemma,
    )


def _sentences(path: Path, code: str) -> Iterator[str]:
    characters = 0
    for passage in read_corpus(path, language=code):
        yield from language(code).sentences(passage.text)
        characters += len(passage.text)
        if characters > CORPUS_CHARACTERS:
            return
