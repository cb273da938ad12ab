import numpy as np
import pytest
from scipy.sparse import csr_array

from services.completion.stores.rows import hashes, row_keys
from services.completion.stores.tables import WORD_TABLE
from services.completion.training.units import Pruner
from services.completion.transtype import LANGUAGE_SHARE, TransTypeTables, dominant
from shared.alignment.ibm import IbmModel
from shared.errors import BadRequest
from shared.formats.records import Entry, Unit
from tests.support.completion import built, inserts, offers

TEXT = "The union examines the bill today."


def test_the_score_is_a_linear_mixture_of_the_trigram_model_and_model_2(french):
    model = french.model
    words = TransTypeTables(model.files)
    source = ["nadia", "rejects", "the", "report"]
    transfer = np.vstack(
        [words.empty, words.rows.dense(row_keys(WORD_TABLE, hashes(source)), model.forms.size)]
    )
    trigram = model.memory_words.predict([model.forms.find("Nadia"), 0], 0, model.forms.size)[1]
    mixed = LANGUAGE_SHARE * trigram + (1 - LANGUAGE_SHARE) * (
        words.positions[4, 1, :5].astype(float) @ transfer
    )
    offered = offers(french, " ".join(source), "Nadia r", 2, method="transtype", lexicon="none")
    first, second = (mixed[model.forms.find(offer.text)] for offer in offered)
    assert offered[0].text == "rejette"
    assert offered[1].score == pytest.approx(offered[0].score * second / first, abs=2e-4)


def test_a_source_word_dominates_unless_the_next_gives_four_fifths_as_much():
    assert [dominant(np.array(shares)) for shares in ([0.01, 0.39, 0.5], [0.01, 0.41, 0.5])] == [
        2,
        0,
    ]


def test_a_unit_comes_just_before_its_first_word(french):
    offered = offers(
        french, TEXT, "Le syndicat examine le proj", 2, method="transtype", lexicon="snp"
    )
    assert [(offer.text, offer.kind) for offer in offered] == [
        ("projet de loi", "unit"),
        ("projet", "word"),
    ]


def test_no_unit_is_offered_without_a_lexicon_or_without_its_source(french):
    assert inserts(
        french, TEXT, "Le syndicat examine le proj", 5, method="transtype", lexicon="none"
    ) == ["et"]
    assert "et de loi" not in inserts(
        french, "The union examines the report.", "le proj", 5, method="transtype"
    )


def test_the_distributional_lexicon_has_units_that_are_no_noun_phrases(french):
    text, prefix = "Nadia rejects the report, as expected.", "Nadia rejette le rapport, co"
    assert inserts(french, text, prefix, method="transtype", lexicon="dist") == ["mme prévu"]
    assert inserts(french, text, prefix, method="transtype", lexicon="snp") == ["mme"]


def test_only_the_active_vocabulary_is_offered(tmp_path, monkeypatch):
    monkeypatch.setattr("services.completion.transtype.ACTIVE_WORDS", 2)
    direction = built(
        tmp_path, [Unit("red cat", "chat rouge"), Unit("dog", "chien"), Unit("red", "rouge")]
    )
    assert set(inserts(direction, "red cat", "Un ", 9, method="transtype", lexicon="none")) == {
        "chat",
        "rouge",
    }


def test_a_sentence_longer_than_any_trained_on_is_completed(french):
    assert inserts(
        french, "the report " * 80, "le rapport " * 70 + "le rap", method="transtype"
    ) == ["port"]


def test_pruning_needs_every_content_word_explained_on_both_sides():
    # Source: 0 small, 1 harbour, 2 the. Target: 0 petit, 1 port, 2 le, 3 bleu.
    table = csr_array(np.array([[0.9, 0.04, 0, 0], [0, 0.8, 0, 0.04], [0, 0, 0.9, 0]]))
    pruner = Pruner(IbmModel(table, None, None, None), {0, 1}, {0, 1, 3})
    assert pruner.accepts([0, 1], [2, 0, 1])
    assert not pruner.accepts([0, 1], [2, 1])
    assert not pruner.accepts([1], [1, 3])


def test_without_a_memory_the_method_says_what_it_needs(tmp_path):
    with pytest.raises(BadRequest, match="needs a memory") as refused:
        offers(built(tmp_path, [], [Entry("cat", "chat")]), "cat", "", method="transtype")
    assert refused.value.code == "no_memory"
