"""Keys, owners, origins and limits at /mcp are the API's own."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

from gateway.schemas import MAX_BODY
from gateway.security.keys import KeyFile
from motjuste.cli import main
from tests.support.gateway import gateway_client

PAIR = {"source": "ru", "target": "en"}
TERM = {"glossary": "house", "text": "план", "translation": "roadmap", **PAIR}
EDITOR = "https://editor.example"


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    return KeyFile(tmp_path_factory.mktemp("data") / "keys.json")


@pytest.fixture(scope="module")
def gateway(small_pack, keys):
    keys.add("first")
    return gateway_client(small_pack, keys.path.parent, host="0.0.0.0", cors_origins=(EDITOR,))


def post(gateway, key, tool, headers=(), **arguments):
    call = {"name": tool, "arguments": arguments}
    return gateway.application.test_client().post(
        "/mcp",
        json={"jsonrpc": "2.0", "id": 1, "method": "tools/call", "params": call},
        headers={
            "Accept": "application/json, text/event-stream",
            "Authorization": f"Bearer {key}",
            **dict(headers),
        },
    )


def answer(*arguments, **options):
    return post(*arguments, **options).json["result"]["structuredContent"]


def refusal(*arguments, **options):
    result = post(*arguments, **options).json["result"]
    assert result["isError"]
    return result["content"][0]["text"]


def test_a_key_that_only_reads_adds_nothing(gateway, keys):
    _, key = keys.add("reader")
    assert "read_only_key" in refusal(gateway, key, "add_term", **TERM)
    unit = {"memory": "job", "text": "Да.", "translation": "Yes.", **PAIR}
    assert "read_only_key" in refusal(gateway, key, "add_unit", **unit)
    resources = answer(gateway, key, "list_resources")
    assert resources["glossaries"] == resources["memories"] == []


def test_owners_asking_at_once_each_get_their_own_terms(gateway, keys):
    terms = {keys.add(term, write=True)[1]: term for term in ("roadmap", "blueprint")}
    for key, term in terms.items():
        answer(gateway, key, "add_term", **TERM | {"translation": term})

    def best(key, **options):
        return answer(gateway, key, "suggest", text="план", **PAIR, **options)["suggestions"][0]

    with ThreadPoolExecutor(4) as pool:
        texts = [suggestion["text"] for suggestion in pool.map(best, [*terms] * 3)]
    assert texts == [*terms.values()] * 3
    assert best(next(iter(terms)), glossaries=[])["text"] == "plan"
    _, stranger = keys.add("stranger")
    named = {"text": "план", "glossaries": ["house"], **PAIR}
    assert "unknown_glossary" in refusal(gateway, stranger, "suggest", **named)


def test_a_term_is_not_added_the_wrong_way_round(gateway, keys):
    _, key = keys.add("careless", write=True)
    answer(gateway, key, "add_term", **TERM)
    reversed_term = TERM | {"source": "en", "target": "ru"}
    assert "is from ru to en" in refusal(gateway, key, "add_term", **reversed_term)


def test_the_rate_and_the_sizes_are_limited(gateway, keys):
    _, key = keys.add("eager")
    assert "from 1 to 300" in refusal(gateway, key, "suggest", text="план", limit=301, **PAIR)
    assert post(gateway, key, "suggest", text="a" * MAX_BODY, **PAIR).status_code == 413
    _, key = keys.add("limited", rate_limit=1)
    statuses = [post(gateway, key, "list_resources").status_code for _ in range(3)]
    assert statuses[0] == 200 and 429 in statuses


def test_a_tool_has_its_routes_deadline(small_pack, tmp_path):
    hurried = gateway_client(small_pack, tmp_path, deadline=1e-9)
    assert "ran out of time" in refusal(hurried, "", "suggest", text="план", **PAIR)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": EDITOR}, 200),
        ({"Origin": "http://localhost"}, 200),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Origin": "http://other.example", "Host": "other.example"}, 403),
        ({"Host": "motjuste.example"}, 200),
    ],
)
def test_the_origin_is_checked(gateway, keys, headers, status):
    _, key = keys.add("browser")
    assert post(gateway, key, "list_resources", headers).status_code == status


def test_what_is_no_call_is_refused(gateway, keys):
    headers = {"Authorization": f"Bearer {keys.add('lost')[1]}", "Accept": "application/json"}
    assert gateway.get("/mcp", headers=headers).status_code == 405
    broken = gateway.post("/mcp", data="{", content_type="application/json", headers=headers)
    assert (broken.status_code, broken.json["error"]["code"]) == (400, -32700)


def test_without_the_extra_both_transports_say_what_to_install(gateway, keys, monkeypatch):
    monkeypatch.setitem(sys.modules, "mcp", None)
    response = post(gateway, keys.add("early")[1], "list_resources")
    assert (response.status_code, response.json["code"]) == (501, "mcp_not_installed")
    assert "`mcp` extra" in CliRunner().invoke(main, ["mcp"]).stderr
