"""The project's errors. Each has a stable code, and a message with the cause and the remedy."""

import errno
from os import PathLike
from typing import Any


class MotJusteError(Exception):
    """Becomes a problem document over HTTP, and one line on the command line."""

    code = "error"
    status = 500

    def __init__(self, detail: str, *, code: str | None = None, status: int | None = None) -> None:
        super().__init__(detail)
        self.detail = detail
        if code is not None:
            self.code = code
        if status is not None:
            self.status = status

    def __reduce__(self) -> tuple[Any, ...]:
        # Build workers send errors back whole, whatever a subclass's constructor takes.
        return _restore, (type(self), self.detail, self.__dict__)


def _restore(kind: type[MotJusteError], detail: str, state: dict[str, Any]) -> MotJusteError:
    error = kind.__new__(kind, detail)
    error.__dict__.update(state)
    return error


class BadRequest(MotJusteError):
    """A request that is well formed, and asks for what cannot be done."""

    code = "bad_request"
    status = 422


class NotFound(MotJusteError):
    """What the request names does not exist."""

    code = "not_found"
    status = 404


class FileError(MotJusteError):
    """A recipe, corpus, dictionary, memory or upload that cannot be read."""

    code = "bad_file"
    status = 422

    def __init__(self, path: str | PathLike[str], cause: str, line: int | None = None) -> None:
        super().__init__(f"{path}, line {line}: {cause}" if line else f"{path}: {cause}")
        self.path = str(path)
        self.cause = cause
        self.line = line


class PackError(MotJusteError):
    """A pack that is missing, damaged or of a format that this release does not read."""

    code = "bad_pack"
    status = 503


class DiskFull(MotJusteError):
    """There was no room to write, and nothing was changed."""

    code = "disk_full"
    status = 503


def is_disk_full(error: BaseException) -> bool:
    """Whether this error, or one that caused it, is the system's for a lack of room."""
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
        return True
    return error.__cause__ is not None and is_disk_full(error.__cause__)


class Unavailable(MotJusteError):
    """A service did not answer in time."""

    code = "service_unavailable"
    status = 503

    def __init__(self, service: str, cause: str) -> None:
        super().__init__(f"The {service} service is unavailable ({cause}). Try again shortly.")
        self.service = service
