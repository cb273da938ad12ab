"""A model's files in the Hugging Face layout. No code in them is ever run."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import huggingface_hub
import numpy as np
import safetensors.numpy
from ctranslate2.specs import common_spec

from services.engine.layout import EngineError
from shared.arrays import FloatArray

CONFIG = "config.json"
SAFE_WEIGHTS = "model.safetensors"
TORCH_WEIGHTS = "pytorch_model.bin"
TOKENISER_FILES = (
    "spiece.model",
    "source.spm",
    "target.spm",
    "vocab.json",
    "target_vocab.json",
    "tokenizer_config.json",
)
_ACTIVATIONS = {
    "relu": common_spec.Activation.RELU,
    "gelu": common_spec.Activation.GELU,
    "gelu_new": common_spec.Activation.GELUTanh,
    "silu": common_spec.Activation.SWISH,
    "swish": common_spec.Activation.SWISH,
}


@dataclass(frozen=True)
class ConvertedModel:
    """A model as CTranslate2 specifies it. The last two fields are `ModelDescription`'s."""

    spec: Any
    source_pieces: Path
    target_pieces: Path
    prompts: dict[str, str]
    target_tokens: dict[str, str] = field(default_factory=dict)


class Checkpoint:
    """A folder with a configuration, weights and a tokeniser."""

    def __init__(self, folder: Path, model_types: Collection[str]) -> None:
        self._folder = folder
        self.config = self.json(CONFIG)
        if (kind := self.config.get("model_type")) not in model_types:
            raise EngineError(
                f"It is a model of the type {kind}. Use one of: {', '.join(model_types)}."
            )

    def has(self, name: str) -> bool:
        return (self._folder / name).is_file()

    def file(self, name: str) -> Path:
        if not self.has(name):
            raise EngineError(f"It has no {name}.")
        return self._folder / name

    def json(self, name: str) -> dict[str, Any]:
        try:
            return dict(json.loads(self.file(name).read_bytes()))
        except (ValueError, TypeError) as error:
            raise EngineError(f"Its {name} is not a JSON object ({error}).") from error

    def weight(self, *names: str) -> FloatArray:
        """The first of these that the file has: tied weights are stored under one name only."""
        for name in names:
            if name in self._weights:
                return self._weights[name].astype(np.float32, copy=False)
        raise EngineError(f"Its weights lack {names[0]}.")

    def stacked(self, prefix: str, parts: Collection[str], suffix: str) -> FloatArray:
        """Several projections as one matrix, which is how CTranslate2 multiplies them."""
        return np.concatenate([self.weight(f"{prefix}.{part}.{suffix}") for part in parts])

    @cached_property
    def _weights(self) -> dict[str, FloatArray]:
        if self.has(TORCH_WEIGHTS) and not self.has(SAFE_WEIGHTS):
            return _read_with_torch(self.file(TORCH_WEIGHTS))
        try:
            return safetensors.numpy.load_file(self.file(SAFE_WEIGHTS))
        except (safetensors.SafetensorError, TypeError) as error:
            raise EngineError(f"Its {SAFE_WEIGHTS} cannot be read ({error}).") from error


def activation(name: str) -> Any:
    if name not in _ACTIVATIONS:
        raise EngineError(f"Its activation function, {name}, is not supported.")
    return _ACTIVATIONS[name]


def download(name: str, folder: Path, model_types: Collection[str]) -> Path:
    """Only what conversion reads, and the weights only once it is clear that they can be used."""

    def fetch(*files: str) -> None:
        try:
            huggingface_hub.snapshot_download(name, local_dir=folder, allow_patterns=list(files))
        except Exception as error:  # the client raises its own errors, and its HTTP library's
            cause = str(error).strip().partition("\n")[0] or type(error).__name__
            raise EngineError(
                f"It is no folder here, and fetching it from Hugging Face failed ({cause})."
            ) from error

    fetch(CONFIG, *TOKENISER_FILES)
    checkpoint = Checkpoint(folder, model_types)
    fetch(SAFE_WEIGHTS)
    if not checkpoint.has(SAFE_WEIGHTS):
        _require_torch()
        fetch(TORCH_WEIGHTS)
    return folder


def _require_torch() -> None:
    if not find_spec("torch"):
        raise EngineError(
            f"It has no {SAFE_WEIGHTS}, and only PyTorch reads {TORCH_WEIGHTS}. That is needed "
            "once, to convert it. In Mot Juste's folder, run: pip install '.[engine,torch]'"
        )


def _read_with_torch(path: Path) -> dict[str, FloatArray]:
    _require_torch()
    import torch

    try:
        tensors = torch.load(path, map_location="cpu", weights_only=True)
        return {name: tensor.float().numpy() for name, tensor in tensors.items()}
    except Exception as error:  # unpickling a damaged file can raise nearly anything
        cause = type(error).__name__
        raise EngineError(
            f"Its {TORCH_WEIGHTS} is not a plain file of weights ({cause})."
        ) from error
