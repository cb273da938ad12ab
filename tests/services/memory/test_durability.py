"""tests/benchmarks/live_memory_kills.py does the same twenty times, with larger imports."""

from tests.support.kills import MEMORY, KillTrial
from tests.support.servers import Server


def test_a_kill_loses_no_acknowledged_unit_and_leaves_no_half_import(tmp_path):
    with Server("serve", "--data", tmp_path, "--workers", 1) as server:
        trial = KillTrial(server, import_size=8_000)
        trial.kill_once("indexing", longest_delay=0.2)
        trial.kill_once("done", longest_delay=0)
        assert trial.imports[-1] == "done"
        exported = server.get(f"{MEMORY}/export").text
        assert exported.count("</tu>") == server.get(MEMORY).json()["units"]
