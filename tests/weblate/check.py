"""Weblate's own classes against a running gateway. `make weblate` installs it and runs this."""

import json
import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from gateway.security.keys import KeyFile
from tests.support.servers import clean_environment, serve
from tests.support.webhooks import SECRET_TEXT

PHRASE = "принять участие"
TEXTS = {
    "phrase": PHRASE,
    "slash": f"/{PHRASE} и/или/",
    "line feed": f"Надо\r\n{PHRASE}\n",
    "500 Cyrillic letters": f"{PHRASE} {'я' * 600}",
    "dot": ".",
    "dots": "..",
    "remembered": "Откройте файл [X14X].",
}


@pytest.fixture(scope="module")
def gateway(small_pack, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    keys = KeyFile(data / "keys.json")
    writer = keys.add("ann", write=True)[1]
    reader = keys.add("ann", write=False)[1]
    glossary = {
        "source": "ru",
        "target": "en",
        "entries": [{"source": PHRASE, "target": "last word"}],
    }
    env = {"MOTJUSTE_AUTH": "keys", "MOTJUSTE_WEBHOOK_SECRET": SECRET_TEXT, "MOTJUSTE_WORKERS": 2}
    with serve(small_pack, data=data, env=env) as server:
        server.client.headers["Authorization"] = f"Bearer {writer}"
        server.request("PUT", "/v1/glossaries/house", json=glossary).raise_for_status()
        yield SimpleNamespace(server=server, reader=reader, writer=writer)


@pytest.fixture(scope="module")
def weblate():
    """Calls a function of client.py. Weblate starts slowly, so one process serves every test."""
    command = [os.environ["WEBLATE_PYTHON"], Path(__file__).with_name("client.py")]
    environment = clean_environment(no_proxy="127.0.0.1", PYTHONPATH="")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=environment, text=True, **pipes) as process:

        def call(name, **arguments):
            print(json.dumps([name, arguments]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield call


def address(gateway, key):
    return gateway.server.url.replace("://", f"://weblate:{key}@")


@pytest.fixture(scope="module")
def ask(gateway, weblate):
    def call(texts, source="ru", target="en", key=gateway.reader):
        url = f"{address(gateway, key)}/tmserver/"
        return weblate("ask", url=url, source=source, target=target, texts=list(texts))

    return call


@pytest.fixture(scope="module")
def deliver(gateway, weblate):
    url = f"{address(gateway, gateway.writer)}/v1/webhooks/weblate/shop?source=en"

    def call(action, language, source, target, secret=SECRET_TEXT, context=""):
        change = {"language": language, "source": source, "target": target, "context": context}
        return weblate("deliver", url=url, secret=secret, action=action, **change)

    return call


@pytest.fixture(scope="module")
def seen(ask):
    return ask(TEXTS.values())


def stored(gateway, language):
    units = gateway.server.get(f"/v1/memories/shop.en.{language}/units").json()["units"]
    return sorted((unit["source"], unit["target"], unit["approved"]) for unit in units)


def by_text(rows):
    return {name: [result["text"] for result in row] for name, row in zip(TEXTS, rows, strict=True)}


def test_the_settings_are_valid_and_the_pair_is_listed(seen):
    assert "invalid" not in seen
    assert ["ru", "en"] in seen["languages"]


@pytest.mark.parametrize("name", ["phrase", "slash", "line feed", "500 Cyrillic letters"])
def test_a_manual_search_shows_the_glossary_and_suggestions(seen, name):
    shown = by_text(seen["manual"])[name]
    assert "last word" in shown
    assert any("participate" in text for text in shown)


def test_automatic_translation_gets_only_whole_segments(seen):
    automatic = {name: texts for name, texts in by_text(seen["automatic"]).items() if texts}
    assert automatic == {"phrase": ["last word"], "remembered": ["Open the file [X14X]."]}


def test_a_wrong_key_fails_validation(ask):
    assert "401" in ask([], key="wrong")["invalid"][0]


def test_a_translation_that_weblate_wrote_comes_back_to_it_and_a_replay_is_refused(ask, deliver):
    first, second = deliver("NEW", "de_CH", ["Close the page"], ["Seite schliessen"])
    assert first["added"] == 1
    assert second["code"] == "replayed_delivery"
    [[result]] = ask(["Close the page"], "en", "de_ch")["automatic"]
    assert (result["text"], result["quality"]) == ("Seite schliessen", 100)


def test_the_memory_follows_a_strings_life(gateway, deliver):
    life = [
        ("NEW", "Öffnen", False),
        ("APPROVE", "Öffnen", True),
        ("CHANGE", "Offen", False),
        ("REVERT", "Öffnen", False),
        ("MARKED_EDIT", "Öffnen", None),
        ("ACCEPT", "Auf", False),
        ("UPLOAD", "Aufmachen", False),
        ("REPLACE", "Aufklappen", False),
        ("PROPAGATED_EDIT", "Öffne", False),
        ("CHANGE", "", None),
        ("AUTO", "Geöffnet", None),
    ]
    for action, target, approved in life:
        deliver(action, "de", ["Open"], [target])
        expected = [] if approved is None else [("Open", target, approved)]
        assert stored(gateway, "de") == expected, action


def test_each_plural_form_is_kept(gateway, deliver):
    deliver("NEW", "ru", ["%d file", "%d files"], ["%d файл", "%d файла", "%d файлов"])
    assert stored(gateway, "ru") == [
        ("%d file", "%d файл", False),
        ("%d files", "%d файла", False),
        ("%d files", "%d файлов", False),
    ]


def test_contexts_are_kept_apart(gateway, deliver):
    deliver("NEW", "de_AT", ["Open"], ["Öffnen"], context="verb")
    deliver("NEW", "de_AT", ["Open"], ["Offen"], context="adjective")
    assert [target for _, target, _ in stored(gateway, "de-AT")] == ["Offen", "Öffnen"]


@pytest.mark.parametrize("secret", ["", "YW5vdGhlciBzZWNyZXQ="])
def test_a_delivery_without_the_secret_is_refused(deliver, secret):
    assert deliver("NEW", "de", ["Open"], ["Auf"], secret)[0]["code"] == "bad_signature"
