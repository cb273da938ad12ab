"""Compares an answer with the release's. Fields may be added, and nothing else may differ."""

import pytest

# Arithmetic in 32 bits differs a little between processors, and answers round it.
TOLERANCE = 2e-3


def as_released(answer, released):
    """The answer without the fields that were added since, ready to be compared with `==`."""
    if isinstance(answer, dict) and isinstance(released, dict):
        kept = [name for name in released if name in answer]
        return {name: as_released(answer[name], released[name]) for name in kept}
    if isinstance(answer, list) and isinstance(released, list) and len(answer) == len(released):
        return [as_released(*items) for items in zip(answer, released, strict=True)]
    if isinstance(released, float) and answer == pytest.approx(released, abs=TOLERANCE):
        return released
    return answer


def shape(value, path=""):
    """Every field's path and JSON type, such as `.terms[].count: number`."""
    if isinstance(value, dict):
        members = [shape(member, f"{path}.{name}") for name, member in value.items()]
        return {f"{path}: object"}.union(*members)
    if isinstance(value, list):
        return {f"{path}: array"}.union(*(shape(item, f"{path}[]") for item in value))
    if value is None:
        return set()
    kind = {bool: "boolean", int: "number", float: "number", str: "string"}[type(value)]
    return {f"{path}: {kind}"}


def texts(items):
    return [item["text"] for item in items]
