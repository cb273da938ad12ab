"""Marian models in the Hugging Face layout, which is how OPUS-MT is published."""

import math
import re
from typing import Any

import numpy as np
from ctranslate2.specs import TransformerSpec

from services.engine.conversion.checkpoint import Checkpoint, ConvertedModel, activation
from services.engine.layout import PAD_TOKEN
from shared.arrays import FloatArray
from shared.languages import base_language

_TARGET_TOKEN = re.compile(r">>(\w+)<<")
_LONGEST_WAVELENGTH = 10_000  # of the position encodings, as in Vaswani and others (2017)
_SELF_ATTENTION = (("q_proj", "k_proj", "v_proj"), ("out_proj",))
_CROSS_ATTENTION = (("q_proj",), ("k_proj", "v_proj"), ("out_proj",))


def convert_marian(checkpoint: Checkpoint) -> ConvertedModel:
    config = checkpoint.config
    spec = TransformerSpec.from_config(
        (config["encoder_layers"], config["decoder_layers"]),
        config["encoder_attention_heads"],
        pre_norm=False,
        activation=activation(config["activation_function"]),
    )
    source_tokens = _tokens(checkpoint, "vocab.json")
    target_tokens = source_tokens
    if checkpoint.has("target_vocab.json"):
        target_tokens = _tokens(checkpoint, "target_vocab.json")
    spec.register_source_vocabulary(source_tokens)
    spec.register_target_vocabulary(target_tokens)
    spec.config.bos_token = PAD_TOKEN
    spec.config.decoder_start_token = target_tokens[config["decoder_start_token_id"]]

    shared = "model.shared.weight"
    of_decoder = ("model.decoder.embed_tokens.weight", shared)
    spec.encoder.embeddings[0].weight = checkpoint.weight(
        "model.encoder.embed_tokens.weight", shared
    )
    spec.decoder.embeddings.weight = checkpoint.weight(*of_decoder, "lm_head.weight")
    spec.decoder.projection.weight = checkpoint.weight("lm_head.weight", *of_decoder)
    spec.decoder.projection.bias = checkpoint.weight("final_logits_bias").ravel()
    _fill_stack(spec.encoder, checkpoint, "encoder")
    _fill_stack(spec.decoder, checkpoint, "decoder")
    return ConvertedModel(
        spec,
        source_pieces=checkpoint.file("source.spm"),
        target_pieces=checkpoint.file("target.spm"),
        prompts=_direction(checkpoint),
        target_tokens=_target_tokens(source_tokens),
    )


def _tokens(checkpoint: Checkpoint, name: str) -> list[str]:
    numbers = checkpoint.json(name)
    return sorted(numbers, key=numbers.__getitem__)


def _direction(checkpoint: Checkpoint) -> dict[str, str]:
    """The model's one direction, which needs no prompt. Longer codes may be whole families."""
    if not checkpoint.has("tokenizer_config.json"):
        return {}
    tokeniser = checkpoint.json("tokenizer_config.json")
    direction = f"{tokeniser.get('source_lang')}-{tokeniser.get('target_lang')}"
    return {direction: ""} if re.fullmatch("[a-z]{2}-[a-z]{2}", direction) else {}


def _target_tokens(tokens: list[str]) -> dict[str, str]:
    """A language's plain token, as >>deu<<, wins over those for its regions and scripts."""
    by_language: dict[str, str] = {}
    for token in sorted(filter(_TARGET_TOKEN.fullmatch, tokens), key=len):
        by_language.setdefault(base_language(token.strip("<>")), token)
    return by_language


def _fill_stack(stack: Any, checkpoint: Checkpoint, name: str) -> None:
    config = checkpoint.config
    width = config["d_model"]
    stack.scale_embeddings = math.sqrt(width) if config.get("scale_embedding") else 1.0
    stack.position_encodings.encodings = _positions(config["max_position_embeddings"], width)
    for number, layer in enumerate(stack.layer):
        prefix = f"model.{name}.layers.{number}"
        _fill_attention(layer.self_attention, checkpoint, f"{prefix}.self_attn", _SELF_ATTENTION)
        if name == "decoder":
            _fill_attention(layer.attention, checkpoint, f"{prefix}.encoder_attn", _CROSS_ATTENTION)
        _fill_linear(layer.ffn.linear_0, checkpoint, prefix, ("fc1",))
        _fill_linear(layer.ffn.linear_1, checkpoint, prefix, ("fc2",))
        _fill_norm(layer.ffn.layer_norm, checkpoint, f"{prefix}.final_layer_norm")


def _positions(count: int, width: int) -> FloatArray:
    """Marian puts all the sines before all the cosines. Most files leave this table out."""
    angles = np.arange(count)[:, None] / _LONGEST_WAVELENGTH ** (np.arange(0, width, 2) / width)
    return np.hstack([np.sin(angles), np.cos(angles)]).astype(np.float32)


def _fill_attention(
    attention: Any, checkpoint: Checkpoint, prefix: str, projections: tuple[tuple[str, ...], ...]
) -> None:
    for linear, parts in zip(attention.linear, projections, strict=True):
        _fill_linear(linear, checkpoint, prefix, parts)
    _fill_norm(attention.layer_norm, checkpoint, f"{prefix}_layer_norm")


def _fill_linear(linear: Any, checkpoint: Checkpoint, prefix: str, parts: tuple[str, ...]) -> None:
    linear.weight = checkpoint.stacked(prefix, parts, "weight")
    linear.bias = checkpoint.stacked(prefix, parts, "bias")


def _fill_norm(norm: Any, checkpoint: Checkpoint, prefix: str) -> None:
    norm.gamma = checkpoint.weight(f"{prefix}.weight")
    norm.beta = checkpoint.weight(f"{prefix}.bias")
