"""The ASSIST rankings, worked by hand."""

import numpy as np
import pytest

from services.ranking.service import RankingService
from shared.contracts.bigrams import CooccurrenceMatrix, PairCounts
from shared.contracts.query import NO_WORDS, Channel, SparseVector, Word, evidence
from shared.contracts.ranking import Choose, Filters, Rank
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary

# "bad" and "result" are dictionary translations. "poor" came in twice, by cosines 0.6 and 0.8;
# "outcome" by 0.5.
COUNTS = {
    ("bad", "result"): 5,
    ("bad", "outcome"): 30,
    ("poor", "result"): 12,
    ("poor", "outcome"): 3,
}


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("similarity", [("bad result", 1.0), ("poor result", 0.8), ("bad outcome", 0.5)]),
        ("frequency", [("bad outcome", 30), ("poor result", 12), ("bad result", 5)]),
    ],
)
def test_pairs_seen_four_times_are_ranked(small_pack, method, expected):
    home = PackHome(small_pack)
    pair, english, russian = (
        (home.live().id, "ru", "en"),
        vocabulary(home.live(), "en"),
        vocabulary(home.live(), "ru"),
    )

    def row(channel, word, weight):
        return channel, np.array([english.id(word)]), np.array([weight]), 1

    found = [
        evidence(
            row(Channel.DIRECT, "bad", 0.3),
            row(Channel.SIMILAR_SOURCE, "poor", 0.6),
            row(Channel.SIMILAR_TARGET, "poor", 0.8),
        ),
        evidence(row(Channel.DIRECT, "result", 0.9), row(Channel.SIMILAR_TARGET, "outcome", 0.5)),
    ]
    words = [
        Word(w, [w], SparseVector(np.array([russian.id(w)]), np.ones(1)), False, "")
        for w in ("плохой", "результат")
    ]
    service = RankingService(home)
    chosen = service.choose(Choose(*pair, method, words, found, None, [0, 0], []))
    firsts, seconds = ([english.lemma(each) for each in members.ids] for members in chosen.classes)
    counts = np.array([[COUNTS[first, second] for second in seconds] for first in firsts])
    verified = PairCounts([CooccurrenceMatrix(counts, counts * 0)], [])
    ranked = service.rank(
        Rank(
            *pair,
            method,
            words,
            chosen,
            verified,
            None,
            NO_WORDS,
            [],
            ["pocket"],
            Filters(min_frequency=4),
            10,
        )
    )
    assert [
        (" ".join(lemmas), round(each.score, 3))
        for lemmas, each in zip(ranked.lemmas, ranked.candidates, strict=True)
    ] == expected
