"""What every reader does last: go on past one bad file, count, and never call nothing a success."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from shared.errors import FileError
from shared.formats.files.source import Source
from shared.formats.options import Report

Record = TypeVar("Record")


def counted(records: Iterable[Record], name: str, report: Report, kind: str) -> Iterator[Record]:
    before = report.read
    for record in records:
        report.read += 1
        yield record
    if report.read == before:
        skipped = f" Skipped: {report.reasons()}." if report.skipped else ""
        example = f" {report.first_failure.detail}" if report.first_failure else ""
        raise FileError(name, f"it has no {kind} to read.{skipped}{example}")


def surviving(file: Source, records: Iterable[Record]) -> Iterator[Record]:
    """The records of one file among several, up to any failure, which is reported."""
    taken = 0
    try:
        for record in records:
            taken += 1
            yield record
    except FileError as error:
        file.pass_over(error, taken)
