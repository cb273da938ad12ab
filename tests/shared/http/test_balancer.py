"""Replicas that come, go and change hands."""

import threading
from typing import Protocol
from unittest.mock import Mock

import pytest

from shared.errors import Unavailable
from shared.http import balancer
from shared.http.service import service_app
from shared.settings import Settings
from tests.support.echo import TOKEN, Echo, Words, within
from tests.support.ports import free_port
from tests.support.servers import wait_until


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """So that a busy test machine is not taken for a slow resolver."""
    monkeypatch.setattr(balancer, "RESOLVE_WAIT", 30)


def test_calls_spread_over_every_address_of_a_name_on_one_connection_each(pair, connect, dns):
    dns["echo"] = [server.server_port for server in pair]
    echo = connect("echo:8000")
    for _ in range(10):
        echo.read(Words("a"))
    assert [list(server.calls.values()) for server in pair] == [[5], [5]]


@pytest.mark.parametrize("method", ["read", "write"])
def test_the_first_call_after_a_rollout_finds_the_new_replica(pair, connect, dns, method):
    dns["echo"] = [pair[0].server_port] + [free_port() for _ in range(5)]
    echo = connect("echo:8000")
    wait_until(lambda: succeeds(echo.read), "the old replica")
    pair[0].go_away()
    dns["echo"] = [pair[1].server_port]
    within(30, getattr(echo, method))
    assert pair[1].calls.total() == 1


def test_after_a_quiet_spell_no_time_is_spent_on_an_old_address(pair, connect, dns, monkeypatch):
    dns["echo"] = [pair[0].server_port]
    echo = connect("echo:8000")
    echo.read(Words("a"))
    pair[0].mode = "hang"
    dns["echo"] = [pair[1].server_port]
    monkeypatch.setattr(balancer, "STALE_SECONDS", 0)
    within(5, echo.read)
    assert [server.calls.total() for server in pair] == [1, 1]


def test_a_resolver_that_hangs_leaves_the_known_addresses_in_use(pair, connect, monkeypatch):
    echo = connect(pair[0].address)
    echo.read(Words("a"))
    ending = threading.Event()
    monkeypatch.setattr(balancer, "addresses_of", lambda host: ending.wait(60) and [])
    monkeypatch.setattr(balancer, "RESOLVE_WAIT", 0.01)
    monkeypatch.setattr(balancer, "STALE_SECONDS", 0)
    try:
        assert within(10, echo.write).text == "a"
    finally:
        ending.set()


class Stranger(Protocol):
    """It lacks the echo service's `read`, and has a `write` of its own."""

    def write(self, request: Words) -> Words: ...


class StrangerService:
    def __init__(self):
        self.written = []

    def write(self, request):
        self.written.append(request)
        return Words("the stranger's")


@pytest.fixture
def stranger(pair):
    """It has taken over the first replica's address."""
    service = StrangerService()
    pair[0].app = service_app(Stranger, service, Settings(token=TOKEN, log_level="error"))
    return service


@pytest.mark.parametrize(("method", "answer"), [("read", "request-7"), ("write", "a")])
def test_another_service_at_a_replicas_address_is_a_failed_replica(
    pair, connect, stranger, method, answer
):
    call = getattr(connect(*(server.address for server in pair)), method)
    assert [within(30, call).text for _ in range(4)] == [answer] * 4
    wait_until(lambda: pair[0].probes > 1, "a probe to have been answered")
    assert [within(30, call).text for _ in range(4)] == [answer] * 4
    assert pair[0].calls.total() == 1
    assert stranger.written == []


def test_with_no_other_replica_the_503_names_the_stranger(pair, connect, stranger):
    with pytest.raises(Unavailable, match="belongs to the stranger service"):
        connect(pair[0].address).read(Words("a"))


def test_a_replica_of_another_release_runs_no_call(pair, connect, monkeypatch):
    service = Mock(Echo)
    pair[0].app = service_app(Echo, service, Settings(token=TOKEN, log_level="error"))
    monkeypatch.setattr("shared.http.service.THIS_RELEASE", "9.9")
    with pytest.raises(Unavailable, match=r"it runs release 9\.9"):
        connect(pair[0].address).write(Words("a"))
    assert pair[0].calls
    assert not service.write.called


def succeeds(call):
    try:
        return within(30, call)
    except Unavailable:
        return False
