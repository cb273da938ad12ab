"""Every route's example in the OpenAPI file: its request succeeds, and its answer is the real
one."""

import json

import pytest

from gateway.openapi import EXAMPLES
from tests.support.examples import answers, example_client, record

# These change with the time, or with the processor's arithmetic.
PASSING = ("pack", "version", "modified", "id", "time", "score", "quality", "termhood", "similar")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return example_client(tmp_path_factory.mktemp("examples"))


def lasting(value):
    if isinstance(value, dict):
        return {
            name: type(member) if name in PASSING else lasting(member)
            for name, member in value.items()
        }
    return [lasting(item) for item in value] if isinstance(value, list) else value


def test_every_route_has_a_working_example(client):
    faults = {}
    for route, documented, response in answers(client):
        content = documented.get("content", {})
        if response.status_code >= 300 or not documented:
            faults[route] = response.text
        elif (
            response.status_code != 204
            and "*/*" not in content
            and "example" not in content.get(response.mimetype, {})
        ):
            faults[route] = "no example"
    assert faults == {}


def test_the_recorded_answers_are_still_true(client):
    assert lasting(record(client)) == lasting(json.loads(EXAMPLES.read_bytes())), (
        "Run python -m tests.support.examples"
    )
