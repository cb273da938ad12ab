"""Damaged packs, and changing packs under a running server."""

import json
import shutil
import subprocess
import sys

import pytest
from click.testing import CliRunner

from motjuste.cli import main
from shared.pack.home import PackHome
from tests.support.gateway import gateway_client
from tests.support.servers import clean_environment, serve, up
from tests.support.traffic import COMPLETE, SUGGEST, Call, Load

CALLS = [SUGGEST, COMPLETE, Call("POST", "/v1/suggest", SUGGEST.fields | {"text": "чёткий план"})]


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def largest_file(pack, service):
    return max(
        (path for path in (pack.root / service).rglob("*") if path.is_file()),
        key=lambda p: p.stat().st_size,
    )


def truncate(pack):
    path = largest_file(pack, "bigrams")
    path.write_bytes(path.read_bytes()[:-1])


def make_newer(pack):
    (pack.root / "manifest.json").write_text(
        json.dumps(pack.manifest | {"format": pack.manifest["format"] + 1})
    )


@pytest.fixture
def home(small_pack, tmp_path):
    return PackHome(shutil.copytree(small_pack, tmp_path / "pack"))


@pytest.fixture
def other(home, plain_pack):
    """Another pack in the same directory, not yet live."""
    pack = PackHome(plain_pack).live()
    shutil.copytree(pack.root, home.versions / pack.id)
    return home.open(pack.id)


def test_verify_finds_one_changed_bit_and_a_missing_file(home):
    assert run("verify", "--pack", home.path).exit_code == 0
    changed = largest_file(home.live(), "bigrams")
    missing = largest_file(home.live(), "dictionary")
    content = bytearray(changed.read_bytes())
    content[-1] ^= 1
    changed.write_bytes(content)
    missing.unlink()
    result = run("verify", "--pack", home.path)
    assert result.exit_code == 1
    assert (
        f"{changed.name} does not match" in result.output
        and f"{missing.name} cannot be read" in result.output
    )


def test_a_copy_for_one_service_may_lack_the_others_folders(home):
    shutil.rmtree(home.live().root / "bigrams")
    assert run("verify", "--pack", home.path, "--service", "concordance").exit_code == 0
    assert run("verify", "--pack", home.path, "--service", "bigrams").exit_code == 1


@pytest.mark.parametrize(
    ("command", "damage", "remedy"),
    [
        (["serve"], truncate, "motjuste rollback"),
        (["service", "bigrams"], truncate, "motjuste build"),
        # Or it would tell the gateway that the pack is live.
        (["service", "dictionary"], truncate, "bigrams/"),
        (["up"], make_newer, "Upgrade"),
        (["serve"], lambda pack: (pack.root.parent.parent / "CURRENT").unlink(), "motjuste build"),
    ],
)
def test_a_bad_pack_is_refused_at_start_up_with_the_remedy(home, command, damage, remedy):
    damage(home.live())
    arguments = [sys.executable, "-m", "motjuste", *command, "--pack", home.path, "--port", "0"]
    result = subprocess.run(
        arguments, env=clean_environment(), capture_output=True, text=True, timeout=60
    )
    assert result.returncode == 1 and remedy in result.stderr and "Traceback" not in result.stderr


@pytest.mark.parametrize("damage", [truncate, make_newer])
def test_a_bad_pack_put_live_under_a_server_leaves_the_last_good_one_answering(
    home, other, damage, tmp_path, monkeypatch
):
    monkeypatch.setattr("gateway.live.FRESH_SECONDS", 0)
    client = gateway_client(home.path, tmp_path, cache=False)
    before = SUGGEST.send(client).json
    damage(other)
    home.point_to([other.id, before["pack"]])
    assert SUGGEST.send(client).json == before


def test_rollback_needs_an_earlier_pack_that_is_whole(home, other):
    assert "no earlier pack" in run("rollback", "--pack", home.path).output
    history = [home.live().id, other.id]
    home.point_to(history)
    truncate(other)
    assert "damaged" in run("rollback", "--pack", home.path).output and home.history() == history


@pytest.mark.parametrize(
    ("start", "arguments"), [(serve, ["--workers", "2"]), (up, ["--no-cache"])]
)
def test_a_swap_and_a_rollback_under_load_fail_no_request_and_mix_no_answer(
    home, other, plain_pack, tmp_path, start, arguments
):
    first = home.live().id
    right = {
        pack_id: [call.send(gateway_client(path, tmp_path)).json for call in CALLS]
        for pack_id, path in ((first, home.path), (other.id, plain_pack))
    }
    assert right[first][0]["suggestions"] != right[other.id][0]["suggestions"]

    with start(home.path, *arguments) as server, Load(server.url, CALLS) as load:
        load.wait_for(lambda outcome: outcome.body.get("pack") == first, "the first pack", count=6)
        home.point_to([other.id, first])
        load.wait_for(
            lambda outcome: outcome.body.get("pack") == other.id, "the new pack", count=12
        )
        assert run("rollback", "--pack", home.path).exit_code == 0
        load.wait_for(
            lambda outcome: outcome.body.get("pack") == first, "the first pack again", count=12
        )
    assert {outcome.status for outcome in load.outcomes} == {200}
    assert [
        outcome
        for outcome in load.outcomes
        if outcome.body != right[outcome.body["pack"]][outcome.call]
    ] == []
