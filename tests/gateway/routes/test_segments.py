from types import SimpleNamespace

import numpy as np
import pytest

from services.ranking.selection import select
from tests.support.gateway import gateway_client


@pytest.fixture(scope="module")
def post(small_pack, tmp_path_factory):
    client = gateway_client(small_pack, tmp_path_factory.mktemp("data"))
    return lambda segments: client.post(
        "/v1/segments", json={"source": "ru", "target": "en", "segments": segments}
    )


@pytest.mark.parametrize(
    ("segment", "marked"),
    [
        ("😀 {name} и %s приняли участие [X12X].", "приняли участие"),
        ("Они <i>приняли</i> <b>участие</b>.", "приняли</i> <b>участие"),
    ],
)
def test_offsets_hold_across_tags_and_placeholders(post, segment, marked):
    (expression,) = post([segment]).json["segments"][0]["expressions"]
    assert segment[expression["start"] : expression["end"]] == expression["text"] == marked
    assert expression["reason"] == "idiom"
    assert {own["text"] for own in expression["suggestions"][:2]} == {"took part", "participated"}


def test_segments_keep_their_order_and_get_memory_matches(post):
    plain, empty, close = post(["Мост, школа.", "", "Министр обещал чёткий ответ."]).json[
        "segments"
    ]
    assert (plain["expressions"], empty) == ([], {"text": "", "expressions": [], "matches": []})
    assert close["matches"][0]["target"] == "The minister promised a clear plan."
    assert 60 <= close["matches"][0]["score"] < 100


def test_more_than_a_hundred_segments_are_refused(post):
    assert post(["план"] * 100).status_code == 200
    assert "1 to 100" in post(["план"] * 101).json["detail"]


def test_the_stronger_of_two_overlapping_stretches_wins_and_plain_ones_are_left():
    # Start, end, count, association, and how common the literal translation is.
    rows = np.array(
        [
            [0, 9, 50, 3, 1],
            [5, 14, 50, 6, 1],
            [20, 29, 50, 1.5, 0.01],
            [30, 39, 50, 1.5, 1],
            [40, 49, 1, 9, 1],
        ]
    )
    spotted = SimpleNamespace(
        segments=np.zeros(5, int), spans=rows[:, :2].astype(int), listed=np.zeros(5, int)
    )
    weighed = SimpleNamespace(counts=rows[:, 2], association=rows[:, 3], literal_ratio=rows[:, 4])
    chosen = select(SimpleNamespace(spotted=spotted, weighed=weighed, most=5))
    assert [(each.start, each.reason) for each in chosen] == [
        (5, "collocation"),
        (20, "rare_literal"),
    ]
