import base64
import re

import pytest

from gateway.security.keys import KeyFile
from motjuste.registry import enabled_services
from motjuste.wiring import LocalServices
from shared.settings import Settings, SettingsError
from tests.support.gateway import gateway_client
from tests.support.servers import Redis
from tests.support.traffic import MAKE_GLOSSARY, PHRASE, SUGGEST, SUGGEST_WITH_GLOSSARY, TOUR, Call

HEALTH = {"/healthz", "/readyz"}
# The page's static files and the API reference. A new public route has to be added here by hand.
PUBLIC = HEALTH | {"/", "/translate", "/terms", "/memories", "/docs", "/openapi.json"}
PUBLIC_FOLDERS = ("/assets/", "/viewer/")
# Routes that take a body and change nothing.
READING_POSTS = {
    "/v1/suggest",
    "/v1/segments",
    "/v1/complete",
    "/v1/check",
    "/v1/documents/open",
    "/v1/documents/read",
    "/v1/documents/save",
    "/v1/documents/write",
    "/mcp",  # its tools that write are refused one by one: see assistants/test_guards.py
}
LANGUAGES = Call("GET", "/v1/languages")
EDITOR = "https://cat.example"


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


def basic(credentials):
    return {"Authorization": f"Basic {base64.b64encode(credentials.encode()).decode()}"}


def routes(app):
    """Every method of every route, with a path that reaches it."""
    for rule in app.url_map.iter_rules():
        for method in rule.methods:
            yield method, rule, re.sub(r"<[^>]+>", "en", rule.rule)


@pytest.fixture
def keys(tmp_path):
    return KeyFile(tmp_path / "keys.json")


@pytest.fixture
def ann(keys):
    return keys.add("ann", write=True)[1]


@pytest.fixture
def guarded(small_pack, tmp_path, ann):
    return gateway_client(small_pack, tmp_path, host="0.0.0.0", cors_origins=(EDITOR,))


@pytest.fixture
def keyless(small_pack, tmp_path):
    return gateway_client(small_pack, tmp_path, cors_origins=(EDITOR,))


def test_every_route_of_the_gateway_refuses_a_missing_or_wrong_key(guarded, ann):
    walked = set()
    for method, rule, path in routes(guarded.application):
        if rule.rule in PUBLIC or rule.rule.startswith(PUBLIC_FOLDERS):
            continue
        for headers in (
            {},
            bearer(ann[:-1]),
            bearer(""),
            basic(f"ann:{ann}x"),
            {"Authorization": "Basic ж".encode()},
        ):
            assert guarded.open(path, method=method, headers=headers).status_code == 401, (
                method,
                path,
            )
        assert guarded.open(path, method=method, headers=bearer(ann)).status_code != 401, (
            method,
            path,
        )
        walked.add(rule.rule)
    assert walked > {"/v1/suggest", "/metrics", "/v1/glossaries/<name>/export"}
    assert [guarded.get(path).status_code for path in HEALTH] == [200, 200]


@pytest.mark.parametrize("name", enabled_services(Settings()))
def test_every_route_of_a_service_refuses_a_missing_or_wrong_token(small_pack, tmp_path, name):
    settings = Settings(pack=small_pack, data=tmp_path, token="the-shared-token", log_level="error")
    app = LocalServices(settings).create_app(name)
    client = app.test_client()
    assert any(method == "POST" for method, _, _ in routes(app))
    for method, _, path in routes(app):
        statuses = [
            client.open(path, method=method, data=b"?", headers=headers).status_code
            for headers in ({}, bearer("the-shared-toke"), bearer(settings.token))
        ]
        assert [status == 401 for status in statuses] == [path not in HEALTH] * 2 + [False], (
            method,
            path,
        )


def test_a_read_key_can_call_no_route_that_changes_anything(guarded, keys):
    reader = bearer(keys.add("ann")[1])
    for method, rule, path in routes(guarded.application):
        changes = method not in ("GET", "HEAD", "OPTIONS") and rule.rule not in READING_POSTS
        assert (guarded.open(path, method=method, headers=reader).status_code == 403) == changes, (
            method,
            path,
        )


def test_no_key_reads_anothers_glossary_even_through_the_cache(guarded, keys, ann):
    bob = bearer(keys.add("bob", write=True)[1])
    MAKE_GLOSSARY.send(guarded, headers=bearer(ann))
    asked = [call for call in TOUR if call.method == "GET" or call.path in READING_POSTS]
    asked += [
        Call("GET", "/v1/glossaries/house/export"),
        Call("GET", f"/tmserver/ru/en/unit/{PHRASE['text']}"),
    ]
    assert sum("and verse" in call.send(guarded, headers=bearer(ann)).text for call in asked) >= 5
    assert SUGGEST_WITH_GLOSSARY.send(guarded, headers=bob).json["code"] == "unknown_glossary"
    assert Call("DELETE", MAKE_GLOSSARY.path).send(guarded, headers=bob).status_code == 404
    assert not [call for call in asked if "and verse" in call.send(guarded, headers=bob).text]

    # With a glossary of the same name, Bob's very request is in the cache.
    MAKE_GLOSSARY._replace(fields=MAKE_GLOSSARY.fields | {"entries": []}).send(guarded, headers=bob)
    assert SUGGEST_WITH_GLOSSARY.send(guarded, headers=bob).headers["X-Cache"] == "hit"
    assert not [call for call in asked if "and verse" in call.send(guarded, headers=bob).text]


def test_basic_takes_the_key_as_password_or_as_a_lone_user_name(guarded, ann):
    assert [
        LANGUAGES.send(guarded, headers=basic(form)).status_code for form in (f"x:{ann}", f"{ann}:")
    ] == [200] * 2


def test_a_key_is_stored_hashed_and_stops_working_when_revoked(guarded, keys):
    key, secret = keys.add("bob")
    assert secret[-48:] not in keys.path.read_text() and keys.path.stat().st_mode & 0o077 == 0
    assert LANGUAGES.send(guarded, headers=bearer(secret)).status_code == 200
    keys.revoke(key.id)
    assert LANGUAGES.send(guarded, headers=bearer(secret)).json["code"] == "wrong_key"


def test_a_damaged_key_file_lets_nobody_in(guarded, keys, ann):
    keys.path.write_text("{")
    assert LANGUAGES.send(guarded, headers=bearer(ann)).status_code == 401


def test_another_address_with_no_keys_is_refused_at_start_up_unless_opted_out(small_pack, tmp_path):
    with pytest.raises(SettingsError, match=r"motjuste keys add.*MOTJUSTE_AUTH=none"):
        gateway_client(small_pack, tmp_path, host="0.0.0.0")
    anyone = gateway_client(small_pack, tmp_path, host="0.0.0.0", auth="none")
    assert LANGUAGES.send(anyone, headers={"Host": "cat.example"}).status_code == 200


def test_a_rate_limit_is_by_key_and_shared_through_redis(
    small_pack, tmp_path, keys, ann, monkeypatch
):
    monkeypatch.setattr("gateway.security.access.RATE_WINDOW", 10**9)
    unlimited = keys.add("bob", rate_limit=0)[1]
    with Redis() as redis:
        url = f"{redis.url}?socket_timeout=30"
        gateways = [
            gateway_client(small_pack, tmp_path, auth="keys", redis=url, rate_limit=3)
            for _ in range(2)
        ]
        answers = [LANGUAGES.send(gateway, headers=bearer(ann)) for gateway in gateways * 2]
        assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
        assert int(answers[-1].headers["Retry-After"]) > 0
        assert {
            LANGUAGES.send(gateway, headers=bearer(unlimited)).status_code
            for gateway in gateways * 2
        } == {200}


@pytest.mark.parametrize(
    ("host", "status"),
    [
        ("localhost:8000", 200),
        ("127.0.0.1", 200),
        ("[::1]:8000", 200),
        ("other.example", 403),
        ("localhost.other.example:8000", 403),
        ("127.0.0.1.other.example", 403),
    ],
)
def test_the_keyless_server_answers_only_to_local_names(keyless, host, status):
    assert LANGUAGES.send(keyless, headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 201),
        ({"Origin": "http://localhost"}, 201),
        ({"Origin": "https://proxy.example", "Sec-Fetch-Site": "same-origin"}, 201),
        ({"Origin": EDITOR, "Sec-Fetch-Site": "cross-site"}, 201),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://localhost:3000", "Sec-Fetch-Site": "same-site"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ],
)
def test_another_site_cannot_write(keyless, headers, status):
    assert MAKE_GLOSSARY.send(keyless, headers=headers).status_code == status


def test_a_configured_origin_passes_its_preflight_without_a_key_and_can_read_errors(guarded):
    asking = {"Access-Control-Request-Method": "POST"}
    preflight = guarded.options("/v1/suggest", headers={"Origin": EDITOR, **asking})
    assert (
        preflight.status_code == 204
        and "Authorization" in preflight.headers["Access-Control-Allow-Headers"]
    )
    refused = SUGGEST.send(guarded, headers={"Origin": EDITOR})
    assert (refused.status_code, refused.headers["Access-Control-Allow-Origin"]) == (401, EDITOR)
    other = guarded.options("/v1/suggest", headers={"Origin": "https://other.example", **asking})
    assert "Access-Control-Allow-Origin" not in other.headers and other.headers["Vary"] == "Origin"
