from functools import partial
from pathlib import Path

import click

from motjuste.evaluation.problems import read_any_problems
from motjuste.tuning.fitting import tune
from shared.formats.writers import whole_file


@click.command("tune")
@click.argument("problems", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--pack",
    "packs",
    multiple=True,
    required=True,
    type=click.Path(path_type=Path),
    help="May be repeated.",
)
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write.",
)
@click.option(
    "--workers", type=click.IntRange(1), help="Processes. By default, what the cores allow."
)
def command(
    problems: tuple[Path, ...], packs: tuple[Path, ...], out: Path, workers: int | None
) -> None:
    """Refit the ranker's weights on files of solved PROBLEMS."""
    solved = [problem for path in problems for problem in read_any_problems(path)]
    with whole_file(out) as file:
        weights = tune(packs, solved, workers=workers, say=partial(click.echo, err=True))
        file.write(weights.dumps().encode())
    click.echo(f'Wrote {out}. Add ranker = "{out.name}" at the top of the recipe and build again.')
