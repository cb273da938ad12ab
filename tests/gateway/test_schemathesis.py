"""Requests made up from the OpenAPI file, valid and not: no 500, and no answer that departs from
the file."""

import re
import tempfile
from pathlib import Path

import pytest
import schemathesis
from schemathesis.config import SchemathesisConfig
from schemathesis.specs.openapi import checks

from tests.support.gateway import gateway_client

# Besides these random cases, each route gets its examples and the edges of every limit in its
# schema.
CONFIG = {
    "seed": 7,
    "generation": {"mode": "all", "max-examples": 25, "database": "none"},
    "suppress-health-check": ["all"],
}
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
HOUSE = {"source": "ru", "target": "en", "entries": [{"source": "ответ", "target": "reply"}]}
MEMORY = {"source": "ru", "target": "en", "units": [{"source": "ответ", "target": "reply"}]}
LANGUAGES = {
    "source": "ru",
    "source_language": "ru",
    "target": "en",
    "target_language": "en",
    "language": "en",
}


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    return gateway_client(small_pack, tmp_path_factory.mktemp("data"))


def load_schema():
    """Tests are collected before any pack is built. The file is the same without one."""
    with tempfile.TemporaryDirectory() as empty:
        document = gateway_client(Path(empty), Path(empty)).get("/openapi.json").json
    return schemathesis.openapi.from_dict(document, config=SchemathesisConfig.from_dict(CONFIG))


schema = load_schema()


def check(case, client):
    case.validate_response(
        case.call(app=client.application, base_url="http://localhost"), checks=CHECKS
    )


def aimed(values):
    """The same with languages and glossaries that exist, as made-up ones stop at the first
    check."""
    if not isinstance(values, dict):
        return values
    changed = dict(values)
    for name, value in values.items():
        if (
            name in LANGUAGES
            and isinstance(value, str)
            and re.fullmatch(r"[A-Za-z]{2,3}([-_@.].+)?", value)
        ):
            changed[name] = LANGUAGES[name]
        elif name == "name":
            changed[name] = "house"
        elif name in ("glossaries", "memories") and value:
            changed[name] = ["house"]
    return changed


@schema.parametrize()
def test_every_route_keeps_to_the_openapi_file(case, client):
    check(case, client)
    sent = case.path_parameters, case.query, case.body
    if (wanted := tuple(map(aimed, sent))) != sent:
        assert client.put("/v1/glossaries/house", json=HOUSE).status_code in (200, 201)
        assert client.put("/v1/memories/house", json=MEMORY).status_code in (200, 201)
        case.path_parameters, case.query, case.body = wanted
        check(case, client)
        case.path_parameters, case.query, case.body = sent
