"""The release's routes, fields, commands, flags and Python names are all still there."""

import pytest

from tests.release import interface
from tests.release.running import INTERFACE


def released_facts(*starts):
    lines = INTERFACE.read_text(encoding="utf-8").splitlines()
    facts = {line for line in lines if line.startswith(starts)}
    assert facts
    return facts


def test_routes_and_their_fields(released_server):
    released = released_facts("ERROR", *map(str.upper, interface.METHODS))
    current = interface.http_facts(released_server.get("/openapi.json").json())
    # The release wrote a tmserver quality as 100, which Okapi's connector cannot read. The
    # protocol's own servers write 100.0, the same number.
    corrected = {
        fact.replace("quality :: type integer", "quality :: type number") for fact in released
    }
    assert interface.breaks(corrected, current) == []


def test_commands_and_their_flags():
    assert interface.breaks(released_facts("motjuste"), interface.command_facts()) == []


def test_python_names_and_their_signatures():
    assert interface.breaks(released_facts("python"), interface.python_facts()) == []


BEFORE = {"a :: type object", "a :: requires b", "a.b :: type integer", "a.b :: maximum 10"}


@pytest.mark.parametrize(
    ("removed", "added", "is_break"),
    [
        ([], ["a.c :: type object", "a.c :: requires d", "a.c.d :: maximum 1"], False),
        (["a :: requires b"], [], False),
        (["a.b :: maximum 10"], ["a.b :: maximum 20"], False),
        (["a.b :: maximum 10"], ["a.b :: maximum 9"], True),
        ([], ["a.b :: minimum 0"], True),
        ([], ["a :: requires c"], True),
        (["a.b :: type integer"], ["a.b :: type string"], True),
        (["a.b :: type integer", "a.b :: maximum 10", "a :: requires b"], [], True),
    ],
)
def test_only_what_could_stop_an_old_program_is_a_break(removed, added, is_break):
    after = BEFORE - set(removed) | set(added)
    assert bool(interface.breaks(BEFORE, after)) == is_break
