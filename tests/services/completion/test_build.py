import json

import pytest

from services.completion.training.material import AlignedMemory
from shared.errors import PackError
from shared.formats.records import Entry, Unit
from tests.support.completion import MEMORY, built, inserts, offers, opened

ENTRIES = [
    Entry("full", "полный"),
    Entry("answer", "ответ"),
    Entry("give", "дать"),
    Entry("give up", "сдаться"),
]
CORPUS = [
    "Мы ждём полного ответа.",
    "Он дал полный ответ.",
    "Она купила полную корзину.",
    "Они ждут отпуска.",
] * 3


@pytest.fixture(scope="module")
def russian(tmp_path_factory):
    corpus = [*CORPUS, "Это опечаткка.", *["Там был Вашингтон."] * 2]
    return built(tmp_path_factory.mktemp("russian"), [], ENTRIES, "en", "ru", corpus)


def test_a_dictionary_and_a_corpus_give_the_word_in_its_inflection(russian):
    assert inserts(russian, "We expect a full answer.", "Мы ждём ")[0].startswith("полного")
    assert inserts(russian, "He gave a full answer.", "Он дал ")[0].startswith("полный")


def test_the_source_decides_between_words_that_the_corpus_allows(russian):
    assert inserts(russian, "They expect an answer.", "Им нужно от", steady=True)[0].startswith(
        "вет"
    )


def test_a_headword_of_two_words_is_offered_though_the_corpus_lacks_it(russian):
    assert inserts(russian, "They gave up.", "Они с")[0].startswith("даться")


def test_a_name_is_found_across_alphabets(russian):
    assert inserts(russian, "Washington", "")[0].startswith("Вашингтон")


def test_a_word_in_an_alphabet_that_the_target_lacks_is_not_copied(tmp_path):
    direction = built(tmp_path, [Unit("Цены растут", "Prices rise")], source="ru", target="en")
    offered = " ".join(inserts(direction, "Прибыль Bombardier падает", "", 20))
    assert "Bombardier" in offered
    assert offered.isascii()


def test_a_word_that_the_corpus_has_once_is_not_offered(russian):
    assert offers(russian, "A misprint.", "Это опеч", 5) == []


@pytest.mark.parametrize("size", [1, 5])
@pytest.mark.parametrize("method", ["learned", "transtype"])
def test_a_tiny_memory_works(tmp_path, size, method):
    direction = built(tmp_path, MEMORY[:size])
    assert inserts(direction, "The minister sings.", "Le mi", method=method, steady=True)[
        0
    ].startswith("nistre")


def test_with_no_data_at_all_names_are_still_copied(tmp_path):
    assert "onkwo" in inserts(
        built(tmp_path, [Unit("\u00ad", "vide")]), "Ask Okonkwo", "Demandez à Ok", 3, steady=True
    )


def test_a_placeholder_of_the_memory_is_offered_only_where_the_source_has_it(tmp_path):
    direction = built(
        tmp_path, [Unit(f"Open {{file}} {n}", f"Ouvrir {{file}} {n}") for n in range(9)]
    )
    assert inserts(direction, "Open {file} now", "Ouvrir ")[0].startswith("{file}")
    offered = inserts(direction, "Open {folder} now", "Ouvrir ", 9)
    assert offered[0].startswith("{folder}")
    assert not any("{file}" in insert for insert in offered)


def test_the_memorys_numbers_give_way_to_those_of_the_source(tmp_path):
    direction = built(
        tmp_path, [Unit(f"It was in {year}", f"C'était en {year}") for year in range(1990, 2000)]
    )
    for year in ("1995", "1871"):
        offered = offers(direction, f"It was in {year}", "C'était en 1", 9, steady=True)
        assert {offer.text.split()[0] for offer in offered} == {year}


def test_the_latest_translation_of_a_sentence_is_the_one_offered_whole(tmp_path):
    text = "Close the door of the old shed."
    older, newer = (
        "Fermez la porte du vieux hangar.",
        "Refermez la porte (ou/et la trappe) de la remise  B2.",
    )
    offered = offers(
        built(tmp_path, [Unit(text, older), *MEMORY[:50], Unit(text, newer)]), text, "", 5
    )
    assert [offer.insert for offer in offered if offer.kind == "memory"] == [newer]


def test_a_memory_too_large_keeps_its_latest_units(tmp_path, monkeypatch):
    monkeypatch.setattr("services.completion.training.material.MOST_UNITS", 2)
    direction = built(
        tmp_path, [Unit("cat", "chat"), Unit("dog", "chien"), Unit("horse", "cheval")]
    )
    assert {insert.split()[0] for insert in inserts(direction, "animal", "ch", 9, steady=True)} == {
        "ien",
        "eval",
    }


def test_two_builds_are_the_same_byte_for_byte(french, tmp_path):
    built(tmp_path)
    first, second = (
        {file.name: file.read_bytes() for file in folder.iterdir()}
        for folder in (french.model.files.folder, tmp_path)
    )
    assert first == second


def test_stores_of_another_format_are_refused_with_both_numbers(tmp_path):
    (tmp_path / "summary.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(PackError, match="format 99, and this release reads format 1"):
        opened(tmp_path)


def test_one_stored_alignment_serves_the_other_direction_as_its_own_would(tmp_path):
    AlignedMemory.of("en", "fr", MEMORY).save(tmp_path)
    stored, own = (
        AlignedMemory.load(tmp_path, "fr", "en"),
        AlignedMemory.of("fr", "en", [Unit(*unit[::-1]) for unit in MEMORY]),
    )
    assert (stored.target.lines, stored.source.lemmas) == (own.target.lines, own.source.lemmas)
    for links in ("source", "target", "forward", "backward"):
        assert getattr(stored.links, links) == pytest.approx(getattr(own.links, links), abs=1e-3)
