"""Two gateways that share a Redis cache and a glossary folder."""

import pytest

from gateway.security.keys import KeyFile
from tests.support.servers import Redis, serve

PAIR = {"source": "ru", "target": "en"}
PHRASE = "исчерпывающего ответа"
QUESTIONS = {
    "/v1/suggest": {"text": PHRASE},
    "/v1/segments": {"segments": ["Министр получил ответ.", f"Мы ждём <b>{PHRASE}</b>."]},
    "/v1/complete": {"text": "Это исчерпывающий ответ.", "prefix": "This is a "},
}


@pytest.fixture(scope="module")
def site(small_pack, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    keys = KeyFile(data / "keys.json")
    ann, bob = (
        {"Authorization": f"Bearer {keys.add(owner, write=True)[1]}"} for owner in ("ann", "bob")
    )
    with Redis() as redis:
        env = {"MOTJUSTE_AUTH": "keys", "MOTJUSTE_REDIS": redis.url}
        with (
            serve(small_pack, data=data, env=env) as first,
            serve(small_pack, data=data, env=env) as second,
        ):
            yield first, second, ann, bob


def offered(value):
    """Every translation anywhere in an answer."""
    if isinstance(value, list):
        return [text for item in value for text in offered(item)]
    if not isinstance(value, dict):
        return []
    own = [value["text"]] if "kind" in value else [value["target"]] if "target" in value else []
    return own + offered(list(value.values()))


@pytest.mark.parametrize("route", QUESTIONS)
def test_an_edit_shows_in_the_next_request_on_the_other_replica_and_to_no_other_owner(site, route):
    first, second, ann, bob = site

    def ask(key):
        response = second.post(
            route, json={**PAIR, **QUESTIONS[route], "glossaries": ["house"]}, headers=key
        )
        assert response.status_code == 200
        return offered(response.json())

    for key in (ann, bob):
        first.request("PUT", "/v1/glossaries/house", json=PAIR, headers=key)
    before = ask(ann)
    assert any("answer" in text for text in before)
    entries = [
        {"source": "исчерпывающий ответ", "target": "last word"},
        {"target": "answer", "forbidden": True},
    ]
    first.post("/v1/glossaries/house/entries", json={"entries": entries}, headers=ann)
    after = ask(ann)
    assert "last word" in after
    assert not any("answer" in text for text in after)
    assert ask(bob) == before
