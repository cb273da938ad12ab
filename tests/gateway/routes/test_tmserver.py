from urllib.parse import quote

import pytest

from tests.support.gateway import gateway_client

PHRASE = "исчерпывающий ответ"


@pytest.fixture
def client(small_pack, tmp_path):
    return gateway_client(small_pack, tmp_path)


def results(client, text, query=""):
    response = client.get(f"/tmserver/ru/en/unit/{quote(text, safe='')}{query}")
    assert response.status_code == 200
    return {result["target"]: result["quality"] for result in response.json}


def applied(client, text):
    """What Weblate's automatic translation may put in place of the whole string."""
    return [target for target, quality in results(client, text).items() if quality >= 75]


def keep(client, *entries):
    entries = [
        entry if isinstance(entry, dict) else {"source": entry[0], "target": entry[1]}
        for entry in entries
    ]
    assert client.put(
        "/v1/glossaries/house", json={"source": "ru", "target": "en", "entries": entries}
    ).json["added"]


def test_languages_are_listed_by_side(client):
    expected = {"sourceLanguages": ["de", "en", "ru"], "targetLanguages": ["en", "ru"]}
    assert (
        client.get("/tmserver/languages/").json
        == client.get("/tmserver//languages/").json
        == expected
    )


@pytest.mark.parametrize(
    "text", ["принять участие", "[X0X] принять участие", "Жители хотят принять участие в игре"]
)
def test_suggestions_show_in_a_manual_search_and_are_never_applied(client, text):
    assert results(client, text)["participate"] >= 10
    assert applied(client, text) == []


def test_a_memory_match_is_applied_with_the_segments_placeholders(client):
    assert results(client, "Министр получил ответ.")["The minister received an answer."] == 100
    assert applied(client, "Откройте файл [X14X].") == ["Open the file [X14X]."]
    assert applied(client, "Старый мост находится в хорошем состоянии. [X43X]") == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("новый довод", ["fresh case"]),
        ("Новый довод", ["Fresh case"]),
        ("новые доводы", []),
        ("Новый довод?", []),
        ("новый довод [X12X]", []),
        ("новый довод %s", []),
        ("ещё один новый довод", []),
    ],
)
def test_an_entry_is_always_shown_and_applied_only_when_it_is_the_whole_segment(
    client, text, expected
):
    keep(client, ("новый довод", "fresh case"))
    assert "fresh case" in map(str.lower, results(client, text))
    assert applied(client, text) == expected


def test_a_string_that_weblate_may_have_cut_is_never_applied(client):
    keep(client, ("я" * 500, "cut"), ("я" * 499, "whole"))
    assert [applied(client, "я" * length) for length in (500, 499)] == [[], ["whole"]]


def test_a_new_forbidden_term_leaves_a_cached_answer(client):
    assert any("answer" in target for target in results(client, PHRASE))
    keep(client, {"target": "answer", "forbidden": True})
    remaining = results(client, PHRASE)
    assert remaining
    assert not any("answer" in target for target in remaining)


@pytest.mark.parametrize(
    "text", ["да/нет", "/да", "да/", "да//нет", "/", "100%", "да?", "да#1", "да+нет", "да%2F"]
)
def test_any_text_arrives_as_it_was_sent(client, text):
    keep(client, (text, "found"))
    assert results(client, text)["found"] == 100


def test_a_line_feed_may_stand_anywhere(client):
    keep(client, ("новый довод", "fresh case"))
    assert "fresh case" in results(client, "\nновый\nдовод\n")


@pytest.mark.parametrize(
    "address",
    [
        "/ru/en/unit/?source={}",
        "/ru/en/unit?source={}",
        "//ru/en/unit/{}",
        "/ru_ru/EN-gb/unit/{}?style=gnome",
    ],
)
def test_each_clients_way_of_asking_gets_the_same_answer(client, address):
    expected = client.get(f"/tmserver/ru/en/unit/{PHRASE}").json
    assert client.get("/tmserver" + address.format(PHRASE)).json == expected != []


@pytest.mark.parametrize(
    "address", ["en/de/unit/test", "en/en/unit/test", "zh_hans/en/unit/a", "ru/en/unit/", "ru/en/"]
)
def test_an_unknown_pair_or_a_lost_text_has_no_results(client, address):
    response = client.get(f"/tmserver/{address}")
    assert (response.status_code, response.json) == (200, [])


@pytest.mark.parametrize("text", ["[X0X]", "%s", "…", " ", "ух,ах,ох,эх,ой,ай,эй,фу"])
def test_a_segment_that_is_no_phrase_is_no_error(client, text):
    assert applied(client, text) == []


def test_results_can_be_limited(client):
    every = results(client, PHRASE)
    assert list(results(client, PHRASE, "?max_candidates=2")) == list(every)[:2]
    assert (
        results(client, PHRASE, "?min_similarity=55")
        == {t: q for t, q in every.items() if q >= 55}
        != every
    )


def test_an_outage_does_not_make_weblate_stop_asking(small_pack, tmp_path):
    (tmp_path / "glossaries").write_text("not a folder")
    response = gateway_client(small_pack, tmp_path).get(f"/tmserver/ru/en/unit/{PHRASE}")
    assert (response.status_code, response.json["code"]) == (502, "glossary_store")


def test_a_quality_has_a_decimal_point_for_okapi(client):
    assert '"quality":100.0' in client.get("/tmserver/ru/en/unit/Министр получил ответ.").text
