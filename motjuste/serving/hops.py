"""A short way through a service's server for the gateway's calls.

gunicorn takes as long to parse a request and frame its answer as a small call takes to compute. A
head that is exactly as the gateway writes it needs neither, and any other is left on the socket,
unread, for gunicorn.
"""

import io
import re
import socket
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from shared.http.app import CHORES

LONGEST_HEAD = 1024
_HEAD = re.compile(
    r"POST (?P<PATH_INFO>/[a-z_]+) HTTP/1\.1\r\n"
    r"Host: (?P<HTTP_HOST>[!-~]+)\r\n"
    # A longer body is not read before the token is checked.
    r"Content-Length: (?P<CONTENT_LENGTH>[0-9]{1,6})\r\n"
    r"Authorization: (?P<HTTP_AUTHORIZATION>Bearer [!-~]+)\r\n"
    r"Content-Type: (?P<CONTENT_TYPE>[!-~]+)\r\n"
    r"X-Request-Id: (?P<HTTP_X_REQUEST_ID>[!-~]+)\r\n"
    r"X-Time-Left: (?P<HTTP_X_TIME_LEFT>[0-9]+)\r\n\r\n"
)
_ENVIRON = {
    "REQUEST_METHOD": "POST",
    "SERVER_NAME": "",
    "SERVER_PORT": "0",
    "SERVER_PROTOCOL": "HTTP/1.1",
    "wsgi.version": (1, 0),
    "wsgi.url_scheme": "http",
    "wsgi.errors": sys.stderr,
    "wsgi.multithread": True,
    "wsgi.multiprocess": True,
    "wsgi.run_once": False,
}


@contextmanager
def answering(
    app: WSGIApplication, environ: WSGIEnvironment, start: StartResponse
) -> Iterator[Iterable[bytes]]:
    """The answer's body. Once it is sent, or has failed, the app's chores are done."""
    chores: list[Callable[[], None]] = environ.setdefault(CHORES, [])
    body = None
    try:
        yield (body := app(environ, start))
    finally:
        # emptied, since a chore may refer to the environ, and the cycle would keep the request's
        # body.
        while chores:
            chores.pop(0)()
        if close := getattr(body, "close", None):
            close()


def answer_hop(connection: socket.socket, app: WSGIApplication) -> bool:
    """Answer the request that is waiting on the connection, if it is such a call."""
    if not connection.getblocking():
        connection.setblocking(True)
    if not (head := _HEAD.match(connection.recv(LONGEST_HEAD, socket.MSG_PEEK).decode("latin-1"))):
        return False
    message = io.BytesIO(_receive(connection, head.end() + int(head["CONTENT_LENGTH"])))
    message.seek(head.end())
    lines: list[str] = []

    def start(status: str, headers: list[tuple[str, str]], *_: Any) -> Any:
        # A service's answers all state their length.
        lines[:] = f"HTTP/1.1 {status}", *map(": ".join, headers), "\r\n"

    with answering(app, {**_ENVIRON, **head.groupdict(), "wsgi.input": message}, start) as body:
        pieces = list(body)
        connection.sendall(b"".join(["\r\n".join(lines).encode("latin-1"), *pieces]))
    return True


def _receive(connection: socket.socket, size: int) -> bytes:
    received = b""
    while len(received) < size:
        if not (piece := connection.recv(size - len(received), socket.MSG_WAITALL)):
            raise ConnectionResetError
        received += piece
    return received
