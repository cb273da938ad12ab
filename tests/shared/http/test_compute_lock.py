import threading
from concurrent.futures import ThreadPoolExecutor
from time import sleep

import pytest

from shared.http.compute_lock import ComputeLock


def test_a_call_waits_for_the_one_in_progress():
    begun = threading.Event()
    events = []

    @ComputeLock(60).hold()
    def call(name):
        events.append(f"{name} begins")
        begun.set()
        sleep(0.05)
        events.append(f"{name} ends")

    with ThreadPoolExecutor(1) as pool:
        pool.submit(call, "first")
        begun.wait()
        call("second")
    assert events == ["first begins", "first ends", "second begins", "second ends"]


def test_a_long_call_holds_nobody_up():
    both = threading.Barrier(2)
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(ComputeLock().hold()(both.wait), [60, 60])) == [0, 1]


def test_an_error_releases_the_lock():
    call = ComputeLock(3600).hold()(int)
    with pytest.raises(ValueError):
        call("word")
    assert call("7") == 7
