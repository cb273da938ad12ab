import numpy as np
import pytest

from shared.errors import FileError
from shared.learning.network import Layer, Network, log_probabilities, softmax
from shared.learning.weights import dump_networks, read_networks

INPUTS = np.array([[1.0, 2], [0, -1]])
SHALLOW = Network(("a", "b"), INPUTS, np.array([0.5, 0]), np.array([3.0]))
DEEP = Network(
    ("a", "b"),
    INPUTS,
    np.array([0.5, 0]),
    np.array([3.0, 7]),
    deeper=(Layer(np.array([[2.0, -1]]), np.array([0.0, 0.5])),),
)
ROWS = np.array([[1.0, 1], [1, 5]])


def test_a_network_worked_by_hand():
    # 1 + 0.5 + 3 × max(2 − 1, 0), and 1 + 0.5 + 3 × max(2 − 5, 0).
    assert SHALLOW.logits(ROWS).tolist() == [4.5, 1.5]
    # The first layer gives 1 and 0, so the second gives (2, 0) and (0, 0.5).
    assert DEEP.logits(ROWS).tolist() == [7.5, 5.0]


def test_features_are_matched_by_name():
    reordered = SHALLOW.reading(("new", "b", "a"))
    assert reordered.logits(np.array([[9.0, 1, 1]])).tolist() == [4.5]


def test_a_feature_of_the_whole_list_may_be_given_once():
    logits = DEEP.logits(np.array([[1.0], [3]]), shared=np.array([1.0]))
    assert logits.tolist() == DEEP.logits(np.array([[1.0, 1], [3, 1]])).tolist()


def test_probabilities_with_and_without_none_of_these():
    logits = np.log([2.0, 1.0])
    assert np.exp(log_probabilities(logits)) == pytest.approx([0.5, 0.25])
    assert softmax(logits) == pytest.approx([2 / 3, 1 / 3])


def test_networks_come_back_from_their_file(tmp_path):
    path = tmp_path / "weights.json"
    path.write_text(dump_networks({"shallow": SHALLOW, "deep": DEEP}))
    networks = read_networks(path)
    assert networks["shallow"].logits(ROWS).tolist() == [4.5, 1.5]
    assert networks["deep"].logits(ROWS).tolist() == [7.5, 5.0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"format": 2}', "format 2"),
        ('{"format": 1, "words": 3}', "not a file of weights"),
        ("[1]", "not a file of weights"),
        (dump_networks({"other": DEEP}), "'words'"),
        (dump_networks({"words": DEEP}).replace("[3.0,7.0]", "[3.0]"), "differ in length"),
        (dump_networks({"words": DEEP}).replace("7.0", "NaN"), "other than rows of numbers"),
    ],
)
def test_other_files_are_refused(tmp_path, text, cause):
    (tmp_path / "weights.json").write_text(text)
    with pytest.raises(FileError, match=cause):
        read_networks(tmp_path / "weights.json", required=["words"])
