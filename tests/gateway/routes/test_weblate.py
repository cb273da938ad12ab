import os

import pytest

from gateway.security.keys import KeyFile
from shared.settings import SettingsError, load_settings
from tests.support.gateway import gateway_client
from tests.support.servers import Redis
from tests.support.webhooks import SECRET, SECRET_TEXT, signed

ADDRESS = "/v1/webhooks/weblate/shop?source=en"
FILES = ["%d file", "%d files"]


@pytest.fixture
def client(tmp_path):
    return gateway_client(None, tmp_path, webhook_secret=SECRET)


def event(action="Translation added", minute=0, **fields):
    return {
        "change_id": 1,
        "action": action,
        "timestamp": f"2026-01-02T12:{minute:02}:00.123456+02:00",
        "source": ["Open"],
        "target": ["Öffnen"],
        "translation": "de",
        "url": "/translate/shop/app/de/?checksum=6412684aaf018e8e",
        "author": "ann",
        "project": "shop",
        "component": "app",
    } | fields


def deliver(client, *events, address=ADDRESS):
    for sent in events:
        response = client.post(address, **signed(sent))
        assert response.status_code == 200, response.json
    return response.json


def units(client, language="de"):
    return client.get(f"/v1/memories/shop.en.{language}/units").json.get("units", [])[::-1]


def states(client):
    return [(unit["target"], unit["approved"]) for unit in units(client)]


@pytest.mark.parametrize("style", [{}, {"ensure_ascii": False, "separators": (",", ":")}])
def test_a_translation_is_kept_however_its_json_is_written(client, style):
    assert client.post(ADDRESS, **signed(event(), **style)).json["added"] == 1
    [unit] = units(client)
    assert (unit["author"], unit["time"]) == ("ann", "2026-01-02T10:00:00Z")
    assert client.get("/tmserver/en/de/unit/Open").json[0]["target"] == "Öffnen"


def test_the_memory_follows_a_strings_life(client):
    life = [
        (event(), [("Öffnen", False)]),
        (event("Translation approved", 1), [("Öffnen", True)]),
        (event("Translation changed", 2, target=["Offen"]), [("Offen", False)]),
        (event("Translation reverted", 3, old=["Offen"]), [("Öffnen", False)]),
        (event("Marked for edit", 4), []),
        (event("Suggestion accepted", 5), [("Öffnen", False)]),
        (event("Translation changed", 6, target=[]), []),
    ]
    for sent, expected in life:
        deliver(client, sent)
        assert states(client) == expected, sent["action"]


def test_an_event_that_comes_late_does_not_undo_a_newer_one(client):
    deliver(client, event("Translation approved", 5))
    deliver(client, event(target=["Offen"]), event("Marked for edit", 1))
    assert states(client) == [("Öffnen", True)]


def test_strings_of_one_source_in_two_contexts_are_kept_apart(client):
    other = {"url": "/translate/shop/app/de/?checksum=01", "target": ["Offen"]}
    deliver(client, event(), event(**other), event("Marked for edit", 1))
    assert states(client) == [("Offen", False)]


@pytest.mark.parametrize(
    ("language", "sources"),
    [("ru", [0, 1, 1]), ("pt_BR", [0, 1]), ("ja", [1]), ("ar", [1, 0, 1, 1, 1, 1])],
)
def test_each_plural_form_is_a_unit_with_the_source_that_it_translates(client, language, sources):
    forms = [f"%d form {form}" for form in range(len(sources))]
    plural = {"source": FILES, "translation": language}
    deliver(client, event(target=forms, **plural))
    stored = units(client, language.replace("_", "-"))
    assert [(FILES.index(unit["source"]), unit["target"]) for unit in stored] == list(
        zip(sources, forms, strict=True)
    )
    cleared = event("Translation changed", 1, target=[""] * len(forms), **plural)
    assert deliver(client, cleared)["removed"] == len(forms)


def test_a_memory_may_take_approved_translations_only(client):
    address = f"{ADDRESS}&only_approved=true"
    draft = event("Translation changed", 2, target=["Offen"])
    deliver(client, event(), event("Translation approved", 1), draft, address=address)
    assert states(client) == [("Öffnen", True)]


@pytest.mark.parametrize(
    "sent",
    [
        event("Automatically translated"),
        event("Comment added"),
        event(translation="en"),
        {"action": "Translation uploaded", "timestamp": "2026-01-02T12:00:00+00:00"},
    ],
)
def test_other_events_are_acknowledged_and_ignored(client, sent):
    assert deliver(client, sent)["ignored"]
    assert client.get("/v1/memories").json["memories"] == []


def with_header(name, value):
    delivery = signed(event())
    delivery["headers"][name] = value
    return delivery


@pytest.mark.parametrize(
    ("delivery", "code"),
    [
        (lambda: signed(event(), secret=b"another"), "bad_signature"),
        (lambda: signed(event()) | {"data": b"not what was signed"}, "bad_signature"),
        (lambda: with_header("webhook-signature", ""), "bad_signature"),
        (lambda: with_header("webhook-signature", "v1,é"), "bad_signature"),
        (lambda: with_header("webhook-id", "another"), "bad_signature"),
        (lambda: with_header("webhook-timestamp", "nan"), "bad_signature"),
        (lambda: signed(event(), age=400), "stale_delivery"),
        (lambda: signed(event(), age=-400), "stale_delivery"),
    ],
)
def test_a_delivery_that_is_not_signed_or_not_fresh_is_refused(client, delivery, code):
    response = client.post(ADDRESS, **delivery())
    assert (response.status_code, response.json["code"]) == (400, code)
    assert units(client) == []


def test_a_replay_is_refused_and_brings_nothing_back(client):
    delivery = signed(event())
    assert client.post(ADDRESS, **delivery).status_code == 200
    deliver(client, event("Marked for edit", 1))
    assert client.post(ADDRESS, **delivery).json["code"] == "replayed_delivery"
    assert units(client) == []


def test_a_delivery_that_failed_may_come_again(client):
    delivery = signed(event())
    assert client.post("/v1/webhooks/weblate/shop", **delivery).status_code == 422
    assert client.post(ADDRESS, **delivery).status_code == 200


def test_a_replay_to_another_worker_is_refused(client):
    delivery = signed(event("Comment added"))
    if (worker := os.fork()) == 0:
        try:
            client.post(ADDRESS, **delivery)
        finally:
            os._exit(0)
    os.waitpid(worker, 0)
    assert client.post(ADDRESS, **delivery).status_code == 409


def test_a_replay_to_another_gateway_is_refused_through_redis(tmp_path):
    delivery = signed(event("Comment added"))
    with Redis() as redis:
        settings = {"webhook_secret": SECRET, "redis": redis.url}
        gateways = [gateway_client(None, tmp_path, **settings) for _ in range(2)]
        assert [gateway.post(ADDRESS, **delivery).status_code for gateway in gateways] == [200, 409]


def test_a_server_with_no_secret_takes_no_delivery(tmp_path):
    response = gateway_client(None, tmp_path).post(ADDRESS, **signed(event(), secret=b""))
    assert response.json["code"] == "no_webhook_secret"


def test_a_signature_does_not_stand_for_a_key(tmp_path):
    writer = ("weblate", KeyFile(tmp_path / "keys.json").add("ann", write=True)[1])
    client = gateway_client(None, tmp_path, auth="keys", webhook_secret=SECRET)
    assert client.post(ADDRESS, **signed(event())).json["code"] == "missing_key"
    assert client.post(ADDRESS, auth=writer, **signed(event())).json["added"] == 1


def test_the_secret_is_base64_and_a_bad_one_is_not_echoed():
    assert load_settings({"MOTJUSTE_WEBHOOK_SECRET": SECRET_TEXT}).webhook_secret == SECRET
    with pytest.raises(SettingsError, match="Base64") as refusal:
        load_settings({"MOTJUSTE_WEBHOOK_SECRET": "c2hvcnQ="})
    assert "c2hvcnQ" not in refusal.value.detail
