"""Each service and Redis, killed and frozen in turn, under load on real processes."""

import os
import re
import signal
import threading
from contextlib import contextmanager

import pytest

from shared.settings import SERVICES
from tests.support.engines import ChatEndpoint
from tests.support.servers import Redis, session, up, wait_until
from tests.support.traffic import (
    COMPLETE,
    MAKE_GLOSSARY,
    PAIR,
    PHRASE,
    SUGGEST,
    UNIT,
    Call,
    Load,
)

MAKE_MEMORY = Call("PUT", "/v1/memories/job", PAIR | {"units": [UNIT]})
OWN_DATA = {"glossaries": ["house"], "memories": ["job"]}
# Between them they need every service.
CALLS = [Call("POST", "/v1/suggest", PHRASE | OWN_DATA), COMPLETE]
OPTIONAL = {"similarity", "semantics", "concordance", "terminology", "engine"}
MOST_WRITES = 5000
WRITING_PAUSE = 0.1
DEADLINE = 1.0
SLACK = 2.0  # for a busy test machine; a call with no deadline would wait for as long as the freeze


@contextmanager
def every_service(pack, *arguments, deadline):
    """`up` with no cache, and with an engine whose model is a chat endpoint on loopback."""
    with ChatEndpoint("full reply") as chat:
        env = {"MOTJUSTE_DEADLINE": deadline, "MOTJUSTE_CHAT_URL": chat.url}
        with up(pack, "--no-cache", "--engine", "ru-en=chat:any", *arguments, env=env) as server:
            yield server


def right_answers(server, calls):
    def whole():
        MAKE_GLOSSARY.send(server.client, server.url)
        MAKE_MEMORY.send(server.client, server.url)
        answers = [call.send(server.client, server.url).json() for call in calls]
        return all(answer.get("degraded") == [] for answer in answers) and answers

    return wait_until(whole, "whole answers")


class Writer:
    """Adds to a glossary or a memory of its own, one item a request, while the block lasts."""

    def __init__(self, server, store, items):
        self._server = server
        self._store = store
        self._items = items
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._write)
        self.acknowledged = set()
        self.statuses = set()

    def _write(self):
        with session() as client:
            for number in range(MOST_WRITES):
                item = {"source": f"план {number}", "target": f"plan {number}"}
                call = Call("POST", f"{self._store}/{self._items}", {self._items: [item]})
                response = call.send(client, self._server.url)
                self.statuses.add(response.status_code)
                if response.ok:
                    self.acknowledged.add(item["target"])
                if self._stopping.wait(WRITING_PAUSE):
                    return

    def lost(self):
        """What was acknowledged, and is not in the store."""
        exported = wait_until(lambda: self._server.get(f"{self._store}/export"), "the export")
        return self.acknowledged - set(re.findall(r"plan \d+", exported.text))

    def __enter__(self):
        wait_until(lambda: self._server.request("PUT", self._store, json=PAIR), self._store)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stopping.set()
        self._thread.join()


def recover(load, right):
    for number, answer in enumerate(right):
        load.wait_for(
            lambda outcome, wanted=(number, answer): (outcome.call, outcome.body) == wanted,
            "recovery",
        )


@contextmanager
def frozen(group):
    os.killpg(group, signal.SIGSTOP)
    try:
        yield
    finally:
        os.killpg(group, signal.SIGCONT)


def kill_and_await_restart(server, name, address):
    old = server.children(name)[address]
    os.killpg(old, signal.SIGKILL)
    wait_until(lambda: server.children(name)[address] != old, f"{name} to be started again")

    def ready():
        try:
            return server.client.get(f"http://{address}/readyz", timeout=5).ok
        except OSError:
            return False

    wait_until(ready, f"{name} to be ready again")


def reports(outcome, name):
    """The answer that is due without this service."""
    if name in OPTIONAL:
        return (
            outcome.status == 200
            and name in outcome.body["degraded"]
            and bool(outcome.body["suggestions"])
        )
    return (
        outcome.status == 503 and outcome.body["service"] == name and name in outcome.body["detail"]
    )


def test_with_one_replica_every_answer_is_right_or_degraded_or_a_503_and_no_write_is_lost(
    small_pack,
):
    with every_service(small_pack, deadline=DEADLINE) as server:
        right = right_answers(server, CALLS)
        with (
            Load(server.url, CALLS) as load,
            Writer(server, "/v1/glossaries/growing", "entries") as entries,
            Writer(server, "/v1/memories/growing", "units") as units,
        ):
            for name in SERVICES:
                [(address, group)] = server.children(name).items()
                with frozen(group):
                    load.wait_for(
                        lambda outcome, name=name: reports(outcome, name),
                        f"an answer without {name}",
                    )
                recover(load, right)
                kill_and_await_restart(server, name, address)
                recover(load, right)
        for writer in (entries, units):
            assert writer.acknowledged
            assert writer.statuses <= {200, 201, 503}
            assert writer.lost() == set()
    for outcome in load.outcomes:
        assert outcome.seconds < DEADLINE + SLACK
        assert (
            outcome.body == right[outcome.call]
            or outcome.body.get("degraded")
            or outcome.status == 503
        ), outcome


def test_with_two_replicas_no_request_fails_on_a_kill_or_a_freeze(small_pack):
    scale = [f"--scale={name}=2" for name in SERVICES]
    with every_service(small_pack, *scale, deadline=10) as server:
        right = right_answers(server, CALLS)
        with Load(server.url, CALLS) as load:
            for name in SERVICES:
                kill_and_await_restart(server, name, next(iter(server.children(name))))
                recover(load, right)
            with frozen(next(iter(server.children("semantics").values()))):
                load.wait_for(
                    lambda outcome: outcome.call == 0, "answers from the other replica", count=6
                )
    assert [outcome for outcome in load.outcomes if outcome.body != right[outcome.call]] == []


@pytest.fixture(scope="module")
def cached(small_pack):
    with (
        Redis() as redis,
        up(small_pack, "--redis", redis.url, env={"MOTJUSTE_DEADLINE": 3}) as server,
    ):
        yield server, redis


def is_a_hit(server):
    # Not the load's question: to share an answer in progress counts as a hit too.
    return (
        server.post(SUGGEST.path, json=SUGGEST.fields | {"limit": 7}).headers.get("X-Cache")
        == "hit"
    )


def test_requests_go_on_uncached_while_redis_is_frozen_or_dead(cached):
    server, redis = cached
    right = right_answers(server, [SUGGEST])
    with Load(server.url, [SUGGEST]) as load:
        wait_until(lambda: is_a_hit(server), "a hit")
        with frozen(redis.pid):
            load.wait_for(bool, "answers without Redis", count=6)
            assert not is_a_hit(server)
        wait_until(lambda: is_a_hit(server), "a hit after the freeze")
        redis.kill()
        load.wait_for(bool, "answers without Redis", count=6)
        assert not is_a_hit(server)
        redis.start()
        wait_until(lambda: is_a_hit(server), "a hit after the restart")
    assert [outcome for outcome in load.outcomes if outcome.body != right[0]] == []


def test_a_degraded_answer_is_not_cached(cached):
    server, _ = cached
    call = SUGGEST._replace(fields=SUGGEST.fields | {"text": "чёткий план"})
    with frozen(*server.children("semantics").values()):
        answers = [call.send(server.client, server.url) for _ in range(2)]
    assert [(answer.json()["degraded"], answer.headers["X-Cache"]) for answer in answers] == [
        (["semantics"], "miss")
    ] * 2
    wait_until(
        lambda: call.send(server.client, server.url).json()["degraded"] == [], "a whole answer"
    )
