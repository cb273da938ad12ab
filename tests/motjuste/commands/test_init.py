import re

import pytest
from click.testing import CliRunner

from motjuste.cli import main
from motjuste.recipe import read_recipe
from tests.support.files import put


def test_a_recipe_is_replaced_only_by_force(tmp_path):
    path = tmp_path / "recipe.toml"
    path.write_text("mine")
    arguments = ["init", "--from", "DE", "--to", "en-GB", "-o", str(path)]
    assert "--force" in CliRunner().invoke(main, arguments).stderr
    assert path.read_text() == "mine"
    assert CliRunner().invoke(main, [*arguments, "--force"]).exit_code == 0
    assert 'pairs = ["de-en"]' in path.read_text()


def test_another_script_is_kept_and_gets_no_public_text_in_the_usual_one(tmp_path):
    path = tmp_path / "recipe.toml"
    CliRunner().invoke(main, ["init", "--from", "en", "--to", "zh-TW", "-o", str(path)])
    assert 'pairs = [["en", "zh-TW"]]' in path.read_text()
    tables = [item.table for item in read_recipe(path).ingredients]
    assert [table.get("catalogue") or table["language"] for table in tables] == ["en", "cc-cedict"]


def test_the_engine_for_the_pair_is_named(tmp_path):
    arguments = ["init", "--from", "RU", "--to", "en-GB", "-o", str(tmp_path / "recipe.toml")]
    assert "--engine ru-en=Helsinki-NLP/opus-mt-ru-en" in CliRunner().invoke(main, arguments).stdout


@pytest.mark.parametrize(
    ("target", "cause"), [("xx", "'xx' is no language code"), ("de-AT", "two different languages")]
)
def test_a_pair_that_cannot_be_built_is_refused(target, cause):
    assert cause in CliRunner().invoke(main, f"init --from de --to {target} -o -").stderr


def addresses_in_force(path):
    return " ".join(item.table.get("url", "") for item in read_recipe(path).ingredients)


@pytest.mark.parametrize(
    ("flags", "answer", "size"),
    [
        ([], None, "100K"),
        (["--large"], None, "1M"),
        (["--small"], "y\n", "100K"),
        ([], "y\n", "1M"),
        ([], "\n", "100K"),
    ],
)
def test_large_downloads_need_the_flag_or_a_yes(tmp_path, monkeypatch, flags, answer, size):
    monkeypatch.setattr("motjuste.commands.packs.init._can_ask", lambda: answer is not None)
    path = tmp_path / "recipe.toml"
    arguments = ["init", "--from", "de", "--to", "en", "-o", str(path), *flags]
    result = CliRunner().invoke(main, arguments, input=answer)
    assert re.findall(r"news_2020_(\w+)", addresses_in_force(path)) == [size, size]
    assert ("MB of downloads" in result.stderr) == (not flags)


def test_own_files_join_the_public_data_with_paths_from_the_recipe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    terms = put(tmp_path, 'наши "terms".csv', "de,en\nHafen,harbour\nAntwort,answer\n")
    (tmp_path / "packs").mkdir()
    arguments = ["init", terms.name, "--from", "de", "--to", "en", "-o", "packs/recipe.toml"]
    assert "a glossary, because" in CliRunner().invoke(main, arguments).stdout
    recipe = read_recipe(tmp_path / "packs/recipe.toml")
    (glossary,) = (item for item in recipe.ingredients if item.kind == "glossary")
    assert recipe.locate(glossary.table["path"]).samefile(terms)
    assert "eng_news" in addresses_in_force(recipe.path)
