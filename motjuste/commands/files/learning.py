"""What the commands that learn from two languages' texts share."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from motjuste.commands.files.reading import print_report
from shared.errors import BadRequest, FileError
from shared.formats.options import ReadOptions, Report
from shared.languages import base_language

if TYPE_CHECKING:
    from services.terminology.learning.bitext import Bitext


def pair_options(command: Callable[..., Any]) -> Callable[..., Any]:
    source = click.option(
        "--from", "source", required=True, metavar="CODE", help="The source language, such as en."
    )
    target = click.option(
        "--to", "target", required=True, metavar="CODE", help="The target language."
    )
    decorated: Callable[..., Any] = source(target(command))
    return decorated


def output_option(kinds: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    file = click.Path(path_type=Path, dir_okay=False)
    return click.option("-o", "--out", required=True, type=file, help=f"A {kinds} file.")


def check_output(path: Path, formats: Sequence[str], inputs: Sequence[str | Path | None]) -> str:
    """Refuse before the work what would fail, or destroy an input, after it. Returns the format to
    write."""
    from shared.formats.writers import output_format

    if not path.absolute().parent.is_dir():
        raise FileError(path, f"it cannot be written, since there is no folder {path.parent}.")
    existing = [Path(given) for given in inputs if given and Path(given).exists()]
    if path.exists() and any(map(path.samefile, existing)):
        raise FileError(
            path, "it is also the input, which writing would destroy. Give -o another name."
        )
    return output_format(path, formats)


def read_bitext(memory: str, source: str, target: str, options: ReadOptions) -> "Bitext":
    from services.terminology.learning.bitext import Bitext
    from shared.formats.memories import read_memory
    from shared.text import language

    source_code = language(base_language(source)).code
    target_code = language(base_language(target)).code
    if source.lower() == target.lower():
        raise BadRequest(f"--from and --to are both {source}. Name the memory's two languages.")
    report = Report()
    units = list(read_memory(memory, source, target, options, report))
    print_report(report)
    return Bitext.of(source_code, target_code, units)
