import re

import pytest

from gateway.routes.web import ASSETS
from gateway.security.keys import KeyFile
from tests.support.gateway import gateway_client


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    """It has no key, on a server that wants one."""
    data = tmp_path_factory.mktemp("data")
    KeyFile(data / "keys.json").add("someone", write=False)
    return gateway_client(small_pack, data, auth="keys")


@pytest.mark.parametrize("path", ["/", "/translate", "/terms", "/memories", "/docs"])
def test_a_page_and_its_files_need_no_key_and_allow_nothing_from_elsewhere(client, path):
    page = client.get(path)
    assert (page.status_code, page.mimetype) == (200, "text/html")
    policy = page.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none';")
    assert "unsafe" not in policy
    files = re.findall(r'(?:src|href)="([^"]+\.(?:js|css|svg))"', page.text)
    assert {client.head(f"/{name}").mimetype for name in files} == {
        "text/javascript",
        "text/css",
        "image/svg+xml",
    }


def test_files_are_kept_only_under_their_own_version(client):
    script = re.search(r'src="(assets/\w+/main.js)"', client.get("/").text)[1]
    assert client.head(f"/{script}").cache_control.max_age > 86400
    assert client.head("/assets/another/main.js").cache_control.no_cache


@pytest.mark.parametrize("name", ["missing.js", "../app.py", "lookup"])
def test_only_the_pages_files_are_served(client, name):
    assert client.get(f"/assets/any/{name}").json["code"] == "not_found"


def test_no_file_names_another_host():
    addresses = {
        address
        for path in ASSETS.rglob("*.*")
        for address in re.findall(r'https?://[^"\s]+', path.read_text("utf-8"))
    }
    assert addresses == {"http://www.w3.org/2000/svg"}  # a namespace, which is never fetched
