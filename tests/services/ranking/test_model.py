import numpy as np
import pytest

from services.concordance.phrases import joints
from services.ranking.evidence import EvidenceTable
from services.ranking.features import WORD_FEATURES, word_features
from services.ranking.model import SHIPPED, read_weights
from services.ranking.pairs import CELL_FEATURES, MEMBER_FEATURES, PAIR_FEATURES, Shortlist
from services.ranking.phrases import PHRASE_FEATURES
from shared.contracts.query import Channel, Evidence, QueryWord, SparseVector
from shared.contracts.ranking import WordEvidence
from shared.grammar import grammar
from shared.learning.weights import read_networks
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary


def test_the_shipped_weights_are_fitted_on_exactly_todays_features():
    weights = read_weights(SHIPPED)
    # Fitting leaves out the few features that never vary.
    assert set(WORD_FEATURES) ^ set(weights.words.features) == {"similar_source"}
    unfitted = {"stronger.similar_source", "weaker.similar_source"}
    assert set(PAIR_FEATURES) ^ set(weights.pairs.features) == unfitted
    assert len(PHRASE_FEATURES) - 8 < len(weights.phrases.features)
    assert set(weights.phrases.features) <= set(PHRASE_FEATURES)
    assert set(read_networks(joints.SHIPPED)["joints"].features) <= set(joints.JOINT_FEATURES)
    assert weights.dumps() == SHIPPED.read_text()


def test_features_stay_finite_when_several_entries_absorb_a_negation(small_pack):
    pack = PackHome(small_pack).live()
    russian = vocabulary(pack, "ru")
    english = vocabulary(pack, "en")
    evidence = Evidence.from_channels(
        {
            Channel.NEGATED_ANTONYM: SparseVector.from_weights({english.id("lack"): 2}),
            Channel.ENTRY: SparseVector.from_weights({english.id("lack"): 1}),
            Channel.DIRECT: SparseVector.from_weights({english.id("suffice"): 1}),
        }
    )
    readings = SparseVector.from_weights({russian.id("хватать"): 1})
    word = QueryWord("хватает", ["хватать"], readings, negated=True, joint="")
    features = word_features(
        EvidenceTable(evidence), WordEvidence(word, evidence), russian, grammar(pack, "en")
    )
    direct = features[:, WORD_FEATURES.index("direct")]
    assert direct[0] > direct[1] > 0


def test_a_shortlist_is_scored_as_the_table_that_the_network_was_fitted_on():
    random = np.random.default_rng(0)
    network = read_weights(SHIPPED).pairs.reading(PAIR_FEATURES)
    stronger, weaker = random.integers(9, size=(2, 20))
    words = random.standard_normal((9, len(MEMBER_FEATURES)), np.float32)
    own = random.standard_normal((len(CELL_FEATURES), 20), np.float32)
    cells = Shortlist(stronger, weaker, words, stronger, weaker, own)
    assert cells.logits(network) == pytest.approx(network.logits(cells.table()), abs=1e-4)
    assert np.array_equal(cells.table(), np.hstack([words[stronger], words[weaker], own.T]))
