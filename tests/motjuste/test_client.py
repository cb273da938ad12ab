"""Local and Remote: one suite for both."""

import typing
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
import typing_extensions
from pydantic import ConfigDict, TypeAdapter

from gateway.checks.schemas import CheckSchema
from gateway.client import fields
from gateway.glossaries import schemas as glossaries
from gateway.memories import schemas as memories
from gateway.routes.complete import KeyPressSchema
from gateway.routes.lookup import ConcordSchema
from gateway.routes.memory import MemoryQuerySchema
from gateway.routes.segments import BatchSchema
from gateway.security.keys import KeyFile
from gateway.suggestions.schemas import QuestionSchema
from motjuste import Local, MotJusteError, Remote
from tests.support.servers import serve

UNIT = {"source": "Закройте <b>окно</b>.", "target": "Shut the <b>window</b>.", "key": "close"}


def strict(kind):
    """The type as pydantic reads it before Python 3.12, with no member that it does not name."""
    if typing.is_typeddict(kind):
        hints = typing.get_type_hints(kind, include_extras=True)
        members = {name: strict(hint) for name, hint in hints.items()}
        for name in kind.__optional_keys__:
            members[name] = typing.NotRequired[strict(typing.get_type_hints(kind)[name])]
        rebuilt = typing_extensions.TypedDict(kind.__name__, members)
        rebuilt.__pydantic_config__ = ConfigDict(extra="forbid")
        return rebuilt
    if typing.get_origin(kind) is list:
        return list[strict(typing.get_args(kind)[0])]
    if typing.get_origin(kind) is typing.NotRequired:
        return strict(typing.get_args(kind)[0])
    return kind


class HeldToTypes:
    """A client whose every answer is checked against its method's annotation."""

    def __init__(self, client):
        self._client = client

    def __getattr__(self, name):
        method = getattr(self._client, name)
        adapter = TypeAdapter(strict(typing.get_type_hints(method)["return"]))

        def checked(*arguments, **options):
            answer = method(*arguments, **options)
            adapter.validate_python(answer, strict=True)
            return answer

        return checked


@pytest.fixture(scope="module", params=["local", "remote"])
def client(request, small_pack, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    if request.param == "local":
        yield HeldToTypes(Local(small_pack, data))
        return
    _, secret = KeyFile(data / "keys.json").add("ann", write=True)
    with serve(small_pack, data=data, env={"MOTJUSTE_AUTH": "keys"}) as server:
        yield HeldToTypes(Remote(server.url, secret))


def code_of(method, *arguments, **options):
    with pytest.raises(MotJusteError) as raised:
        method(*arguments, **options)
    return raised.value.code


def test_the_pack_is_asked(client):
    assert ("ru", "en") in [(way["source"], way["target"]) for way in client.directions()]
    answer = client.suggest("исчерпывающий ответ", "ru", "en", wordings=("clear answer",))
    assert "comprehensive answer" in [one["text"] for one in answer["suggestions"]]
    assert not answer["wordings"][0]["attested"]
    (segment,) = client.segments(["Это исчерпывающий ответ."], "ru", "en")["segments"]
    assert segment["matches"][0]["target"] == "This is a comprehensive answer."
    offers = client.complete("Это исчерпывающий ответ.", "ru", "en", prefix="This is a c")
    assert offers["completions"][0]["insert"].startswith("omprehensive")
    checked = client.check([{"source": "12 файлов", "target": "21 files"}], "ru", "en")
    assert [problem["code"] for problem in checked["segments"][0]["problems"]] == ["number"]
    assert len(client.concordance("clear plan", "en", limit=2)["lines"]) == 2
    assert client.search_memories("чёткий план", "ru", "en")["total"] == 2


def test_a_glossary_is_kept_obeyed_exported_and_imported(client, tmp_path):
    first = client.create_glossary("house", "ru", "en", [{"source": "план", "target": "scheme"}])
    (old,) = client.entries("house", forbidden=False)["entries"]
    version = first["glossary"]["version"]
    change = {"remove": [old], "add": [{"source": "план", "target": "roadmap"}], "version": version}
    assert client.edit_glossary("house", **change)["removed"] == 1
    assert code_of(client.edit_glossary, "house", **change) == "glossary_changed"
    answer = client.suggest("план", "ru", "en", glossaries=["house"])
    assert answer["suggestions"][0]["text"] == "roadmap"
    offers = client.complete("Это план.", "ru", "en", prefix="A ro", glossaries=["house"])
    assert offers["completions"][0]["text"] == "roadmap"

    (tmp_path / "terms.tbx").write_bytes(client.export_glossary("house"))
    client.delete_glossary("house")
    client.import_glossary("copy", tmp_path / "terms.tbx", source="ru", target="en")
    assert [(one["name"], one["entries"]) for one in client.glossaries()] == [("copy", 1)]


def test_a_memory_is_kept_matched_exported_and_imported(client, tmp_path):
    client.create_memory("job", "ru", "en", [UNIT])
    (stored,) = client.units("job", key="close")["units"]
    assert client.edit_memory("job", add=[stored | {"approved": True}])["updated"] == 1
    contexts = [{"key": "close"}]
    answer = client.segments([UNIT["source"]], "ru", "en", memories=["job"], contexts=contexts)
    match = answer["segments"][0]["matches"][0]
    assert (match["target"], match["in_context"], match["approved"]) == (UNIT["target"], True, True)
    assert client.search_memories("окно", "ru", "en", memories=["job"])["total"] == 1
    suggested = client.suggest("окно", "ru", "en", memories=["job"])
    assert suggested["pack"] == answer["pack"]

    (tmp_path / "job.tmx").write_bytes(client.export_memory("job"))
    assert client.edit_memory("job", remove=[stored["id"]])["removed"] == 1
    client.delete_memory("job")
    job = client.import_memory("copy", tmp_path / "job.tmx", source="ru", target="en")
    assert job["added"] == 1
    assert [(one["name"], one["approved"]) for one in client.memories()] == [("copy", 1)]


def test_errors_have_the_routes_codes(client, tmp_path):
    assert code_of(client.suggest, "план", "ru", "en", limit=0) == "invalid_request"
    assert code_of(client.suggest, "план", "ru", "en", limt=1) == "invalid_request"
    assert code_of(client.suggest, "\ud800", "ru", "en") == "invalid_request"
    assert code_of(client.segments, "One string.", "ru", "en") == "invalid_request"
    assert code_of(client.units, "absent") == "unknown_memory"
    assert code_of(client.delete_memory, "job/units/0") == "invalid_request"
    assert code_of(client.import_memory, "job", tmp_path / "absent.tmx") == "bad_file"
    (tmp_path / "cut.tmx").write_text('<tmx version="1.4"><body><tu>')
    pair = {"source": "ru", "target": "en"}
    assert code_of(client.import_memory, "job", tmp_path / "cut.tmx", **pair) == "bad_file"


def test_local_needs_no_pack_for_memories(tmp_path):
    client = Local(data=tmp_path)
    client.create_memory("job", "ru", "en", [UNIT])
    answer = client.segments([UNIT["source"]], "ru", "en", memories=["job"])
    assert answer["segments"][0]["matches"][0]["score"] == 100
    assert code_of(client.suggest, "окно", "ru", "en") == "no_pack"


@pytest.mark.parametrize("status", [200, 502])
def test_a_web_page_in_place_of_a_gateway_is_named(status):
    class Page(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(status)
            self.end_headers()
            self.wfile.write(b"<html>Sign in</html>")

    with HTTPServer(("127.0.0.1", 0), Page) as server:
        Thread(target=server.handle_request).start()
        assert code_of(Remote(f"http://127.0.0.1:{server.server_port}").memories) == "no_gateway"


@pytest.mark.parametrize(
    ("typed", "schema", "others"),
    [
        (fields.SuggestFields, QuestionSchema, "source target text"),
        (fields.SegmentFields, BatchSchema, "source target segments"),
        (fields.CompleteFields, KeyPressSchema, "source target text"),
        (fields.CheckFields, CheckSchema, "source target segments"),
        (fields.SentenceFields, ConcordSchema, "language text"),
        (fields.MemorySearchFields, MemoryQuerySchema, "source target text"),
        (fields.EntrySearchFields, glossaries.EntrySearchSchema, ""),
        (fields.GlossaryImportFields, glossaries.GlossaryImportSchema, ""),
        (fields.NewEntryDict, glossaries.EntrySchema, ""),
        (fields.UnitSearchFields, memories.UnitSearchSchema, ""),
        (fields.MemoryImportFields, memories.MemoryImportSchema, "wait"),
        (fields.NewUnitDict, memories.LiveUnitSchema, "id"),
    ],
)
def test_the_typed_fields_are_those_of_the_route(typed, schema, others):
    assert {*typing.get_type_hints(typed), *others.split()} == set(schema().fields)
