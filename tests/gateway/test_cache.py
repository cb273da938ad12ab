import signal
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from time import monotonic, sleep

import pytest
from redis import Redis as Client

from gateway.caching.cache import Cache
from gateway.caching.store import COMPUTING, ENTRY_OVERHEAD, MemoryStore, RedisStore
from gateway.context import to_json
from shared.errors import BadRequest
from shared.http.trace import Trace
from tests.support.servers import Redis, wait_until


@pytest.fixture
def redis():
    with Redis() as server:
        yield server


@pytest.fixture
def patient(monkeypatch):
    """So that a busy test machine is not taken for a hung Redis."""
    monkeypatch.setattr("gateway.caching.store.REDIS_TIMEOUT", 30)


def trace():
    return Trace("-", monotonic() + 120)


def in_memory():
    return Cache(MemoryStore(1 << 20), 60)


def overlapping(caches, degraded=()):
    """Eight requests for one key, all begun before the first ends. Gives their traces, and how many
    computed."""
    traces, begun, computed = [trace() for _ in range(8)], threading.Semaphore(0), []

    def ask(number):
        def compute():
            if not computed:
                for _ in traces:
                    begun.acquire()
                sleep(0.3)
            computed.append(number)
            traces[number].degraded.update(degraded)
            return b"answer"

        begun.release()
        return caches[number % len(caches)].fetch("key", compute, traces[number])[0]

    with ThreadPoolExecutor(len(traces)) as pool:
        assert set(pool.map(ask, range(len(traces)))) == {b"answer"}
    return traces, len(computed)


def test_the_key_depends_on_the_pack_and_the_parts_but_not_on_the_order_of_fields():
    key = in_memory().key
    assert key("p", {"a": 1, "b": 2}) == key("p", {"b": 2, "a": 1})
    assert len({key("p", ["a", "b"]), key("q", ["a", "b"]), key("p", ["ab"])}) == 3


def test_identical_concurrent_misses_are_computed_once():
    assert overlapping([in_memory()])[1] == 1


def test_they_are_computed_once_across_gateways_that_share_redis(redis, patient):
    assert overlapping([Cache(RedisStore(redis.url), 60) for _ in range(4)])[1] == 1


def test_a_degraded_answer_is_marked_for_all_who_share_it_and_is_not_kept():
    cache = in_memory()
    traces, _ = overlapping([cache], degraded=["semantics"])
    assert all(each.degraded == {"semantics"} for each in traces)
    assert cache.fetch("key", lambda: b"whole", trace()) == (b"whole", False)


def test_an_error_is_not_kept_and_leaves_no_claim(redis, patient):
    def refuse():
        raise BadRequest("No.")

    store = RedisStore(redis.url)
    with pytest.raises(BadRequest):
        Cache(store, 60).fetch("key", refuse, trace())
    assert store.get_or_claim("key", 1) is None


def test_the_claim_of_a_gateway_that_died_only_delays_the_answer(redis, patient):
    store = RedisStore(redis.url)
    assert [store.get_or_claim("key", 600) for _ in range(2)] == [None, COMPUTING]
    assert Cache(store, 60).fetch("key", lambda: b"answer", Trace("-", monotonic() + 0.2)) == (
        b"answer",
        False,
    )


def test_a_redis_that_refuses_scripts_stays_out_until_it_allows_them(redis, patient, caplog):
    store, admin = RedisStore(redis.url), Client.from_url(redis.url)
    admin.execute_command("ACL", "SETUSER", "default", "-eval")
    assert Cache(store, 60).fetch("key", lambda: b"fresh", trace()) == (b"fresh", False)
    wait_until(
        lambda: sum(each["count"] for each in admin.acl_log()) > 2, "the probe to be refused twice"
    )
    assert "Redis is back" not in caplog.text
    admin.execute_command("ACL", "SETUSER", "default", "+eval")
    wait_until(lambda: "Redis is back" in caplog.text, "Redis to be used again")


def test_memory_is_bounded_and_the_least_recently_used_goes_first():
    store = MemoryStore(2 * (100 + ENTRY_OVERHEAD))
    for key in "ab":
        store.put(key, bytes(100), 60)
    store.get_or_claim("a", 1)
    store.put("c", bytes(100), 60)
    assert [key for key in "abc" if store.get_or_claim(key, 1)] == ["a", "c"]


def test_the_bound_holds_for_answers_as_they_are_written():
    store, answer = MemoryStore(1 << 20), [{"text": "ответ " * 8}] * 240
    tracemalloc.start()
    try:
        for number in range(100):
            store.put(str(number), to_json(answer), 60)
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert 0.9 < held / (1 << 20) < 1.1


@pytest.mark.parametrize("fault", ["hung", "down"])
def test_a_failed_redis_is_a_miss_and_is_used_again_once_back(redis, fault):
    store = RedisStore(redis.url)

    def works():
        store.put("key", b"answer", 60)
        return store.get_or_claim("key", 1)

    wait_until(works, "Redis")
    redis.signal(signal.SIGSTOP) if fault == "hung" else redis.kill()
    assert Cache(store, 60).fetch("key", lambda: b"fresh", trace()) == (b"fresh", False)
    # Each worker then counts for itself.
    assert [store.count("rate", 1, 60) for _ in range(2)] == [1, 2]
    redis.signal(signal.SIGCONT) if fault == "hung" else redis.start()
    wait_until(works, "Redis to be used again")
