import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from gateway.app import create_app
from gateway.schemas import MAX_BATCH, MAX_BODY, MAX_PHRASE
from motjuste.wiring import LocalServices, http_services
from shared.settings import Settings
from tests.support.gateway import gateway_client
from tests.support.ports import free_port
from tests.support.traffic import MAKE_GLOSSARY, PAIR, PHRASE, SUGGEST


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    return gateway_client(small_pack, tmp_path_factory.mktemp("data"))


def app_with(pack, data, name, stand_in, **options):
    settings = Settings(pack=pack, data=data, log_level="error", deadline=60, **options)
    services = LocalServices(settings).for_gateway()
    setattr(services, name, stand_in)
    return create_app(services, settings)


@pytest.mark.parametrize(
    ("sent", "status", "code", "remedy"),
    [
        ({"json": PHRASE | {"text": " \n"}}, 422, "invalid_request", "text: Give some text"),
        ({"json": PHRASE | {"text": 5}}, 422, "invalid_request", "text: Not a valid string"),
        (
            {"json": PHRASE | {"text": "я" * (MAX_PHRASE + 1)}},
            422,
            "invalid_request",
            f"at most {MAX_PHRASE}",
        ),
        ({"json": PHRASE | {"limit": 2.5}}, 422, "invalid_request", "limit: Not a valid integer"),
        ({"json": PHRASE | {"limt": 2}}, 422, "invalid_request", "limt: Unknown field"),
        ({"json": PHRASE | {"source": "Russian"}}, 422, "invalid_request", "such as ru"),
        ({"json": PHRASE | {"target": "fr"}}, 422, "unknown_pair", "ru to en"),
        ({"json": [PHRASE]}, 422, "invalid_request", "body: Invalid input type"),
        ({"data": b"{", "content_type": "application/json"}, 400, "bad_json", "valid JSON"),
        (
            {"data": b'{"text": "\\ud800"}', "content_type": "application/json"},
            400,
            "bad_json",
            "valid JSON",
        ),
        (
            {"data": b'{"text": "\xff"}', "content_type": "application/json"},
            400,
            "bad_json",
            "UTF-8",
        ),
        ({"data": PHRASE}, 415, "unsupported_media_type", "Content-Type: application/json"),
        ({"json": PHRASE | {"context": " " * MAX_BODY}}, 413, "too_large", f"{MAX_BODY:,} bytes"),
        ({"method": "PUT"}, 405, "method_not_allowed", "POST"),
        ({"path": "/v1/sugest"}, 404, "not_found", "/openapi.json"),
        (
            {"path": "/v1/segments", "json": PAIR | {"segments": [""] * (MAX_BATCH + 1)}},
            422,
            "invalid_request",
            "100",
        ),
    ],
)
def test_bad_input_gets_a_problem_document_that_says_what_to_do(client, sent, status, code, remedy):
    response = client.open(**{"path": "/v1/suggest", "method": "POST", **sent})
    assert (response.status_code, response.mimetype) == (status, "application/problem+json")
    assert (response.json["status"], response.json["code"]) == (status, code)
    assert remedy in response.json["detail"]
    assert response.json["request_id"] == response.headers["X-Request-Id"]


def test_a_bulk_route_takes_a_larger_body(client):
    body = b'{"source": "ru", "target": "en", "entries": []}' + b" " * MAX_BODY
    assert (
        client.put(MAKE_GLOSSARY.path, data=body, content_type="application/json").status_code
        == 201
    )


@pytest.mark.parametrize("source", ["RU", "ru-RU", "ru_RU", "ru-Cyrl-RU", "ru_RU.UTF-8"])
def test_any_spelling_of_a_language_finds_the_same_cached_answer(client, source):
    plain = SUGGEST.send(client)
    spelled = client.get("/v1/suggest", query_string=PHRASE | {"source": source, "target": "en-GB"})
    assert (spelled.data, spelled.headers["X-Cache"]) == (plain.data, "hit")


def test_languages_lists_the_packs_directions(client, small_pack):
    answer = client.get("/v1/languages").json
    assert answer["pack"] == (small_pack / "CURRENT").read_text().split()[0]
    assert {(pair["source"], pair["target"]) for pair in answer["directions"]} == {
        ("ru", "en"),
        ("en", "ru"),
        ("de", "en"),
    }


@pytest.mark.parametrize(
    ("sent", "kept"), [("cat-42", True), ("two words", False), ("x" * 65, False)]
)
def test_a_callers_request_id_is_kept_if_it_is_safe_to_log(client, sent, kept):
    assert (
        client.get("/healthz", headers={"X-Request-Id": sent}).headers["X-Request-Id"] == sent
    ) is kept


def test_the_openapi_file_has_every_api_route_and_problem_documents(client):
    document = client.get("/openapi.json").json
    rules = {
        rule.rule
        for rule in client.application.url_map.iter_rules()
        if rule.rule.startswith("/v1/")
    }
    assert "/v1/suggest" in rules
    assert {rule.replace("<", "{").replace(">", "}") for rule in rules} <= set(document["paths"])
    assert list(document["components"]["responses"]["DEFAULT_ERROR"]["content"]) == [
        "application/problem+json"
    ]
    assert document["paths"]["/healthz"]["get"]["security"] == []


def test_a_crash_is_a_500_that_quotes_nothing(small_pack, tmp_path):
    def crash(request):
        raise KeyError("private text")

    app = app_with(small_pack, tmp_path, "bigrams", SimpleNamespace(verify=crash))
    response = SUGGEST.send(app.test_client())
    assert response.json["code"] == "internal_error" and "private" not in response.text


def test_overload_is_refused_at_once_while_the_server_stays_alive(small_pack, tmp_path):
    entered = threading.Event()
    leave = threading.Event()
    real = LocalServices(Settings(pack=small_pack)).get("bigrams")

    def slow(request):
        entered.set()
        leave.wait(60)
        return real.verify(request)

    app = app_with(small_pack, tmp_path, "bigrams", SimpleNamespace(verify=slow), concurrency=1)
    with ThreadPoolExecutor() as pool:
        first = pool.submit(SUGGEST.send, app.test_client())
        assert entered.wait(60)
        refused = SUGGEST.send(app.test_client())
        alive = app.test_client().get("/healthz")
        leave.set()
    assert (refused.status_code, refused.json["code"], refused.headers["Retry-After"]) == (
        503,
        "overloaded",
        "1",
    )
    assert [
        alive.status_code,
        first.result().status_code,
        SUGGEST.send(app.test_client()).status_code,
    ] == [200] * 3


def test_a_gateway_that_has_never_reached_its_services_is_alive_and_not_ready():
    settings = Settings(replicas={"dictionary": (f"127.0.0.1:{free_port()}",)}, log_level="error")
    client = create_app(http_services(settings), settings).test_client()
    assert client.get("/healthz").status_code == 200
    assert (client.get("/readyz").status_code, client.get("/readyz").json["service"]) == (
        503,
        "dictionary",
    )
