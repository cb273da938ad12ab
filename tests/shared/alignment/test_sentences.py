import math
import random
from functools import cache

import numpy as np
import pytest

from shared.alignment import anchored, gale_church


def shapes(beads):
    return [(len(bead.source), len(bead.target)) for bead in beads]


def test_the_cost_of_a_length_worked_by_hand():
    # 20 characters off, where the deviation is sqrt(6.8 * 110) = 27.35: 0.731 deviations,
    # two-tailed 0.4646.
    assert gale_church.length_cost(100.0, 120.0) == pytest.approx(-math.log(0.4646), abs=1e-3)
    assert gale_church.length_cost(100.0, 50.0, ratio=0.5) == pytest.approx(0)


def test_joined_and_split_sentences_are_found_by_length():
    source, target = (
        ["x" * n for n in lengths] for lengths in ((50, 80, 70, 30, 200), (52, 148, 31, 90, 112))
    )
    assert shapes(gale_church.align(source, target)) == [(1, 1), (2, 1), (1, 1), (1, 2)]


@pytest.mark.parametrize("seed", range(20))
def test_the_path_is_the_cheapest_and_covers_both_documents(seed):
    chance = random.Random(seed)
    source, target = (
        ["x" * chance.randint(1, 150) for _ in range(chance.randint(0, 7))] for _ in range(2)
    )
    cost = gale_church.by_length(source, target)

    @cache
    def least(row, column):
        steps = [(up, left) for up, left in gale_church.PRIORS if up <= row and left <= column]
        return min(
            (
                least(row - a, column - b)
                + cost(gale_church.Shape(a, b), row, np.array([column]))[0]
                for a, b in steps
            ),
            default=0,
        )

    beads = gale_church.align(source, target)
    assert [n for bead in beads for n in bead.source] == list(range(len(source)))
    assert [n for bead in beads for n in bead.target] == list(range(len(target)))
    paid = sum(
        cost(gale_church.Shape(len(a), len(b)), a.stop, np.array([b.stop]))[0] for a, b in beads
    )
    assert paid == pytest.approx(least(len(source), len(target)))


def test_a_document_longer_than_the_band_is_aligned_to_its_end():
    text = ["x" * random.Random(n).randint(20, 200) for n in range(3 * gale_church.BAND)]
    assert set(shapes(gale_church.align(text, text))) == {(1, 1)}


def test_anchors_find_an_untranslated_passage_that_length_cannot():
    source = [f"Clause {n} applies from {1900 + n} onwards." for n in range(100, 160)]
    kept = [n for n in range(60) if not 20 <= n < 26]
    target = [f"Пункт {n + 100} действует с {2000 + n} года." for n in kept]
    expected = [(range(n, n + 1), range(at, at + 1)) for at, n in enumerate(kept)]
    assert [bead for bead in anchored.align(source, target) if all(bead)] == expected
    assert [bead for bead in gale_church.align(source, target) if all(bead)] != expected


def test_documents_without_words_are_aligned_by_length():
    assert shapes(anchored.align(["...", "?"], ["...", "?"])) == [(1, 1), (1, 1)]
