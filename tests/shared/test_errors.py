"""The manual's list of error codes."""

import re

import pytest

from tests.support.error_codes import PACKAGES, PAGE, ROOT, page


@pytest.fixture(scope="module")
def generated():
    return page()


def test_the_page_is_current(generated):
    assert PAGE.read_text(encoding="utf-8") == generated, "Run python -m tests.support.error_codes"


def test_every_code_is_explained(generated):
    assert re.findall(r"^\| `(\w+)` \| [\d, ]+ \|\s+\|$", generated, re.MULTILINE) == []


def test_a_plain_search_of_the_source_finds_no_code_that_the_page_lacks(generated):
    files = [file for package in PACKAGES for file in (ROOT / package).rglob("*.py")]
    source = "".join(file.read_text(encoding="utf-8") for file in files)
    written = set(re.findall(r'(?:\bcode ?= ?|Refused\(\s*\d+,\s*)"([a-z]+_\w+)"', source))
    assert {"unknown_pair", "too_large", "bad_pack"} <= written
    assert written <= set(re.findall(r"^\| `(\w+)`", generated, re.MULTILINE))
