"""What completion's networks are given, and the file that holds their weights."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import FloatArray
from shared.learning.network import Network, softmax

WEIGHTS = Path(__file__).with_name("weights.json")

# The value below which `logarithm` flattens out, by the kind of quantity.
VOTE_FLOOR = 1e-4
CHANCE_FLOOR = 1e-6
RATIO_FLOOR = 0.03
COUNT_FLOOR = 0.5


class ChoiceFeatures(NamedTuple):
    """What is known of one choice: a row for each alternative, and what holds for all of them."""

    rows: FloatArray
    shared: FloatArray

    def chances(self, network: Network) -> FloatArray:
        return softmax(network.logits(self.rows, self.shared))


def logarithm(values: FloatArray, floor: float) -> FloatArray:
    """0 for nothing, and a quarter more each time that a value grows by a factor of e."""
    scaled: FloatArray = np.log1p(values * (1 / floor)) * 0.25
    return scaled
