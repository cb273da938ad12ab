"""A service small enough to test a transport with."""

import socket
import threading
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from time import monotonic
from typing import Protocol

from werkzeug.test import Client

from shared.errors import FileError
from shared.http.service import service_app
from shared.http.trace import Trace, current_trace, tracing
from shared.settings import Settings

TOKEN = "a-token-for-the-tests"


@dataclass(frozen=True)
class Words:
    text: str
    seconds: float = 0.0


class Echo(Protocol):
    def read(self, request: Words) -> Words: ...

    def write(self, request: Words) -> Words: ...


class EchoService:
    def read(self, request):
        if request.text == "refuse":
            raise FileError("a.tmx", "no units", 3)
        if request.text == "crash":
            raise KeyError("private text")
        return Words(current_trace().request_id, current_trace().time_left())

    def write(self, request):
        return request


def echo_app():
    return service_app(Echo, EchoService(), Settings(token=TOKEN, log_level="error"))


def within(seconds, call):
    """Make the call as part of a request that has so many seconds left."""
    with tracing(Trace("request-7", monotonic() + seconds)):
        return call(Words("a"))


class EchoServer(ThreadingHTTPServer):
    """The service's app on kept-alive connections.

    In mode "drop" it hangs up, and in "hang" it says nothing. `calls` counts by connection.
    """

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.app = echo_app()
        self.address = f"127.0.0.1:{self.server_port}"
        self.mode = "answer"
        self.pause_before_reading = 0
        self.calls = Counter()
        self.probes = 0
        self.connections = set()
        self.ending = threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def go_away(self):
        self.ending.set()
        self.shutdown()
        self.server_close()
        for connection in list(self.connections):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def __exit__(self, *_):
        self.go_away()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        self.server.probes += 1
        self._answer(b"")

    def do_POST(self):
        self.server.ending.wait(self.server.pause_before_reading)
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.calls[self.client_address] += 1
        self._answer(body)

    def _answer(self, body):
        self.server.connections.add(self.connection)
        if self.server.mode != "answer":
            self.server.ending.wait(60 if self.server.mode == "hang" else 0)
            self.close_connection = True
            return
        response = Client(self.server.app).open(
            self.path, method=self.command, headers=dict(self.headers), data=body
        )
        self.send_response_only(response.status_code)
        for name, value in response.headers:
            self.send_header(name, value)
        if self.close_connection:
            self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(response.data)
