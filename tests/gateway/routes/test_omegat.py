from xml.etree import ElementTree

import pytest

from gateway.security.keys import KeyFile
from tests.support.gateway import gateway_client


@pytest.fixture
def client(small_pack, tmp_path):
    return gateway_client(small_pack, tmp_path)


def items(response):
    return {
        item.findtext("name"): item.findtext("url")
        for item in ElementTree.fromstring(response.data)
    }


def test_each_direction_opens_the_selection_in_the_web_page(client):
    found = items(client.get("/finder.xml", base_url="http://localhost:8123"))
    assert sorted(found) == ["Mot Juste de→en", "Mot Juste en→ru", "Mot Juste ru→en"]
    assert found["Mot Juste ru→en"] == "http://localhost:8123/?source=ru&target=en&text={target}"


def test_one_direction_behind_a_tls_proxy(client):
    found = items(client.get("/finder.xml?source=DE", headers={"X-Forwarded-Proto": "https"}))
    assert found == {"Mot Juste de→en": "https://localhost/?source=de&target=en&text={target}"}


def test_a_direction_that_the_pack_lacks_is_refused(client):
    assert client.get("/finder.xml?source=fr").json["code"] == "unknown_pair"


def test_the_script_has_the_address_that_was_used_and_no_key(tmp_path):
    key = KeyFile(tmp_path / "keys.json").add("ann")[1]
    response = gateway_client(None, tmp_path, auth="keys").get(
        "/motjuste.groovy", base_url="https://cat.example:8443/o'hara", auth=("ann", key)
    )
    assert "ADDRESS = 'https://cat.example:8443/o%27hara/'" in response.text
    assert key not in response.text
