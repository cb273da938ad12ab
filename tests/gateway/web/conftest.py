"""Real Chromium against a real server. A test also fails on a script error, a policy breach or an
outside request."""

import os
import shutil

import pytest

from tests.support.browser import chromium, watched_page
from tests.support.servers import Server, lacking, serve

NO_BROWSER = (
    "The web page's tests need Chromium. "
    "Install it (`apt-get install chromium-headless-shell`), or set CHROMIUM to its path."
)


@pytest.fixture(scope="session", autouse=True)
def program():
    # The shell is Chromium without its own interface, and opens a page much sooner.
    names = ("chromium-headless-shell", "chromium", "chromium-browser")
    installed = next(filter(None, map(shutil.which, names)), None)
    return os.environ.get("CHROMIUM") or installed or lacking(NO_BROWSER)


@pytest.fixture(scope="module")
def browser(program):
    with chromium(program) as browser:
        yield browser


@pytest.fixture(scope="session")
def running(small_pack):
    with serve(small_pack) as server:
        yield server


@pytest.fixture
def server(running):
    yield running
    remove_stores(running)


@pytest.fixture(scope="session")
def running_empty(tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    with Server("serve", "--data", data, env={"MOTJUSTE_WORKERS": 1}) as server:
        yield server


@pytest.fixture
def empty_server(running_empty):
    """It has no pack, no memory and no glossary."""
    yield running_empty
    remove_stores(running_empty)


def remove_stores(server):
    for kind in ("glossaries", "memories"):
        for store in server.get(f"/v1/{kind}").json()[kind]:
            server.request("DELETE", f"/v1/{kind}/{store['name']}")


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server.url) as page:
        yield page
