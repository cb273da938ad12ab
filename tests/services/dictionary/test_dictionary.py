import unicodedata

import pytest

from services.dictionary.service import DictionaryService
from shared.contracts.dictionary import SourcePhrase
from shared.contracts.query import Channel
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary
from tests.support.packs import build_pack


@pytest.fixture(scope="module")
def ask(small_pack):
    home = PackHome(small_pack)

    def call(operation, text, source="ru", target="en", context=""):
        return getattr(DictionaryService(home), operation)(
            SourcePhrase(home.live().id, source, target, text, context)
        )

    call.english = vocabulary(home.live(), "en")
    return call


def test_a_dictionary_serves_both_directions_in_any_inflection(ask):
    assert [(item.text, item.dictionaries) for item in ask("look_up", "ответами").translations] == [
        ("answer", ["pocket"]),
        ("reply", ["pocket"]),
    ]
    assert {item.text for item in ask("look_up", "replies", "en", "ru").translations} == {
        "ответ",
        "отклик",
    }


def test_multi_word_entries_are_kept(ask):
    assert [item.text for item in ask("look_up", "приняли участие").translations] == [
        "take part",
        "participate",
    ]
    assert {item.source for item in ask("look_up", "участие").phrases} == {"принять участие"}


def test_example_phrases_are_kept_apart_from_translations(tmp_path):
    card = '#NAME "Own"\n#INDEX_LANGUAGE "Russian"\n#CONTENTS_LANGUAGE "English"\n\n'
    card += "ответ\n\t[trn]reply[/trn]\n"
    (tmp_path / "own.dsl").write_text(
        card + "\t[ex]дать ответ — give an answer[/ex]\n", encoding="utf-8"
    )
    home, pack = build_pack(
        tmp_path,
        ["An answer."],
        more='[[dictionary]]\nsource = "ru"\ntarget = "en"\npath = "own.dsl"\n',
    )
    article = DictionaryService(home).look_up(SourcePhrase(pack, "ru", "en", "ответ"))
    assert {item.text: item.dictionaries for item in article.translations} == {
        "answer": ["words"],
        "reply": ["own"],
    }
    assert [(item.source, item.text) for item in article.examples] == [
        ("дать ответ", "give an answer")
    ]


@pytest.mark.parametrize(
    "text",
    [
        "чёткий план",
        "ЧЕТКИЙ ПЛАН",
        "чё\u0301ткого\u00a0пла\u0301на",
        unicodedata.normalize("NFD", "чёткий план"),
        "чет\u00adкий <b>план</b>",
    ],
)
def test_spelling_and_inflection_do_not_change_the_words(ask, text):
    assert [word.lemmas[0] for word in ask("analyse", text).words] == ["четкий", "план"]


def test_an_ambiguous_form_is_translated_under_each_lemma(ask):
    assert {
        ask.english.lemma(item)
        for item in ask("analyse", "стали").lookups[0].seeds.translations.ids
    } == {
        "become",
        "steel",
    }


def test_function_words_become_joints_and_negation(ask):
    words = ask("analyse", "не обещал о плане и результате").words
    assert [(word.negated, word.joint) for word in words] == [
        (True, ""),
        (False, "preposition"),
        (False, "conjunction"),
    ]


def test_an_entry_can_absorb_the_negation(ask):
    evidence = ask("analyse", "не хватает").lookups[0].evidence
    assert [
        ask.english.lemma(item)
        for item in evidence.ids[evidence.channels == Channel.NEGATED_ANTONYM]
    ] == ["lack"]


@pytest.mark.parametrize(
    ("text", "context", "lemmas"),
    [
        ("Klimapolitik", "", ["klima", "politik"]),
        ("Klimapolitikplans", "", ["klima", "politik", "plan"]),
        ("nehmen teil", "", ["teilnehmen"]),
        ("nehmen", "Die Studenten nehmen an der Wahl teil.", ["teilnehmen"]),
        ("nehmen", "Die Studenten nehmen den Plan.", ["nehmen"]),
    ],
)
def test_german_compounds_split_and_separable_verbs_join(ask, text, context, lemmas):
    assert [word.lemmas[0] for word in ask("analyse", text, "de", context=context).words] == lemmas


def test_names_and_numbers_pass_through(ask):
    query = ask("analyse", "15 ответов Щукина")
    assert [(item.text, item.before) for item in query.verbatim] == [("15", 0), ("Shchukin", 1)]
    assert query.unknown == []


def test_a_name_that_the_target_corpus_has_is_spelled_its_way(ask):
    assert [
        ask.english.spellings[item]
        for item in ask("analyse", "Лондона").lookups[0].seeds.translations.ids
    ] == ["London"]


def test_an_unknown_word_is_named_with_near_spellings(ask):
    query = ask("analyse", "исчерпывющий ответ")
    assert [(item.word, item.near) for item in query.unknown] == [
        ("исчерпывющий", ["исчерпывающий"])
    ]
    assert [word.text for word in query.words] == ["ответ"]


@pytest.mark.parametrize(("text", "code"), [("?!", "empty_query"), ("план " * 7, "too_many_words")])
def test_what_is_no_phrase_is_refused(ask, text, code):
    with pytest.raises(BadRequest) as raised:
        ask("analyse", text)
    assert raised.value.code == code
