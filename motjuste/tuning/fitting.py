"""Fit the ranker's three networks, each on the shortlist that those before it make."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gateway.variants import find_direction
from motjuste.build.workers import BuildLimits, executor_for
from motjuste.evaluation.problems import PhraseProblem, Problem
from motjuste.tuning.lists import pair_lists, word_lists
from motjuste.tuning.phrases import phrase_lists
from services.ranking.features import WORD_FEATURES
from services.ranking.model import SHIPPED, Weights, read_weights
from services.ranking.pairs import PAIR_FEATURES
from services.ranking.phrases import PHRASE_FEATURES
from shared.errors import BadRequest
from shared.learning.lists import Lists
from shared.learning.training import Training, fit
from shared.pack.home import PackHome

# Hidden units: more fit a little better, and make the file of weights longer and every query
# slower.
WORD_TRAINING = Training(hidden=(24,))
PAIR_TRAINING = Training(hidden=(16,))
PHRASE_TRAINING = Training(hidden=(48,), epochs=12, batch=1024, learning_rate=0.004)
PROBLEMS_A_TASK = 1000
# With fewer, the weights would describe the sample and not the language.
LEAST_PROBLEMS = 20


class TuningTask(NamedTuple):
    """Problems for one worker to put to one pack."""

    pack: Path
    problems: Sequence[Problem | PhraseProblem]


def tune(
    packs: Sequence[Path],
    problems: Sequence[Problem | PhraseProblem],
    without: Collection[str] = (),
    workers: int | None = None,
    say: Callable[[str], None] = lambda line: None,
) -> Weights:
    """All the problems fit the two networks that make the shortlist, and phrase problems the last.

    With none of those, the last stays as shipped. Features named in `without` get no weight.
    """
    phrases = [problem for problem in problems if isinstance(problem, PhraseProblem)]
    tasks = tasks_for(packs, problems)
    say("Words")
    lists = gather(word_lists, tasks, workers, 2 * LEAST_PROBLEMS)
    words = fit(lists, WORD_FEATURES, WORD_TRAINING, without).network
    say("Pairs")
    lists = gather(partial(pair_lists, words=words), tasks, workers, LEAST_PROBLEMS)
    pairs = fit(lists, PAIR_FEATURES, PAIR_TRAINING, _unwanted(PAIR_FEATURES, without)).network
    weights = replace(read_weights(SHIPPED), words=words, pairs=pairs)
    if phrases:
        say("Phrases")
        make = partial(phrase_lists, weights=weights)
        lists = gather(make, tasks_for(packs, phrases), workers, LEAST_PROBLEMS)
        fitted = fit(lists, PHRASE_FEATURES, PHRASE_TRAINING, _unwanted(PHRASE_FEATURES, without))
        weights = replace(weights, phrases=fitted.network)
    return weights


def _unwanted(features: Sequence[str], without: Collection[str]) -> list[str]:
    """A word's feature comes several times in a longer list, as in "stronger.NAME"."""
    return [name for name in features if name in without or name.rpartition(".")[2] in without]


def tasks_for(
    packs: Sequence[Path], problems: Sequence[Problem | PhraseProblem]
) -> list[TuningTask]:
    """Every pack is asked every problem in a direction that it has."""
    tasks: list[TuningTask] = []
    for pack in packs:
        summary = PackHome(pack).live().summary
        own = [
            problem
            for problem in problems
            if find_direction(summary, problem.source, problem.target)
        ]
        tasks += [
            TuningTask(pack, own[start : start + PROBLEMS_A_TASK])
            for start in range(0, len(own), PROBLEMS_A_TASK)
        ]
    return tasks


def gather(
    make: Callable[..., Lists | None], tasks: list[TuningTask], workers: int | None, least: int
) -> Lists:
    with executor_for(BuildLimits(workers=1 if len(tasks) < 2 else workers)) as executor:
        made = (executor.map if executor else map)(
            make, [task.pack for task in tasks], [task.problems for task in tasks]
        )
        parts = [part for part in made if part is not None]
    if sum(int(part.answered().sum()) for part in parts) < least:
        raise BadRequest(
            f"Fewer than {LEAST_PROBLEMS} of the problems are in a direction of the pack and "
            "have their answer among its candidates. Give more problems; a few thousand fit well.",
            code="too_few_problems",
        )
    return Lists.join(parts)
