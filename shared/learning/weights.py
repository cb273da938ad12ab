"""The weights file: named networks in JSON, with a line for each feature."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from shared.arrays import FloatArray
from shared.errors import FileError
from shared.learning.network import Layer, Network

FORMAT_VERSION = 1
# Decimals kept of a weight: more changes no ranking, and lengthens the file.
DECIMALS = 3


def read_networks(path: Path, required: Sequence[str] = ()) -> dict[str, Network]:
    """All the networks of a file, by name. It is refused if it lacks one of `required`."""
    try:
        document = json.loads(path.read_bytes())
        version = document.pop("format")
        if version != FORMAT_VERSION:
            cause = f"it has format {version}, and this release reads {FORMAT_VERSION}."
            raise FileError(path, cause)
        return {name: _parse(document[name]) for name in dict.fromkeys([*required, *document])}
    except OSError as error:
        raise FileError(path, f"it cannot be read ({error.strerror}).") from error
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        cause = f"it is not a file of weights from `motjuste tune` ({error!r})."
        raise FileError(path, cause) from error


def dump_networks(networks: Mapping[str, Network]) -> str:
    """The text of a weights file."""
    members = [f'"format": {FORMAT_VERSION}']
    members += [f"{json.dumps(name)}: {_dump(network)}" for name, network in networks.items()]
    return _block("{}", members, depth=0) + "\n"


def _parse(table: dict[str, Any]) -> Network:
    deeper = [
        Layer(_array(layer["weights"], dimensions=2), _array(layer["bias"], dimensions=1))
        for layer in table.get("deeper", ())
    ]
    network = Network(
        features=tuple(table["features"]),
        inputs=_array(list(table["features"].values()), dimensions=2),
        bias=_array(table["bias"], dimensions=1),
        outputs=_array(table["outputs"], dimensions=1),
        deeper=tuple(deeper),
    )
    if not _layers_fit_together(network):
        raise ValueError("its rows differ in length")
    return network


def _array(values: Any, dimensions: int) -> FloatArray:
    array = np.array(values, np.float32)
    if array.ndim != dimensions or not np.isfinite(array).all():
        raise ValueError("it holds something other than rows of numbers")
    return array


def _layers_fit_together(network: Network) -> bool:
    units = len(network.bias) - 1
    for layer in network.deeper:
        if layer.weights.shape != (units, len(layer.bias)):
            return False
        units = len(layer.bias)
    return bool(network.inputs.shape[1] == len(network.bias)) and len(network.outputs) == units


def _dump(network: Network) -> str:
    rows = [
        f"{json.dumps(name)}: {_row(weights)}"
        for name, weights in zip(network.features, network.inputs, strict=True)
    ]
    members = [
        f'"bias": {_row(network.bias)}',
        f'"outputs": {_row(network.outputs)}',
        f'"features": {_block("{}", rows, depth=2)}',
    ]
    if network.deeper:
        members.append(f'"deeper": {_block("[]", map(_dump_layer, network.deeper), depth=2)}')
    return _block("{}", members, depth=1)


def _dump_layer(layer: Layer) -> str:
    weights = _block("[]", map(_row, layer.weights), depth=4)
    return _block("{}", [f'"bias": {_row(layer.bias)}', f'"weights": {weights}'], depth=3)


def _block(brackets: str, members: Iterable[str], depth: int) -> str:
    indent = " " * depth
    lines = ",\n".join(f"{indent} {member}" for member in members)
    return f"{brackets[0]}\n{lines}\n{indent}{brackets[1]}"


def _row(values: FloatArray) -> str:
    # Adding 0 turns -0.0 into 0.0.
    rounded = [round(value, DECIMALS) + 0 for value in values.tolist()]
    return json.dumps(rounded, separators=(",", ":"))
