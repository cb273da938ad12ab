"""The two small networks that weigh the evidence, and the file that holds their weights."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from services.completion.stores.rows import Numbers

WEIGHTS = Path(__file__).with_name("weights.json")


class Evidence(NamedTuple):
    """What is known of one choice: a row for each alternative, and what holds for all of them."""

    each: Numbers
    shared: Numbers


@dataclass(frozen=True)
class Network:
    """Two rectified layers give each alternative a score, and a softmax turns the scores into
    probabilities."""

    each: Numbers
    shared: Numbers
    first_bias: Numbers
    second: Numbers
    second_bias: Numbers
    output: Numbers

    def __call__(self, evidence: Evidence) -> Numbers:
        first = np.maximum(
            evidence.each @ self.each + (evidence.shared @ self.shared + self.first_bias), 0
        )
        scores = np.maximum(first @ self.second + self.second_bias, 0) @ self.output
        odds: Numbers = np.exp(scores - scores.max())
        odds /= odds.sum()
        return odds

    @classmethod
    def read(
        cls, name: str, each: Sequence[str], shared: Sequence[str], path: Path = WEIGHTS
    ) -> "Network":
        """Inputs are stored by name, so their order in the code is free to change."""
        stored = _stored(path)[name]
        stored = stored | {
            "each": [stored["each"][key] for key in each],
            "shared": [stored["shared"][key] for key in shared],
        }
        return cls(**{part: np.array(values, np.float32) for part, values in stored.items()})


@cache
def _stored(path: Path) -> Any:
    return json.loads(path.read_bytes())["networks"]


def logarithm(chances: Numbers, floor: float = 1e-4) -> Numbers:
    """0 for no chance, and a quarter more each time that the chance grows by a factor of e."""
    scaled: Numbers = np.log1p(chances * (1 / floor)) * 0.25
    return scaled
