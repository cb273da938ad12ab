"""The engine service on a chat endpoint: the protocol, and every way in which it can fail."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from time import monotonic

import pytest

from motjuste.wiring import LocalServices
from services.engine.chat import LARGEST_ANSWER, PARALLEL_CALLS
from services.engine.service import MOST_REQUESTS
from shared.contracts.base import Nothing
from shared.contracts.engine import PhraseToTranslate, PreferredTerm, Proposal, Propose
from shared.errors import Unavailable
from shared.http.trace import Trace, tracing
from shared.settings import Settings, SettingsError, parse_engines
from tests.support.engines import ChatEndpoint, completion
from tests.support.ports import free_port
from tests.support.servers import PATIENCE, wait_until

KEY = "sk-not-for-the-logs"
RAIN = PhraseToTranslate("heavy rain")


def service_on(url, key=KEY, model="tiny:1b", deadline=PATIENCE):
    engines = parse_engines([f"en-de=chat:{model}"])
    settings = Settings(engines=engines, chat_url=url, chat_key=key, deadline=deadline)
    return LocalServices(settings, ["engine"]).get("engine")


def propose(service, *phrases, seconds=PATIENCE):
    (engine,) = service.summarise(Nothing()).engines
    with tracing(Trace("test", monotonic() + seconds)):
        return service.propose(Propose(engine, list(phrases)))


@pytest.fixture
def chat():
    with ChatEndpoint("starker Regen\nStarkregen") as endpoint:
        yield endpoint


@pytest.fixture
def service(chat):
    return service_on(chat.url)


def test_the_endpoint_gets_the_phrase_its_sentence_and_its_terms(chat, service):
    terms = [PreferredTerm("rain", "Regen")]
    proposed = propose(service, PhraseToTranslate("heavy rain", "We had heavy rain.", terms))
    assert (proposed.engine, proposed.complete) == ("tiny:1b", True)
    assert proposed.phrases == [[Proposal("starker Regen"), Proposal("Starkregen")]]
    (call,) = chat.calls
    assert (call.path, call.body["model"]) == ("/v1/chat/completions", "tiny:1b")
    assert call.headers["Authorization"] == f"Bearer {KEY}"
    assert "English into German" in call.body["messages"][0]["content"]
    assert call.question == {
        "phrase": "heavy rain",
        "sentence": "We had heavy rain.",
        "glossary": [{"source": "rain", "target": "Regen"}],
    }


def test_nothing_is_sent_until_somebody_asks_and_no_key_unless_there_is_one(chat):
    service = service_on(chat.url, key="")
    service.warm()
    assert chat.calls == []
    propose(service, RAIN)
    assert "Authorization" not in chat.calls[0].headers


def test_a_chat_model_needs_an_address():
    with pytest.raises(SettingsError, match="MOTJUSTE_CHAT_URL"):
        service_on("")


@pytest.mark.parametrize(
    "body",
    [
        completion('Here are some:\n\n1. "Starker Regen"\n2) **Starkregen**\nI hope that helps!'),
        completion("- starker Regen.\n- Starkregen\n- starker regen"),
        completion('```json\n[\n"starker Regen",\n"Starkregen"\n]\n```'),
        completion("<think>\nRegen?\n</think>\nstarker Regen\nStarkregen"),
        completion("starker Regen\nStarkregen\nheftiger Re", finish_reason="length"),
        completion("starker Regen\n<script>alert(1)</script>\n{}\nStarkregen"),
    ],
)
def test_the_wordings_are_found_however_a_model_lays_them_out(chat, service, body):
    chat.body = body
    (proposals,) = propose(service, RAIN).phrases
    assert [proposal.text for proposal in proposals] == ["starker Regen", "Starkregen"]


def test_a_date_is_not_taken_for_a_numbered_list(chat, service):
    chat.content = "1. Mai\n1. Mai-Feiertag"
    assert propose(service, PhraseToTranslate("May Day")).phrases[0][0].text == "1. Mai"


@pytest.mark.parametrize("content", ["", None, "<think>Regen"])
def test_a_model_that_says_nothing_has_answered(chat, service, content):
    chat.content = content
    proposed = propose(service, RAIN)
    assert (proposed.phrases, proposed.complete) == ([[]], True)


@pytest.mark.parametrize(
    ("status", "body", "cause"),
    [
        (401, f'{{"error": "Wrong key {KEY}"}}'.encode(), "401; check MOTJUSTE_CHAT_KEY"),
        (404, b"{}", "404; check the model's name"),
        (429, b"{}", "answered 429"),
        (307, b"", "answered 307"),
        (200, b"", "no chat completion"),
        (200, b"<html>heavy rain</html>", "no chat completion"),
        (200, b'{"choices": []}', "no chat completion"),
        (200, b'{"choices": [{"message": {"content": 5}}]}', "no chat completion"),
        (200, b'{"choices": [{"message": {"content": "\xff"}}]}', "no chat completion"),
        (200, completion("a" * LARGEST_ANSWER), "too large"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_answer_is_logged_once_without_key_or_text(
    chat, service, caplog, status, body, cause
):
    chat.status = status
    chat.body = body
    chat.headers = {"Location": f"{chat.url}/elsewhere"}
    for _ in range(2):
        proposed = propose(service, RAIN)
        assert (proposed.phrases, proposed.complete) == ([[]], False)
    assert len(chat.calls) == 2
    assert caplog.text.count(cause) == 1
    assert KEY not in caplog.text
    assert "rain" not in caplog.text


def test_an_endpoint_that_is_down_is_named(caplog):
    assert not propose(service_on(f"http://127.0.0.1:{free_port()}/v1"), RAIN).complete
    assert "ConnectionError" in caplog.text


def test_what_is_done_by_the_deadline_is_returned(chat, service):
    service.warm()
    chat.hangs = lambda phrase: phrase == "slow"
    proposed = propose(service, RAIN, PhraseToTranslate("slow"), RAIN, seconds=1)
    assert ([len(own) for own in proposed.phrases], proposed.complete) == ([2, 0, 2], False)


def test_a_long_batch_does_not_wait_out_an_engine_that_finishes_nothing(chat):
    chat.hangs = lambda phrase: True
    assert not propose(service_on(chat.url, deadline=0.2), *[RAIN] * 50, seconds=3600).complete
    assert len(chat.calls) <= PARALLEL_CALLS


def test_an_endpoint_that_trickles_keeps_no_thread(chat, service):
    chat.trickles = True
    assert not propose(service, *[RAIN] * PARALLEL_CALLS, seconds=0.3).complete
    chat.trickles = False  # for new calls only
    assert propose(service, RAIN).complete


def test_a_full_engine_refuses_at_once_and_recovers(chat, service):
    chat.hangs = lambda phrase: True
    with ThreadPoolExecutor(MOST_REQUESTS + 1) as pool:
        calls = [pool.submit(propose, service, RAIN) for _ in range(MOST_REQUESTS + 1)]
        (refused,) = wait_until(lambda: [call for call in calls if call.done()], "a refusal")
        chat.released.set()
    assert "it is full" in refused.exception().detail
    assert [call.result().complete for call in calls if call is not refused] == [
        True
    ] * MOST_REQUESTS


def test_a_call_for_an_engine_that_was_replaced_is_refused(chat, service):
    (engine,) = service.summarise(Nothing()).engines
    (other,) = service_on(chat.url, model="large:70b").summarise(Nothing()).engines
    with pytest.raises(Unavailable, match="no longer runs"):
        service.propose(Propose(replace(engine, fingerprint=other.fingerprint), [RAIN]))
