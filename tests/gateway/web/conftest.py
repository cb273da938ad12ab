"""Real Chromium against a real server. A test also fails on a script error, a policy breach or an
outside request."""

import os
import shutil
import warnings

import pytest

from tests.support.browser import chromium, watched_page
from tests.support.servers import serve

NO_BROWSER = (
    "The web page's tests need Chromium. "
    "Install it (`apt-get install chromium`), or set CHROMIUM to its path."
)


@pytest.fixture(scope="session", autouse=True)
def program():
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    if path := os.environ.get("CHROMIUM") or installed:
        return path
    if os.environ.get("CI"):
        pytest.fail(NO_BROWSER)
    # Pytest does not show the reason for a skip unless asked.
    warnings.warn(NO_BROWSER, stacklevel=1)
    pytest.skip(NO_BROWSER)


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
    for glossary in running.get("/v1/glossaries").json()["glossaries"]:
        running.request("DELETE", f"/v1/glossaries/{glossary['name']}")


@pytest.fixture
def page(browser, server):
    with watched_page(browser, server.url) as page:
        yield page
