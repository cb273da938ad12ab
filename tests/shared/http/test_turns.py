import threading
from concurrent.futures import ThreadPoolExecutor
from time import sleep

import pytest

from shared.http.turns import Turns


def test_a_call_waits_for_the_one_in_progress():
    begun, events = threading.Event(), []

    @Turns(60).taking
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
        assert sorted(pool.map(Turns().taking(both.wait), [60, 60])) == [0, 1]


def test_an_error_ends_the_turn():
    call = Turns(3600).taking(int)
    with pytest.raises(ValueError):
        call("word")
    assert call("7") == 7
