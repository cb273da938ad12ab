"""Refits completion's weights: `python -m motjuste.evaluation.typing_fit --data DIR --work DIR`."""

from dataclasses import replace
from pathlib import Path

import click

from motjuste.evaluation.typing import simulate
from services.completion.fitting.examples import position_choices, word_choices
from services.completion.fitting.tasks import CHECKED, PLAN, FittingTask, load_tasks
from services.completion.network import WEIGHTS
from services.completion.predictor import POSITION_INPUTS, WORD_INPUTS, Networks
from services.completion.service import DirectionCompleter
from shared.contracts.completion import KeyPress
from shared.learning.lists import Lists
from shared.learning.training import Training, fit
from shared.learning.weights import dump_networks

# Wider layers gain little, and slow every key.
POSITION_TRAINING = Training(
    hidden=(32, 16), none_of_these=False, batch=128, learning_rate=0.004, weight_decay=0.02
)
WORD_TRAINING = replace(POSITION_TRAINING, hidden=(64, 32))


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
@click.option("--check-only", is_flag=True, help="Measure the weights as they are.")
@click.option(
    "--count",
    type=click.IntRange(1),
    default=CHECKED,
    show_default=True,
    help="Pairs typed for each task.",
)
def command(
    data: Path, work: Path, plan: Path, weights: Path, check_only: bool, count: int
) -> None:
    """Fit on each task's held-out pairs, then print the keys saved on others."""
    tasks = list(load_tasks(data, work, plan))
    if not check_only:
        weights.write_text(dump_networks(fit_networks(tasks)._asdict()))
    click.echo(f"{'keys saved, %':44}{'1 offer':>10}{'7 offers':>10}{'1, steady':>10}")
    for task in tasks:
        click.echo(check(task, weights, count))


if __name__ == "__main__":
    command()
