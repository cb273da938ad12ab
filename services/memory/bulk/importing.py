"""An import, from its uploaded file to its last transaction."""

import logging
import time
from collections.abc import Iterator
from copy import deepcopy
from functools import partial
from pathlib import Path

from services.memory.bulk import jobs
from services.memory.bulk.jobs import ImportRecord
from services.memory.bulk.maintenance import bulk_lock
from services.memory.bulk.spool import Spool, spool_in
from services.memory.bulk.staging import BATCH, Staging
from services.memory.kind import MEMORIES, MemoryChanged
from services.memory.store import (
    MemoryHeader,
    MemoryTables,
    StoredMemory,
    new_header,
    reading,
    write,
)
from services.memory.units import fault_of, identify
from shared.contracts.memory import ImportOrder, LiveUnit
from shared.errors import FileError, MotJusteError
from shared.formats.files.source import Upload
from shared.formats.memories import read_translation_units
from shared.formats.options import ReadOptions, Report
from shared.storage.database import Database, explained
from shared.storage.headers import check_pair

log = logging.getLogger(__name__)

# Up to this many units are one transaction, which waits for no other import. More would keep other
# writers waiting for over a second.
MOST_UNITS_AT_ONCE = 2_000
REPORT_SECONDS = 0.5  # between two records of the progress


def read_options(order: ImportOrder) -> ReadOptions:
    return ReadOptions.from_table(order.options, Path(), ReadOptions(strict=True))


class Importer:
    """Runs one import, and records how it ended."""

    def __init__(self, database: Database, record: ImportRecord) -> None:
        self._database = database
        self._record = record
        self._order = record.order
        self._upload = jobs.upload_path(database, record.order.id)
        self._empty = new_header(
            self._order.owner, self._order.name, self._order.source, self._order.target
        )
        self._reported_at = 0.0
        self._indexed = 0

    def run(self) -> None:
        try:
            with explained(self._database.folder, MEMORIES), spool_in(self._upload.parent) as spool:
                self._read(spool)
                self._store(spool)
        except MotJusteError as error:
            self._fail(error)
        except Exception:
            log.exception("An import failed")
            detail = "The import failed, and nothing was changed. The server's log says why."
            self._fail(MotJusteError(detail, code="internal_error"))

    def _read(self, spool: Spool) -> None:
        job = self._record.job
        job.state = "reading"
        report = Report()
        for unit in self._units(report):
            if fault := fault_of(unit, self._empty):
                report.skip(fault)
                continue
            spool.add(identify(unit, self._empty))
            job.read = spool.count
            self._report()
        if not spool.count:
            raise FileError(self._order.file_name, f"it has no unit to keep: {report.reasons()}.")
        job.skipped = dict(report.skipped)
        job.warnings = report.warnings
        self._empty_upload()

    def _units(self, report: Report) -> Iterator[LiveUnit]:
        order = self._order
        upload = Upload(self._upload, order.file_name)
        options = read_options(order)
        for unit in read_translation_units(upload, order.source, order.target, options, report):
            yield LiveUnit(
                source=unit.source,
                target=unit.target,
                key=unit.context,
                before=unit.before,
                after=unit.after,
                author=unit.author,
                time=unit.changed,
                approved=order.approved if unit.approved is None else unit.approved,
                source_language=unit.source_language,
                target_language=unit.target_language,
            )

    def _store(self, spool: Spool) -> None:
        if spool.count <= MOST_UNITS_AT_ONCE:
            write(self._database, partial(self._store_at_once, spool))
            return
        self._record.job.state = "waiting"
        self._report(now=True)
        with bulk_lock(self._database):
            self._record.job.state = "indexing"
            self._report(now=True)
            with reading(self._database) as tables:
                staging = self._new_staging(tables)
            staging.load(self._database, spool.batches(BATCH), self._count_indexed)

            def commit(tables: MemoryTables) -> None:
                staging.commit_loaded(tables, self._written_meanwhile(tables, staging))
                self._record_success(tables, staging)

            write(self._database, commit)

    def _store_at_once(self, spool: Spool, tables: MemoryTables) -> None:
        staging = self._new_staging(tables)
        staging.load_within(tables, next(spool.batches(spool.count)))
        staging.commit(tables, self._written_meanwhile(tables, staging))
        self._record_success(tables, staging)

    def _new_staging(self, tables: MemoryTables) -> Staging:
        header = self._current(tables)
        if header is None or self._order.replace:
            return Staging(self._empty, fresh=True)
        check_pair(MEMORIES, header, self._empty.source, self._empty.target)
        return Staging(header, fresh=False, since=self._first_later_write(header))

    def _current(self, tables: MemoryTables) -> MemoryHeader | None:
        header = tables.headers.get(self._order.owner, self._order.name)
        if self._record.memory_id and header is None:
            raise MemoryChanged(
                f"The memory {self._order.name!r} was deleted during the import, "
                "so nothing was imported."
            )
        return header

    def _written_meanwhile(self, tables: MemoryTables, staging: Staging) -> list[LiveUnit]:
        """The units that were acknowledged since the import was, in a memory that it replaces."""
        header = self._current(tables)
        if header is None or header.id == staging.header.id:
            return []
        first = self._first_later_write(header)
        written = [unit for _, unit in StoredMemory(tables, header).units_from(first)]
        if written:
            check_pair(MEMORIES, header, self._empty.source, self._empty.target)
        return written

    def _first_later_write(self, header: MemoryHeader) -> int:
        return self._record.serial if header.id == self._record.memory_id else 0

    def _count_indexed(self, units: int) -> None:
        self._indexed += units
        self._record.job.progress = round(self._indexed / self._record.job.read, 3)
        self._report()

    def _report(self, now: bool = False) -> None:
        if now or time.monotonic() > self._reported_at + REPORT_SECONDS:
            write(self._database, lambda tables: jobs.save(tables, self._record))
            self._reported_at = time.monotonic()

    def _record_success(self, tables: MemoryTables, staging: Staging) -> None:
        """In the transaction that makes the units visible, so that the two cannot disagree."""
        record = deepcopy(self._record)
        record.job.state = "done"
        record.job.progress = 1.0
        record.job.added = staging.added
        record.job.updated = staging.updated
        record.job.unchanged = staging.unchanged
        jobs.save(tables, record)

    def _fail(self, error: MotJusteError) -> None:
        self._record.fail(error)
        self._empty_upload()
        try:
            self._report(now=True)
        except MotJusteError as second:
            log.error("An import failed, and that could not be recorded. %s", second.detail)

    def _empty_upload(self) -> None:
        """Frees its room on the disk. The file itself stays, as the sign that work goes on."""
        self._upload.write_bytes(b"")
