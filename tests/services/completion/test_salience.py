from math import log

import numpy as np
import pytest

from services.completion.training.salience import RepeatedSequences, cover, entropy
from shared.alignment.sentences import Sentences


def sequences(lines):
    return RepeatedSequences(*Sentences.intern(line.split() for line in lines))


def units(repeated, kept):
    return {
        " ".join(repeated.words[word] for word in repeated.text.ids[first : first + ngrams.length])
        for ngrams, flags in zip(repeated.ngrams, kept, strict=True)
        for first in ngrams.examples[flags]
    }


def test_entropy_worked_by_hand():
    # The first sequence has the neighbours 5, 5, 6, 7; the second always has 5.
    entropies = entropy(np.array([0, 0, 0, 0, 1, 1]), np.array([5, 5, 6, 7, 5, 5]), 2)
    assert entropies.tolist() == pytest.approx([1.5 * log(2), 0])


def test_a_sequence_that_only_occurs_inside_a_longer_one_is_not_salient():
    repeated = sequences(
        [f"before{n} from time to time after{n}" for n in range(4)] + ["seen only once"]
    )
    assert {"from time", "time to time"} <= units(repeated, repeated.likely)
    assert units(repeated, repeated.salient()) == {"from time to time"}


def test_no_sequence_crosses_a_sign_or_the_end_of_a_sentence():
    repeated = sequences(["well , then"] * 5 + ["yes"] * 5)
    assert units(repeated, repeated.likely) == set()


def test_only_noun_phrases_pass_the_tagger():
    repeated = sequences(
        ["they defend the rights of women", "we must defend the rights of women in small harbours"]
        * 3
    )
    kept = units(repeated, repeated.noun_phrases("en"))
    assert {"rights of women", "small harbours"} <= kept
    assert not {"defend the rights", "rights of", "we must", "the rights"} & kept


def test_without_a_tagger_a_noun_phrase_starts_and_ends_with_a_content_word():
    repeated = sequences(["il y a un projet de loi", "il examine le projet de loi"] * 3)
    assert units(repeated, repeated.noun_phrases("fr")) == {"projet de loi"}


def test_segmentation_covers_most_words_where_taking_the_first_unit_would_not():
    # In "a b c d e", "a b" and "c d e" cover five words; "a b c" would leave two. The next sentence
    # has "g h".
    pairs, triples = np.isin(np.arange(8), [0, 6]), np.isin(np.arange(8), [0, 2])
    assert cover(np.array([0, 5, 5, 8]), [pairs, triples]).tolist() == [2, 0, 3, 0, 0, 1, 2, 0]


def test_segmentation_prefers_one_long_unit_to_two_short_ones():
    flags = [np.isin(np.arange(4), starts) for starts in ([0, 2], [], [0])]
    assert cover(np.array([0, 4]), flags).tolist() == [4, 0, 0, 0]


def test_a_segmented_text_numbers_each_unit_once():
    repeated = sequences([f"before{n} from time to time" for n in range(3)])
    segmented = repeated.segment(repeated.salient())
    text = segmented.sentences
    assert text.lengths.tolist() == [2, 2, 2]
    assert text[0][1] == text[1][1] == text[2][1]
    assert [repeated.words[word] for word in segmented.words(text[0][1])] == [
        "from",
        "time",
        "to",
        "time",
    ]
