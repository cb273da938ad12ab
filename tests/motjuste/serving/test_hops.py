"""The short way for the gateway's calls, with nothing behind it to fall back on."""

import gc
import socket
import threading
from contextlib import suppress

import pytest

from motjuste.serving.hops import answer_hop
from shared.errors import FileError, Unavailable
from shared.http.client import http_client
from shared.http.codec import Codec
from tests.support.echo import TOKEN, Echo, Words, echo_app

HEAD = (
    f"POST /read HTTP/1.1\r\nHost: a:1\r\nContent-Length: 9\r\nAuthorization: Bearer {TOKEN}\r\n"
    "Content-Type: a/b\r\nX-Request-Id: r\r\nX-Time-Left: 100\r\n\r\n"
).encode()


@pytest.fixture
def address():
    """Of a server that takes one connection."""

    def serve():
        with listener.accept()[0] as connection, suppress(OSError):
            while answer_hop(connection, app):
                pass

    with socket.create_server(("127.0.0.1", 0)) as listener:
        app = echo_app()
        threading.Thread(target=serve, daemon=True).start()
        yield f"127.0.0.1:{listener.getsockname()[1]}"


def test_it_takes_the_gateways_calls_as_they_are_written_and_goes_on_after_an_error(address):
    echo = http_client(Echo, [address], TOKEN)
    with pytest.raises(FileError, match="no units"):
        echo.read(Words("refuse"))
    for text in ("ёж", "long " * 150_000, ""):
        assert echo.write(Words(text)).text == text


def test_it_checks_the_token(address):
    with pytest.raises(Unavailable, match="MOTJUSTE_TOKEN"):
        http_client(Echo, [address], "another").read(Words("a"))


@pytest.mark.parametrize(
    "sent",
    [
        b"GET /readyz HTTP/1.1\r\n\r\n",
        HEAD[:-3],
        HEAD.replace(b"Length: 9", b"Length: 9000000"),
        HEAD[:-2] + b"Connection: close\r\n\r\n",
        HEAD[:-2] + b"Transfer-Encoding: chunked\r\n\r\n",
    ],
)
def test_any_other_request_is_left_unread(sent):
    near, far = socket.socketpair()
    with near, far:
        far.sendall(sent)
        assert not answer_hop(near, echo_app())
        assert near.recv(1000) == sent


def test_a_request_is_freed_without_the_collector():
    app, (near, far) = echo_app(), socket.socketpair()
    body = Codec(Words).encode(Words("a"))
    with near, far:
        for _ in range(2):  # the first makes the app's metrics
            gc.collect()
            far.sendall(HEAD.replace(b"Length: 9", b"Length: %d" % len(body)) + body)
            assert answer_hop(near, app)
        assert not [
            each
            for each in gc.get_objects()
            if type(each) is dict and "wsgi.input" in each and each.get("HTTP_HOST") == "a:1"
        ]


def test_half_a_body_is_not_answered():
    near, far = socket.socketpair()
    with near, far, pytest.raises(ConnectionResetError):
        far.sendall(HEAD + b"half")
        far.shutdown(socket.SHUT_WR)
        answer_hop(near, echo_app())
