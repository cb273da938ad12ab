import math

import pytest

from services.terminology.learning import lexicon, moore, names
from services.terminology.learning.bitext import Bitext
from services.terminology.learning.compounds import split_compounds
from services.terminology.learning.cooccurrence import pruning_threshold
from services.terminology.learning.side import BitextSide
from shared.formats.records import Unit
from shared.likelihood import log_likelihood_ratio
from tests.support.memories import computers, manual_units


@pytest.fixture(scope="module")
def manual():
    return Bitext.of("en", "fr", manual_units())


def firsts(rows):
    return {row.source: row.target for row in reversed(rows)}


def test_the_log_likelihood_ratio_worked_by_hand():
    # Of 10 sentences: 1 has both, 1 has each alone, 7 have neither. Chance expects 0.4, 1.6, 1.6
    # and 6.4.
    by_hand = 2 * (math.log(1 / 0.4) + 2 * math.log(1 / 1.6) + 7 * math.log(7 / 6.4))
    assert log_likelihood_ratio(1, 2, 2, 10) == pytest.approx(by_hand)
    assert pruning_threshold(10) == pytest.approx(by_hand, abs=1e-6)
    assert log_likelihood_ratio(0, 5, 5, 10) == pytest.approx(-20 * math.log(2))


def test_moore_finds_words_and_compounds_even_discontiguous_ones(manual):
    translations = firsts(moore.learn_lexicon(manual))
    assert translations["file"] == "fichier"
    assert translations["password"] == "mot de passe"
    assert translations["roll … back"] == "annuler"


def test_moores_last_step_removes_indirect_associations():
    units = [Unit("file system", "système de fichiers")] * 6 + [
        Unit("file", "fichier"),
        Unit("system", "système"),
    ] * 6
    units += [Unit("dog", "chien")] * 40
    rows = moore.learn_lexicon(Bitext.of("en", "fr", units))
    assert {row[:2] for row in rows} == {
        ("file", "fichier"),
        ("system", "système"),
        ("dog", "chien"),
    }
    assert rows[1].together == 12


def test_names_are_translated_whole_in_either_direction(manual):
    expected = {
        "View As Web Page": "Afficher comme page Web",
        "Task Manager": "Gestionnaire des tâches",
    }
    assert firsts(names.learn_names(manual)) == expected
    assert firsts(names.learn_names(Bitext(manual.target, manual.source))) == {
        b: a for a, b in expected.items()
    }


@pytest.mark.parametrize(
    "translation", ["Afficher, page Web", "Afficher de la en page Web", "Afficher Web"]
)
def test_a_name_does_not_cross_punctuation_or_three_strangers_nor_shrink(translation):
    units = [Unit("View Web Page", translation)] * 3 + [Unit("it is of the", "de la en")] * 30
    assert names.learn_names(Bitext.of("en", "fr", units)) == []


def test_the_default_links_lemmas_and_lists_the_best_first():
    rows = lexicon.learn_lexicon(computers("ru"))
    assert (
        firsts(rows).items()
        >= {"password": "пароль", "network": "сеть", "virtual": "виртуальный"}.items()
    )
    assert [row.score for row in rows] == sorted((row.score for row in rows), reverse=True)


def test_the_default_finds_compounds_on_either_side():
    rows = lexicon.learn_lexicon(computers("de"))
    assert ("hard disk", "Festplatte") in {row[:2] for row in rows if row.kind == "compound"}


def test_a_rare_compound_is_aligned_by_its_commoner_parts():
    split = split_compounds(BitextSide("de", ["Arbeitsmarkt", *["Arbeit", "Markt"] * 3]))
    assert [split.words[part] for part in split.sentences[0]] == ["arbeit", "markt"]


def test_tokens_keep_their_offsets_around_placeholders_and_double_spaces():
    texts = ['Open  <a href="x y">the file</a>, %s.', "", " 😀 ok"]
    side = BitextSide("en", texts)
    expected = [
        (token.start, token.end) for text in texts for token in side.rules.tokenize_segment(text)
    ]
    assert list(map(tuple, side.spans.tolist())) == expected
    assert side.words(0, len(side)) == ["Open", "the", "file", ",", ".", "😀", "ok"]
