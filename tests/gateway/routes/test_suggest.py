import pytest

from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary
from tests.support.gateway import gateway_client

PHRASE = {"source": "ru", "target": "en", "text": "исчерпывающий ответ"}


@pytest.fixture(scope="module")
def client(plain_pack, tmp_path_factory):
    return gateway_client(plain_pack, tmp_path_factory.mktemp("data"))


def suggestions(client, text=PHRASE["text"], **fields):
    response = client.post("/v1/suggest", json=PHRASE | {"text": text} | fields)
    assert response.status_code == 200, response.json
    return response.json["suggestions"]


def texts(client, text=PHRASE["text"], **fields):
    return [each["text"] for each in suggestions(client, text, **fields)]


def test_a_suggestion_has_its_frequency_reason_and_evidence(client):
    first = suggestions(client, "исчерпывающего ответа")[0]
    assert (first["text"], first["lemmas"], first["frequency"]) == (
        "comprehensive answer",
        ["comprehensive", "answer"],
        7,
    )
    assert (first["kind"], first["attested"], first["tags"]) == ("direct", True, ["N5.1+", "Q2.2"])
    assert first["via"] == [
        "исчерпывающего → comprehensive: dictionary (pocket)",
        "ответа → answer: dictionary (pocket)",
    ]
    assert [
        (each["text"][slice(*each["spans"][0])], each["source"]) for each in first["examples"]
    ] == [("comprehensive answer", "en-news")] * 2


def test_indirect_equivalents_are_found_and_explained(client):
    found = {each["text"]: each for each in suggestions(client)}
    assert found["comprehensive response"]["kind"] == "indirect"
    assert found["comprehensive response"]["via"][1].startswith("ответ → response: ")


def test_scores_are_chances_and_fall(client):
    scores = [each["score"] for each in suggestions(client, limit=300)]
    assert scores == sorted(scores, reverse=True)
    assert 1 > scores[0] > 0.2 > 0.05 > scores[-1] >= 0


def test_get_and_post_agree_and_any_language_tag_will_do(client):
    asked = {"source": "RU", "target": "en_GB", "limit": 3, "tags": ["Q2"], "tags_on": "second"}
    assert (
        client.get("/v1/suggest", query_string=PHRASE | asked).json["suggestions"]
        == suggestions(client, **asked)
        != []
    )


def test_the_dictionary_method_is_word_for_word_and_marks_what_is_unattested(client):
    found = suggestions(client, method="dictionary")
    assert {each["text"]: each["attested"] for each in found} == {
        "comprehensive answer": True,
        "comprehensive reply": False,
        "exhaustive answer": False,
        "exhaustive reply": False,
    }


@pytest.mark.parametrize("method", ["similarity", "frequency"])
def test_the_papers_methods_want_a_pair_four_times(client, method):
    assert min(each["frequency"] for each in suggestions(client, method=method)) >= 4
    assert (
        min(
            each["frequency"]
            for each in suggestions(client, method=method, min_frequency=1, limit=300)
        )
        == 1
    )


def test_the_full_class_holds_the_reduced_one(client):
    reduced, full = (
        {
            frozenset(each["lemmas"])
            for each in suggestions(
                client, "подробный", method="similarity", limit=300, translation_class=kind
            )
        }
        for kind in ("reduced", "full")
    )
    assert reduced
    assert reduced < full


def test_the_papers_split_a_longer_query_into_pairs(client):
    found = suggestions(client, "чёткий экономический план", method="similarity")
    assert {each["text"] for each in found if each["kind"] == "direct"} == {
        "clear plan",
        "clear economic",
        "economic plan",
    }


@pytest.mark.parametrize(
    ("text", "best"),
    [
        ("ответы", "answers"),
        ("чёткий экономический план", "clear economic plan"),
        ("в хорошем состоянии", "in good condition"),
        ("не хватает денег", "lacks money"),
        ("не поддерживает план", "does not support the plan"),
        ("2020", "2020"),
    ],
)
def test_the_first_suggestion_is_ready_to_paste(client, text, best):
    assert texts(client, text)[0] == best


def test_both_entries_of_an_idiom_lead_in_the_querys_tense(client):
    assert set(texts(client, "приняли участие")[:2]) == {"took part", "participated"}


def test_a_negated_query_keeps_its_negation(client):
    wordings = texts(client, "не поддерживает план")
    assert len(wordings) > 1
    assert [text for text in wordings if "not" not in text.split()] == []


def test_one_word_may_become_several_and_several_one(client):
    assert "give in" in texts(client, "сдаваться")
    assert "participate" in texts(client, "принять участие")
    assert texts(client, "Klimapolitik", source="de")[0] == "climate policy"


def test_opposites_do_not_pass_as_translations(client):
    assert "good result" in texts(client, "плохой результат", method="similarity", limit=300)
    assert "good result" not in texts(client, "плохой результат", limit=300)


def test_the_semantic_filter_keeps_the_same_meaning(client):
    kept = texts(client, "плохой результат", method="similarity", semantic_filter=True)
    assert set(kept) == {"bad result", "bad outcome", "poor result"}


@pytest.mark.parametrize("method", ["learned", "similarity"])
@pytest.mark.parametrize(
    ("fields", "passes"),
    [
        ({"contains": "responses"}, lambda each: "response" in each["lemmas"]),
        (
            {"dictionary_word": True},
            lambda each: any(": dictionary (" in way for way in each["via"]),
        ),
        ({"tags": ["A4"], "tags_on": "first"}, lambda each: each["lemmas"][0] == "detailed"),
        ({"tags": ["A4.2+"], "tags_on": "either"}, lambda each: "detailed" in each["lemmas"]),
        (
            {"tags": ["N5", "Q"]},
            lambda each: (
                set(each["lemmas"])
                <= {"comprehensive", "full", "answer", "reply", "response", "programme"}
            ),
        ),
        ({"contiguous": True}, lambda each: each["frequency"] >= 3),
    ],
)
def test_a_filter_leaves_only_what_passes_it(client, method, fields, passes):
    wide = {"method": method, "limit": 300, "min_frequency": 1}
    assert {passes(each) for each in suggestions(client, **wide, **fields)} == {True}
    assert not all(map(passes, suggestions(client, **wide)))


def test_the_memory_adds_words_that_no_dictionary_has(client, small_pack, tmp_path):
    found = suggestions(gateway_client(small_pack, tmp_path), "получил доклад")[0]
    assert (found["text"], found["via"][0]) == ("received the report", "получил → receive: memory")
    assert "received the report" not in texts(client, "получил доклад")


def test_an_unknown_word_is_no_error(client):
    answer = client.post("/v1/suggest", json=PHRASE | {"text": "исчерпывющий"}).json
    assert (answer["suggestions"], answer["unknown"]) == (
        [],
        [{"word": "исчерпывющий", "near": ["исчерпывающий"]}],
    )


@pytest.mark.parametrize(
    ("fields", "advice"),
    [
        ({"text": "  "}, "Give some text"),
        ({"text": "…"}, "Send a word"),
        ({"text": "я" * 201}, "at most 200"),
        ({"text": 5}, "text"),
        ({"limit": 301}, "from 1 to 300"),
        ({"method": "magic"}, "learned, similarity"),
        ({"target": "de"}, "It has: ru to en"),
        ({"tags": ["nope"]}, "/v1/tags"),
        ({"contains": "full answer"}, "one word"),
    ],
)
def test_bad_input_is_told_what_to_do(client, fields, advice):
    response = client.post("/v1/suggest", json=PHRASE | fields)
    assert (response.status_code, response.mimetype) == (422, "application/problem+json")
    assert advice in response.json["detail"]


@pytest.mark.parametrize(("source", "target"), [("ru", "en"), ("en", "ru"), ("de", "en")])
def test_every_word_of_the_pack_can_be_asked_and_explained(small_pack, tmp_path, source, target):
    client = gateway_client(small_pack, tmp_path)
    lemmas = vocabulary(PackHome(small_pack).live(), source).lemmas.all()[1:]
    answered = 0
    for first, second in zip(lemmas, lemmas[::-1], strict=True):
        items = suggestions(client, f"{first} {second}", source=source, target=target, limit=100)
        assert all(item["text"] and item["via"] for item in items)
        answered += bool(items)
    # The tiny dictionary has neither word of many pairs.
    assert answered > len(lemmas) / 3


def test_the_memorys_wording_does_not_drop_a_negation(small_pack, tmp_path):
    wordings = texts(gateway_client(small_pack, tmp_path), "не получил доклад")
    assert "receive" in wordings[0]  # which only the memory knows
    assert [text for text in wordings if "not" not in text.split()] == []


def test_a_least_frequency_holds_for_idioms_too(client):
    assert (
        min(each["frequency"] for each in suggestions(client, "принять участие", min_frequency=2))
        >= 2
    )
