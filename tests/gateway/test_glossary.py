from copy import deepcopy

import pytest

from gateway.glossaries.enforcement import obey_complete, obey_segments, obey_suggest
from services.glossary.service import GlossaryService
from shared.contracts.owned import Choice
from tests.support.glossaries import choice, forbid, put


@pytest.fixture
def service(tmp_path):
    service = GlossaryService(tmp_path)
    put(
        service,
        ("полный ответ", "full reply", False, "letters"),
        forbid("answer"),
        forbid("in depth"),
    )
    return service


def suggestion(text, *examples):
    evidence = {
        "frequency": 7,
        "attested": True,
        "examples": [{"text": example} for example in examples],
    }
    return {
        "text": text,
        "lemmas": text.split(),
        "score": 0.2,
        "kind": "indirect",
        "via": [],
        "tags": [],
        **evidence,
    }


def texts(items):
    return [item["text"] for item in items]


def complete(service, text, prefix, *inserts, **where):
    offered = {
        "completions": [
            {"insert": insert, "text": insert, "score": 0.1, "kind": "word"} for insert in inserts
        ]
    }
    answer = obey_complete(service, choice(**where), text, prefix, offered, 7)
    return [(item["insert"], item["kind"]) for item in answer["completions"]]


def test_the_entry_leads_with_its_equals_folded_in_and_the_cached_answer_is_untouched(service):
    phrases = [
        suggestion("full answers"),
        suggestion("full response", "A full response came.", "A full response answers it."),
        suggestion("the full replies", "Send the full replies."),
        suggestion("a full reply"),
        suggestion("whole story"),
        suggestion("long story"),
    ]
    cached = {"pack": "p", "suggestions": phrases}
    before = deepcopy(cached)
    first, second, third = obey_suggest(service, choice(), "полного ответа", cached, 3)[
        "suggestions"
    ]
    assert first == suggestion("the full replies", "Send the full replies.") | {
        "text": "full reply",
        "score": 1.0,
        "kind": "glossary",
        "via": ["полный ответ → full reply"],
        "glossary": "house",
        "note": "letters",
    }
    assert texts(second["examples"]) == ["A full response came."]
    assert third["text"] == "whole story"
    assert cached == before


def test_without_glossaries_the_service_is_not_asked():
    answer = {"suggestions": [suggestion("one"), suggestion("two")]}
    assert texts(
        obey_suggest(None, Choice("ann", "ru", "en", []), "раз", answer, 1)["suggestions"]
    ) == ["one"]


def test_a_term_in_a_segment_becomes_an_expression(service):
    def expression(text, start, *phrases):
        span = {"start": start, "end": start + len(text)}
        return {
            "text": text,
            **span,
            "reason": "rare",
            "suggestions": [suggestion(phrase) for phrase in phrases],
        }

    memory = [
        {"source": "…", "target": target, "score": 0.9}
        for target in ("Await answers.", "Await replies.")
    ]
    segments = [
        {
            "text": "Ждём полных ответов в срок",
            "expressions": [expression("в срок", 20, "on time")],
            "matches": memory,
        },
        {
            "text": "полный ответ",
            "expressions": [expression("полный ответ", 0, "whole story")],
            "matches": [],
        },
        {"text": "по сути", "expressions": [expression("по сути", 0, "in-depth")], "matches": []},
    ]
    obeyed = obey_segments(service, choice(), {"segments": segments}, 5)["segments"]
    assert [
        [(e["text"], e["start"], e["reason"], texts(e["suggestions"])) for e in s["expressions"]]
        for s in obeyed
    ] == [
        [("полных ответов", 5, "glossary", ["full reply"]), ("в срок", 20, "rare", ["on time"])],
        [("полный ответ", 0, "glossary", ["full reply", "whole story"])],
        [],
    ]
    assert [match["target"] for match in obeyed[0]["matches"]] == ["Await replies."]


@pytest.mark.parametrize(
    ("prefix", "insert"),
    [
        ("", None),
        ("F", "ull reply"),
        ("Today we all await a ", "full reply"),
        ("Today we all await a full ", "reply"),
        ("Today we all await a full re", "ply"),
        ("Today we all await a full reply", None),
        ("Today we all await a wof", None),
        ("Full replies are what we f", None),
    ],
)
def test_a_term_is_offered_once_it_is_begun_or_due_and_until_it_is_written(service, prefix, insert):
    offers = complete(service, "Сегодня мы все ждём полного ответа.", prefix, "x")
    assert offers == [(insert, "glossary")] * bool(insert) + [("x", "word")]


def test_a_term_that_opens_the_sentence_gets_a_capital(service):
    assert complete(service, "Полный ответ готов.", "") == [("Full reply", "glossary")]


def test_a_term_that_occurs_twice_is_offered_twice(service):
    assert complete(service, "полный ответ за полный ответ", "a full reply for a fu") == [
        ("ll reply", "glossary")
    ]


def test_the_models_inflection_of_a_term_comes_before_its_dictionary_form(service):
    put(service, ("reply", "отклик"), pair=("en", "ru"))
    offers = complete(
        service, "No reply came", "Не было от", "вета", "клика", "клика вовсе", pair=("en", "ru")
    )
    assert offers == [
        ("клика", "glossary"),
        ("клик", "glossary"),
        ("вета", "word"),
        ("клика вовсе", "word"),
    ]


def test_no_completion_writes_a_forbidden_term(service):
    assert complete(service, "Да", "An ans", "wer", "wers came", "a") == [("a", "word")]
    assert complete(service, "Да", "The answer, in ", "depth", "short") == [("short", "word")]
