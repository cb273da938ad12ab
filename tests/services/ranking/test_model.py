import numpy as np
import pytest

from motjuste.tuning.training import fit, stacked, thin
from services.ranking.candidates import Candidates
from services.ranking.features import PAIR_FEATURES, WORD_FEATURES, Shortlist, word_features
from services.ranking.model import SHIPPED, Network, log_probabilities, read_weights
from shared.contracts.query import Channel, SparseVector, Word, evidence
from shared.errors import FileError
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary


def test_a_network_worked_by_hand():
    network = Network(
        ("a", "b"), np.array([[1.0, 2], [0, -1]]), np.array([0.5, 0]), np.array([3.0])
    )
    # 1 + 0.5 + 3 × max(2 − 1, 0), and 1 + 0.5 + 3 × max(2 − 5, 0).
    assert network.logits(np.array([[1.0, 1], [1, 5]])).tolist() == [4.5, 1.5]
    assert network.reading(("new", "b", "a")).logits(np.array([[9.0, 1, 1]])).tolist() == [4.5]


def test_scores_leave_room_for_none_of_these():
    assert np.exp(log_probabilities(np.log([2.0, 1.0]))) == pytest.approx([0.5, 0.25])


def test_the_shipped_weights_are_fitted_on_exactly_todays_features():
    weights = read_weights(SHIPPED)
    assert (weights.words.features, weights.pairs.features) == (WORD_FEATURES, PAIR_FEATURES)
    assert weights.dumps() == SHIPPED.read_text()


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"format": 2}', "format 2"), ('{"format": 1, "words": 3}', "not a file of weights")],
)
def test_other_files_are_refused(tmp_path, text, cause):
    (tmp_path / "w.json").write_text(text)
    with pytest.raises(FileError, match=cause):
        read_weights(tmp_path / "w.json")


def test_fitting_recovers_the_probabilities_that_made_the_choices():
    random, lists = np.random.default_rng(0), []

    def chances(rows):
        return np.exp(log_probabilities(2 * rows[:, 0] - 6))

    for _ in range(3000):
        rows = random.standard_normal((150, 2))
        written = random.choice(151, p=np.append(chances(rows), 1 - chances(rows).sum()))
        lists.append(thin(rows, np.arange(150) == written, rows[:, 0], random))
    network = fit(stacked(lists), ("signal", "noise"), units=2, without=["noise"])
    assert network.features == ("signal",)
    assert np.exp(log_probabilities(network.logits(rows[:, :1]))) == pytest.approx(
        chances(rows), abs=0.04
    )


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
