"""What completion's networks are given, and the file that holds their weights."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import FloatArray
from shared.learning.network import Network, softmax

WEIGHTS = Path(__file__).with_name("weights.json")


class Evidence(NamedTuple):
    """What is known of one choice: a row for each alternative, and what holds for all of them."""

    rows: FloatArray
    shared: FloatArray

    def chances(self, network: Network) -> FloatArray:
        return softmax(network.logits(self.rows, self.shared))


def logarithm(chances: FloatArray, floor: float = 1e-4) -> FloatArray:
    """0 for no chance, and a quarter more each time that the chance grows by a factor of e."""
    scaled: FloatArray = np.log1p(chances * (1 / floor)) * 0.25
    return scaled
