import io
import json

import pytest

from gateway.routes import documents
from tests.support.gateway import gateway_client

TMX = """<tmx version="1.4"><header srclang="RU"/><body>
<tu><tuv xml:lang="ru-RU"><seg>Да.</seg></tuv><tuv xml:lang="en"><seg>Yes.</seg></tuv></tu>
<tu><tuv xml:lang="ru-RU"><seg>Нет.</seg></tuv></tu>
<tu/>
<tu><tuv xml:lang="ru-RU"><seg>Да.</seg></tuv><tuv xml:lang="en"><seg>Yes.</seg></tuv></tu>
</body></tmx>"""
TEXT = "Министр обещал план. Его ждёт г. Москва.\r\n\r\nЭто исчерпывающий ответ!\r\n"


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    return gateway_client(small_pack, tmp_path_factory.mktemp("data"))


def read(client, content, name="file", **query):
    query = {"source": "ru", "target": "en", **query}
    return client.post(
        "/v1/documents/read", query_string=query, data={"file": (io.BytesIO(content), name)}
    )


def pairs(response):
    return [(segment["source"], segment["target"]) for segment in response.json["segments"]]


def test_a_tmx_keeps_its_order_its_repeats_and_its_untranslated_segments(client):
    response = read(client, TMX.encode("utf-16"), "wrong.txt")
    assert pairs(response) == [("Да.", "Yes."), ("Нет.", ""), ("Да.", "Yes.")]
    assert response.json["skipped"] == {"empty": 1}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_text_is_split_into_sentences(client, encoding):
    sentences = ["Министр обещал план.", "Его ждёт г. Москва.", "Это исчерпывающий ответ!"]
    assert pairs(read(client, TEXT.encode(encoding), "letter.txt")) == [
        (sentence, "") for sentence in sentences
    ]


def test_what_is_written_reads_back_without_the_untranslated(client):
    segments = [
        {"source": "А < Б & В", "target": "A < B\x07 & C"},
        {"source": "Нет.", "target": " "},
    ]
    written = client.post(
        "/v1/documents/write", json={"source": "RU", "target": "en", "segments": segments}
    )
    assert written.headers["Content-Disposition"] == 'attachment; filename="ru-en.tmx"'
    again = client.post("/v1/documents/read?source=ru&target=en", data=written.data)
    assert pairs(again) == [("А < Б & В", "A < B & C")]


@pytest.mark.parametrize(
    ("content", "query", "code", "cause"),
    [
        (b"", {}, "bad_file", "mine.tmx"),
        (TMX.replace("<tu/>", "<tu").encode(), {}, "bad_file", "mine.tmx, line 5"),
        (TMX.encode(), {"source": "de"}, "bad_file", "ru"),
        (TMX.encode(), {"source": "fi"}, "unknown_pair", "ru to en"),
        (TMX.encode(), {"encoding": "runes"}, "bad_option", "runes"),
    ],
)
def test_a_refusal_names_the_cause(client, content, query, code, cause):
    problem = read(client, content, "mine.tmx", **query).json
    assert problem["code"] == code
    assert cause in problem["detail"]


@pytest.mark.parametrize("limit", ["MOST_SEGMENTS", "MOST_CHARACTERS"])
def test_a_document_over_a_limit_is_refused_and_not_cut_short(client, monkeypatch, limit):
    monkeypatch.setattr(documents, limit, 2)
    response = read(client, TMX.encode())
    assert response.status_code == 422
    assert "Open it in parts" in response.json["detail"]


XLIFF = b"""<xliff version="1.2"><file source-language="fi" target-language="sv"><body>
<trans-unit id="1"><source>Hei <g id="7" ctype="bold">maailma</g></source></trans-unit>
</body></file></xliff>"""


def send(client, route, content, name="hei.xlf", form=None, **query):
    query = {"source": "fi", "target": "sv", **query}
    form = {"file": (io.BytesIO(content), name), **(form or {})}
    return client.post(f"/v1/documents/{route}", query_string=query, data=form)


@pytest.mark.parametrize("wrap", [str, lambda text: (io.BytesIO(text.encode()), "edits.json")])
def test_a_file_is_opened_and_saved_in_a_pair_that_the_pack_lacks(client, wrap):
    opened = send(client, "open", XLIFF).json
    assert (opened["format"], opened["name"]) == ("xliff", "hei.xlf")
    assert opened["segments"][0]["source"] == "Hei <g1>maailma</g1>"
    assert opened["segments"][0]["tags"][0] == {"text": "<g1>", "title": "bold"}
    # Longer than Flask lets a form's field be by default.
    edits = json.dumps([{"index": 0, "target": "Hej <g1>världen</g1>"}]) + " " * 600_000
    saved = send(client, "save", XLIFF, form={"edits": wrap(edits)})
    assert saved.headers["Content-Disposition"] == "attachment; filename=hei.xlf"
    assert 'Hej <g id="7" ctype="bold">världen</g></target>' in saved.text


def test_a_file_in_other_languages_is_refused_unless_any_pair_will_do(client):
    refusal = send(client, "open", XLIFF, source="sv", target="fi").json
    assert "it is from fi to sv, not from sv to fi" in refusal["detail"]
    opened = send(client, "open", XLIFF, source="sv", target="fi", any_pair=True).json
    assert (opened["source"], opened["target"]) == ("fi", "sv")


def test_a_memory_opens_but_is_not_saved_as_itself(client):
    opened = send(client, "open", TMX.encode(), source="ru", target="en").json
    assert opened["format"] is None
    assert [segment["state"] for segment in opened["segments"]][:2] == [
        "translated",
        "untranslated",
    ]
    refusal = send(client, "save", TMX.encode(), source="ru", target="en").json
    assert "only one XLIFF, PO, DOCX or plain text file" in refusal["detail"]


@pytest.mark.parametrize(
    ("edits", "code", "cause"),
    [
        ("[", "bad_edits", "JSON list"),
        ('{"0": "Hej"}', "bad_edits", "JSON list"),
        ('[{"index": 0, "target": "Hej", "state": "done"}]', "bad_edits", "state"),
        ('[{"index": 1, "target": "Hej"}]', "unknown_segment", "no index 1"),
        ('[{"index": 0, "source": "Moi", "target": "Hej"}]', "other_source", "Segment 1 of"),
        ('[{"index": -1, "target": "Hej"}]', "unknown_segment", "no index -1"),
        ('[{"index": 0, "target": "<g1>Hej"}]', "bad_tags", "Segment 1: <g1> is opened"),
    ],
)
def test_edits_that_cannot_be_saved_are_refused_by_name(client, edits, code, cause):
    problem = send(client, "save", XLIFF, form={"edits": edits}).json
    assert problem["code"] == code
    assert cause in problem["detail"]
