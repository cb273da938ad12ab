"""`motjuste upgrade` gives the release's pack the stores that came later."""

from click.testing import CliRunner

from motjuste import Local
from motjuste.cli import main
from motjuste.upgrade import missing_stores
from shared.pack.home import PackHome


def run(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == 0, result.output
    return result.output


def test_an_upgraded_pack_keeps_every_file_and_can_be_rolled_back(own_copy):
    path = own_copy / "pack"
    old = PackHome(path).live()
    assert missing_stores(old)
    assert f"in place of {old.id}" in run("upgrade", "--pack", path, "--workers", 1)

    new = PackHome(path).live()
    assert missing_stores(new) == []
    assert old.manifest["files"].items() < new.manifest["files"].items()
    assert new.summary.directions == old.summary.directions
    assert "is whole" in run("verify", "--pack", path)
    assert "has all that" in run("upgrade", "--pack", path)

    run("rollback", "--pack", path)
    assert PackHome(path).live().id == old.id


def test_an_upgrade_brings_the_memorys_phrases(own_copy):
    def origins():
        answer = Local(own_copy / "pack").suggest("прочный мир", "ru", "en")
        return {origin for own in answer["suggestions"] for origin in own["origins"]}

    assert origins() == {"composed"}
    run("upgrade", "--pack", own_copy / "pack", "--workers", 1)
    assert "memory" in origins()
