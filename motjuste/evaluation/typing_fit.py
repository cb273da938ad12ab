"""Refits completion's weights: `python -m motjuste.evaluation.typing_fit --data DIR --work DIR`."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import click

from motjuste.evaluation.typing import simulate
from motjuste.evaluation.typing_memory import translate_in_order
from services.completion.fitting.examples import position_choices, word_choices
from services.completion.fitting.jobs import FittingJob, load_jobs, mixture_choices
from services.completion.fitting.tasks import CHECKED, PLAN, FittingTask, load_tasks
from services.completion.live.mixture import MIXTURE_INPUTS, MIXTURE_WEIGHTS
from services.completion.network import WEIGHTS
from services.completion.predictor import POSITION_INPUTS, WORD_INPUTS, Networks, load_networks
from services.completion.service import DirectionCompleter
from shared.contracts.completion import KeyPress
from shared.learning.lists import Lists
from shared.learning.network import Network
from shared.learning.training import Training, fit
from shared.learning.weights import dump_networks

# Wider layers gain little, and slow every key.
POSITION_TRAINING = Training(
    hidden=(32, 16),
    none_of_these=False,
    least_steps=100,
    batch=128,
    learning_rate=0.004,
    weight_decay=0.02,
)
WORD_TRAINING = replace(POSITION_TRAINING, hidden=(64, 32))
# It has far fewer examples, and starts from two good answers.
MIXTURE_TRAINING = replace(POSITION_TRAINING, hidden=(32, 16), epochs=8, weight_decay=0.3)


def fit_networks(tasks: list[FittingTask]) -> Networks:
    tasks = [task for task in tasks if task.fitted]
    lists = Lists.join([position_choices(task.model, task.fitted) for task in tasks])
    fitted = fit(lists, POSITION_INPUTS, POSITION_TRAINING)
    click.echo(f"position: loss {fitted.loss:.3f}")
    position = fitted.network.reading(POSITION_INPUTS)

    lists = Lists.join([word_choices(task.model, task.fitted, position) for task in tasks])
    fitted = fit(lists, WORD_INPUTS, WORD_TRAINING)
    click.echo(f"word: loss {fitted.loss:.3f}")
    return Networks(position, fitted.network.reading(WORD_INPUTS))


def fit_mixture(jobs: Iterable[FittingJob], networks: Networks) -> Network:
    parts = []
    for job in jobs:
        model = job.model
        sentences = translate_in_order(model.source.code, model.target.code, job.pairs, job.every)
        parts.append(mixture_choices(model, sentences, networks))
    fitted = fit(Lists.join(parts), MIXTURE_INPUTS, MIXTURE_TRAINING)
    click.echo(f"mixture: loss {fitted.loss:.3f}")
    return fitted.network.reading(MIXTURE_INPUTS)


def check(task: FittingTask, weights: Path, count: int) -> str:
    """A row of the table."""
    complete = DirectionCompleter(task.model, weights).complete
    pairs = task.checked[:: max(len(task.checked) // count, 1)][:count]
    one = KeyPress("", task.model.source.code, task.model.target.code, text="", prefix="")
    requests = [one, replace(one, limit=7), replace(one, steady=True)]
    figures = (f"{simulate(complete, request, pairs).saved:10.1f}" for request in requests)
    return f"{task.name:44}" + "".join(figures)


@click.command()
@click.option(
    "--data",
    type=click.Path(exists=True, path_type=Path),
    required=True,
    help="What the plan's paths start at.",
)
@click.option(
    "--work",
    type=click.Path(path_type=Path),
    required=True,
    help="Where each task's stores are kept.",
)
@click.option(
    "--plan", type=click.Path(exists=True, path_type=Path), default=PLAN, help="The tasks."
)
@click.option(
    "--weights",
    type=click.Path(path_type=Path),
    default=WEIGHTS,
    help="The file to write and check.",
)
@click.option(
    "--mixture",
    type=click.Path(path_type=Path),
    default=MIXTURE_WEIGHTS,
    help="The file to write for live memories.",
)
@click.option("--mixture-only", is_flag=True, help="Fit only that, on the weights as they are.")
@click.option("--check-only", is_flag=True, help="Measure the weights as they are.")
@click.option(
    "--count",
    type=click.IntRange(1),
    default=CHECKED,
    show_default=True,
    help="Pairs typed for each task.",
)
def command(
    data: Path,
    work: Path,
    plan: Path,
    weights: Path,
    mixture: Path,
    mixture_only: bool,
    check_only: bool,
    count: int,
) -> None:
    """Fit on each task's held-out pairs, then print the keys saved on others."""
    tasks = [] if mixture_only else list(load_tasks(data, work, plan))
    if not check_only and not mixture_only:
        weights.write_text(dump_networks(fit_networks(tasks)._asdict()))
    if not check_only and (jobs := list(load_jobs(data, work, plan))):
        mixture.write_text(dump_networks({"mixture": fit_mixture(jobs, load_networks(weights))}))
    if not tasks:
        return
    click.echo(f"{'keys saved, %':44}{'1 offer':>10}{'7 offers':>10}{'1, steady':>10}")
    for task in tasks:
        click.echo(check(task, weights, count))


if __name__ == "__main__":
    command()
