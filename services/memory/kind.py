"""The live memories as a store: their format, their tables and their errors."""

from shared.errors import BadRequest, MotJusteError, NotFound
from shared.storage.kind import StoreKind


class MemoryStoreError(MotJusteError):
    """The folder of live memories cannot be used."""

    code = "memory_store"
    status = 503


class UnknownMemory(NotFound):
    """The caller has no memory of this name."""

    code = "unknown_memory"


class BadMemoryName(BadRequest):
    """The name is too long, or has a character that is not allowed."""

    code = "bad_memory_name"


class MemoryExists(MotJusteError):
    """The name is taken."""

    code = "memory_exists"
    status = 409


class MemoryChanged(MotJusteError):
    """The memory is not at the version that If-Match names, or was replaced in mid-task."""

    code = "memory_changed"
    status = 412


class MemoryPairMismatch(BadRequest):
    """The memory is for other languages than the request."""

    code = "memory_pair_mismatch"


class MemoryTooSlow(MotJusteError):
    """A change outlasted its deadline, and was not made."""

    code = "memory_too_slow"
    status = 503


MEMORIES = StoreKind(
    singular="memory",
    plural="memories",
    format=1,
    tables=("headers", "units", "ids", "states", "postings", "garbage", "imports"),
    unusable=MemoryStoreError,
    unknown=UnknownMemory,
    bad_name=BadMemoryName,
    exists=MemoryExists,
    changed=MemoryChanged,
    wrong_pair=MemoryPairMismatch,
    too_slow=MemoryTooSlow,
)
