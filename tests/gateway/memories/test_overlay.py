"""Live memories beside a pack, its cache and the glossaries."""

import pytest

from tests.support.gateway import gateway_client

PAIR = {"source": "ru", "target": "en"}
JOB = {"memories": ["job"]}
PHRASE = "исчерпывающий ответ"


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    return gateway_client(small_pack, tmp_path_factory.mktemp("data"))


def remember(client, *pairs):
    units = [{"source": source, "target": target} for source, target in pairs]
    assert client.put("/v1/memories/job", json=PAIR | {"units": units}).status_code < 300


def suggestions(client, **more):
    return client.post("/v1/suggest", json=PAIR | {"text": PHRASE, **more}).json["suggestions"]


def test_a_unit_that_is_the_phrase_leads_and_stays_out_of_the_cache(client):
    remember(client, ("Исчерпывающий ответ", "The last word"))
    first, *rest = suggestions(client, **JOB)
    assert (first["text"], first["kind"], first["memory"]) == ("The last word", "memory", "job")
    assert first["examples"][0]["original"] == "Исчерпывающий ответ"
    remember(client)
    again = client.post("/v1/suggest", json=PAIR | {"text": PHRASE} | JOB)
    assert again.headers["X-Cache"] == "hit"
    assert again.json["suggestions"][: len(rest)] == rest != []


def test_a_suggestion_that_a_unit_uses_is_raised_with_the_unit_as_evidence(client):
    lower = next(item for item in suggestions(client)[1:] if len(item["lemmas"]) == 2)
    translation = f"We gave {lower['text']} yesterday."
    remember(client, ("Вчера мы дали исчерпывающий ответ.", translation))
    first, *rest = suggestions(client, **JOB)
    assert (first["text"], first["frequency"]) == (lower["text"], lower["frequency"])
    assert first["examples"][0]["text"] == translation
    assert lower["text"] not in [item["text"] for item in rest]


def test_a_glossary_forbids_what_a_memory_offers(client):
    remember(client, (PHRASE, "last word"))
    client.put(
        "/v1/glossaries/house", json=PAIR | {"entries": [{"target": "word", "forbidden": True}]}
    )
    texts = [item["text"] for item in suggestions(client, glossaries=["house"], **JOB)]
    client.delete("/v1/glossaries/house")
    assert texts and "last word" not in texts


def test_a_correction_leads_the_packs_own_exact_match(client):
    old = client.get("/v1/memory", query_string=PAIR | {"text": "файл"}).json["units"][0]
    corrected = f"Please {old['target']}"
    remember(client, (old["source"], corrected))
    answer = client.post("/v1/segments", json=PAIR | JOB | {"segments": [old["source"]]}).json
    matches = answer["segments"][0]["matches"]
    assert [(match["target"], match["score"]) for match in matches[:2]] == [
        (corrected, 100),
        (old["target"], 100),
    ]
    results = client.get("/tmserver/ru/en/unit/", query_string={"source": old["source"]}).json
    assert results[0]["target"] == corrected


def test_pages_of_the_concordance_run_on_from_live_units_to_the_packs(client):
    remember(client, ("Мой файл", "My file"), ("Твой файл", "Your file"), ("Наш файл", "Our file"))
    asked = PAIR | {"text": "файл"}
    from_pack = client.get("/v1/memory", query_string=asked).json
    pages = [
        client.get("/v1/memory", query_string=asked | JOB | {"limit": 2, "offset": offset}).json
        for offset in (0, 2, 4)
    ]
    assert {page["total"] for page in pages} == {from_pack["total"] + 3}
    assert [unit["target"] for page in pages for unit in page["units"]] == [
        *("Our file", "Your file", "My file"),
        *(unit["target"] for unit in from_pack["units"][:3]),
    ]


def test_a_pair_that_the_pack_lacks_is_answered_from_memories_and_glossaries(client):
    pair = {"source": "ja", "target": "ko"}
    client.put(
        "/v1/memories/asia",
        json=pair | {"units": [{"source": "ファイルを開きます。", "target": "파일을 엽니다."}]},
    )
    client.put(
        "/v1/glossaries/asia", json=pair | {"entries": [{"source": "ファイル", "target": "파일"}]}
    )
    asked = pair | {"segments": ["ファイルを開きますか。"]}
    assert client.post("/v1/segments", json=asked).json["code"] == "unknown_pair"
    own = {"memories": ["asia"], "glossaries": ["asia"]}
    [segment] = client.post("/v1/segments", json=asked | own).json["segments"]
    assert segment["matches"][0]["target"] == "파일을 엽니다."
    assert segment["expressions"][0]["text"] == "ファイル"
