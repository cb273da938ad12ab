"""Weblate's own client against a running gateway. `make weblate` installs Weblate and runs this."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from gateway.security.keys import KeyFile
from tests.support.servers import PATIENCE, clean_environment, serve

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
    (_, writer), (_, reader) = keys.add("ann", write=True), keys.add("ann", write=False)
    glossary = {
        "source": "ru",
        "target": "en",
        "entries": [{"source": PHRASE, "target": "last word"}],
    }
    with serve(small_pack, data=data, env={"MOTJUSTE_AUTH": "keys"}) as server:
        server.request(
            "PUT", "/v1/glossaries/house", json=glossary, auth=("ann", writer)
        ).raise_for_status()
        yield server.url, reader


def weblate(url, key):
    address = f"{url.replace('://', f'://weblate:{key}@')}/tmserver/"
    question = json.dumps(
        {"url": address, "source": "ru", "target": "en", "texts": list(TEXTS.values())}
    )
    command = [os.environ["WEBLATE_PYTHON"], Path(__file__).with_name("client.py")]
    environment = clean_environment(no_proxy="127.0.0.1")
    return json.loads(
        subprocess.check_output(command, input=question.encode(), env=environment, timeout=PATIENCE)
    )


@pytest.fixture(scope="module")
def seen(gateway):
    return weblate(*gateway)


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


def test_a_wrong_key_fails_validation(gateway):
    assert "401" in weblate(gateway[0], "wrong")["invalid"][0]
