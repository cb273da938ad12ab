"""A kept-alive HTTP connection to a service.

A suggestion makes nine calls, and `requests` spends longer on each than some services do. So a call
is written as one piece here, and its answer is parsed by llhttp.
"""

import select
import socket
from collections.abc import Mapping
from time import monotonic
from urllib.parse import urlsplit

import httptools

from shared.http.trace import MEANWHILE

# seconds: a host that is gone answers nothing, and the time is better spent on another.
CONNECT_TIMEOUT = 1.0
GRACE_SECONDS = 0.01  # to read an answer that came in time, while the caller did something else
READ_BYTES = 1 << 16


class NoAnswer(Exception):
    """`arrived` is false only if the call surely did nothing."""

    def __init__(self, cause: str, arrived: bool) -> None:
        super().__init__(cause)
        self.cause = cause
        self.arrived = arrived


class _Answer:
    """What the parser reports to."""

    def __init__(self) -> None:
        self.pieces: list[bytes] = []
        self.on_body = self.pieces.append
        self.parser = httptools.HttpResponseParser(self)
        self.status = 0  # until the answer is whole
        self.kept_alive = False

    def on_message_complete(self) -> None:
        if (status := self.parser.get_status_code()) >= 200:
            self.status, self.kept_alive = status, self.parser.should_keep_alive()


class Connection:
    def __init__(self, address: str, timeout: float) -> None:
        """`address` is an IP address and a port."""
        self._address, parts = address, urlsplit(f"//{address}")
        try:
            self._socket = socket.create_connection(
                (parts.hostname, parts.port or 80), min(timeout, CONNECT_TIMEOUT)
            )
        except OSError as error:
            raise NoAnswer(_cause(error), arrived=False) from error
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
        self._poller = select.poll()
        self._poller.register(self._socket, select.POLLIN)
        self._answer = _Answer()

    def is_open(self) -> bool:
        """Between calls, anything to read means that the other end has hung up."""
        return self._answer.kept_alive and not self._poller.poll(0)

    def exchange(
        self, method: str, path: str, headers: Mapping[str, str], body: bytes, deadline: float
    ) -> tuple[int, bytes]:
        """The answer's status and body. After an error the connection is closed."""
        fields = "".join([f"{name}: {value}\r\n" for name, value in headers.items()])
        head = f"{method} {path} HTTP/1.1\r\nHost: {self._address}\r\nContent-Length: {len(body)}\r\n{fields}\r\n"
        answer = self._answer
        answer.status = 0
        try:
            self._allow_until(deadline)
            self._socket.sendall(head.encode() + body)
            if meanwhile := MEANWHILE.get():
                meanwhile.pop()()
                deadline = max(deadline, monotonic() + GRACE_SECONDS)
            while not answer.status:
                self._allow_until(deadline)
                if not (received := self._socket.recv(READ_BYTES)):
                    raise ConnectionResetError
                answer.parser.feed_data(received)
        except (OSError, httptools.HttpParserError, httptools.HttpParserUpgrade) as error:
            self.close()
            raise NoAnswer(_cause(error), arrived=True) from error
        content = b"".join(answer.pieces)
        answer.pieces.clear()
        if not answer.kept_alive:
            self.close()
        return answer.status, content

    def close(self) -> None:
        self._answer.kept_alive = False
        self._socket.close()

    def _allow_until(self, deadline: float) -> None:
        if (left := deadline - monotonic()) <= 0:
            raise TimeoutError
        self._socket.settimeout(left)


def _cause(error: Exception) -> str:
    return "no answer in time" if isinstance(error, TimeoutError) else "the connection failed"
