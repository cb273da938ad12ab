"""Glossaries in regional variants, and in languages with scripts and case rules of their own."""

import pytest

from tests.support.gateway import gateway_client

BRAZIL = {"source": "en", "target": "pt-BR"}
ENTRIES = [{"source": "screen", "target": "tela"}, {"target": "ficheiro", "forbidden": True}]


@pytest.fixture
def client(tmp_path):
    return gateway_client(None, tmp_path)


def results(client, target, text="screen"):
    answer = client.get(f"/tmserver/en/{target}/unit/{text}").json
    return [(result["target"], result["quality"]) for result in answer]


def test_an_import_takes_the_column_of_its_variant(client):
    content = "en,pt-PT,pt-BR\nscreen,ecrã,tela\n".encode()
    answer = client.post("/v1/glossaries/br/import", query_string=BRAZIL, data=content).json
    assert answer["glossary"]["target"] == "pt-BR"
    assert client.get("/v1/glossaries/br/entries").json["entries"][0]["target"] == "tela"


def test_an_export_names_the_variant_has_no_empty_term_and_reads_back(client):
    client.put("/v1/glossaries/br", json=BRAZIL | {"entries": ENTRIES})
    exported = client.get("/v1/glossaries/br/export")
    assert 'xml:lang="pt-BR"' in exported.text
    assert "<term></term>" not in exported.text
    client.post("/v1/glossaries/copy/import", query_string=BRAZIL, data=exported.data)
    original, copy = (client.get(f"/v1/glossaries/{name}/entries").json for name in ("br", "copy"))
    assert copy == original


def test_a_siblings_term_is_marked_and_never_applied_and_the_exact_variant_wins(client):
    client.put("/v1/glossaries/br", json=BRAZIL | {"entries": ENTRIES})
    assert results(client, "pt_BR") == results(client, "pt") == [("tela", 100)]
    assert results(client, "pt_PT") == [("tela", 74)]
    asked = {"source": "en", "target": "pt-PT", "text": "screen", "glossaries": ["br"]}
    assert client.post("/v1/suggest", json=asked).json["suggestions"][0]["variant"] == "pt-BR"
    entries = [{"source": "screen", "target": "ecrã"}, {"source": "file", "target": "ficheiro"}]
    client.put("/v1/glossaries/pt", json={"source": "en", "target": "pt-PT", "entries": entries})
    assert results(client, "pt_PT") == [("ecrã", 100), ("tela", 74)]
    assert results(client, "pt_PT", "file") == [("ficheiro", 100)]
    assert results(client, "pt_BR", "file") == []


def test_another_script_is_never_used(client):
    entries = [{"source": "screen", "target": "螢幕"}]
    client.put("/v1/glossaries/tw", json={"source": "en", "target": "zh-TW", "entries": entries})
    assert (results(client, "zh_Hant"), results(client, "zh_Hans")) == ([("螢幕", 100)], [])
    asked = {"source": "en", "target": "zh-CN", "text": "screen", "glossaries": ["tw"]}
    assert client.post("/v1/suggest", json=asked).json["code"] == "glossary_pair_mismatch"


@pytest.mark.parametrize(("stored", "asked"), [("pt", "pt_BR"), ("sr", "sr_Latn"), ("nb", "no")])
def test_a_glossary_with_a_base_code_serves_every_variant(client, stored, asked):
    client.put("/v1/glossaries/old", json={"source": "en", "target": stored, "entries": ENTRIES})
    assert results(client, asked) == [("tela", 100)]


@pytest.mark.parametrize(
    ("code", "term", "sentence", "written"),
    [
        ("tr", "işlem", "İşlem bitti.", "İşlem"),
        ("tr", "ışık", "Işık açık.", "Işık"),
        ("zh", "数据库", "请打开数据库连接。", "数据库"),
        ("ja", "データベース", "まずﾃﾞｰﾀﾍﾞｰｽを開きます。", "ﾃﾞｰﾀﾍﾞｰｽ"),
        ("ko", "파일", "먼저 파일을 엽니다.", "파일을"),
        ("th", "ไฟล์", "กรุณาเปิดไฟล์นี้", "ไฟล์"),
        ("yo", "fèrèsé", "Ṣí fèrèsé náà.", "fèrèsé"),
    ],
)
def test_a_term_is_found_in_any_language(client, code, term, sentence, written):
    pair = {"source": code, "target": "en"}
    client.put("/v1/glossaries/own", json=pair | {"entries": [{"source": term, "target": "it"}]})
    answer = client.post(
        "/v1/segments", json=pair | {"segments": [sentence], "glossaries": ["own"]}
    )
    [expression] = answer.json["segments"][0]["expressions"]
    assert sentence[expression["start"] : expression["end"]] == written
