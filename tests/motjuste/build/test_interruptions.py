"""Builds as real processes: killed, out of room, and on a cluster that loses a worker."""

import resource
import subprocess
import sys
import time
from contextlib import ExitStack

import lmdb
import pytest
from distributed import Client

from motjuste import Local
from motjuste.build.progress import STAGES
from shared.errors import PackError
from shared.pack.home import PackHome
from tests.support import packs
from tests.support.samples import write_world

TEXT = ["We want a clear answer."]


def start_build(recipe, out, *flags, **options):
    command = [sys.executable, "-m", "motjuste", "build", recipe, "--out", out, *flags]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options
    )


def wait_for_stage(build, stage):
    assert any(f"] {stage}" in line for line in build.stdout), f"The build ended before {stage}."


def answers(out):
    return Local(out).suggest("ответ", "ru", "en")["suggestions"][0]["text"] == "answer"


def leftovers(out):
    return [*out.glob("steps/*.part"), *out.glob("draft")]


def test_a_build_killed_in_each_stage_leaves_the_live_pack_and_the_next_cleans_up(tmp_path):
    out = packs.build_pack(tmp_path, TEXT)[0].path
    for number, finished in enumerate(STAGES[:-1]):
        with start_build(
            packs.write_recipe(tmp_path, [*TEXT, f"Plan {number}."]), out, "--workers", "1"
        ) as build:
            wait_for_stage(build, finished)
            time.sleep(0.005)
            build.kill()
        assert answers(out)
    for unfinished in ("draft/bigrams", "steps/tokenise-0.1.part"):
        (out / unfinished).mkdir(parents=True, exist_ok=True)
    home, last = packs.build_pack(tmp_path, [*TEXT, "The last plan."])
    assert (home.live().id, leftovers(out)) == (last, [])
    assert {folder.name for folder in home.versions.iterdir()} == set(home.history())


def test_a_killed_build_takes_its_workers_with_it(tmp_path):
    with start_build(
        packs.write_recipe(tmp_path, TEXT), tmp_path / "pack", "--workers", "2"
    ) as build:
        wait_for_stage(build, "Tokenise")
        build.kill()
        build.communicate(timeout=60)  # the workers hold the pipe open for as long as they live
    assert PackHome(tmp_path / "pack").history() == []


def test_lmdbs_short_write_is_explained_as_a_full_disk(tmp_path, monkeypatch):
    def fail(*arguments):
        raise lmdb.Error("mdb_txn_commit: Input/output error")

    monkeypatch.setattr("motjuste.build.pipeline.StepCache", fail)
    with pytest.raises(PackError, match="full disk"):
        packs.build_pack(tmp_path, TEXT)


def test_a_build_that_cannot_write_says_so_and_leaves_the_live_pack(tmp_path):
    home, live = packs.build_pack(tmp_path, TEXT)
    recipe = packs.write_recipe(
        tmp_path, [f"Plan {number} has an answer." for number in range(3000)]
    )

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    with start_build(recipe, home.path, "--workers", "1", preexec_fn=fill_disk) as build:
        said = build.stdout.read()
    assert build.returncode == 1
    assert f"Error: The build cannot write to {home.path}" in said
    assert (home.history(), leftovers(home.path)) == ([live], [])
    assert answers(home.path)


def test_a_cluster_that_loses_a_worker_builds_the_same_pack(tmp_path, plain_pack):
    def dask(*arguments):
        common = [
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            address,
        ]
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *common],
            stderr=subprocess.DEVNULL,
            cwd=tmp_path,
        )
        running.callback(process.wait)
        running.callback(process.kill)
        return process

    address = tmp_path / "scheduler.json"
    with ExitStack() as running:
        dask("scheduler", "--port", "0")
        workers = {
            name: dask("worker", "--name", name, "--nthreads", "1", "--no-nanny")
            for name in ("a", "b")
        }
        client = running.enter_context(
            Client(scheduler_file=str(address), timeout=120, set_as_default=False)
        )
        client.wait_for_workers(2, timeout=120)
        names = {
            place: facts["name"] for place, facts in client.scheduler_info()["workers"].items()
        }
        recipe = write_world(tmp_path / "world", memory=False)
        with start_build(
            recipe, tmp_path / "pack", "--scheduler", client.scheduler.address
        ) as build:
            wait_for_stage(build, "Merge")
            while not (busy := [place for place, tasks in client.processing().items() if tasks]):
                assert build.poll() is None
            workers[names[busy[0]]].kill()
            said = build.stdout.read()
        assert build.returncode == 0, said
        assert len(client.scheduler_info()["workers"]) == 1
    # The id is a digest of every file, so the counts and the answers are the same too.
    assert PackHome(tmp_path / "pack").live().id == PackHome(plain_pack).live().id
