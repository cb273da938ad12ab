import numpy as np
import pytest

from services.ranking.candidates import Candidates
from services.ranking.features import PAIR_FEATURES, WORD_FEATURES, Shortlist, word_features
from services.ranking.model import SHIPPED, read_weights
from shared.contracts.query import Channel, SparseVector, Word, evidence
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary


def test_the_shipped_weights_are_fitted_on_exactly_todays_features():
    weights = read_weights(SHIPPED)
    assert (weights.words.features, weights.pairs.features) == (WORD_FEATURES, PAIR_FEATURES)
    assert weights.dumps() == SHIPPED.read_text()


def test_features_stay_finite_when_several_entries_absorb_a_negation(small_pack):
    russian, english = (vocabulary(PackHome(small_pack).live(), code) for code in ("ru", "en"))
    lack, suffice = (np.array([english.id(word)]) for word in ("lack", "suffice"))
    found = evidence(
        (Channel.NEGATED_ANTONYM, lack, [2.0], 0),
        (Channel.ENTRY, lack, [1.0], 0),
        (Channel.DIRECT, suffice, [1.0], 0),
    )
    word = Word(
        "хватает",
        ["хватать"],
        SparseVector(np.array([russian.id("хватать")]), np.ones(1)),
        True,
        "",
    )
    direct = word_features(Candidates(found), None, word, 0, russian, english)[
        :, WORD_FEATURES.index("direct")
    ]
    assert direct[0] > direct[1] > 0


def test_a_shortlist_is_scored_as_the_table_that_the_network_was_fitted_on():
    random, network = np.random.default_rng(0), read_weights(SHIPPED).pairs
    width = PAIR_FEATURES.index("count") // 2
    stronger, weaker = random.integers(9, size=(2, 20))
    words, own = (
        random.standard_normal((9, width)),
        random.standard_normal((len(PAIR_FEATURES) - 2 * width, 20)),
    )
    cells = Shortlist(stronger, weaker, words, stronger, weaker, own)
    assert cells.logits(network) == pytest.approx(network.logits(cells.table()))
    assert np.array_equal([cells.feature(name) for name in PAIR_FEATURES], cells.table().T)
