"""An engine behind the gateway: in this process, under `serve` and under `up`."""

import os
import signal

import pytest

from motjuste.build.pipeline import build
from services.engine.service import EngineService
from shared.settings import parse_engines
from tests.support.engines import SMALL_MODEL, ChatEndpoint, small_model
from tests.support.gateway import gateway_client
from tests.support.servers import Redis, serve, up, wait_until

PAIR = {"source": "ru", "target": "en"}
PHRASE = PAIR | {"text": "исчерпывающий ответ", "context": "Он дал исчерпывающий ответ."}
SEGMENTS = PAIR | {"segments": ["Мы решили принять участие.", "Они приняли участие."]}


@pytest.fixture
def chat():
    with ChatEndpoint("full response\nwatertight rejoinder") as endpoint:
        yield endpoint


@pytest.fixture
def connect(plain_pack, tmp_path, chat):
    def make(model="tiny", **settings):
        engines = parse_engines([f"ru-en=chat:{model}"])
        return gateway_client(plain_pack, tmp_path, engines=engines, chat_url=chat.url, **settings)

    return make


def proposed(suggestions):
    """The suggestions that name an engine, by their text."""
    return {own["text"]: own for own in suggestions if any(": engine (" in v for v in own["via"])}


def suggest(client, **fields):
    response = client.post("/v1/suggest", json=PHRASE | fields)
    assert response.status_code == 200, response.text
    return response


def add_glossary(client, name, *entries):
    response = client.put(f"/v1/glossaries/{name}", json=PAIR | {"entries": list(entries)})
    assert response.status_code < 300, response.text


def test_proposals_are_verified_against_the_corpus_and_name_their_engine(connect, chat):
    client = connect()
    phrases = proposed(suggest(client, limit=100).json["suggestions"])
    assert phrases["full response"]["attested"]
    assert "full response" in phrases["full response"]["examples"][0]["text"]
    assert not phrases["watertight rejoinder"]["attested"]
    assert any(way.endswith("engine (tiny)") for way in phrases["watertight rejoinder"]["via"])
    assert chat.calls[0].question == {"phrase": PHRASE["text"], "sentence": PHRASE["context"]}
    directions = client.get("/v1/languages").json["directions"]
    assert {way["source"]: way.get("engine") for way in directions if way["target"] == "en"} == {
        "ru": "tiny",
        "de": None,
    }


@pytest.mark.parametrize(
    "fields",
    [
        {"engine": False},
        {"method": "similarity"},
        {"source": "en", "target": "ru", "text": "clear plan"},
    ],
)
def test_nothing_is_sent_unless_the_request_is_for_the_engine(connect, chat, fields):
    answer = suggest(connect(), **fields).json
    assert answer["suggestions"]
    assert (proposed(answer["suggestions"]), answer["degraded"], chat.calls) == ({}, [], [])


@pytest.mark.parametrize("fault", ["refuses", "hangs"])
def test_an_answer_without_the_engine_says_so_and_is_not_kept(connect, chat, fault):
    client = connect(deadline=4)
    suggest(client, engine=False)  # so that only the engine's time counts below
    chat.status = 500 if fault == "refuses" else 200
    chat.hangs = lambda phrase: fault == "hangs"
    answer = suggest(client).json
    assert answer["degraded"] == ["engine"]
    assert answer["suggestions"] == suggest(client, engine=False).json["suggestions"] != []
    chat.status = 200
    chat.released.set()
    first, second = suggest(client), suggest(client)
    assert [first.headers["X-Cache"], second.headers["X-Cache"]] == ["miss", "hit"]
    assert proposed(second.json["suggestions"])


def test_gateways_share_answers_only_for_the_same_engine(connect):
    with Redis() as redis:
        clients = [connect(model, redis=redis.url) for model in ("tiny", "large", "tiny")]
        wait_until(lambda: suggest(clients[0]).headers["X-Cache"] == "hit", "a cached answer")
        assert suggest(clients[1]).headers["X-Cache"] == "miss"
        assert suggest(clients[2]).headers["X-Cache"] == "hit"


def test_glossaries_are_sent_and_still_rule_and_their_answer_is_not_shared(connect, chat):
    client = connect()
    preferred = {"source": "ответ", "target": "rejoinder"}
    add_glossary(client, "one", preferred, {"source": "", "target": "full", "forbidden": True})
    add_glossary(client, "other", preferred | {"target": "retort"})
    phrases = proposed(suggest(client, glossaries=["one"], limit=100).json["suggestions"])
    assert set(phrases) == {"watertight rejoinder"}
    suggest(client, glossaries=["other"], limit=100)
    assert [call.question["glossary"][0]["target"] for call in chat.calls] == [
        "rejoinder",
        "retort",
    ]


def test_segments_ask_the_engine_in_one_hop(connect, chat, monkeypatch):
    client = connect()
    chat.content = "pitch in"
    add_glossary(client, "one", {"source": "решить", "target": "resolve"})
    assert client.post("/v1/segments", json=SEGMENTS | {"engine": False}).status_code == 200
    assert chat.calls == []
    calls = []
    propose = EngineService.propose

    def counted(service, request):
        calls.append(request)
        return propose(service, request)

    monkeypatch.setattr(EngineService, "propose", counted)
    fields = SEGMENTS | {"limit": 30, "glossaries": ["one"]}
    segments = client.post("/v1/segments", json=fields).json["segments"]
    idioms = [own for row in segments for own in row["expressions"] if "участие" in own["text"]]
    assert [list(proposed(idiom["suggestions"])) for idiom in idioms] == [["pitch in"]] * 2
    (call,) = calls
    assert {phrase.sentence: len(phrase.terms) for phrase in call.phrases} == dict(
        zip(SEGMENTS["segments"], [1, 0], strict=True)
    )


@pytest.fixture(scope="module")
def german_pack(tmp_path_factory):
    """Its dictionary lacks the words that the corpus has."""
    folder = tmp_path_factory.mktemp("german")
    frames = ["Die {} schreitet voran.", "Wir sehen die {} mit Sorge.", "Was tut die {} uns an?"]
    sentences = [frame.format("globale Erwärmung") for frame in frames]
    (folder / "de.txt").write_text("\n".join(sentences), encoding="utf-8")
    (folder / "words.tsv").write_text("global\tweltumspannend\nwarming\tAufwärmen\n", "utf-8")
    (folder / "recipe.toml").write_text(
        'pairs = ["en-de"]\nwordnet = false\n[[corpus]]\nlanguage = "de"\npath = "de.txt"\n'
        '[[dictionary]]\nsource = "en"\ntarget = "de"\npath = "words.tsv"\n'
    )
    build(folder / "recipe.toml", folder / "pack", workers=1, quiet=True)
    return folder / "pack"


def test_the_real_small_model_answers_alike_under_serve_and_up(german_pack):
    small_model()
    fields = {"source": "en", "target": "de", "text": "global warming"}
    arguments = ("--engine", f"en-de={SMALL_MODEL}", "--no-cache")
    with serve(german_pack, *arguments) as server:
        answer = server.post("/v1/suggest", json=fields).json()
    verified = answer["suggestions"][0]
    assert verified["text"] == "globale Erwärmung"
    assert (verified["attested"], verified["frequency"]) == (True, 3)
    assert any(SMALL_MODEL in way for way in verified["via"])
    with up(german_pack, *arguments, env={"MOTJUSTE_DEADLINE": 10}) as server:
        assert server.post("/v1/suggest", json=fields).json() == answer
        (engine,) = server.children("engine").values()
        os.killpg(engine, signal.SIGSTOP)
        without = server.post("/v1/suggest", json=fields).json()
    assert (without["degraded"], proposed(without["suggestions"])) == (["engine"], {})
