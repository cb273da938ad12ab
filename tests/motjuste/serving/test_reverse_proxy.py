"""The gateway at /words/ behind a real nginx, set up as the manual says."""

import re
from pathlib import Path

import pytest

from tests.support.nginx import Nginx
from tests.support.servers import serve, session
from tests.support.traffic import MAKE_GLOSSARY

MANUAL = Path(__file__).parents[3] / "docs" / "operations.md"
HOST = "cat.example:8443"


@pytest.fixture(scope="module")
def public(small_pack):
    """A client that sends the public name, and the proxy's address with the prefix."""
    location = re.search(r"```nginx\n(.*?)```", MANUAL.read_text(), re.DOTALL)[1]
    with serve(small_pack, env={"MOTJUSTE_ALLOWED_HOSTS": "cat.example"}) as server:
        location = location.replace("127.0.0.1:8000", f"127.0.0.1:{server.port}")
        with Nginx(f"server {{ listen ADDRESS; {location} }}") as nginx, session() as client:
            client.headers["Host"] = HOST
            yield client, f"http://{nginx.address}/words"


def test_every_address_given_out_keeps_the_prefix(public):
    client, root = public
    made = MAKE_GLOSSARY.send(client, root, headers={"Origin": f"http://{HOST}"})
    assert made.headers["Location"] == "/words/v1/glossaries/house"
    assert f"<url>http://{HOST}/words/?source=ru" in client.get(f"{root}/finder.xml").text
    assert client.get(f"{root}/openapi.json").json()["servers"] == [{"url": "/words"}]


@pytest.mark.parametrize("page", ["/", "/docs"])
def test_the_pages_load_their_files_from_under_the_prefix(public, page):
    client, root = public
    links = re.findall(
        r'<(?:script|link) [^>]*(?:src|href)="([^"]+)"', client.get(root + page).text
    )
    assert len(links) >= 2
    for link in links:
        assert not link.startswith("/")
        assert client.get(f"{root}/{link}").status_code == 200, link
