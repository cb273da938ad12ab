"""The gateway's own questions, which pack is live and which engines run, against slow servers."""

from time import monotonic

import pytest

from gateway import live
from gateway.services import Services
from gateway.suggestions import engine
from shared.contracts.base import Direction, PackSummary
from shared.contracts.dictionary import Dictionary
from shared.contracts.engine import Engine, EngineSummaries, EngineSummary
from shared.http.client import http_client
from shared.http.codec import method_names
from shared.http.service import service_app
from shared.http.trace import Trace, tracing
from shared.settings import Settings
from tests.support.echo import TOKEN, EchoServer
from tests.support.servers import wait_until

DIRECTION = Direction("ru", "en", 0, 0, dictionary_entries=0, memory_units=0, thin=True)


def trace():
    return Trace("request-7", monotonic() + 30)


def engines_named(name):
    return EngineSummaries([EngineSummary("ru", "en", name, fingerprint=name, reads_terms=False)])


def pack_named(name):
    return PackSummary(id=name, directions=[])


def engine_asker(services):
    def ask():
        with tracing(trace()):
            return engine.find_engine(services, DIRECTION).name

    return ask


def pack_asker(services):
    pack = live.LivePack(services)
    return lambda: pack.summary(trace()).id


class NamedService:
    """Answers every method of a contract with a summary that has its present name."""

    def __init__(self, contract, summary_of):
        self.name = "old"
        for method in method_names(contract):
            setattr(self, method, lambda request: summary_of(self.name))


@pytest.mark.parametrize(
    ("module", "contract", "summary_of", "asker"),
    [(engine, Engine, engines_named, engine_asker), (live, Dictionary, pack_named, pack_asker)],
    ids=["engine", "pack"],
)
def test_a_replica_that_is_slower_than_the_wait_is_still_heard_and_not_taken_for_failed(
    module, contract, summary_of, asker, monkeypatch
):
    monkeypatch.setattr(module, "FRESH_SECONDS", 0)
    monkeypatch.setattr(module, "ASKING_SECONDS", 0.01)
    service = NamedService(contract, summary_of)
    with EchoServer() as server:
        server.app = service_app(contract, service, Settings(token=TOKEN, log_level="error"))
        services = Services(
            lambda wanted: http_client(wanted, [server.address], TOKEN), ["dictionary", "engine"]
        )
        ask = asker(services)
        assert ask() == "old"
        service.name = "new"
        server.pause_before_reading = 0.3
        wait_until(lambda: ask() == "new", "the slow answer")
        service.name = "newer"
        server.pause_before_reading = 0
        wait_until(lambda: ask() == "newer", "the next answer")
        assert server.probes == 0
