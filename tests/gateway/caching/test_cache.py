import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from time import monotonic, sleep

import pytest

from gateway.caching.cache import Cache
from gateway.caching.redis_store import RedisStore
from gateway.caching.store import COMPUTING, ENTRY_OVERHEAD, MemoryStore
from gateway.context import to_json
from shared.errors import BadRequest
from shared.http.trace import Trace
from tests.support.servers import Redis


@pytest.fixture
def url():
    """With a time-out that a busy test machine does not reach."""
    with Redis() as server:
        yield f"{server.url}?socket_timeout=30"


def trace():
    return Trace("-", monotonic() + 120)


def in_memory():
    return Cache(MemoryStore(1 << 20), 60)


def overlapping(caches, degraded=()):
    """Eight requests for one key, all begun before the first ends. Gives their traces, and how many
    computed."""
    traces = [trace() for _ in range(8)]
    begun = threading.Semaphore(0)
    computed = []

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


def test_they_are_computed_once_across_gateways_that_share_redis(url):
    assert overlapping([Cache(RedisStore(url), 60) for _ in range(4)])[1] == 1


def test_a_degraded_answer_is_marked_for_all_who_share_it_and_is_not_kept():
    cache = in_memory()
    traces, _ = overlapping([cache], degraded=["semantics"])
    assert all(shared.degraded == {"semantics"} for shared in traces)
    assert cache.fetch("key", lambda: b"whole", trace()) == (b"whole", False)


def test_an_error_is_not_kept_and_leaves_no_claim(url):
    def refuse():
        raise BadRequest("No.")

    store = RedisStore(url)
    with pytest.raises(BadRequest):
        Cache(store, 60).fetch("key", refuse, trace())
    assert store.get_or_claim("key", 1) is None


def test_the_claim_of_a_gateway_that_died_only_delays_the_answer(url):
    store = RedisStore(url)
    assert [store.get_or_claim("key", 600) for _ in range(2)] == [None, COMPUTING]
    assert Cache(store, 60).fetch("key", lambda: b"answer", Trace("-", monotonic() + 0.2)) == (
        b"answer",
        False,
    )


def test_memory_is_bounded_and_the_least_recently_used_goes_first():
    store = MemoryStore(2 * (100 + ENTRY_OVERHEAD))
    for key in "ab":
        store.put(key, bytes(100), 60)
    store.get_or_claim("a", 1)
    store.put("c", bytes(100), 60)
    assert [key for key in "abc" if store.get_or_claim(key, 1)] == ["a", "c"]


def test_the_bound_holds_for_answers_as_they_are_written():
    store = MemoryStore(1 << 20)
    answer = [{"text": "ответ " * 8}] * 240
    tracemalloc.start()
    try:
        for number in range(100):
            store.put(str(number), to_json(answer), 60)
        held = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert 0.9 < held / (1 << 20) < 1.1


def test_an_answer_larger_than_the_cache_is_not_kept_and_evicts_nothing():
    store = MemoryStore(1000)
    store.put("small", b"answer", 60)
    store.put("large", bytes(2000), 60)
    assert [store.get_or_claim(key, 1) for key in ("small", "large")] == [b"answer", None]
