import pytest
from click.testing import CliRunner

from motjuste.cli import main


def test_a_recipe_is_replaced_only_by_force(tmp_path):
    path = tmp_path / "recipe.toml"
    path.write_text("mine")
    arguments = ["init", "--from", "DE", "--to", "en-GB", "-o", str(path)]
    assert "--force" in CliRunner().invoke(main, arguments).stderr
    assert path.read_text() == "mine"
    assert CliRunner().invoke(main, [*arguments, "--force"]).exit_code == 0
    assert 'pairs = ["de-en"]' in path.read_text()


def test_the_engine_for_the_pair_is_named(tmp_path):
    arguments = ["init", "--from", "RU", "--to", "en-GB", "-o", str(tmp_path / "recipe.toml")]
    assert "--engine ru-en=Helsinki-NLP/opus-mt-ru-en" in CliRunner().invoke(main, arguments).stdout


@pytest.mark.parametrize(
    ("target", "cause"), [("xx", "'xx' is no language code"), ("de-AT", "two different languages")]
)
def test_a_pair_that_cannot_be_built_is_refused(target, cause):
    assert cause in CliRunner().invoke(main, f"init --from de --to {target} -o -").stderr
