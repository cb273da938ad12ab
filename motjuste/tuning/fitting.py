"""Fit the word network, then the pair network on the classes that the first one chooses."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gateway.variants import find_direction
from motjuste.build.workers import BuildLimits, executor_for
from motjuste.evaluation.problems import Problem
from motjuste.tuning.lists import pair_lists, word_lists
from services.ranking.features import WORD_FEATURES
from services.ranking.model import Weights
from services.ranking.pairs import PAIR_FEATURES
from shared.errors import BadRequest
from shared.learning.lists import Lists
from shared.learning.training import Training, fit
from shared.pack.home import PackHome

# Hidden units: more fit a little better, and make the file of weights longer and every query
# slower.
WORD_TRAINING = Training(hidden=(24,))
PAIR_TRAINING = Training(hidden=(16,))
PROBLEMS_A_TASK = 1000
# With fewer, the weights would describe the sample and not the language.
LEAST_PROBLEMS = 20


class TuningTask(NamedTuple):
    """Problems for one worker to put to one pack."""

    pack: Path
    problems: Sequence[Problem]


def tune(
    packs: Sequence[Path],
    problems: Sequence[Problem],
    without: Collection[str] = (),
    workers: int | None = None,
    say: Callable[[str], None] = lambda line: None,
) -> Weights:
    """Every pack is asked every problem in a direction that it has. Features named in `without` get
    no weight."""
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
    say("[1/2] Words")
    lists = gather(word_lists, tasks, workers, 2 * LEAST_PROBLEMS)
    words = fit(lists, WORD_FEATURES, WORD_TRAINING, without).network
    say("[2/2] Pairs")
    lists = gather(partial(pair_lists, words=words), tasks, workers, LEAST_PROBLEMS)
    # A word's feature comes twice in a pair, as "stronger.NAME" and as "weaker.NAME".
    unwanted = [name for name in PAIR_FEATURES if name.rpartition(".")[2] in without]
    return Weights(words, fit(lists, PAIR_FEATURES, PAIR_TRAINING, unwanted).network)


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
