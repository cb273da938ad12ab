"""Today's server on the release's pack, glossaries and keys, asked what the release was asked."""

import pytest

from tests.release import calls
from tests.release.comparing import as_released, shape, texts

STORED = calls.LOOKUPS | calls.GLOSSARIES


@pytest.mark.parametrize("name", STORED)
def test_what_was_stored_is_read_whole(ask, recorded, name):
    released = recorded["answers"][name]
    assert as_released(ask(STORED[name]), released) == released


@pytest.mark.parametrize("name", calls.RANKINGS)
def test_the_published_methods_keep_their_words_and_order(ask, recorded, name):
    def words(answer):
        return [(item["text"], item["lemmas"]) for item in answer["body"]["suggestions"]]

    released = words(recorded["answers"][name])
    assert released
    assert words(ask(calls.RANKINGS[name])) == released


def test_answers_keep_their_fields(ask, recorded):
    for name, call in calls.SHAPES.items():
        answer = ask(call)
        released = recorded["answers"][name]
        assert answer["status"] == released["status"], (name, answer)
        assert answer["media_type"] == released["media_type"], name
        assert shape(released["body"]) - shape(answer["body"]) == set(), name


@pytest.mark.parametrize("code", calls.ERRORS)
def test_errors_keep_their_code_status_and_fields(ask, recorded, code):
    answer = ask(calls.ERRORS[code])
    released = recorded["answers"][code]
    assert answer["status"] == released["status"]
    assert answer["media_type"] == "application/problem+json"
    assert answer["body"]["code"] == code
    assert shape(released["body"]) - shape(answer["body"]) == set()


def test_the_learned_method_finds_the_translators_words(ask):
    answer = ask(calls.SHAPES["suggest"])["body"]
    assert answer["degraded"] == []
    assert ["lasting", "peace"] in [item["lemmas"] for item in answer["suggestions"][:3]]


def test_a_stored_glossary_is_obeyed_in_any_inflection(ask):
    question = calls.RU_EN | {"text": "прочного мира"}
    free = ask(calls.post("/v1/suggest", **question))["body"]["suggestions"]
    bound = ask(calls.post("/v1/suggest", **question, glossaries=["house"]))["body"]["suggestions"]
    assert bound[0]["text"] == "enduring peace"
    assert "durable" in " ".join(texts(free))
    assert "durable" not in " ".join(texts(bound))


def test_the_memory_gives_its_exact_match(ask):
    translation = "The mayor promised a lasting peace on Monday."
    match = {"source": calls.SENTENCE, "target": translation, "score": 100}
    segment = ask(calls.SHAPES["segments"])["body"]["segments"][0]
    assert as_released(segment["matches"][0], match) == match
    assert ask(calls.SHAPES["tmserver unit"])["body"][0]["target"] == translation


@pytest.mark.parametrize("name", ["complete", "complete, transtype"])
def test_completion_finishes_the_word(ask, name):
    assert ask(calls.SHAPES[name])["body"]["completions"][0]["insert"].startswith("mised")


def test_a_key_keeps_its_own_rate_limit(ask):
    # One a minute: the third is refused even if a new minute starts meanwhile.
    answers = [ask(calls.get("/v1/languages", key="slow")) for _ in range(3)]
    refusals = [answer["body"]["code"] for answer in answers if answer["status"] == 429]
    assert answers[0]["status"] == 200
    assert set(refusals) == {"rate_limited"}


def test_a_key_serves_as_a_password_and_answers_keep_their_headers(released_server, recorded):
    password = ("anyone", recorded["secrets"]["anna"])
    answer = released_server.post("/v1/suggest", json=calls.PEACE, auth=password)
    assert {"x-request-id", "server-timing", "x-cache"} <= set(map(str.lower, answer.headers))
    version = recorded["answers"]["anna's house"]["body"]["version"]
    headers = {"If-None-Match": f'"{version}"'}
    unchanged = released_server.get("/v1/glossaries/house", headers=headers, auth=password)
    assert unchanged.status_code == 304
    assert unchanged.headers["ETag"] == f'"{version}"'
