"""Both stores in real containers' conditions: PID namespaces, `ulimit -v` and a full disk."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.live_memories import table
from tests.support.servers import Server, tool, wait_until

PAIR = {"source": "gv", "target": "ms"}  # the smallest lemmatisers
STORES = {"glossaries": "entries", "memories": "units"}
ROOM = 4 << 20


class WrappedServer(Server):
    """`motjuste serve` with no pack, started through another command."""

    def __init__(self, wrapper, data):
        self.wrapper = wrapper
        super().__init__("serve", "--workers", 1, "--data", data)

    def start(self):
        self.command = [*self.wrapper, *self.command]
        super().start()

    def stop(self):
        self.kill()  # unshare passes no signal on


@pytest.fixture(scope="module")
def unshare():
    if sys.platform != "linux":
        pytest.skip("Only Linux has namespaces")
    command = [tool("unshare"), "--map-root-user", "--mount"]
    if subprocess.run([*command, "--pid", "--fork", "--mount-proc", "true"]).returncode:
        pytest.skip("This machine allows no user namespaces")
    return command


def create(server):
    for store in STORES:
        assert server.request("PUT", f"/v1/{store}/own", json=PAIR).ok


def write(server, store, first, count=1):
    items = [{"source": f"{n} " * 40, "target": str(n)} for n in range(first, first + count)]
    return server.post(f"/v1/{store}/own/{STORES[store]}", json={STORES[store]: items})


def total(server, store):
    return server.get(f"/v1/{store}/own/{STORES[store]}").json()["total"]


def test_a_second_container_on_the_volume_is_refused_and_told_why(unshare, tmp_path):
    container = [*unshare, "--pid", "--fork", "--mount-proc", "--kill-child"]
    with WrappedServer(container, tmp_path) as first:
        second = WrappedServer(container, tmp_path)
        try:
            wait_until(lambda: second.process.poll() is not None, "the second to give up")
            assert "open in another container" in second.output()
            assert "restore" not in second.output()
        finally:
            second.__exit__()
        command = [sys.executable, "-m", "motjuste", "memory", "backup", "b", "--data", tmp_path]
        outside = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert "run this inside it" in outside.stderr
        create(first)
        assert all(write(first, store, 0).ok for store in STORES)
    # A container that takes over from a killed one has the same process ids, and is welcome.
    with WrappedServer(container, tmp_path) as successor:
        assert [total(successor, store) for store in STORES] == [1, 1]


def test_a_full_disk_gives_503_and_loses_nothing_in_16_gb_of_address_space(unshare, tmp_path):
    script = f'mount -t tmpfs -o size={ROOM} small "{tmp_path}" && ulimit -v 16000000 && exec "$@"'
    with WrappedServer([*unshare, "sh", "-c", script, "-"], tmp_path) as server:
        create(server)
        assert all(write(server, store, 0, 10).ok for store in STORES)
        filler = Path(f"/proc/{server.pid}/root{tmp_path}/filler")
        with filler.open("wb") as file:
            status = os.statvfs(filler)
            os.posix_fallocate(file.fileno(), 0, status.f_bavail * status.f_bsize - 16_384)
        content = table([(f"line {n} " * 20, str(n)) for n in range(1000)], tuple(PAIR.values()))
        refusals = [write(server, store, 10, 500) for store in STORES]
        refusals += [server.post(f"/v1/{store}/own/import", data=content) for store in STORES]
        assert {(one.status_code, one.json()["code"]) for one in refusals} == {(503, "disk_full")}
        assert [total(server, store) for store in STORES] == [10, 10]
        filler.unlink()
        assert all(write(server, store, 10, 500).ok for store in STORES)
        assert [total(server, store) for store in STORES] == [510, 510]
