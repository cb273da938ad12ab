"""`motjuste check`."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import click

from gateway.client.answers import ProblemDict
from gateway.schemas import MAX_BATCH
from motjuste.commands.files.checkers import Checker, CheckOptions, open_checker
from motjuste.commands.files.learning import pair_options
from motjuste.commands.files.reading import print_report, read_options
from motjuste.serving.options import data_option
from shared.contracts.checks import CODES, LONGEST_SEGMENT
from shared.errors import FileError, MotJusteError
from shared.formats.memories import read_translation_units
from shared.formats.options import ReadOptions, Report
from shared.formats.records import TranslationUnit

HAS_PROBLEMS = 1


class NotChecked(click.ClickException):
    """A script must be able to tell this from a file with problems."""

    exit_code = 2


class CheckedUnit(NamedTuple):
    """A unit of a file, with its problems as /v1/check gives them."""

    file: str
    number: int  # from 1, among the units read
    unit: TranslationUnit
    problems: list[ProblemDict]


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@pair_options
@click.option(
    "--glossary",
    "glossaries",
    multiple=True,
    metavar="NAME|FILE",
    help="Hold the translations to this glossary; may be repeated.",
)
@click.option(
    "--memory",
    "memories",
    multiple=True,
    metavar="NAME",
    help="Compare with this live memory; may be repeated.",
)
@click.option(
    "--ignore", multiple=True, type=click.Choice(CODES), help="Do not report these problems."
)
@click.option("--pack", type=click.Path(path_type=Path), help="Compare with this pack's memory.")
@data_option
@click.option("--url", help="Ask this gateway, with its pack, glossaries and memories.")
@click.option("--key", help="The gateway's API key.")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON line a unit with problems.")
@read_options
def command(files: tuple[str, ...], as_json: bool, options: ReadOptions, **chosen: Any) -> None:
    """Check the translations in bilingual files: terms, numbers, placeholders, untranslated text,
    and agreement with the memories.

    The exit status is 0 with no problem, 1 with any, and 2 if a file could not be checked.
    """
    checking = CheckOptions(**chosen)
    units = 0
    codes: Counter[str] = Counter()
    try:
        with open_checker(checking) as checker:
            for file in files:
                for checked in _check_file(file, checker, checking, options):
                    units += 1
                    codes.update(problem["code"] for problem in checked.problems)
                    if checked.problems:
                        click.echo(_as_json(checked) if as_json else _as_text(checked))
    except MotJusteError as error:
        raise NotChecked(error.detail) from error
    counts = ", ".join(f"{count:,} {code}" for code, count in codes.most_common())
    click.echo(f"Units checked: {units:,}. Problems: {counts or 'none'}.", err=True)
    if codes:
        raise click.exceptions.Exit(HAS_PROBLEMS)


def _check_file(
    file: str, checker: Checker, checking: CheckOptions, options: ReadOptions
) -> Iterator[CheckedUnit]:
    report = Report()
    # A damaged file in a folder must fail the check, and not be skipped.
    strict = replace(options, strict=True)
    read = read_translation_units(
        file, checking.source, checking.target, strict, report, keep="all"
    )
    units = enumerate(read, 1)
    while batch := dict(islice(units, MAX_BATCH)):
        for number, unit in batch.items():
            if max(len(unit.source), len(unit.target)) > LONGEST_SEGMENT:
                cause = f"unit {number:,} has over {LONGEST_SEGMENT:,} characters. Split it."
                raise FileError(file, cause)
        answers = checker(list(batch.values()))
        for (number, unit), problems in zip(batch.items(), answers, strict=True):
            yield CheckedUnit(file, number, unit, problems)
    print_report(report)


def _as_json(checked: CheckedUnit) -> str:
    row = {
        "file": checked.file,
        "unit": checked.number,
        "key": checked.unit.context,
        "source": checked.unit.source,
        "target": checked.unit.target,
        "problems": checked.problems,
    }
    return json.dumps(row, ensure_ascii=False)


def _as_text(checked: CheckedUnit) -> str:
    """Each problem's line names its place, so that it stands alone in a log."""
    unit = checked.unit
    notes = ", ".join(filter(None, (unit.context, unit.doubt)))
    place = f"{checked.file}: unit {checked.number}" + (f" ({notes})" if notes else "")
    lines = []
    for problem in checked.problems:
        line = f"{place}: {click.style(problem['code'], fg='red')}: {problem['detail']}"
        if problem["remedy"] and problem["remedy"] not in problem["detail"]:
            line += f" Write {problem['remedy']}."
        lines.append(line)
    return "\n".join([*lines, f"    {unit.source}", f"    {unit.target}".rstrip()])
