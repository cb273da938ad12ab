"""What every reader does last: count what it yields, and refuse to call nothing a success."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from shared.errors import FileError
from shared.formats.options import Report

Record = TypeVar("Record")


def counted(records: Iterable[Record], name: str, report: Report, kind: str) -> Iterator[Record]:
    before = report.read
    for record in records:
        report.read += 1
        yield record
    if report.read == before:
        skipped = f" Skipped: {report.reasons()}." if report.skipped else ""
        raise FileError(name, f"it has no {kind} to read.{skipped}")
