from ipaddress import ip_network

import pytest

from tests.support.gateway import gateway_client

FORWARDED = {
    "X-Forwarded-Proto": "https",
    "X-Forwarded-Host": "cat.example",
    "X-Forwarded-Prefix": "/words/",
}


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    return gateway_client(small_pack, data, trusted_proxies=(ip_network("10.0.0.0/8"),))


def finder(client, peer, headers):
    return client.get("/finder.xml", headers=headers, environ_base={"REMOTE_ADDR": peer})


def test_only_a_trusted_proxy_sets_the_host_and_the_prefix(client):
    assert "<url>https://cat.example/words/?" in finder(client, "10.1.2.3", FORWARDED).text
    assert "://localhost/?" in finder(client, "192.168.1.2", FORWARDED).text


@pytest.mark.parametrize("prefix", ["//other.example", "words", "/two words"])
def test_a_prefix_that_is_no_plain_path_is_ignored(client, prefix):
    answer = finder(client, "10.1.2.3", {"X-Forwarded-Prefix": prefix})
    assert "<url>http://localhost/?" in answer.text


def test_a_forwarded_host_does_not_stand_in_for_the_host_that_is_checked(client):
    headers = {"Host": "other.example", "X-Forwarded-Host": "localhost"}
    assert finder(client, "10.1.2.3", headers).json["code"] == "foreign_host"
