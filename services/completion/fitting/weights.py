"""Writes networks as JSON that a person can read: one line for each named input."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from services.completion.candidates import CHOICE_FEATURES, WORD_FEATURES
from services.completion.decoder_state import POSITION_FEATURES, PROGRESS_FEATURES
from services.completion.network import Network
from services.completion.predictor import Networks
from services.completion.stores.rows import Numbers


def write_weights(path: Path, fitted: Networks) -> None:
    parts = (
        _network("position", fitted.position, POSITION_FEATURES, PROGRESS_FEATURES),
        _network("word", fitted.word, WORD_FEATURES, CHOICE_FEATURES),
    )
    path.write_text('{"networks": {\n' + ",\n".join(parts) + "\n}}\n")


def _network(name: str, network: Network, each: Sequence[str], shared: Sequence[str]) -> str:
    parts = {
        "each": _block("{}", _named(each, network.each)),
        "shared": _block("{}", _named(shared, network.shared)),
        "first_bias": _numbers(network.first_bias),
        "second": _block("[]", map(_numbers, network.second)),
        "second_bias": _numbers(network.second_bias),
        "output": _numbers(network.output),
    }
    return (
        f' "{name}": {{\n'
        + ",\n".join(f'  "{part}": {text}' for part, text in parts.items())
        + "\n }"
    )


def _named(names: Sequence[str], rows: Numbers) -> Iterator[str]:
    return (f'"{name}": {_numbers(row)}' for name, row in zip(names, rows, strict=True))


def _block(brackets: str, lines: Iterator[str]) -> str:
    return f"{brackets[0]}\n   " + ",\n   ".join(lines) + f"\n  {brackets[1]}"


def _numbers(row: Numbers) -> str:
    return json.dumps([round(weight, 3) + 0.0 for weight in row.tolist()], separators=(",", ":"))
