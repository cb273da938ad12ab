"""Starts imports in the background.

A large one gets a process of its own (this module, run as a program), so that it slows no request
and its memory is given back at the end.
"""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from services.memory.bulk import jobs
from services.memory.bulk.importing import Importer, read_options
from services.memory.bulk.jobs import ImportRecord
from services.memory.bulk.maintenance import maintain
from services.memory.kind import MEMORIES
from services.memory.store import MemoryTables, new_header, write
from shared.contracts.memory import ImportId, ImportJob, ImportOrder
from shared.errors import BadRequest, MotJusteError
from shared.storage.database import Database, explained, open_database
from shared.storage.headers import check_in_time, check_pair, check_version
from shared.storage.locks import locked, try_lock

# A larger file is imported by a process of its own, which takes a second or two to start.
LARGEST_IN_THREAD = 256 << 10  # bytes


def launch(database: Database, order: ImportOrder, afterwards: Callable[[], None]) -> ImportJob:
    """`afterwards` is called once the import has ended, to have its garbage swept."""
    read_options(order)
    with explained(database.folder, MEMORIES):
        upload = jobs.upload_path(database, order.id)
        lock = try_lock(upload) if upload.exists() else None
    if lock is None:
        raise BadRequest("The upload is empty or was given up. Send the file.", code="missing_file")
    try:
        record = write(database, lambda tables: _accept(database, tables, order))
    except BaseException:
        lock.close()
        raise
    threading.Thread(target=_work, args=(database, record, lock, afterwards), daemon=True).start()
    return ImportJob(order.id, order.name)


def _accept(database: Database, tables: MemoryTables, order: ImportOrder) -> ImportRecord:
    empty = new_header(order.owner, order.name, order.source, order.target)
    record = ImportRecord(order, ImportJob(order.id, order.name), started=time.time())
    header = tables.headers.get(order.owner, order.name)
    check_version(MEMORIES, header, order)
    jobs.check_none_running(database, tables, order)
    if header:
        check_pair(MEMORIES, header, empty.source, empty.target)
        record.memory_id = header.id
        record.serial = header.serial
    jobs.save(tables, record)
    check_in_time(MEMORIES)
    return record


def _work(
    database: Database, record: ImportRecord, lock: BinaryIO, afterwards: Callable[[], None]
) -> None:
    upload = jobs.upload_path(database, record.order.id)
    with lock:
        if upload.stat().st_size <= LARGEST_IN_THREAD:
            Importer(database, record).run()
        else:
            # One such process at a time, so that their memory does not add up.
            with locked(database.folder / "process.lock"):
                _run_process(database.folder, record.order, lock)
        upload.unlink(missing_ok=True)
    afterwards()
    with suppress(MotJusteError):
        jobs.forget_old(database)


def _run_process(folder: Path, order: ImportOrder, lock: BinaryIO) -> None:
    command = [sys.executable, "-P", "-m", __name__, str(folder), order.owner, order.name, order.id]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    # It shares the lock, so the import counts as running for as long as it can still commit.
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, pass_fds=[lock.fileno()], env=environment
    ) as process:
        process.wait()


def _stop_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main(folder: str, owner: str, name: str, import_id: str) -> None:
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    database = open_database(Path(folder), MEMORIES)
    Importer(database, jobs.load(database, ImportId(owner, name, import_id))).run()
    maintain(database)


if __name__ == "__main__":
    main(*sys.argv[1:])
