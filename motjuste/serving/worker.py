"""gunicorn's threaded worker and logger, with this project's errors and logs."""

import logging
import socket
import sys
from contextlib import suppress
from typing import Any

from gunicorn import glogging, util
from gunicorn.http.errors import LimitRequestHeaders, LimitRequestLine, ParseException
from gunicorn.workers.gthread import ThreadWorker

from shared.errors import MotJusteError
from shared.http.problems import Refused, as_error, problem_response

LONGEST_REQUEST_LINE = 8190  # bytes: gunicorn's most, which holds about 1,350 Cyrillic letters
DRAINED_BYTES = 64 << 10  # the most that gunicorn discards of a body that the app left unread


class Worker(ThreadWorker):  # type: ignore[misc]
    """The stock worker, but for two things that no setting changes."""

    def handle(self, conn: Any) -> Any:
        """Wait for a closing client here, on the request's thread.

        gunicorn 27 waits for up to two seconds on its event loop, where that holds up every other
        connection. It still closes the socket, and then finds nothing to wait for.
        """
        keep_alive = super().handle(conn)
        if not keep_alive:
            with suppress(OSError):
                util.close_graceful(conn.sock.dup())
                conn.sock.shutdown(socket.SHUT_RD)
        return keep_alive

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: Exception) -> None:
        """gunicorn's own answers in HTML, and logs the request line with the user's text in it."""
        response = problem_response(_explain(exc))
        response.headers["Connection"] = "close"
        head = f"HTTP/1.1 {response.status}\r\n{response.headers}"
        with suppress(OSError):
            client.sendall(head.encode() + response.get_data())


def close_after_large_body(worker: Worker, request: Any) -> None:
    """gunicorn's `pre_request` hook.

    If the app refuses a large body unread, gunicorn hangs up after an answer that promised to keep
    the connection, and the client's next request is lost. So that answer makes no such promise.
    """
    headers = dict(request.headers)
    if "TRANSFER-ENCODING" in headers or int(headers.get("CONTENT-LENGTH", 0)) >= DRAINED_BYTES:
        request.force_close()


def _explain(error: Exception) -> MotJusteError:
    if isinstance(error, LimitRequestLine):
        detail = f"The address is over {LONGEST_REQUEST_LINE:,} bytes. Send long text by POST."
        return Refused(414, "address_too_long", detail)
    if isinstance(error, LimitRequestHeaders):
        detail = "The headers are too many or too long. Send fewer."
        return Refused(431, "headers_too_large", detail)
    if isinstance(error, ParseException):
        return Refused(400, "bad_http", "This is not well-formed HTTP. Percent-encode the address.")
    return as_error(error)


class Logger(glogging.Logger):  # type: ignore[misc]
    """Leaves gunicorn's warnings to the JSON handler, without its chatter about starting."""

    def setup(self, cfg: Any) -> None:
        self.loglevel = logging.WARNING
        self.error_log.setLevel(self.loglevel)
        self.error_log.propagate = True

    def access(self, *_: Any) -> None:
        """The app writes its own line."""

    def exception(self, msg: str, *args: Any, **kwargs: Any) -> None:
        if not isinstance(sys.exception(), BlockingIOError):  # a stalled client, dropped on purpose
            super().exception(msg, *args, **kwargs)
