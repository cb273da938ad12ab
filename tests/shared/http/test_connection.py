"""What a proxy or a dying server may send back."""

import socket
from time import monotonic

import pytest

from shared.http.connection import Connection, NoAnswer
from tests.support.servers import wait_until

WHOLE = b"HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\nword"


@pytest.fixture
def ends():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        connection = Connection(f"127.0.0.1:{listener.getsockname()[1]}", 30)
        with listener.accept()[0] as server:
            yield connection, server
        connection.close()


def ask(connection, seconds=30):
    return connection.exchange("POST", "/read", {}, b"text", monotonic() + seconds)


@pytest.mark.parametrize(
    "answer",
    [
        WHOLE,
        b"HTTP/1.1 100 Continue\r\n\r\n" + WHOLE,
        b"HTTP/1.1 200 OK\r\ntransfer-encoding: chunked\r\n\r\n1\r\nw\r\n3\r\nord\r\n0\r\n\r\n",
    ],
)
def test_an_answer_is_read_however_it_is_framed_and_the_connection_serves_again(ends, answer):
    connection, server = ends
    for _ in range(2):
        server.sendall(answer)
        assert ask(connection) == (200, b"word")
        assert connection.is_open()


@pytest.mark.parametrize("answer", [WHOLE[:-1], b"-ERR unknown command\r\n", b""])
def test_half_an_answer_or_another_protocol_is_no_answer(ends, answer):
    connection, server = ends
    server.sendall(answer)
    server.shutdown(socket.SHUT_WR)
    with pytest.raises(NoAnswer, match="the connection failed") as raised:
        ask(connection)
    assert raised.value.arrived and not connection.is_open()


def test_a_late_answer_cannot_be_taken_for_the_next_calls(ends):
    with pytest.raises(NoAnswer, match="in time"):
        ask(ends[0], 0.05)
    assert not ends[0].is_open()


def test_a_server_that_hung_up_between_calls_is_noticed_before_the_next(ends):
    connection, server = ends
    server.sendall(WHOLE)
    ask(connection)
    server.shutdown(socket.SHUT_WR)
    wait_until(lambda: not connection.is_open(), "the hang-up to show")
