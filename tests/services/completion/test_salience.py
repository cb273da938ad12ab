from math import log

import numpy as np
import pytest

from services.completion.training.salience import Sequences, cover, entropy, likelihood_ratio
from shared.alignment.sentences import Sentences


def sequences(lines):
    return Sequences(*Sentences.intern(line.split() for line in lines))


def units(found, kept):
    return {
        " ".join(found.words[word] for word in found.text.ids[first : first + level.length])
        for level, flags in zip(found.levels[1:], kept, strict=True)
        for first in level.firsts[flags]
    }


def test_likelihood_ratio_worked_by_hand():
    # Together 3 times, each 4 times, in 20 words: the cells are 3, 1, 1, 15, and chance gives 0.8,
    # 3.2, 3.2, 12.8.
    expected = 2 * (3 * log(3 / 0.8) + 2 * log(1 / 3.2) + 15 * log(15 / 12.8))
    ratios = likelihood_ratio(np.array([3, 1]), np.array([4, 10]), np.array([4, 10]), 20)
    assert ratios.tolist() == pytest.approx([expected, 0])


def test_entropy_worked_by_hand():
    # The first sequence has the neighbours 5, 5, 6, 7; the second always has 5.
    found = entropy(np.array([0, 0, 0, 0, 1, 1]), np.array([5, 5, 6, 7, 5, 5]), 2)
    assert found.tolist() == pytest.approx([1.5 * log(2), 0])


def test_a_sequence_that_only_occurs_inside_a_longer_one_is_not_salient():
    found = sequences(
        [f"before{n} from time to time after{n}" for n in range(4)] + ["seen only once"]
    )
    assert {"from time", "time to time"} <= units(found, found.likely)
    assert units(found, found.salient()) == {"from time to time"}


def test_no_sequence_crosses_a_sign_or_the_end_of_a_sentence():
    found = sequences(["well , then"] * 5 + ["yes"] * 5)
    assert units(found, found.likely) == set()


def test_only_noun_phrases_pass_the_tagger():
    found = sequences(
        ["they defend the rights of women", "we must defend the rights of women in small harbours"]
        * 3
    )
    kept = units(found, found.noun_phrases("en"))
    assert {"rights of women", "small harbours"} <= kept
    assert not {"defend the rights", "rights of", "we must", "the rights"} & kept


def test_without_a_tagger_a_noun_phrase_starts_and_ends_with_a_content_word():
    found = sequences(["il y a un projet de loi", "il examine le projet de loi"] * 3)
    assert units(found, found.noun_phrases("fr")) == {"projet de loi"}


def test_segmentation_covers_most_words_where_taking_the_first_unit_would_not():
    # In "a b c d e", "a b" and "c d e" cover five words; "a b c" would leave two. The next sentence
    # has "g h".
    pairs, triples = np.isin(np.arange(8), [0, 6]), np.isin(np.arange(8), [0, 2])
    assert cover(np.array([0, 5, 5, 8]), [pairs, triples]).tolist() == [2, 0, 3, 0, 0, 1, 2, 0]


def test_segmentation_prefers_one_long_unit_to_two_short_ones():
    flags = [np.isin(np.arange(4), starts) for starts in ([0, 2], [], [0])]
    assert cover(np.array([0, 4]), flags).tolist() == [4, 0, 0, 0]


def test_a_segmented_text_numbers_each_unit_once():
    found = sequences([f"before{n} from time to time" for n in range(3)])
    text, starts, lengths = found.segment(found.salient())
    assert text.lengths.tolist() == [2, 2, 2]
    assert text[0][1] == text[1][1] == text[2][1]
    assert (starts[text[0][1]], lengths[text[0][1]]) == (1, 4)
