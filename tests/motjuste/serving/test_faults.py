"""Each service and Redis, killed and frozen in turn, under load on real processes."""

import os
import signal
from contextlib import contextmanager

import pytest

from motjuste.registry import enabled_services
from shared.settings import Settings
from tests.support.servers import Redis, up, wait_until
from tests.support.traffic import COMPLETE, MAKE_GLOSSARY, SUGGEST, SUGGEST_WITH_GLOSSARY, Load

SERVICES = enabled_services(Settings())
CALLS = [SUGGEST_WITH_GLOSSARY, COMPLETE]  # between them they need all nine services
OPTIONAL = {"similarity", "semantics", "concordance", "terminology"}
DEADLINE = 1.0
SLACK = 2.0  # for a busy test machine; a call with no deadline would wait for as long as the freeze


def right_answers(server, calls):
    def whole():
        MAKE_GLOSSARY.send(server.client, server.url)
        answers = [call.send(server.client, server.url).json() for call in calls]
        return all(answer.get("degraded") == [] for answer in answers) and answers

    return wait_until(whole, "whole answers")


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


def test_with_one_replica_every_answer_is_right_or_degraded_or_a_503_in_time(small_pack):
    with up(small_pack, "--no-cache", env={"MOTJUSTE_DEADLINE": DEADLINE}) as server:
        right = right_answers(server, CALLS)
        with Load(server.url, CALLS) as load:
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
    for outcome in load.outcomes:
        assert outcome.seconds < DEADLINE + SLACK
        assert (
            outcome.body == right[outcome.call]
            or outcome.body.get("degraded")
            or outcome.status == 503
        ), outcome


def test_with_two_replicas_no_request_fails_on_a_kill_or_a_freeze(small_pack):
    scale = [f"--scale={name}=2" for name in SERVICES]
    with up(small_pack, "--no-cache", *scale, env={"MOTJUSTE_DEADLINE": 10}) as server:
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
