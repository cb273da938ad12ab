import json

import pytest

from gateway.security.keys import KeyFile
from tests.support.gateway import gateway_client

UNIT = {"source": "Open the file.", "target": "Abra o arquivo.", "context": "menu"}
PAIR = "/tmserver/en/pt_BR"
CATALOGUE = 'msgid ""\nmsgstr "Language: pt_BR\\n"\n\nmsgid "Open the file."\nmsgstr "Abra já."\n'


@pytest.fixture
def client(tmp_path):
    return gateway_client(None, tmp_path)


def offered(client, **options):
    results = client.get(f"{PAIR}/unit/{UNIT['source']}", **options).json
    return [(result["target"], result["quality"]) for result in results]


@pytest.mark.parametrize("method", ["PUT", "POST"])
@pytest.mark.parametrize(
    "address", [f"{PAIR}/unit/Open", f"{PAIR}/unit/?source=Open", "/tmserver//en/pt_BR/unit/Open"]
)
def test_a_unit_sent_with_no_media_type_is_matched_at_once(client, method, address):
    answer = client.open(address, method=method, data=json.dumps(UNIT)).json
    assert answer == {"memory": "tmserver.en.pt-BR", "added": 1, "updated": 0, "skipped": 0}
    assert offered(client) == [(UNIT["target"], 100)]


def test_a_new_translation_in_the_same_context_takes_the_old_ones_place(client):
    client.put(f"{PAIR}/unit/", json=UNIT)
    assert client.post(f"{PAIR}/unit/", json=UNIT | {"target": "Abra."}).json["updated"] == 1
    assert offered(client) == [("Abra.", 100)]


def test_a_store_may_be_long_and_have_untranslated_units(client):
    units = [{"source": f"Page {n}", "target": f"Página {n}", "context": None} for n in range(1001)]
    answer = client.post(f"{PAIR}/store//home/app.po", json=[*units, UNIT | {"target": ""}]).json
    assert (answer["added"], answer["skipped"]) == (1001, 1)


def test_a_file_is_imported(client):
    assert client.put(f"{PAIR}/store/po/app.po", data=CATALOGUE.encode()).json["added"] == 1
    assert offered(client) == [("Abra já.", 100)]


@pytest.mark.parametrize(
    ("address", "body", "cause"),
    [
        (f"{PAIR}/unit/a", {"source": "a"}, "target"),
        (f"{PAIR}/store/a", [UNIT, UNIT | {"target": "a" * 3001}], "1.target"),
        (f"{PAIR}/store/a", UNIT, "Invalid input type"),
        ("/tmserver/en/nonsense/unit/a", UNIT, "'nonsense' is no language"),
    ],
)
def test_a_bad_write_names_its_cause_and_stores_nothing(client, address, body, cause):
    response = client.post(address, json=body)
    assert response.status_code == 422
    assert cause in response.json["detail"]
    assert client.get("/v1/memories").json["memories"] == []


def test_a_unit_is_its_writers_own(tmp_path):
    keys = KeyFile(tmp_path / "keys.json")
    ann = ("virtaal", keys.add("ann", write=True)[1])
    bob = ("virtaal", keys.add("bob")[1])
    client = gateway_client(None, tmp_path, auth="keys")
    assert client.post(f"{PAIR}/unit/a", json=UNIT, auth=bob).status_code == 403
    assert client.post(f"{PAIR}/unit/a", json=UNIT, auth=ann).status_code == 200
    assert offered(client, auth=ann) != offered(client, auth=bob) == []
