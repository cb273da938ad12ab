"""The ASSIST rankings, worked by hand."""

import numpy as np
import pytest

from services.ranking.service import RankingService
from shared.contracts.bigrams import CooccurrenceMatrix, PairCounts
from shared.contracts.query import (
    NO_WORDS,
    Channel,
    Evidence,
    QueryWord,
    ReachedWords,
    SparseVector,
)
from shared.contracts.ranking import Choose, Filters, Rank, WordEvidence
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
    pair = {"pack": home.live().id, "source": "ru", "target": "en"}
    english = vocabulary(home.live(), "en")
    russian = vocabulary(home.live(), "ru")

    def reached(word, weight):
        return ReachedWords(np.array([english.id(word)]), np.array([weight]), via=np.array([1]))

    def with_evidence(text, channels):
        readings = SparseVector.from_weights({russian.id(text): 1})
        word = QueryWord(text, [text], readings, negated=False, joint="")
        return WordEvidence(word, Evidence.from_channels(channels))

    adjectives = {
        Channel.DIRECT: reached("bad", 0.3),
        Channel.SIMILAR_SOURCE: reached("poor", 0.6),
        Channel.SIMILAR_TARGET: reached("poor", 0.8),
    }
    nouns = {
        Channel.DIRECT: reached("result", 0.9),
        Channel.SIMILAR_TARGET: reached("outcome", 0.5),
    }
    words = [with_evidence("плохой", adjectives), with_evidence("результат", nouns)]
    service = RankingService(home)
    chosen = service.choose(Choose(**pair, method=method, words=words, required=[]))
    firsts, seconds = (list(map(english.lemma, members.ids)) for members in chosen.classes)
    counts = np.array([[COUNTS[first, second] for second in seconds] for first in firsts])
    request = Rank(
        **pair,
        method=method,
        words=[word.word for word in words],
        chosen=chosen,
        counts=PairCounts([CooccurrenceMatrix(counts, counts * 0)], []),
        compared=None,
        surroundings=NO_WORDS,
        equivalents=[],
        dictionaries=["pocket"],
        filters=Filters(min_frequency=4),
        limit=10,
    )
    ranked = service.rank(request).candidates
    assert [(" ".join(item.lemmas), round(item.candidate.score, 3)) for item in ranked] == expected
