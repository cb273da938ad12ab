"""`motjuste build` on a translator's own files, with no recipe."""

from contextlib import chdir
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from motjuste import Local
from motjuste.cli import main
from motjuste.recipe import read_recipe
from shared.formats.records import Unit
from shared.formats.writers import write_memory
from tests.support.files import put

UNITS = [
    Unit("Die Rechnung ist bezahlt.", "De factuur is betaald."),
    Unit("Der Kunde wartet auf die Lieferung.", "De klant wacht op de levering."),
    Unit("Der Kunde hat die Rechnung.", "De afnemer heeft de factuur."),
    Unit("Die Kunden warten.", "De afnemers wachten."),
]
TERMS = "de,nl,status\nKunde,klant,preferred\nKunde,afnemer,forbidden\nFrist,termijn,preferred\n"
DICTIONARY = "Kunde {m} :: afnemer; koper\nHafen {m} :: haven\nSchiff {n} :: schip\n"
DUTCH = (
    "De klant heeft de factuur niet betaald. Het schip ligt in de haven en wacht op een loods.\n"
)
GERMAN = "Der Hund ist nicht in dem Hafen, und der Hund hat auch keine Rechnung.\n" + "".join(
    f"Der Hund und das Schiff sind müde in dem {place}.\n" for place in ("Hafen", "Dorf", "Haus")
)
LANGUAGES = "--from de --to nl"


def run(folder, arguments):
    with chdir(folder):
        return CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    write_memory(folder / "team.tmx", UNITS, "de", "nl")
    put(folder, "terms.csv", TERMS)
    put(folder, "words.de-nl.txt", DICTIONARY)
    put(folder / "texts", "a.txt", DUTCH)
    put(folder / "texts", "b.txt", GERMAN)
    put(folder / "pack", "recipe.toml", "# edited")
    files = "team.tmx terms.csv words.de-nl.txt texts"
    result = run(folder, f"build {files} {LANGUAGES} --out pack --workers 1")
    assert result.exit_code == 0, result.output
    return SimpleNamespace(folder=folder, said=result.output, client=Local(folder / "pack"))


def translations(built, text):
    answer = built.client.suggest(source="de", target="nl", text=text)
    return [
        suggestion["text"] for suggestion in answer["suggestions"] if suggestion["kind"] == "direct"
    ]


def test_each_decision_is_said(built):
    for decision in (
        "team.tmx: a memory, because it is TMX",
        "terms.csv: a glossary",
        "words.de-nl.txt: a dictionary",
        "texts (a.txt): a corpus, because it is text in one language: nl",
        "texts (b.txt): a corpus, because it is text in one language: de",
    ):
        assert decision in built.said


def test_counts_have_their_units(built):
    assert "team (memory): Read 2 units; skipped 2 with a forbidden term." in built.said
    assert "terms (glossary): Read 3 terms." in built.said
    assert "Read 1 passage." in built.said


def test_the_recipe_is_written_for_later_and_an_earlier_one_is_kept(built):
    recipe = read_recipe(built.folder / "pack/recipe.toml")
    assert len(recipe.ingredients) == 5
    assert all(recipe.locate(item.table["path"]).exists() for item in recipe.ingredients)
    assert (built.folder / "pack/recipe.1.toml").read_text() == "# edited"


def test_a_glossarys_terms_count_and_its_forbidden_ones_are_not_learned(built):
    assert translations(built, "Frist") == ["termijn"]
    assert translations(built, "Kunde") == ["klant", "koper"]


@pytest.mark.parametrize("word", ["Hund", "müde"])
def test_a_word_of_the_corpus_with_no_translation_is_said_to_have_none(built, word):
    answer = built.client.suggest(source="de", target="nl", text=word)
    assert [unknown["word"] for unknown in answer["unknown"]] == [word]
    assert not answer["confident"]
    assert not built.client.suggest(source="de", target="nl", text="Lieferung")["unknown"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("team.tmx --out other", "files with their languages"),
        ("team.tmx terms.csv --out other", "files with their languages"),
        ("team.tmx --from de --out other", "two different languages"),
        ("team.tmx --from de --to xx --out other", "'xx' is no language code"),
        (f"texts {LANGUAGES} --out other", "motjuste init texts --from de --to nl"),
        (f"team.tmx lost.tmx {LANGUAGES} --out other", "lost.tmx"),
        (f"pack/recipe.toml {LANGUAGES} --out other", "is a recipe"),
        (f". {LANGUAGES} --out other", "Give --out a directory elsewhere"),
    ],
)
def test_a_mistake_is_explained_and_nothing_is_written(built, arguments, cause):
    result = run(built.folder, f"build {arguments}")
    assert result.exit_code != 0
    assert cause in result.stderr
    assert not (built.folder / "other").exists()
