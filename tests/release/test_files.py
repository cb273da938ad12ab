"""Today's commands and Python interface on the files that the release and its users wrote."""

import json

import pytest

from motjuste import Local, MotJusteError, Remote, build_pack
from tests.release import calls
from tests.release.comparing import as_released, shape, texts
from tests.release.running import downloads, motjuste
from tests.support.servers import serve


def suggestions(pack):
    return Local(pack).suggest("прочный мир", "ru", "en")["suggestions"]


def scores(pack):
    return [item["score"] for item in suggestions(pack)]


def best_words(pack):
    return [item["lemmas"] for item in suggestions(pack)[:3]]


@pytest.mark.parametrize("name", ["pack", "tuned-pack"])
def test_a_pack_verifies_and_answers(stored, name):
    assert "is whole" in motjuste("verify", "--pack", stored / name)
    assert ["lasting", "peace"] in best_words(stored / name)


def test_a_pack_ranks_by_its_own_weights_until_it_is_rolled_back(stored, own_copy):
    assert scores(stored / "tuned-pack") != scores(stored / "pack")
    motjuste("rollback", "--pack", own_copy / "tuned-pack")
    assert scores(own_copy / "tuned-pack") == scores(stored / "pack")


def test_the_key_file_is_listed_and_extended(own_copy, recorded):
    motjuste("keys", "add", "elena", "--data", own_copy / "data")
    *old, new = motjuste("keys", "list", "--data", own_copy / "data").splitlines()
    assert ["\t".join(line.split("\t")[:5]) for line in old] == recorded["keys"].splitlines()
    assert new.split("\t")[1:3] == ["elena", "read"]


def test_a_problem_file_is_tuned_on_and_evaluated(stored, tmp_path):
    problems = stored / "inputs/problems.jsonl"
    motjuste("tune", problems, "--pack", stored / "pack", "-o", tmp_path / "ranker.json")
    assert (tmp_path / "ranker.json").stat().st_size > 0
    options = ["--pack", stored / "pack", "--method", "dictionary", "--count", 5, "--json"]
    report = json.loads(motjuste("evaluate", "suggest", problems, *options))
    assert report["methods"]["dictionary"]["two words, all"]["n"] == 5


def test_python_and_the_command_give_the_routes_answer(stored, released_server, recorded):
    released = recorded["answers"]["frequency: прочный мир"]["body"]
    remote = Remote(released_server.url, recorded["secrets"]["anna"])
    options = ["--from", "ru", "--to", "en", "--method", "frequency", "--limit", 30, "--json"]
    answers = [
        Local(stored / "pack").suggest("прочный мир", "ru", "en", method="frequency"),
        remote.suggest("прочный мир", "ru", "en", method="frequency"),
        json.loads(motjuste("suggest", "прочный мир", *options, "--pack", stored / "pack")),
    ]
    for answer in answers:
        assert texts(answer["suggestions"]) == texts(released["suggestions"])
        assert shape(released) - shape(answer) == set()


def test_python_raises_errors_with_their_code(stored, released_server, recorded):
    remote = Remote(released_server.url, recorded["secrets"]["anna"])
    for client in (Local(stored / "pack"), remote):
        with pytest.raises(MotJusteError) as raised:
            client.suggest("paix", "fr", "ru")
        assert raised.value.code == "unknown_pair"
        assert raised.value.status == 422
        assert "fr" in raised.value.detail


@pytest.fixture(scope="module")
def rebuilt(stored, tmp_path_factory):
    """Today's build of the release's recipe, with the release's weights."""
    folder = tmp_path_factory.mktemp("rebuilt")
    with downloads(stored / "inputs/downloads", folder / "cache") as env:
        recipe = stored / "inputs/recipe.toml"
        motjuste("build", recipe, "--out", folder / "pack", "--workers", 1, env=env)
    return folder


def test_a_recipe_and_a_backup_make_a_whole_new_server(rebuilt, stored, recorded, tmp_path):
    """One test, so that a run in several processes builds and serves this only once."""
    motjuste("glossary", "restore", stored / "glossaries.backup", "--data", tmp_path)
    env = calls.SETTINGS | {"MOTJUSTE_KEYS": stored / "data/keys.json"}
    with serve(rebuilt / "pack", data=tmp_path, env=env) as server:

        def ask(call):
            return call.send(server, recorded["secrets"])["body"]

        check_backup(ask, recorded["answers"])
        check_recipe(ask)
    check_weights(rebuilt, stored)


def check_backup(ask, answers):
    for name, call in calls.GLOSSARIES.items():
        released = without_versions(answers[name]["body"])
        assert as_released(ask(call), released) == released, name


def without_versions(body):
    """Restoring a glossary is a change, so it gets a new version and time."""
    if "glossaries" in body:
        return {"glossaries": [without_versions(glossary) for glossary in body["glossaries"]]}
    return {name: value for name, value in body.items() if name not in ("version", "modified")}


def check_recipe(ask):
    """Every key has had its effect."""

    def lines(language, text):
        return ask(calls.get("/v1/concordance", language=language, text=text))["lines"]

    def translations(name):
        return set(texts(ask(calls.LOOKUPS[name])["translations"]))

    def first_tag(language, text):
        words = ask(calls.get("/v1/tags", language=language, text=text))["words"]
        return words[0]["tags"][0]["tag"]

    assert [line["source"] for line in lines("en", "regatta")] == ["Island news"]
    assert lines("en", "lighthouse") == []  # exclude
    assert len(lines("ru", "моряки")) == 10  # encoding
    assert lines("ru", "черновик") == []  # member
    assert translations("dictionary") == {"peace", "world"}  # delimiter, columns
    first_row = ask(calls.get("/v1/dictionary", **calls.RU_EN, text="прочный"))
    assert "durable" in texts(first_row["translations"])  # header
    assert translations("dictionary, German") == {"harbour"}  # sheet
    assert ask(calls.LOOKUPS["memory"])["total"] == 5  # second_file
    neighbours = ask(calls.LOOKUPS["similar, from given vectors"])["similar"]
    assert neighbours[0]["lemma"].lower() == "kai"
    assert first_tag("en", "harvest") == "F4"  # url
    assert first_tag("ru", "урожай") == "F4"  # catalogue


def check_weights(rebuilt, stored):
    assert ["lasting", "peace"] in best_words(rebuilt / "pack")
    tuned = scores(rebuilt / "pack")
    with (
        downloads(stored / "inputs/downloads", rebuilt / "cache") as env,
        pytest.MonkeyPatch.context() as patch,
    ):
        for name, value in env.items():
            patch.setenv(name, value)
        pack = build_pack(stored / "inputs/plain.toml", rebuilt / "pack", workers=1, quiet=True)
    assert Local(rebuilt / "pack").suggest("мир", "ru", "en")["pack"] == pack.id
    assert scores(rebuilt / "pack") != tuned
    assert list((rebuilt / "cache").rglob("tags-en.tsv"))
