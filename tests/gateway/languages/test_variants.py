"""Regions and scripts, from the recipe to the answer."""

from pathlib import Path

import pytest

from motjuste.build.pipeline import build
from shared.errors import MotJusteError

CASES = Path(__file__).with_name("cases")
SAVE = "Save the file."
BRAZIL = "Salve o arquivo."
PORTUGAL = "Guarde o ficheiro."


def write_recipe(folder, pairs, *memories):
    tables = (
        f'[[memory]]\nsource = "en"\ntarget = "{tag}"\npath = "{path}"\n' for tag, path in memories
    )
    (folder / "recipe.toml").write_text(f"pairs = {pairs}\nwordnet = false\n{''.join(tables)}")
    return folder / "recipe.toml"


@pytest.fixture(scope="module")
def both(serve, tmp_path_factory):
    """One file that has both variants, in a pack that names both."""
    pairs = ["en-pt-BR", "en-pt-PT", "pt-BR-pt-PT"]
    recipe = write_recipe(tmp_path_factory.mktemp("both"), pairs, ("pt", CASES / "pt-both.tmx"))
    across = f'[[memory]]\nsource = "pt-PT"\ntarget = "pt-BR"\npath = "{CASES / "pt-both.tmx"}"\n'
    recipe.write_text(recipe.read_text() + across)
    return serve(recipe)


def test_a_memory_is_read_in_the_variant_that_its_table_names(serve):
    served = serve("pt-br-recipe.toml")
    assert served.tmserver("en", "pt_BR", SAVE)[0] == (BRAZIL, 100)
    assert served.tmserver("en", "pt", SAVE)[0] == (BRAZIL, 100)
    direction = served.get("languages")["directions"][0]
    assert (direction["target"], direction["target_variants"]) == ("pt", ["pt-BR"])


@pytest.mark.parametrize(
    ("target", "own", "other", "sibling"),
    [("pt_BR", BRAZIL, PORTUGAL, "pt-PT"), ("pt-pt", PORTUGAL, BRAZIL, "pt-BR")],
)
def test_a_pack_that_mixes_regions_marks_the_other_one(serve, target, own, other, sibling):
    served = serve("pt-two.toml")
    assert served.tmserver("en", target, SAVE)[:2] == [(own, 100), (other, 74)]
    answer = served.post("segments", "en", target, segments=[SAVE])
    assert [match["variant"] for match in answer["segments"][0]["matches"]] == ["", sibling]
    assert sibling in answer["warnings"][0]


def test_the_regions_in_one_file_are_told_from_its_units(serve, tmp_path):
    brazilian = (CASES / "pt1.tmx").read_text()
    european = brazilian.splitlines()[2].replace("pt-BR", "pt-PT").replace("Save", "Store")
    (tmp_path / "mixed.tmx").write_text(brazilian.replace("</body>", f"{european}</body>"))
    served = serve(write_recipe(tmp_path, ["en-pt"], ("pt", "mixed.tmx")))
    assert served.get("languages")["directions"][0]["target_variants"] == ["pt-BR", "pt-PT"]


def test_the_base_language_takes_every_region(serve):
    served = serve("pt-two.toml")
    assert sorted(served.tmserver("en", "pt", SAVE)[:2]) == [(PORTUGAL, 100), (BRAZIL, 100)]
    assert "warnings" not in served.post("segments", "en", "pt", segments=[SAVE])


def test_variants_that_the_pairs_name_are_kept_apart(both):
    assert both.tmserver("en-US", "por-BR", SAVE)[0] == (BRAZIL, 100)
    assert both.tmserver("en", "pt-PT", SAVE)[0] == (PORTUGAL, 100)
    assert both.tmserver("pt-BR", "pt-PT", BRAZIL)[0] == (PORTUGAL, 100)
    for target, screen in (("pt-BR", "tela"), ("pt-PT", "ecrã")):
        completed = both.post("complete", "en", target, text="Clean the screen.")
        assert "warnings" not in completed
        assert any(screen in offer["text"] for offer in completed["completions"])
    assert both.get("concordance", language="pt_PT", text="ecrã")["total"] == 1
    assert both.get("concordance", language="pt_BR", text="ecrã")["total"] == 0


def test_a_region_that_the_pack_lacks_gets_the_nearest_with_a_warning(both):
    assert both.tmserver("en", "pt-AO", SAVE)[0] == (PORTUGAL, 74)
    answers = [
        both.post("suggest", "en", "pt-AO", text="screen"),
        both.post("complete", "en", "pt-AO", text=SAVE),
        *(
            both.get(route, source="en", target="pt-AO", text="screen")
            for route in ("memory", "terms", "dictionary")
        ),
    ]
    warning = "You asked for pt-AO, and this answer draws on text in pt-PT."
    assert [answer["warnings"] for answer in answers] == [[warning]] * 5


def test_clients_that_know_no_variants_see_the_base_language(both):
    assert both.client.get("/tmserver/languages/").json["targetLanguages"] == [
        "pt",
        "pt-BR",
        "pt-PT",
    ]


def test_a_pair_names_a_variant_on_either_side(serve):
    served = serve("lang/pt-BR.toml")
    assert served.tmserver("pt-BR", "en", "Eu vi a casa grande ontem.")[0][1] == 100
    assert served.tmserver("en", "pt", "I saw the big house yesterday.")[0][1] == 100


def test_a_glossary_is_imported_from_the_column_of_its_variant(serve):
    client = serve("pt-two.toml").client
    table = (CASES / "pt-terms.csv").read_bytes()
    client.post("/v1/glossaries/br2/import?source=en&target=pt-BR", data=table)
    entries = client.get("/v1/glossaries/br2/entries").json["entries"]
    assert [(entry["source"], entry["target"]) for entry in entries] == [("screen", "tela")]
    assert client.get("/v1/glossaries/br2").json["target"] == "pt-BR"


def test_a_glossary_keeps_its_variant_in_answers_and_exports(serve):
    served = serve("pt-two.toml")
    forbidden = {"target": "ficheiro", "forbidden": True}
    served.put_glossary("br", "en", "pt-BR", {"source": "screen", "target": "tela"}, forbidden)
    assert served.tmserver("en", "pt_BR", "screen")[0] == ("tela", 100)
    assert served.tmserver("en", "pt_PT", "screen")[0] == ("tela", 74)
    exported = served.client.get("/v1/glossaries/br/export").text
    assert 'xml:lang="pt-BR"' in exported
    assert "<term/>" not in exported and "<term></term>" not in exported
    served.client.delete("/v1/glossaries/br")


@pytest.mark.parametrize(
    ("recipe", "target", "text"),
    [
        ("sr.toml", "sr", "Where is the red car?"),
        ("sr.toml", "sr_Latn", "Where is the red car?"),
        ("hbs.toml", "hbs", "Where is the red car?"),
        ("hr.toml", "hr-HR", "Open the file."),
    ],
)
def test_serbian_and_croatian_build_and_answer(serve, recipe, target, text):
    assert serve(recipe).tmserver("en", target, text)[0][1] == 100


def test_another_script_is_never_served(serve):
    served = serve("sr.toml")
    assert served.tmserver("en", "sr-Cyrl", "Where is the red car?") == []
    assert served.post("suggest", "en", "sr-Cyrl", text="red car")["code"] == "unknown_pair"


def test_one_language_of_a_pack_cannot_hold_two_scripts(tmp_path):
    (tmp_path / "cn.tsv").write_text("folder\t文件夹\n")
    (tmp_path / "tw.tsv").write_text("folder\t資料夾\n")
    recipe = write_recipe(tmp_path, ["en-zh"], ("zh-CN", "cn.tsv"), ("zh-TW", "tw.tsv"))
    with pytest.raises(MotJusteError, match="zh-CN and zh-TW, whose scripts differ"):
        build(recipe, tmp_path / "pack", workers=1, quiet=True)
