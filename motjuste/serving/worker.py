"""gunicorn's threaded worker, with this project's errors and logs."""

import logging
import select
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIEnvironment

from gunicorn import glogging
from gunicorn.http.errors import LimitRequestHeaders, LimitRequestLine, ParseException
from gunicorn.workers.gthread import ThreadWorker

from motjuste.serving.hops import answer_hop, answering
from shared.http.problems import Refused, as_error, problem_response
from shared.http.service import ServiceApp

LONGEST_REQUEST_LINE = 8190  # bytes: gunicorn's most, which holds about 1,350 Cyrillic letters
# A thread that has answered waits this long on its connection for the next request. That saves two
# hand-overs between threads; longer or more of them keeps threads from other connections.
LINGER_MILLISECONDS = 250
LINGERING_THREADS = 4


class Worker(ThreadWorker):  # type: ignore[misc]
    def init_process(self) -> None:
        self._lingering = threading.Semaphore(LINGERING_THREADS)
        super().init_process()

    def load_wsgi(self) -> None:
        super().load_wsgi()
        self._application = self.wsgi
        self._takes_hops = isinstance(self._application, ServiceApp)
        self.wsgi: Any = self._answer

    def _answer(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterator[bytes]:
        """gunicorn writes the head and the body apart, and each would wake the client. Held back,
        they go as one."""
        with answering(self._application, environ, start_response) as body:
            for piece in body:
                _hold_back(environ["gunicorn.socket"], True)
                yield piece
                _hold_back(environ["gunicorn.socket"], False)

    def handle(self, conn: Any) -> Any:
        while (kept_alive := self._handle_one(conn)) is True and self._next_request_comes(conn):
            pass
        return kept_alive

    def _handle_one(self, conn: Any) -> Any:
        """gunicorn takes a connection's first request, and any that is not a plain hop."""
        if (
            self._takes_hops
            and self.alive
            and conn.initialized
            and not conn.parser.unreader.buf.getvalue()
        ):
            try:
                if answer_hop(conn.sock, self._application):
                    return True
            except OSError:
                return False
        return super().handle(conn)

    def _next_request_comes(self, conn: Any) -> bool:
        if (
            not self.alive
            or not self.tpool._work_queue.empty()
            or conn.parser.unreader.buf.getvalue()
        ):
            return False
        if not self._lingering.acquire(blocking=False):
            return False
        try:
            poller = select.poll()
            poller.register(conn.sock, select.POLLIN)
            return bool(poller.poll(LINGER_MILLISECONDS))
        finally:
            self._lingering.release()

    def handle_error(self, req: Any, client: socket.socket, addr: Any, exc: Exception) -> None:
        """gunicorn's own answers in HTML, and logs the request line, which may hold the user's
        text."""
        if isinstance(exc, LimitRequestLine):
            detail = f"The address is over {LONGEST_REQUEST_LINE:,} bytes. Send long text by POST."
            exc = Refused(414, "address_too_long", detail)
        elif isinstance(exc, LimitRequestHeaders):
            exc = Refused(
                431, "headers_too_large", "The headers are too many or too long. Send fewer."
            )
        elif isinstance(exc, ParseException):
            exc = Refused(
                400, "bad_http", "This is not well-formed HTTP. Percent-encode the address."
            )
        response = problem_response(as_error(exc))
        response.headers["Connection"] = "close"
        with suppress(OSError):
            client.sendall(
                f"HTTP/1.1 {response.status}\r\n{response.headers}".encode() + response.get_data()
            )


def _hold_back(connection: socket.socket, holding: bool) -> None:
    if sys.platform == "linux":
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, holding)


class Logger(glogging.Logger):  # type: ignore[misc]
    def setup(self, cfg: Any) -> None:
        """Leave gunicorn's records to the JSON handler, without its chatter about starting and
        stopping."""
        self.loglevel = logging.WARNING
        self.error_log.setLevel(self.loglevel)
        self.error_log.propagate = True

    def access(self, *_: Any) -> None:
        """The app writes its own line."""

    def exception(self, msg: str, *args: Any, **kwargs: Any) -> None:
        if not isinstance(sys.exception(), BlockingIOError):  # a stalled client, dropped on purpose
            super().exception(msg, *args, **kwargs)
