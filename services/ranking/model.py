"""The ranker's weights: two small networks, one for words and one for pairs, in a JSON file with a
line a feature."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from shared.arrays import Array
from shared.errors import FileError

FORMAT_VERSION = 1
SHIPPED = Path(__file__).with_name("weights.json")


@dataclass(frozen=True)
class Network:
    """A linear score, plus one layer of rectified units that lets features modify each other."""

    features: tuple[str, ...]
    inputs: Array  # a row a feature: its linear weight, then its weight in each unit
    bias: Array
    outputs: Array  # each unit's weight

    def logits(self, rows: Array) -> Array:
        return self.finish(self.inputs.T @ rows.T)

    def finish(self, layer: Array) -> Array:
        """From the features' weighted sums, a row for each column of `inputs`. It overwrites
        them."""
        layer += self.bias[:, None]
        logits: Array = layer[0] + self.outputs @ np.maximum(layer[1:], 0, out=layer[1:])
        return logits

    def reading(self, features: tuple[str, ...]) -> "Network":
        """The same network over other columns. A feature that it was not fitted with has no
        weight."""
        known = dict(zip(self.features, self.inputs, strict=True))
        inputs = np.stack([known.get(name, np.zeros_like(self.bias)) for name in features])
        return Network(features, inputs, self.bias, self.outputs)


def log_probabilities(logits: Array) -> Array:
    """A softmax with one more outcome, at 0: that the translator wrote none of these. It calibrates
    the scores."""
    top = logits.max(initial=0)
    shifted: Array = logits - (top + np.log(np.exp(logits - top).sum() + np.exp(-top)))
    return shifted


@dataclass(frozen=True)
class Weights:
    words: Network
    pairs: Network

    def dumps(self) -> str:
        parts = (
            f' "{name}": {_dump(network)}'
            for name, network in (("words", self.words), ("pairs", self.pairs))
        )
        return f'{{\n "format": {FORMAT_VERSION},\n' + ",\n".join(parts) + "\n}\n"


def _dump(network: Network) -> str:
    def row(values: Array) -> str:
        return json.dumps([round(value, 3) + 0 for value in values.tolist()], separators=(",", ":"))

    rows = ",\n".join(
        f'   "{name}": {row(values)}'
        for name, values in zip(network.features, network.inputs, strict=True)
    )
    return f'{{\n  "bias": {row(network.bias)},\n  "outputs": {row(network.outputs)},\n  "features": {{\n{rows}\n  }}\n }}'


def read_weights(path: Path) -> Weights:
    try:
        document = json.loads(path.read_bytes())
        if document["format"] != FORMAT_VERSION:
            raise FileError(
                path,
                f"it has format {document['format']}, and this release reads {FORMAT_VERSION}.",
            )
        return Weights(_network(document["words"]), _network(document["pairs"]))
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise FileError(
            path, f"it is not a file of weights from `motjuste tune` ({error!r})."
        ) from error


def _network(table: dict[str, Any]) -> Network:
    arrays = [
        np.array(values, np.float32)
        for values in (list(table["features"].values()), table["bias"], table["outputs"])
    ]
    inputs, bias, outputs = arrays
    if not inputs.shape[1] == len(bias) == len(outputs) + 1 or not all(
        np.isfinite(each).all() for each in arrays
    ):
        raise ValueError("its rows differ in length, or hold something other than numbers")
    return Network(tuple(table["features"]), inputs, bias, outputs)
