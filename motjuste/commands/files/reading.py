"""The flags that every command which reads a file shares."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from shared.formats.options import FORMATS, OPTION_KEYS, ReadOptions, Report

_FLAGS = (
    click.option(
        "--format",
        type=click.Choice(FORMATS),
        metavar="NAME",
        help="The input's format, if not detected.",
    ),
    click.option("--encoding", metavar="NAME", help="The input's encoding, such as cp1251."),
    click.option(
        "--delimiter",
        metavar="CHARACTER",
        help="What parts a table's cells: tab, comma, semicolon or any.",
    ),
    click.option(
        "--columns",
        metavar="A,B",
        help="A table's source and target columns: names, or numbers from 1.",
    ),
    click.option(
        "--header/--no-header", default=None, help="Whether a table's first row names its columns."
    ),
    click.option("--sheet", metavar="NAME", help="The one sheet of a workbook to read."),
    click.option("--member", metavar="GLOB", help="The files to read in an archive or folder."),
    click.option(
        "--second-file", metavar="FILE", help="The translation of a line-parallel or resource file."
    ),
    click.option(
        "--strict",
        is_flag=True,
        default=None,
        help="Stop at a damaged file in a folder or archive, instead of going on without it.",
    ),
)


def read_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags of `ReadOptions` to a command, which gets them as `options`."""

    @wraps(command)
    def with_options(*arguments: Any, **given: Any) -> Any:
        flags = {key: given.pop(key) for key in OPTION_KEYS}
        return command(*arguments, options=ReadOptions.from_table(flags, Path()), **given)

    decorated: Callable[..., Any] = with_options
    for flag in reversed(_FLAGS):
        decorated = flag(decorated)
    return decorated


def print_report(report: Report) -> None:
    """Warnings and counts go to standard error, so that the output can be piped."""
    for line in report.lines():
        click.echo(line, err=True)
