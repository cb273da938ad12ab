import pytest

from shared.compounds import CompoundSplitter

SCORES = {"arbeit": -2, "markt": -2, "arbeitsmarkt": -5, "politik": -3, "mark": -1}


@pytest.mark.parametrize(
    ("word", "most_parts", "expected"),
    [
        ("arbeitsmarktpolitik", 3, (-7, ("arbeit", "markt", "politik"))),
        ("arbeitsmarktpolitik", 2, (-8, ("arbeitsmarkt", "politik"))),
        ("markt-politik", 3, (-5, ("markt", "politik"))),
        ("marktplatz", 3, None),
    ],
)
def test_the_split_with_the_highest_sum_wins(word, most_parts, expected):
    assert CompoundSplitter(SCORES.get, ("", "s"), 3, most_parts).split(word) == expected
