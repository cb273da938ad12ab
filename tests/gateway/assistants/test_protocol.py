"""The official client calls every tool, over both transports and in both generations."""

import json
import sys

import anyio
import httpx2
import pytest
from mcp import Client, StdioServerParameters
from mcp.client.streamable_http import streamable_http_client

from gateway.security.keys import KeyFile
from tests.support.servers import clean_environment, serve

PAIR = {"source": "ru", "target": "en"}
GENERATIONS = {"legacy": "2025-11-25", "auto": "2026-07-28"}
OPENED = "Комитет открыл новую школу."


@pytest.fixture(scope="module")
def keys(tmp_path_factory):
    return KeyFile(tmp_path_factory.mktemp("keys") / "keys.json")


@pytest.fixture(scope="module")
def server(small_pack, keys, tmp_path_factory):
    keys.add("first")
    env = {"MOTJUSTE_AUTH": "keys", "MOTJUSTE_KEYS": keys.path}
    with serve(small_pack, env=env) as running:
        yield running


def over_stdio(*arguments, **variables):
    words = ["-m", "motjuste", "mcp", *map(str, arguments)]
    return StdioServerParameters(
        command=sys.executable, args=words, env=clean_environment(**variables)
    )


async def call_every_tool(transport, mode):
    async with Client(transport, mode=mode) as client:
        assert client.protocol_version == GENERATIONS[mode]
        assert "look_up_segment" in client.instructions
        uncalled = {tool.name for tool in (await client.list_tools()).tools}

        async def call(tool, **arguments):
            uncalled.discard(tool)
            result = await client.call_tool(tool, arguments)
            assert not result.is_error, result.content
            assert json.loads(result.content[0].text) == result.structured_content
            return result.structured_content

        await translate(call)
        assert uncalled == set()

        refused = await client.call_tool(
            "suggest", {"text": "paix", "source": "fr", "target": "en"}
        )
        assert refused.is_error
        assert "It has: " in refused.content[0].text


async def translate(call):
    term = {"glossary": "house", "text": "комитет", **PAIR}
    assert await call("add_term", translation="panel", note="House style.", **term) == {
        "added": 1,
        "updated": 0,
        "created": True,
    }
    assert not (await call("add_term", translation="board", forbidden=True, **term))["created"]
    unit = {"memory": "job", "text": OPENED, "key": "news", **PAIR}
    assert (await call("add_unit", translation="The panel opened a school.", **unit))["created"]
    assert (await call("add_unit", translation="The panel opened a new school.", **unit))["updated"]

    resources = await call("list_resources")
    assert resources["glossaries"] == [{"name": "house", "entries": 2, **PAIR}]
    assert resources["memories"] == [{"name": "job", "units": 1, **PAIR}]
    assert len(resources["directions"]) == 3

    suggestions = (await call("suggest", text="исчерпывающий ответ", **PAIR))["suggestions"]
    (suggestion,) = [one for one in suggestions if one["text"] == "comprehensive answer"]
    assert suggestion["attested"] and suggestion["frequency"] >= 5
    assert "comprehensive answer" in suggestion["examples"][0]["text"]
    assert "spans" not in suggestion["examples"][0]

    wordings = ["clear plan", "precise plan"]
    weighed = await call("check_wording", text="чёткий план", wordings=wordings, **PAIR)
    assert [wording["attested"] for wording in weighed["wordings"]] == [True, False]

    units = (await call("concordance", text="комитет", **PAIR))["units"]
    assert [one.get("memory") for one in units] == ["job", None, None]
    lines = (await call("search_corpus", text="ease tensions", language="en"))["lines"]
    assert lines and all("ease tensions" in line["text"] for line in lines)

    segment = await call("look_up_segment", text=OPENED, key="news", **PAIR)
    assert segment["matches"][0]["target"] == "The panel opened a new school."
    assert segment["matches"][0]["in_context"] and not segment["matches"][0]["approved"]
    (term,) = [one for one in segment["expressions"] if one["reason"] == "glossary"]
    assert (term["text"], term["suggestions"][0]["note"]) == ("Комитет", "House style.")

    translations = [
        {"source": OPENED, "target": "The panel opened a new school."},
        {"source": "Комитет ждал 12 дней.", "target": "The board waited 21 days."},
    ]
    problems = (await call("check", segments=translations, **PAIR))["problems"]
    assert {(2, "forbidden_term"), (2, "number")} <= {(p["segment"], p["code"]) for p in problems}
    assert await call("check", segments=translations[:1], **PAIR) == {"problems": []}


@pytest.mark.parametrize("mode", GENERATIONS)
def test_every_tool_over_http(server, keys, mode):
    _, secret = keys.add(f"owner-{mode}", write=True)

    async def session():
        headers = {"Authorization": f"Bearer {secret}"}
        async with httpx2.AsyncClient(headers=headers, trust_env=False, timeout=120) as http:
            transport = streamable_http_client(f"{server.url}/mcp", http_client=http)
            await call_every_tool(transport, mode)

    anyio.run(session)
    assert "add_unit" in [line.get("tool") for line in server.lines()]
    assert "омитет" not in server.output()


@pytest.mark.parametrize("mode", GENERATIONS)
def test_every_tool_over_stdio(small_pack, tmp_path, mode):
    anyio.run(call_every_tool, over_stdio("--pack", small_pack, "--data", tmp_path), mode)


def test_stdio_relays_to_a_gateway_with_the_key_in_a_variable_and_can_be_read_only(server, keys):
    _, secret = keys.add("relayed", write=True)
    transport = over_stdio("--url", server.url, "--read-only", MOTJUSTE_API_KEY=secret)

    async def session():
        async with Client(transport) as client:
            tools = (await client.list_tools()).tools
            assert all(tool.annotations.read_only_hint for tool in tools)
            return await client.call_tool("concordance", {"text": "чёткий план", **PAIR})

    assert anyio.run(session).structured_content["total"] == 2
