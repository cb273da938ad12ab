"""T5 (Raffel and others, 2020) and its descendants, such as Flan-T5."""

import re
from typing import Any

import numpy as np
from ctranslate2.specs import TransformerSpec
from sentencepiece import SentencePieceProcessor

from services.engine.conversion.checkpoint import Checkpoint, ConvertedModel, activation
from services.engine.layout import PAD_TOKEN, EngineError

_TASK = re.compile(r"translation_(\w+)_to_(\w+)")
# What Transformers takes if the configuration does not say.
_USUAL_MAX_DISTANCE = 128


def convert_t5(checkpoint: Checkpoint) -> ConvertedModel:
    config = checkpoint.config
    prompts = _prompts(config)
    feed_forward = config.get("feed_forward_proj", "relu")
    function = "gelu_new" if feed_forward == "gated-gelu" else feed_forward.removeprefix("gated-")
    spec = TransformerSpec.from_config(
        (config["num_layers"], config.get("num_decoder_layers") or config["num_layers"]),
        config["num_heads"],
        pre_norm=True,
        activation=activation(function),
        ffn_glu=feed_forward.startswith("gated-"),
        relative_attention_bias=True,
        rms_norm=True,
    )
    pieces = checkpoint.file("spiece.model")
    tokeniser = SentencePieceProcessor(model_file=str(pieces))
    # The rows past these are sentinels of pre-training, which no translation holds.
    tokens = [tokeniser.id_to_piece(number) for number in range(tokeniser.get_piece_size())]
    spec.register_source_vocabulary(tokens)
    spec.register_target_vocabulary(tokens)
    spec.config.bos_token = PAD_TOKEN
    spec.config.decoder_start_token = PAD_TOKEN

    embeddings = checkpoint.weight("shared.weight", "encoder.embed_tokens.weight")[: len(tokens)]
    spec.encoder.embeddings[0].weight = embeddings
    spec.decoder.embeddings.weight = embeddings
    projection = checkpoint.weight("lm_head.weight", "shared.weight")
    spec.decoder.projection.weight = projection[: len(tokens)]
    if config.get("scale_decoder_outputs", config.get("tie_word_embeddings", True)):
        spec.decoder.scale_outputs = config["d_model"] ** -0.5
    _fill_stack(spec.encoder, checkpoint, "encoder")
    _fill_stack(spec.decoder, checkpoint, "decoder")
    return ConvertedModel(spec, source_pieces=pieces, target_pieces=pieces, prompts=prompts)


def _prompts(config: dict[str, Any]) -> dict[str, str]:
    prompts = {
        f"{match[1]}-{match[2]}": task["prefix"]
        for name, task in (config.get("task_specific_params") or {}).items()
        if (match := _TASK.fullmatch(name))
    }
    if not prompts:
        raise EngineError(
            "Its config.json names no translation task. Under `task_specific_params`, give one "
            'such as "translation_en_to_de": {"prefix": "translate English to German: "}.'
        )
    return prompts


def _fill_stack(stack: Any, checkpoint: Checkpoint, name: str) -> None:
    stack.scale_embeddings = False
    stack.layer_norm.gamma = checkpoint.weight(f"{name}.final_layer_norm.weight")
    # The first layer's position bias serves them all.
    bias = checkpoint.weight(f"{name}.block.0.layer.0.SelfAttention.relative_attention_bias.weight")
    distance = checkpoint.config.get("relative_attention_max_distance", _USUAL_MAX_DISTANCE)
    for number, layer in enumerate(stack.layer):
        block = f"{name}.block.{number}.layer"
        layer.self_attention.relative_attention_bias = bias
        layer.self_attention.relative_attention_max_distance = np.int32(distance)
        _fill_attention(layer.self_attention, checkpoint, f"{block}.0", "SelfAttention", "qkv", "o")
        if name == "decoder":
            _fill_attention(
                layer.attention, checkpoint, f"{block}.1", "EncDecAttention", "q", "kv", "o"
            )
        _fill_feed_forward(layer.ffn, checkpoint, f"{block}.{2 if name == 'decoder' else 1}")


def _fill_attention(
    attention: Any, checkpoint: Checkpoint, sublayer: str, module: str, *projections: str
) -> None:
    """Each of `projections` has the letters of those that make one matrix."""
    attention.queries_scale = 1.0
    attention.layer_norm.gamma = checkpoint.weight(f"{sublayer}.layer_norm.weight")
    for linear, letters in zip(attention.linear, projections, strict=True):
        linear.weight = checkpoint.stacked(f"{sublayer}.{module}", letters, "weight")


def _fill_feed_forward(network: Any, checkpoint: Checkpoint, sublayer: str) -> None:
    dense = f"{sublayer}.DenseReluDense"
    network.layer_norm.gamma = checkpoint.weight(f"{sublayer}.layer_norm.weight")
    network.linear_0.weight = checkpoint.weight(f"{dense}.wi.weight", f"{dense}.wi_0.weight")
    if hasattr(network, "linear_0_noact"):
        network.linear_0_noact.weight = checkpoint.weight(f"{dense}.wi_1.weight")
    network.linear_1.weight = checkpoint.weight(f"{dense}.wo.weight")
