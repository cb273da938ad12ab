"""The HTTP transport against small real servers that fail on request."""

import socket
import threading
from collections import Counter
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from time import monotonic

import pytest
from werkzeug.test import Client

from gateway.services import Services
from shared.errors import FileError, MotJusteError, Unavailable
from shared.http import replicas
from shared.http.client import http_client
from shared.http.trace import TRACE, Trace
from tests.support.echo import TOKEN, Echo, Words, echo_app
from tests.support.servers import free_port, wait_until


class Replica(ThreadingHTTPServer):
    """The service's app on kept-alive connections. In mode "drop" it hangs up, and in "hang" it
    says nothing."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.app = echo_app()
        self.address = f"127.0.0.1:{self.server_port}"
        self.mode, self.calls, self.ending = "answer", Counter(), threading.Event()
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.ending.set()
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.calls[self.client_address] += self.command == "POST"
        if self.server.mode != "answer":
            self.server.ending.wait(60 if self.server.mode == "hang" else 0)
            self.close_connection = True
            return
        response = Client(self.server.app).open(
            self.path, method=self.command, headers=dict(self.headers), data=body
        )
        self.send_response_only(response.status_code)
        self.send_header("Content-Length", len(response.data))
        if self.close_connection:
            self.send_header("Connection", "close")
        self.end_headers()
        self.wfile.write(response.data)

    do_GET = do_POST


@pytest.fixture
def pair():
    with ExitStack() as stack:
        yield [stack.enter_context(Replica()) for _ in range(2)]


@pytest.fixture
def connect(monkeypatch):
    made = []

    class Retiring(replicas.Replica):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            made.append(self)

    monkeypatch.setattr(replicas, "Replica", Retiring)
    yield lambda *addresses, token=TOKEN: http_client(Echo, addresses, token, writes=["write"])
    for replica in made:
        replica.retired = True  # ends its probe


def within(seconds, call, text="a"):
    token = TRACE.set(Trace("request-7", monotonic() + seconds))
    try:
        return call(Words(text))
    finally:
        TRACE.reset(token)


def test_the_request_id_and_the_time_left_reach_the_service(pair, connect):
    answer = within(30, connect(pair[0].address).read)
    assert answer.text == "request-7" and 15 < answer.seconds <= 30


def test_an_error_arrives_as_the_same_class_with_its_fields_and_is_not_retried(pair, connect):
    with pytest.raises(FileError) as raised:
        connect(pair[0].address).read(Words("refuse"))
    assert (raised.value.detail, raised.value.line, raised.value.status) == (
        "a.tmx, line 3: no units",
        3,
        422,
    )
    assert pair[0].calls.total() == 1


def test_a_crash_is_a_500_that_quotes_nothing(pair, connect):
    with pytest.raises(MotJusteError) as raised:
        connect(pair[0].address).read(Words("crash"))
    assert raised.value.status == 500 and "private" not in raised.value.detail


def test_a_wrong_token_is_an_outage_and_not_the_callers_401(pair, connect):
    with pytest.raises(Unavailable, match="MOTJUSTE_TOKEN"):
        connect(pair[0].address, token="another").read(Words("a"))


def test_calls_spread_over_every_address_of_a_name(pair, connect, monkeypatch):
    found = [(socket.AF_INET, socket.SOCK_STREAM, 6, "", each.server_address) for each in pair]
    real = socket.getaddrinfo
    monkeypatch.setattr(
        socket,
        "getaddrinfo",
        lambda host, *a, **k: found if host == "echo" else real(host, *a, **k),
    )
    echo = connect("echo:8000")
    for _ in range(10):
        echo.read(Words("a"))
    assert [dict(each.calls).popitem()[1] for each in pair] == [5, 5]  # and on one connection each


def test_connections_are_renewed_so_that_a_balancer_can_choose_again(pair, connect):
    echo = connect(pair[0].address)
    for _ in range(2 * replicas.CALLS_A_CONNECTION + 1):
        echo.read(Words("a"))
    assert list(pair[0].calls.values()) == [replicas.CALLS_A_CONNECTION] * 2 + [1]


@pytest.mark.parametrize("mode", ["drop", "hang"])
def test_a_failing_replica_costs_one_call_and_is_taken_back_once_it_recovers(pair, connect, mode):
    echo = connect(*(each.address for each in pair))
    pair[0].mode = mode
    for _ in range(6):
        within(2, echo.read)
    assert [each.calls.total() for each in pair] == [1, 6]
    pair[0].mode = "answer"
    wait_until(
        lambda: within(30, echo.read) and pair[0].calls.total() > 1, "the replica to be used again"
    )


def test_retries_are_bounded_and_then_the_breaker_sends_nothing(pair, connect):
    echo = connect(pair[0].address)
    pair[0].mode = "drop"
    for _ in range(5):
        with pytest.raises(Unavailable, match="The echo service"):
            echo.read(Words("a"))
    assert pair[0].calls.total() == 3


def test_a_write_that_may_have_arrived_is_not_sent_again(pair, connect):
    pair[0].mode = pair[1].mode = "drop"
    with pytest.raises(Unavailable):
        connect(*(each.address for each in pair)).write(Words("a"))
    assert sum(each.calls.total() for each in pair) == 1


def test_a_write_that_found_no_listener_goes_to_another_replica(pair, connect):
    echo = connect(f"127.0.0.1:{free_port()}", pair[0].address)
    assert [within(30, echo.write).text for _ in range(2)] == ["a", "a"]


def test_nothing_is_sent_after_the_deadline(pair, connect):
    with pytest.raises(Unavailable, match="out of time"):
        within(-1, connect(pair[0].address).read)
    assert not pair[0].calls


def test_a_second_call_is_made_while_the_first_is_under_way(pair, connect):
    first, second = (connect(each.address) for each in pair)

    def meanwhile():
        wait_until(pair[0].calls.total, "the first call to arrive")
        order.append(second.write(Words("second")).text)

    order = []
    Services.together(lambda: order.append(first.write(Words("first")).text), meanwhile)
    assert order == ["second", "first"]


def test_the_second_calls_error_is_its_own_and_costs_the_first_nothing(pair, connect):
    first, second = (connect(each.address) for each in pair)
    with pytest.raises(FileError):
        Services.together(lambda: first.read(Words("a")), lambda: second.read(Words("refuse")))
    first.read(Words("a"))
    assert list(pair[0].calls.values()) == [2]
