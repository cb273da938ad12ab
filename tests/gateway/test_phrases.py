"""The learned method's phrases, as a translator sees them."""

import pytest

from gateway.services import Services
from gateway.suggestions.pipeline import Question, suggest
from motjuste import Local, MotJusteError
from motjuste.wiring import local_services
from shared.pack.home import PackHome
from tests.support.phrases import build_phrase_pack


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    return build_phrase_pack(tmp_path_factory.mktemp("phrases"))


@pytest.fixture(scope="module")
def ask(pack):
    client = Local(pack)
    return lambda pair, text, **fields: client.suggest(text, *pair.split("-"), **fields)


def texts(answer):
    return [suggestion["text"] for suggestion in answer["suggestions"]]


@pytest.mark.parametrize(
    ("pair", "query", "wanted"),
    [
        ("ru-en", "повестка дня", "agenda"),
        ("ru-en", "вступить в силу", "come into force"),
        ("ru-en", "вести себя", "behave"),
        ("ru-en", "в ближайшее время", "in the near future"),
        ("ru-en", "убить двух зайцев", "kill two birds with one stone"),
        ("en-ru", "kill two birds with one stone", "убить двух зайцев"),
        ("en-ru", "once and for all", "раз и навсегда"),
        ("ru-en", "выдвинуть обвинение", "bring a charge"),
        ("en-ru", "birth rate", "рождаемость"),
        ("de-en", "nach wie vor", "still"),
    ],
)
def test_an_entry_for_the_whole_beats_its_words(ask, pair, query, wanted):
    assert texts(ask(pair, query))[0] == wanted


@pytest.mark.parametrize(
    ("pair", "query", "wanted"),
    [
        ("ru-en", "принять меры", "take measures"),
        ("ru-en", "приняли меры", "took measures"),
        ("ru-en", "вступил в силу", "came into force"),
        ("ru-en", "зависит от решения", "depends on the decision"),
        ("ru-en", "зависеть от", "depend on"),
        ("ru-en", "цены на нефть", "oil prices"),
        ("ru-en", "Совет Безопасности", "Security Council"),
        ("ru-en", "не принял меры", "did not take measures"),
        ("de-en", "Maßnahmen ergreifen", "take measures"),
        ("de-en", "hat Maßnahmen ergriffen", "took measures"),
        ("en-de", "take measures", "Maßnahmen ergreifen"),
        ("en-de", "heavy rain", "starker Regen"),
        ("en-de", "rail contracts", "Bahnverträge"),
        ("en-de", "goal of the government", "Ziel der Regierung"),
        ("en-ru", "pay a fine", "заплатить штраф"),
        ("en-ru", "demand for oil", "спрос на нефть"),
        ("en-ru", "access to information", "доступ к информации"),
        ("en-ru", "manage the company", "управлять компанией"),
        ("en-ru", "depends on the coach's decision", "зависит от решения тренера"),
        ("en-ru", "signed a very important law", "подписал очень важный закон"),
        ("en-ru", "15 new cases", "15 новых случаев"),
    ],
)
def test_order_prepositions_and_endings_are_the_target_languages(ask, pair, query, wanted):
    assert wanted in texts(ask(pair, query))[:2]


def test_a_preposition_takes_no_other_after_it(ask):
    assert texts(ask("ru-en", "несмотря на трудности"))[0] in (
        "despite difficulties",
        "despite the difficulties",
    )


def test_an_adverbial_entry_does_not_head_a_noun_phrase(ask):
    assert not [text for text in texts(ask("ru-en", "результат выборов")) if "as a" in text]


def test_a_query_in_dictionary_form_gets_it_whatever_the_corpus_prefers(ask):
    assert texts(ask("en-ru", "strong evidence"))[0] in (
        "веское доказательство",
        "веские доказательства",
    )


def test_an_adjective_agrees_even_if_its_word_was_read_as_a_verb(ask):
    assert texts(ask("en-ru", "informed decision"))[0] == "обоснованное решение"


def test_a_transitive_verb_does_not_follow_its_object(ask):
    listed = texts(ask("de-en", "Maßnahmen ergreifen"))
    assert listed[0] == "take measures"
    assert "measures take" not in listed


def test_only_a_sentence_can_turn_a_verb_into_a_noun(ask):
    def has_noun(**fields):
        return any("принятие" in text for text in texts(ask("en-ru", "take the measure", **fields)))

    assert not has_noun()
    assert has_noun(context="We must take the measure now.")


def test_a_calque_that_nobody_writes_comes_after_the_entry(ask):
    entry, *calques = ask("ru-en", "повестка дня")["suggestions"]
    assert calques
    assert all(calque["score"] <= entry["score"] / 2 + 1e-5 for calque in calques)


def test_of_two_spellings_the_corpus_s_is_shown(ask):
    assert texts(ask("ru-en", "новый центр"))[0] == "new center"


def test_a_phrase_has_no_preposition_that_the_query_lacks(ask):
    assert texts(ask("ru-en", "доступ"))[0] == "access"


def test_a_fragment_is_completed(ask):
    assert texts(ask("ru-en", "правоохранительный орган"))[0] == "law enforcement agency"


def test_two_words_that_only_happen_to_meet_are_not_attested(ask):
    answer = ask("ru-en", "повестка дня", wordings=["agenda day", "read the agenda"])
    assert [wording["attested"] for wording in answer["wordings"]] == [False, True]


def test_examples_mark_this_very_phrase(ask):
    first = ask("ru-en", "принять меры", examples=10)["suggestions"][0]
    marked = [example["text"][slice(*example["spans"][0])] for example in first["examples"]]
    assert marked == ["take measures"] * first["frequency"] == ["take measures"] * 6


def test_a_short_list_is_the_start_of_a_long_one(ask):
    long = texts(ask("ru-en", "принять решение тренера", limit=300))
    assert len(long) > 3
    assert texts(ask("ru-en", "принять решение тренера", limit=3)) == long[:3]


def test_the_answer_says_when_it_is_a_poor_guess(ask):
    assert ask("ru-en", "цены на нефть")["confident"]
    assert not ask("ru-en", "дождь подписал суд без тренера воды")["confident"]
    assert not ask("ru-en", "абракадабрище")["confident"]


def test_a_wording_is_attested_only_with_its_function_words(ask):
    sent = ["heavy rain", "do a heavy rain", "heavy rain of"]
    answer = ask("ru-en", "сильный дождь", wordings=sent)
    assert [wording["attested"] for wording in answer["wordings"]] == [True, False, False]


def test_own_wordings_are_scored_as_the_suggestions_are(ask):
    sent = ["Heavy  rain", "powerful rain", "rain heavy", "purple zebra", "…"]
    answer = ask("ru-en", "сильный дождь", wordings=sent)
    heavy, powerful, reversed_, zebra, empty = answer["wordings"]
    first = answer["suggestions"][0]
    assert [wording["text"] for wording in answer["wordings"]] == sent
    assert (heavy["score"], heavy["frequency"]) == (first["score"], first["frequency"])
    assert [own["attested"] for own in answer["wordings"]] == [True, False, False, False, False]
    assert "heavy rain" in heavy["examples"][0]["text"]
    assert heavy["score"] > max(powerful["score"], reversed_["score"])
    assert min(powerful["score"], reversed_["score"]) > max(zebra["score"], empty["score"])
    assert answer["suggestions"] == ask("ru-en", "сильный дождь")["suggestions"]


@pytest.mark.parametrize(
    ("fields", "advice"),
    [
        ({"wordings": ["rain"] * 21}, "20"),
        ({"wordings": ["rain"], "method": "similarity"}, "learned"),
    ],
)
def test_wordings_that_cannot_be_scored_are_refused(ask, fields, advice):
    with pytest.raises(MotJusteError, match=advice):
        ask("ru-en", "сильный дождь", **fields)


def test_a_suggestion_makes_nine_hops_at_most(small_pack):
    calls = []
    real = local_services(small_pack)

    class Counted:
        def __init__(self, name):
            self._name = name

        def __getattr__(self, method):
            calls.append(self._name)
            return getattr(getattr(real, self._name), method)

    class CountingServices:
        together = staticmethod(Services.together)

        def __getattr__(self, name):
            return Counted(name)

    pack = PackHome(small_pack).live()
    answer = suggest(
        CountingServices(), pack.id, pack.summary.directions[0], Question("чёткий план")
    )
    assert answer["suggestions"]
    # The semantics service is asked beside the bigrams, in the same hop.
    assert {"terminology", "semantics"} <= set(calls)
    assert len([name for name in calls if name != "semantics"]) == 9
