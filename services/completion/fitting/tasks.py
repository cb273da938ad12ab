"""The tasks of plan.toml: each builds stores from part of a memory, and holds the rest out."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from services.completion.build import build
from services.completion.stores.files import SUMMARY, DiskFiles
from services.completion.stores.model import CompletionModel
from services.completion.training.lexicons import dictionary_words
from services.completion.training.material import CORPUS_CHARACTERS, AlignedMemory, Passages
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
# The pairs have no inline tags or placeholders, so one in this many is given some. Of those with no
# name or number to mark, one in WRAPPED is put in tags whole.
MARKED_UP = 6
WRAPPED = 8
_MARKUP = ("<b>{}</b>", "{{0}}", "%s", '<g id="1">{}</g>', "{{name}}", "[X7X]")
_NAME_OR_NUMBER = re.compile(r"(?<![\w'’-])(?:[A-Z]\w{2,}|\d+)(?![\w'’-])")


@dataclass(frozen=True)
class FittingTask:
    """A model, and pairs that it lacks: some to learn from, and others to check on."""

    name: str
    model: CompletionModel
    fitted: list[Unit]
    checked: list[Unit]


@dataclass(frozen=True)
class DataSplit:
    """A file's pairs, by their use."""

    memory: list[Unit] = field(default_factory=list)
    fitted: list[Unit] = field(default_factory=list)
    checked: list[Unit] = field(default_factory=list)


def load_tasks(data: Path, work: Path, plan: Path = PLAN) -> Iterator[FittingTask]:
    for planned in tomllib.loads(plan.read_text())["task"]:
        split = divide(read_pairs(data, planned), planned["fitted"])
        memory = split.memory[: planned.get("units")]
        repeats = int(REPEATED * len(split.fitted))
        step = max(len(memory) // max(repeats, 1), 1)
        fitted = with_markup(split.fitted + memory[::step][:repeats])
        model = planned_model(data, work, planned, memory)
        yield FittingTask(planned["name"], model, fitted, split.checked)


def read_pairs(data: Path, planned: dict[str, Any]) -> list[Unit]:
    """In the task's direction."""
    units = read_memory(data / planned["pairs"], *planned["columns"])
    if planned["columns"][0] == planned["source"]:
        return list(units)
    return [Unit(unit.target, unit.source) for unit in units]


def divide(units: list[Unit], fitted: int) -> DataSplit:
    """The end of each run is checked on, and what comes just before that is learned from."""
    split = DataSplit()
    run = len(units) // RUNS
    for number, unit in enumerate(units[: run * RUNS]):
        from_end = run - number % run
        if from_end <= CHECKED // RUNS:
            split.checked.append(unit)
        elif from_end <= (CHECKED + fitted) // RUNS:
            split.fitted.append(unit)
        else:
            split.memory.append(unit)
    return split


def with_markup(units: list[Unit]) -> list[Unit]:
    return [
        unit if number % MARKED_UP else _mark_up(unit, number // MARKED_UP)
        for number, unit in enumerate(units)
    ]


def _mark_up(unit: Unit, number: int) -> Unit:
    """Put tags round a name or number that both sides have once, or a placeholder in its place."""
    in_target = _NAME_OR_NUMBER.findall(unit.target)
    for word in _NAME_OR_NUMBER.findall(unit.source):
        if word in in_target and unit.source.count(word) == unit.target.count(word) == 1:
            marked = _MARKUP[number % len(_MARKUP)].format(word)
            return Unit(unit.source.replace(word, marked), unit.target.replace(word, marked))
    if number % WRAPPED:
        return unit
    return Unit(_MARKUP[0].format(unit.source), _MARKUP[0].format(unit.target))


def planned_model(
    data: Path, work: Path, planned: dict[str, Any], memory: list[Unit]
) -> CompletionModel:
    """Its stores are built under `work`, unless they are there already."""
    folder = work / re.sub(r"\W+", "-", planned["name"])
    if not (folder / SUMMARY).exists():
        folder.mkdir(parents=True, exist_ok=True)
        _build(DiskFiles(folder), data, planned, memory)
    return CompletionModel.open(DiskFiles(folder))


def _build(files: DiskFiles, data: Path, planned: dict[str, Any], memory: list[Unit]) -> None:
    source = planned["source"]
    target = planned["target"]
    entries: list[Entry] = []
    if "dictionary" in planned:
        entries += read_dictionary(data / planned["dictionary"], source, target)
    lines: list[str] = []
    if "corpus" in planned:
        lines += _sentences(data / planned["corpus"], target)
    build(
        files,
        memory=AlignedMemory.of(source, target, memory),
        dictionary=dictionary_words(language(source), language(target), entries),
        corpus=Passages.of_corpus(target, lines),
        lemma=language(target).lemma,
    )


def _sentences(path: Path, code: str) -> Iterator[str]:
    characters = 0
    for passage in read_corpus(path, language=code):
        yield from language(code).sentences(passage.text)
        characters += len(passage.text)
        if characters > CORPUS_CHARACTERS:
            return
