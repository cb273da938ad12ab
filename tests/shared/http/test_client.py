"""The HTTP transport against small real servers that fail on request."""

import threading

import pytest

from gateway.services import Services
from shared.errors import FileError, MotJusteError, Unavailable
from shared.http import replica
from shared.http.service import ServiceApp
from shared.settings import Settings
from tests.support.echo import TOKEN, Words, within
from tests.support.ports import free_port
from tests.support.servers import wait_until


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


def test_a_proxy_in_the_environment_is_not_used(pair, connect, monkeypatch):
    monkeypatch.setenv("http_proxy", f"http://{pair[1].address}")
    monkeypatch.setenv("no_proxy", "")
    connect(pair[0].address).read(Words("a"))
    assert [server.calls.total() for server in pair] == [1, 0]


def test_connections_are_renewed_so_that_a_balancer_can_choose_again(pair, connect, monkeypatch):
    monkeypatch.setattr(replica, "CALLS_A_CONNECTION", 5)
    echo = connect(pair[0].address)
    for _ in range(11):
        echo.read(Words("a"))
    assert list(pair[0].calls.values()) == [5, 5, 1]


def test_a_large_write_waits_for_a_service_that_is_slow_to_read(pair, connect, monkeypatch):
    monkeypatch.setattr(replica, "CONNECT_TIMEOUT", 0.05)
    pair[0].pause_before_reading = 0.3
    text = "long " * 4_000_000
    assert connect(pair[0].address).write(Words(text)).text == text


def test_a_call_that_the_service_lacks_is_an_outage_and_not_the_callers_404(pair, connect):
    pair[0].app = ServiceApp("echo", Settings(token=TOKEN, log_level="error"))
    with pytest.raises(Unavailable, match="another release"):
        connect(pair[0].address).read(Words("a"))


@pytest.mark.parametrize("mode", ["drop", "hang"])
def test_a_failing_replica_costs_one_call_and_is_taken_back_once_it_recovers(pair, connect, mode):
    echo = connect(*(server.address for server in pair))
    pair[0].mode = mode
    for _ in range(6):
        within(2, echo.read)
    assert [server.calls.total() for server in pair] == [1, 6]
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
        connect(*(server.address for server in pair)).write(Words("a"))
    assert sum(server.calls.total() for server in pair) == 1


def test_a_write_that_found_no_listener_goes_to_another_replica(pair, connect):
    echo = connect(f"127.0.0.1:{free_port()}", pair[0].address)
    assert [within(30, echo.write).text for _ in range(2)] == ["a", "a"]


def test_nothing_is_sent_after_the_deadline(pair, connect):
    with pytest.raises(Unavailable, match="out of time"):
        within(-1, connect(pair[0].address).read)
    assert not pair[0].calls


def test_calls_made_together_overlap_and_share_the_requests_trace(pair, connect):
    both_begun = threading.Barrier(2)
    echo = connect(pair[0].address)

    def call():
        both_begun.wait(60)
        return echo.read(Words("a")).text

    assert within(60, lambda _: Services.together(call, call)) == ("request-7", "request-7")


def test_the_second_calls_error_is_its_own_and_costs_the_first_nothing(pair, connect):
    first, second = (connect(server.address) for server in pair)
    with pytest.raises(FileError):
        Services.together(lambda: first.read(Words("a")), lambda: second.read(Words("refuse")))
    first.read(Words("a"))
    assert list(pair[0].calls.values()) == [2]
