"""Kills a real server in the middle of writes and of an import, and checks what is left."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count

import requests

from tests.support.live_memories import table
from tests.support.servers import PATIENCE, session, wait_until

PAIR = {"source": "gv", "target": "ms"}  # the smallest lemmatisers, which each restart loads
MEMORY = "/v1/memories/job"
WRITERS = 2
UNITS_A_WRITE = 3
PAUSE = 0.2  # seconds between a writer's requests, and between looks at the import


class KillTrial:
    def __init__(self, server, import_size):
        self.server = server
        self.import_size = import_size
        self.acknowledged = []
        self.imports = []  # how each one ended
        self._numbers = count()
        self._chance = random.Random(0)
        assert server.request("PUT", MEMORY, json=PAIR).ok

    def kill_once(self, state, longest_delay, progress=0):
        """Up to `longest_delay` seconds after the import reaches a state and a progress."""
        mark = f"import{len(self.imports)}"
        pairs = [(f"{mark} line {n} of a long file", f"baris {n}") for n in range(self.import_size)]
        with self._writing():
            content = table(pairs, tuple(PAIR.values()))
            job = self.server.post(f"{MEMORY}/import?wait=0", data=content).headers["Location"]
            wait_until(lambda: self._has_reached(job, state, progress), state, patience=600)
            time.sleep(self._chance.uniform(0, longest_delay))
            self.server.kill()
        self.server.start()
        self.server.wait_ready()
        ended = self.server.get(job).json()
        self.imports.append(ended["code"] or ended["state"])
        assert self.imports[-1] in ("done", "import_interrupted")
        assert self._total(mark) == (self.import_size if ended["state"] == "done" else 0)
        self._check_writes()

    def _has_reached(self, job, state, progress):
        time.sleep(PAUSE)
        seen = self.server.get(job).json()
        assert seen["state"] != "failed", seen
        return seen["state"] == "done" or (seen["state"] == state and seen["progress"] >= progress)

    @contextmanager
    def _writing(self):
        stop = threading.Event()

        def write():
            with session() as client:
                while not stop.wait(PAUSE):
                    number = next(self._numbers)
                    units = [
                        {"source": f"written {number} part {part}", "target": str(number)}
                        for part in range(UNITS_A_WRITE)
                    ]
                    try:
                        url = f"{self.server.url}{MEMORY}/units"
                        response = client.post(url, json={"units": units}, timeout=PATIENCE)
                    except requests.RequestException:
                        continue
                    assert response.ok, response.text
                    self.acknowledged.append(number)

        before = len(self.acknowledged)
        with ThreadPoolExecutor(WRITERS) as pool:
            writers = [pool.submit(write) for _ in range(WRITERS)]
            try:
                wait_until(lambda: len(self.acknowledged) > before, "a write")
                yield
            finally:
                stop.set()
            for writer in writers:
                writer.result()

    def _total(self, text):
        return self.server.get(f"{MEMORY}/units", params={"text": text, "limit": 1}).json()["total"]

    def _check_writes(self):
        written = []
        for offset in range(0, self._total("written"), 1000):
            query = {"text": "written", "offset": offset, "limit": 1000}
            written += self.server.get(f"{MEMORY}/units", params=query).json()["units"]
        stored = {int(unit["target"]) for unit in written}
        assert stored >= set(self.acknowledged), "an acknowledged write was lost"
        assert len(written) == UNITS_A_WRITE * len(stored), "a write was half made"
        expected = len(written) + self.imports.count("done") * self.import_size
        assert self.server.get(MEMORY).json()["units"] == self._total("") == expected
