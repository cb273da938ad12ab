import io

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
        (each, "") for each in sentences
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
