import numpy as np
import pytest

from shared.learning.lists import Lists, sample_negatives
from shared.learning.network import Layer, Network, log_probabilities
from shared.learning.training import Training, fit, gradient


@pytest.fixture(scope="module")
def flipping():
    """The right candidate has the largest first feature, or the smallest if the list is flipped."""
    random = np.random.default_rng(1)
    lists = []
    for number in range(2000):
        rows = random.normal(size=(2 + number % 3, 2))
        flipped = number % 2
        right = (rows[:, 0] * (-1) ** flipped).argmax()
        lists.append(Lists.one(rows, np.arange(len(rows)) == right, np.array([flipped])))
    return lists


@pytest.mark.parametrize("none_of_these", [False, True])
def test_the_gradient_is_the_slope_of_the_loss(flipping, none_of_these):
    random = np.random.default_rng(2)
    lists = Lists.join(flipping[:20])
    lists.merits[:2] = 0 if none_of_these else 1  # no right answer, or several
    lists.offsets[::3] = 1
    network = Network(
        ("a", "b", "flipped"),
        random.normal(size=(3, 6)),
        random.normal(size=6),
        random.normal(size=4),
        (Layer(random.normal(size=(5, 4)), random.normal(size=4)),),
    )
    at_start = gradient(network, lists, none_of_these)
    for weights, slopes in zip(network.parameters(), at_start.slopes.parameters(), strict=True):
        step = random.normal(size=weights.shape) * 1e-7
        weights += step
        change = gradient(network, lists, none_of_these).loss - at_start.loss
        weights -= step
        assert change == pytest.approx((slopes * step).sum(), rel=1e-3)


def test_any_of_several_right_answers_will_do():
    lists = Lists.one(np.zeros((4, 1)), np.array([True, True, True, False]))
    flat = Network(("a",), np.zeros((1, 2)), np.zeros(2), np.zeros(1))
    assert gradient(flat, lists, none_of_these=False).loss == pytest.approx(-np.log(3 / 4))
    assert gradient(flat, lists, none_of_these=True).loss == pytest.approx(-np.log(3 / 5))


def test_a_rule_that_no_linear_model_has_is_learned(flipping):
    training = Training(hidden=(16, 8), none_of_these=False)
    network = fit(Lists.join(flipping[:1800]), ("a", "b", "flipped"), training).network
    first = [
        one.merits[network.logits(one.rows, one.shared[0]).argmax()] for one in flipping[1800:]
    ]
    assert np.mean(first) > 0.93


def test_fitting_on_sampled_negatives_recovers_the_probabilities_that_made_the_choices():
    random = np.random.default_rng(0)

    def chances(rows):
        return np.exp(log_probabilities(2 * rows[:, 0] - 6))

    lists = []
    for _ in range(3000):
        rows = random.standard_normal((150, 2))
        written = random.choice(151, p=np.append(chances(rows), 1 - chances(rows).sum()))
        lists.append(sample_negatives(rows, np.arange(150) == written, rows[:, 0], random))
    fitted = fit(Lists.join(lists), ("signal", "noise"), Training(hidden=(2,)), without=["noise"])
    assert fitted.network.features == ("signal",)
    predicted = np.exp(log_probabilities(fitted.network.logits(rows[:, :1])))
    assert predicted == pytest.approx(chances(rows), abs=0.04)


def test_an_empty_list_is_left_out(flipping):
    empty = Lists.one(np.zeros((0, 2)), np.zeros(0), np.zeros(1))
    assert len(Lists.join([flipping[0], empty, flipping[1]])) == 2
