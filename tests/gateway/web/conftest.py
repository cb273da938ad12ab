"""Real Chromium against a real server. A test also fails on a script error, a policy breach or an outside request."""

import os
import shutil

import pytest

from tests.support.browser import chromium, watched_page
from tests.support.servers import serve


@pytest.fixture(scope="module")
def browser():
    program = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("The web page's tests need Chromium. Install it (`apt-get install chromium`), or set CHROMIUM.")
    with chromium(program) as browser:
        yield browser


@pytest.fixture(scope="session")
def running(small_pack):
    with serve(small_pack) as server:
        yield server


@pytest.fixture
def server(running):
    yield running
    for glossary in running.get("/v1/glossaries").json()["glossaries"]:
        running.request("DELETE", f"/v1/glossaries/{glossary['name']}")


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server.url) as page:
        yield page
