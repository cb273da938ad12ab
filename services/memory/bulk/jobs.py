"""The records of imports, and their uploaded files.

Whoever works on an import holds a lock on its file. So one that has not ended, and whose file is
not locked, was interrupted.
"""

import os
import re
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import msgspec

from services.memory.store import MemoryTables, reading, write
from shared.contracts.memory import ID_PATTERN, ImportId, ImportJob, ImportOrder, UploadPart
from shared.errors import MotJusteError, NotFound
from shared.storage.cursors import under
from shared.storage.database import Database, explained
from shared.storage.locks import try_lock

KEPT_SECONDS = 7 * 86_400  # for which an import can be asked about
# A file that nobody has written or locked for this long is deleted. Longer suits slower uploads.
ABANDONED_SECONDS = 600


@dataclass
class ImportRecord:
    """An import, as it is stored."""

    order: ImportOrder
    job: ImportJob
    started: float
    # The memory that had the name when the import was accepted, and its next serial.
    memory_id: str = ""
    serial: int = 0

    def fail(self, error: MotJusteError) -> None:
        self.job = ImportJob(self.job.id, self.job.name, "failed", read=self.job.read)
        self.job.status = error.status
        self.job.code = error.code
        self.job.detail = error.detail


class ImportInterrupted(MotJusteError):
    """The service stopped during an import."""

    code = "import_interrupted"
    status = 503

    def __init__(self) -> None:
        super().__init__(
            "The import was interrupted, as by a restart, a full disk or a lack of memory. "
            "Nothing was changed. Send the file again."
        )


def upload_path(database: Database, import_id: str) -> Path:
    if not re.fullmatch(ID_PATTERN, import_id):
        raise _unknown(import_id)
    folder = database.folder / "uploads"
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder / import_id


def store_part(database: Database, part: UploadPart) -> None:
    with explained(database.folder, database.kind):
        path = upload_path(database, part.id)
        flags = os.O_WRONLY | (os.O_CREAT if part.offset == 0 else 0)
        with os.fdopen(os.open(path, flags, 0o600), "wb") as file:
            file.seek(part.offset)
            file.write(part.content)


def save(tables: MemoryTables, record: ImportRecord) -> None:
    order = record.order
    tables.cursor("imports").put(
        _key(ImportId(order.owner, order.name, order.id)), msgspec.json.encode(record)
    )


def load(database: Database, wanted: ImportId) -> ImportRecord:
    value = None
    if re.fullmatch(ID_PATTERN, wanted.id):
        with reading(database) as tables:
            value = tables.cursor("imports").get(_key(wanted))
    if value is None:
        raise _unknown(wanted.id)
    record = msgspec.json.decode(value, type=ImportRecord)
    if (record.order.owner, record.order.name) != (wanted.owner, wanted.name):
        raise _unknown(wanted.id)
    return record


def follow(database: Database, wanted: ImportId) -> ImportJob:
    record = load(database, wanted)
    if record.job.ended or not _delete_unless_locked(upload_path(database, wanted.id)):
        return record.job
    record = load(database, wanted)  # it may have ended a moment ago
    if not record.job.ended:
        record.fail(ImportInterrupted())
    return record.job


def check_none_running(database: Database, tables: MemoryTables, order: ImportOrder) -> None:
    """Of two imports into one memory at once, nobody could say which should win."""
    for _, value in under(tables.cursor("imports"), b""):
        other = msgspec.json.decode(value, type=ImportRecord)
        if (other.order.owner, other.order.name) != (order.owner, order.name) or other.job.ended:
            continue
        if not _delete_unless_locked(upload_path(database, other.job.id)):
            raise MotJusteError(
                f"The import {other.job.id} into {order.name!r} has not ended. Wait for it.",
                code="import_running",
                status=409,
            )


def discard_upload(database: Database, import_id: str) -> None:
    _delete_unless_locked(upload_path(database, import_id))


def forget_old(database: Database) -> None:
    """Delete old records, and the files of uploads that were given up or interrupted."""

    def forget(tables: MemoryTables) -> None:
        for key, value in list(under(tables.cursor("imports"), b"")):
            if msgspec.json.decode(value)["started"] < time.time() - KEPT_SECONDS:
                tables.cursor("imports").pop(key)

    for path in database.folder.glob("uploads/*"):
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - ABANDONED_SECONDS:
                _delete_unless_locked(path)
    write(database, forget)


def _delete_unless_locked(path: Path) -> bool:
    """Whether the file is gone."""
    if not path.exists():
        return True
    lock = try_lock(path)
    if lock is None:
        return False
    with lock:
        path.unlink(missing_ok=True)
    return True


def _key(wanted: ImportId) -> bytes:
    return bytes.fromhex(wanted.id)


def _unknown(import_id: str) -> NotFound:
    return NotFound(
        f"You have no import {import_id!r} into this memory. Imports are kept for a week.",
        code="unknown_import",
    )
