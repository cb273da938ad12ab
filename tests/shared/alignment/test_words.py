import itertools
import random

import numpy as np
import pytest

from shared.alignment import chain, hmm, ibm
from shared.alignment.grid import Grid, WordPairs
from shared.alignment.sentences import Sentences
from shared.alignment.spelling import likeness


def sides(*pairs):
    return [Sentences.intern(pair[side].split() for pair in pairs) for side in (0, 1)]


def linked(*pairs):
    (source, source_words), (target, target_words) = sides(*pairs)
    links = hmm.align(source, target, source_words, target_words)
    sure = links.where(links.strength > 0.5)
    return [
        (source_words[source.ids[one]], target_words[target.ids[other]])
        for one, other in zip(sure.source, sure.target, strict=True)
    ]


def test_one_round_of_model_1_worked_by_hand():
    # Each target word divides evenly: "x" gives 1/3 to "a" in the first pair and 1/2 in the second,
    # "y" gives 1/3.
    (source, _), (target, _) = sides(("a b", "x y"), ("a", "x"))
    model = ibm.train(source, target, model1=1, model2=0)
    assert model.table.toarray() == pytest.approx(np.array([[5 / 7, 2 / 7], [1 / 2, 1 / 2]]))
    assert model.counts == pytest.approx([7 / 6, 2 / 3])
    assert model.empty == pytest.approx([5 / 7, 2 / 7])


def test_model_2_learns_that_the_order_is_reversed():
    pairs = [
        (f"{a} {b}", f"{b.upper()} {a.upper()}")
        for a, b in itertools.permutations("abcdefghijkl", 2)
    ]
    (source, _), (target, _) = sides(*pairs)
    positions = ibm.train(source, target).positions
    assert positions[2, 0].argmax() == 2
    assert positions[2, 1].argmax() == 1
    assert positions[1:].sum(axis=2) == pytest.approx(1, abs=1e-4)


def test_forward_backward_equals_the_sum_over_every_path_despite_padding():
    chance = np.random.default_rng(1)
    emissions, empty = np.zeros((4, 3, 1), np.float32), np.ones((4, 1), np.float32)
    emissions[:3, :2], empty[:3] = chance.random((3, 2, 1)), chance.random((3, 1))
    moves = chain.Jumps().matrix(3)[:, :2]
    moves = moves / moves.sum(axis=1, keepdims=True)
    expected, total = np.zeros((4, 3)), 0
    for path in itertools.product((None, 0, 1), repeat=3):
        weight, last = 1.0, -1
        for word, place in enumerate(path):
            weight *= (
                empty[word, 0]
                if place is None
                else moves[last + 1, place] * emissions[word, place, 0]
            )
            last = last if place is None else place
        total += weight
        for word, place in enumerate(path):
            expected[word, place or 0] += weight * (place is not None)
    computed = chain.posteriors(
        emissions, empty, np.array([[True], [True], [False]]), chain.Jumps()
    )
    assert computed[:, :, 0] == pytest.approx(expected / total, abs=1e-5)


def test_a_cipher_is_recovered_through_reordering():
    chance, pairs = random.Random(1), []
    for _ in range(200):
        words = chance.sample(range(40), chance.randint(3, 12))
        pairs.append(
            (" ".join(f"s{n}" for n in words), " ".join(f"t{n}" for n in [*words[2:], *words[:2]]))
        )
    links = linked(*pairs)
    assert all(one[1:] == other[1:] for one, other in links)
    assert len(links) > 0.98 * sum(len(source.split()) for source, _ in pairs)


def test_names_met_once_link_by_spelling_against_their_order():
    links = linked(
        ("ivanov smirnov", "смирнов иванов"), *[(f"a{n} b{n}", f"x{n} y{n}") for n in range(20)]
    )
    assert links[:2] == [("ivanov", "иванов"), ("smirnov", "смирнов")]


def test_likeness_needs_short_words_and_numbers_to_be_the_same():
    ones, others = (
        ["philosophy", "1,500", "1500", "cat", "house"],
        ["философия", "1.500", "1501", "car", "дом"],
    )
    scores = likeness(ones, others, np.arange(5), np.arange(5))
    assert scores[0] > 0.6
    assert scores[1:].tolist() == [1, 0, 0, 0]


def test_empty_and_overlong_sentences_get_no_links():
    long = " ".join(["w"] * (hmm.LONGEST + 1))
    assert linked(("", "x"), (long, "w"), ("anna", "anna"), ("a", "")) == [("anna", "anna")]
    assert linked() == []


def test_every_pair_is_found_and_no_other():
    chance = np.random.default_rng(2)
    source, target = (
        Sentences(chance.integers(0, 90, 400), np.arange(0, 401, 4), 90) for _ in range(2)
    )
    pairs = WordPairs(source, target)
    expected = {(a, b) for n in range(100) for a in source[n] for b in target[n]}
    numbers = pairs.find(np.arange(91)[:, None], np.arange(91)[None])
    assert set(zip(*(numbers < len(pairs)).nonzero(), strict=True)) == expected
    assert (numbers[pairs.sources, pairs.targets] == np.arange(len(pairs))).all()


def test_sides_of_different_lengths_are_refused():
    with pytest.raises(ValueError, match="1 source sentences against 2"):
        Grid(Sentences.intern([["a"]])[0], Sentences.intern([["a"], ["b"]])[0], 10)
