"""The build, stage by stage. A stage's steps are independent of each other, and run side by
side."""

from collections import Counter
from collections.abc import Iterable, Mapping
from concurrent.futures import BrokenExecutor
from os import PathLike
from pathlib import Path
from typing import Any

import lmdb

from motjuste.build import parts
from motjuste.build.inputs import gather, ranker_weights
from motjuste.build.plan.manifest import describe, variants_in
from motjuste.build.plan.stages import Stages
from motjuste.build.progress import Display
from motjuste.build.publish import building_in, publish
from motjuste.build.steps import Output, Step, StepCache
from motjuste.build.workers import DEFAULT_MEMORY, BuildLimits, executor_for
from motjuste.recipe import read_recipe
from motjuste.variants import language_warnings
from shared.errors import PackError
from shared.formats.options import Report
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.storage.database import is_short_write

# What the records of each kind of input are called: one, and several.
_RECORDS = {
    "corpus": ("passage", "passages"),
    "dictionary": ("entry", "entries"),
    "glossary": ("term", "terms"),
    "memory": ("unit", "units"),
    "vectors": ("vector", "vectors"),
    "semantics": ("entry", "entries"),
}


def build(
    recipe: str | PathLike[str],
    out: str | PathLike[str],
    *,
    memory: int = DEFAULT_MEMORY,
    workers: int | None = None,
    scheduler: str | None = None,
    quiet: bool = False,
) -> Pack:
    """Build a recipe into the pack directory `out`, and make it live there. Whatever fails, the
    live pack stays."""
    parsed = read_recipe(Path(recipe))
    home = PackHome(Path(out).absolute())
    limits = BuildLimits(memory, workers, scheduler)
    display = Display(quiet)
    with display.stage("Fetch", 1):
        items = gather(parsed, display.warn, copies=home.path / "live")
        weights = ranker_weights(parsed)
    try:
        with building_in(home), executor_for(limits) as executor:
            cache = StepCache(home.path / "steps", executor)
            stages = Stages(parsed, items, cache, limits)
            pack = _Build(stages, cache, display).run(home, weights)
            cache.forget_unused()
    except (OSError, lmdb.Error) as error:
        cause = getattr(error, "strerror", None) or error
        if is_short_write(error):
            cause = f"{cause}, which is how LMDB reports a full disk"
        raise PackError(
            f"The build cannot write to {home.path} ({cause}). The live pack is untouched."
        ) from error
    except BrokenExecutor as error:
        raise PackError(
            "A worker was killed, most likely for want of memory. Lower --memory or --workers."
        ) from error
    return pack


class _Build:
    """Runs the stages in order, and shows their progress."""

    def __init__(self, stages: Stages, cache: StepCache, display: Display) -> None:
        self.stages = stages
        self.cache = cache
        self.display = display

    def run(self, home: PackHome, weights: str | None) -> Pack:
        self.stage("Read", self.stages.read())
        self.report()
        self.check_languages()
        # Learning terms is the longest step and nothing waits for it, so it runs beside the stages
        # that follow.
        terms = self.stages.terms()
        learning = self.cache.run(terms)
        self.stage("Tokenise", self.stages.tokenise())
        self.stage("Merge", self.stages.merge())
        self.stage("Lemmatise", self.stages.lemmatise())
        self.stage("Index", self.stages.index())
        self.stage("Prepare", self.stages.prepare())
        self.stage("Count", self.stages.count())
        ranking = {"ranking": Step(parts.ranking, weights)} if weights else {}
        self.stage("Bridge", self.stages.bridge() | ranking)
        self.collect("Terms", len(terms), learning)
        self.stage("Phrases", self.stages.phrases())
        with self.display.stage("Publish", 1):
            folders = {key: part for key, part in self.stages.done.items() if isinstance(key, str)}
            return publish(home, folders, describe(self.stages))

    def stage(self, name: str, steps: Mapping[Any, Step]) -> None:
        self.collect(name, len(steps), self.cache.run(steps))

    def collect(self, name: str, count: int, outputs: Iterable[tuple[Any, Output]]) -> None:
        with self.display.stage(name, count) as advance:
            for key, output in outputs:
                self.stages.done[key] = output
                advance()

    def report(self) -> None:
        for item in self.stages.items:
            facts = self.stages.done[item].facts
            report = Report(facts["read"], Counter(facts["skipped"]), facts["warnings"])
            singular, plural = _RECORDS[item.kind]
            *warnings, summary = report.lines(singular if report.read == 1 else plural)
            for line in (*warnings, f"{item.name} ({item.kind}): {summary}"):
                self.display.say(f"        {line}")

    def check_languages(self) -> None:
        for code in self.stages.recipe.languages:
            variants = variants_in(self.stages, code, self.stages.items)
            for warning in language_warnings(code, variants):
                self.display.warn(warning)
