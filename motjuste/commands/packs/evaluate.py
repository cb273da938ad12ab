import json
from pathlib import Path
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.progress import track
from rich.table import Table

from motjuste.client import Local, Remote
from motjuste.commands.translating.asking import client_options
from motjuste.evaluation import phrases, typing
from motjuste.evaluation.plot import rank_polygons
from motjuste.evaluation.problems import read_lookups, read_phrase_problems, read_problems
from motjuste.evaluation.suggestions import SETTINGS, calibration, solve, tables
from shared.formats.writers import whole_file


@click.group("evaluate")
def command() -> None:
    """Measure suggestions or typing on a test set."""


@command.command("suggest")
@click.argument("problems", type=click.Path(path_type=Path))
@click.option(
    "--method", "methods", multiple=True, type=click.Choice(list(SETTINGS)), help="By default, all."
)
@click.option("--count", type=click.IntRange(1), help="Only the first so many problems.")
@click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the distribution of ranks as SVG.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@client_options
def suggest(
    client: Local | Remote,
    problems: Path,
    methods: tuple[str, ...],
    count: int | None,
    plot: Path | None,
    as_json: bool,
) -> None:
    """Recall and rank of the translator's words in PROBLEMS, by method."""
    posed = read_problems(problems)[:count]
    errors = Console(stderr=True)
    outcomes = {
        method: [
            solve(client, problem, SETTINGS[method])
            for problem in track(
                posed, method, console=errors, transient=True, disable=not errors.is_terminal
            )
        ]
        for method in methods or SETTINGS
    }
    report: dict[str, Any] = {
        "pack": max(result.pack for solved in outcomes.values() for result in solved),
        "methods": {method: tables(solved) for method, solved in outcomes.items()},
        "calibration": calibration(outcomes.get("learned", [])),
    }
    if plot:
        hard = any(problem.indirect for problem in posed)
        ranks = {
            method: [result.rank for result in solved if result.indirect or not hard]
            for method, solved in outcomes.items()
        }
        with whole_file(plot) as file:
            file.write(rank_polygons(ranks).encode())
    if as_json:
        click.echo(json.dumps(report))
    else:
        _print(report, f"{problems.name} on pack {report['pack']}")


@command.command("phrases")
@click.argument("problems", type=click.Path(path_type=Path))
@click.option("--from", "source", help="For a table of look-ups: the language of its queries.")
@click.option("--to", "target", help="And that of its wordings.")
@click.option("--count", type=click.IntRange(1), help="Only the first so many problems.")
@click.option("--show", is_flag=True, help="Print the answers too: + is accepted, ! is a trap.")
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@client_options
def evaluate_phrases(
    client: Local | Remote,
    problems: Path,
    source: str | None,
    target: str | None,
    count: int | None,
    show: bool,
    as_json: bool,
) -> None:
    """How often a suggestion, as it is shown, is one of the wordings that PROBLEMS accepts."""
    if bool(source) != bool(target):
        raise click.UsageError("Give both --from and --to, or neither.")
    posed = (
        read_lookups(problems, source, target)
        if source and target
        else read_phrase_problems(problems)
    )
    errors = Console(stderr=True)
    hidden = not errors.is_terminal
    answers = [
        phrases.ask(client, problem, {})
        for problem in track(posed[:count], console=errors, transient=True, disable=hidden)
    ]
    for answer in answers if show else ():
        marks = (
            "+" * right + "!" * trap
            for right, trap in zip(answer.right, answer.trapped, strict=True)
        )
        shown = [mark + text for mark, text in zip(marks, answer.texts[:5], strict=False)]
        click.echo(f"{answer.problem.query} => {' | '.join(shown)}", err=as_json)
    pack = max(answer.pack for answer in answers)
    groups = phrases.figures(answers)
    bands = phrases.calibration(answers)
    if as_json:
        click.echo(json.dumps({"pack": pack, "groups": groups, "calibration": bands}))
        return
    console = Console(highlight=False, markup=False)
    console.print(f"{problems.name} on pack {pack}")
    console.print(_table("Accepted", [{"group": name, **own} for name, own in groups.items()]))
    if bands:
        console.print(_table("Scores", bands))


command.add_command(typing.command, "typing")


def _print(report: dict[str, Any], heading: str) -> None:
    console = Console(highlight=False, markup=False)
    methods = report["methods"]
    console.print(heading)
    for title in next(iter(methods.values())):
        rows = [{"method": method, **figures[title]} for method, figures in methods.items()]
        if rows[0]["n"]:
            console.print(_table(title.capitalize(), rows))
    if report["calibration"]:
        console.print(_table("Scores of `learned`", report["calibration"]))


def _table(title: str, rows: list[dict[str, Any]]) -> Table:
    table = Table(
        *(name.replace("_", " ") for name in rows[0]),
        title=title,
        title_justify="left",
        box=box.SIMPLE_HEAD,
    )
    for row in rows:
        table.add_row(*("–" if value is None else str(value) for value in row.values()))
    return table
