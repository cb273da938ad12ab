"""Real gunicorn workers, killed in the middle of their writes."""

import os
import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from pathlib import Path

import pytest

from motjuste.registry import REGISTRY
from shared.contracts.glossary import EntryEdit, Glossary
from shared.contracts.owned import Named
from shared.errors import MotJusteError, Unavailable
from shared.formats.records import Term
from shared.http.client import http_client
from tests.support.glossaries import put, terms_in, terms_of
from tests.support.servers import Server, wait_until

TOKEN = "a-token-that-is-only-for-this-test"
KILLS = 12
WRITERS = 4
BATCH = 5
MOST_WRITES = 20_000  # a writer, should the test lose hold of it
PAIR = ("gv", "ms")  # the smallest lemmatisers, which each restart loads


@pytest.fixture
def server(tmp_path):
    settings = {
        "MOTJUSTE_DATA": tmp_path,
        "MOTJUSTE_TOKEN": TOKEN,
        "MOTJUSTE_WORKERS": 2,
        "MOTJUSTE_DEADLINE": 60,
    }
    with Server("service", "glossary", env=settings) as server:
        put(connect(server), pair=PAIR)
        yield server


def connect(server):
    return http_client(Glossary, [server.url], TOKEN, REGISTRY["glossary"].writes)


def batch(number):
    # Numbers need no lemmatiser, so the workers spend their time in the store.
    return [Term(f"{number} {part}", str(number)) for part in range(BATCH)]


@contextmanager
def writing(server, numbers, acknowledged):
    stop = threading.Event()

    def write():
        service = connect(server)
        for _ in range(MOST_WRITES):
            number = next(numbers)
            try:
                service.edit(EntryEdit("ann", "house", None, batch(number), []))
                acknowledged.append(number)
            except Unavailable:
                stop.wait(0.01)
            if stop.is_set():
                return

    with ThreadPoolExecutor(WRITERS) as pool:
        writers = [pool.submit(write) for _ in range(WRITERS)]
        try:
            yield
        finally:
            stop.set()
        for writer in writers:
            writer.result()


def wait_for_writes(acknowledged, more):
    wanted = len(acknowledged) + more
    wait_until(lambda: len(acknowledged) >= wanted, "writes to be acknowledged")


def check(server, acknowledged):
    service = connect(server)
    terms = terms_of(service)
    stored = {int(term.target) for term in terms}
    assert stored >= set(acknowledged)
    assert set(terms) == {term for number in stored for term in batch(number)}, (
        "a batch was half written"
    )
    assert service.describe(Named("ann", "house")).entries == len(terms)
    last = acknowledged[-1]
    assert terms_in(service, f"{last} 0", pair=PAIR) == [(f"{last} 0", str(last))]


def test_every_acknowledged_entry_outlives_sigkill(server):
    numbers, acknowledged, chance = count(), [], random.Random(0)
    for _ in range(KILLS):
        with writing(server, numbers, acknowledged):
            wait_for_writes(acknowledged, chance.randint(5, 40))
            server.kill()
        server.start()
        check(server.wait_ready(), acknowledged)


def test_a_killed_worker_leaves_no_lock_on_the_others(server):
    acknowledged, killed = [], set()
    children = Path(f"/proc/{server.pid}/task/{server.pid}/children")
    with writing(server, count(), acknowledged):
        for _ in range(KILLS // 2):
            wait_for_writes(acknowledged, 30)
            worker = min(
                wait_until(lambda: set(map(int, children.read_text().split())) - killed, "a worker")
            )
            os.kill(worker, signal.SIGKILL)
            killed.add(worker)
        wait_for_writes(acknowledged, 30)
    check(server, acknowledged)


def test_of_editors_who_saw_the_same_version_exactly_one_wins(server):
    def attempt(number, version):
        try:
            return (
                connect(server).edit(EntryEdit("ann", "house", [version], batch(number), [])).added
            )
        except MotJusteError as error:
            return error.status

    for start in range(0, 40, 8):
        version = connect(server).describe(Named("ann", "house")).version
        with ThreadPoolExecutor(8) as pool:
            assert (
                sorted(pool.map(attempt, range(start, start + 8), [version] * 8))
                == [BATCH] + [412] * 7
            )
