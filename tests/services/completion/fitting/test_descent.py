from dataclasses import replace

import numpy as np
import pytest

from services.completion.fitting.descent import Choices, fit, gradient
from services.completion.network import Evidence


@pytest.fixture(scope="module")
def examples():
    """The right alternative has the largest first feature, or the smallest when the shared feature
    is set."""
    random, made = np.random.default_rng(1), []
    for number in range(2000):
        each, flipped = random.normal(size=(2 + number % 3, 2)), number % 2
        right = (each[:, 0] * (-1) ** flipped).argmax()
        made.append((Evidence(each, np.array([flipped])), np.arange(len(each)) == right))
    return made


def test_the_gradient_is_the_slope_of_the_loss(examples):
    choices = Choices.of(examples[:20])
    network, _ = fit(choices, (5, 4), 1)
    batch = replace(choices, each=choices.each.astype(float))
    for name, weights in vars(network).items():
        step = np.random.default_rng(2).normal(size=weights.shape) * 1e-7
        below, above = (
            gradient(replace(network, **{name: weights + way * step}), batch)[0] for way in (-1, 1)
        )
        slope = getattr(gradient(network, batch)[1], name)
        assert (above - below) / 2 == pytest.approx((slope * step).sum(), rel=1e-3)


def test_a_rule_that_no_linear_model_has_is_learned(examples):
    network, _ = fit(Choices.of(examples[:1800]), (16, 8), 40)
    assert (
        np.mean([right[network(evidence).argmax()] for evidence, right in examples[1800:]]) > 0.93
    )
