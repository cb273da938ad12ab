import numpy as np
import pytest

from services.completion.stores.files import MemoryFiles
from services.completion.stores.ngrams import TrigramModel, histories, write_trigrams

A, B, C = range(1, 4)
STREAM = np.array([A, B, 0, A, B, 0, A, C, 0, C, B, 0])


@pytest.fixture
def model():
    files = MemoryFiles()
    write_trigrams(files, "words", STREAM, 4)
    return TrigramModel(files, "words")


def test_a_history_stops_at_the_start_of_its_sentence():
    last, before_last = histories(np.array([A, B, 0, C, 0]))
    assert (last.tolist(), before_last.tolist()) == ([0, A, B, 0, C], [0, 0, A, 0, 0])


def test_kneser_ney_worked_by_hand(model):
    # B follows two different words, of seven different bigrams; each of the four words gains 0.1.
    unigram = 2.1 / 7.4
    # After A come B and C, each in one kind of trigram.
    bigram = (1 - 0.8) / 2 + 0.8 * 2 / 2 * unigram
    # Three sentences start with A: two go on with B, one with C.
    trigram = (2 - 0.8) / 3 + 0.8 * 2 / 3 * bigram
    assert [order[0] for order in model.predict([A, 0], B, B + 1)] == pytest.approx(
        [bigram, trigram], rel=1e-3
    )


@pytest.mark.parametrize("seen", [[0, 0], [A, 0], [B, A], [A, C], [9, 9]])
def test_probabilities_add_up_after_any_history(model, seen):
    assert [order.sum() for order in model.predict(seen, 0, 4)] == pytest.approx([1, 1], rel=1e-3)
