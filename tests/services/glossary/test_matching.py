import pytest

from services.glossary.service import GlossaryService
from shared.contracts.glossary import TermRecognition
from shared.contracts.owned import Choice
from shared.errors import BadRequest, NotFound
from tests.support.glossaries import choice, forbid, put, terms_in


@pytest.fixture
def service(tmp_path):
    return GlossaryService(tmp_path / "glossaries")


@pytest.mark.parametrize(
    ("code", "term", "marked"),
    [
        ("ru", "исчерпывающий ответ", "Мы ждём [исчерпывающих ответов]."),
        ("ru", "права человека", "Речь о [правах человека]"),
        ("ru", "человек", "Пришли [люди]"),
        ("ru", "сталь", "Марка [стали]"),
        ("ru", "учёный", "Слово [уче\u0301ным]"),
        ("ru", "ООО «Ромашка»", 'Договор с [ООО "Ромашка]"'),
        ("ru", "бизнес-план", "Нет [бизнес-плана]"),
        ("ru", "ПО", "Обновление [ПО] по графику"),
        ("en", "take a decision", "They [took the decisions] late"),
        ("en", "real-time", "It runs in [real time]"),
        ("en", "COVID-19", "[Covid-19]-related deaths"),
        ("en", "hard drive", "Wipe the <b>[hard</b> drives]"),
        ("en", "Save as...", "Choose [Save As]"),
        ("en", "NGO", "Two [NGOs] left"),
        ("en", "C++", "C and [C++]"),
        ("en", "vitamin A", "Vitamin C and [vitamin A]"),
        ("en", "WHO", "Who told the [WHO]?"),
        ("de", "der Vertrag", "Ende des [Vertrags]"),
        ("de", "erneuerbare Energie", "Mit [erneuerbaren Energien]"),
        ("fr", "état membre", "Selon l’[État membre]"),
    ],
)
def test_an_entry_is_found_in_any_inflection(service, code, term, marked):
    pair = code, "en" if code == "ru" else "ru"
    put(service, (term, "x"), pair=pair)
    text = marked.replace("[", "").replace("]", "")
    assert terms_in(service, text, pair=pair) == [
        (marked[marked.index("[") + 1 : marked.index("]")], "x")
    ]


@pytest.mark.parametrize(
    ("term", "text"),
    [
        ("building", "They build houses"),
        ("hard drive", "It is hard, drive slowly"),
        ("mail", "Send an e-mail"),
        ("AIDS", "Hearing aids"),
        ("name", "Hello, {name}"),
        ("art", "A start"),
    ],
)
def test_lookalikes_are_not_found(service, term, text):
    put(service, (term, "x"), pair=("en", "ru"))
    assert terms_in(service, text, pair=("en", "ru")) == []


def test_an_acronym_may_be_looked_up_in_lower_case(service):
    put(service, ("ВОЗ", "WHO"))
    assert terms_in(service, "воз") == [("воз", "WHO")]


def test_a_term_too_long_and_ambiguous_for_a_key_is_still_matched_to_its_last_word(service):
    start = "стали мыла " * 30
    put(service, (start + "ответ", "x"))
    assert terms_in(service, start + "ответа") == [(start + "ответа", "x")]
    assert terms_in(service, start + "вопрос") == []


def test_a_term_inside_a_longer_one_gives_way(service):
    put(service, ("диск", "disk"), ("жёсткий диск", "hard drive"))
    assert terms_in(service, "диск и жесткие диски") == [
        ("диск", "disk"),
        ("жесткие диски", "hard drive"),
    ]


def test_the_first_glossary_named_leads_and_then_the_first_entry(service):
    put(service, ("ответ", "reply"), ("ответ", "answer"), ("ответ", "riposte"))
    put(service, ("ответ", "response"), ("ответ", "answer"), name="client")
    targets = [target for _, target in terms_in(service, "ответ", "client", "house")]
    assert targets == ["response", "answer", "reply", "riposte"]


def test_a_forbidden_term_is_caught_in_any_inflection_and_any_entry(service):
    put(service, ("ответ", "ready answer"), ("ответ", "reply"))
    put(service, forbid("answer"), name="style")
    phrases = ["full Answers", "answered fully", "answerable", "answer-based"]
    terms = service.recognise(
        TermRecognition(choice("house", "style"), ["ответ"], phrases, ["He answers."])
    )
    assert terms.forbidden == ["full Answers", "answered fully", "answer-based", "He answers."]
    assert [hit.term.target for hit in terms.hits[0]] == ["reply"]


def test_no_names_means_all_of_the_owners_glossaries_for_the_pair(service):
    put(service, ("ответ", "reply"))
    put(service, ("ответ", "Antwort"), name="german", pair=("ru", "de"))
    put(service, ("ответ", "secret"), owner="anna")
    terms = service.recognise(TermRecognition(Choice("ann", "ru", "en", None), ["ответ"], [], []))
    assert [hit.term.target for hit in terms.hits[0]] == ["reply"]


def test_a_glossary_that_cannot_be_obeyed_is_an_error(service):
    put(service, ("ответ", "reply"))
    with pytest.raises(NotFound, match="'house'"):
        terms_in(service, "ответ", owner="bob")
    with pytest.raises(BadRequest, match="from ru to en, not from en to ru"):
        terms_in(service, "reply", pair=("en", "ru"))
