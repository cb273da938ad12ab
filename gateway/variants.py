"""Which of a pack's languages answers for the tag that was asked for, and what to warn of."""

from collections.abc import Sequence
from typing import Any

import orjson

from shared.contracts.base import Direction, PackSummary
from shared.languages import Fit, canonical, closest, fit, install_advice


def find_direction(summary: PackSummary, source: str, target: str) -> Direction | None:
    """The direction with the closest target, and of those the one with the closest source."""
    usable = [
        pair
        for pair in summary.directions
        if _offered(source, pair.source, pair.source_variants)
        and _offered(target, pair.target, pair.target_variants)
    ]
    best_target = _closest_code(target, {pair.target: pair.target_variants for pair in usable})
    usable = [pair for pair in usable if pair.target == best_target]
    best_source = _closest_code(source, {pair.source: pair.source_variants for pair in usable})
    return next((pair for pair in usable if pair.source == best_source), None)


def find_language(summary: PackSummary, tag: str) -> str | None:
    """The pack's code for a language that it has on either side."""
    variants = {pair.source: pair.source_variants for pair in summary.directions}
    variants |= {pair.target: pair.target_variants for pair in summary.directions}
    return _closest_code(tag, variants)


def sibling_variants(pair: Direction, target: str) -> list[str]:
    """The other regions whose wording an answer for `target` may hold."""
    if "-" not in pair.target and canonical(target) == pair.target:
        return []  # the language as a whole was asked for
    return [tag for tag in pair.target_variants or [pair.target] if fit(target, tag) is Fit.SIBLING]


def warnings(summary: PackSummary, pair: Direction | None, target: str) -> list[str]:
    """What a translator should know before trusting an answer from a direction."""
    if pair is None:
        return []
    lines = [
        install_advice(code, summary.missing_extras[code])
        for code in (pair.source, pair.target)
        if code in summary.missing_extras
    ]
    if siblings := sibling_variants(pair, target):
        listed = " and ".join(siblings)
        lines.append(
            f"You asked for {canonical(target)}, and this answer draws on text in {listed}."
        )
    return lines


def with_warnings(answer: Any, summary: PackSummary, source: str, target: str) -> Any:
    """An answer, as JSON or as a dict, with `warnings` if there are any for the pair asked for."""
    lines = warnings(summary, find_direction(summary, source, target), target)
    if not lines:
        return answer
    if isinstance(answer, bytes):
        return orjson.dumps(orjson.loads(answer) | {"warnings": lines})
    return answer | {"warnings": lines}


def _offered(wanted: str, code: str, variants: Sequence[str]) -> str | None:
    """The tag by which one of the pack's languages comes closest to the wanted one, if it may.

    The code `zh` alone means simplified characters, but not in a pack that knows its text is zh-TW.
    """
    if variants and not closest(wanted, variants) and fit(wanted, code) is not Fit.EXACT:
        return None
    return closest(wanted, [code, *variants])


def _closest_code(wanted: str, variants_by_code: dict[str, tuple[str, ...]]) -> str | None:
    codes: dict[str, str] = {}
    for code, variants in variants_by_code.items():
        tag = _offered(wanted, code, variants)
        # A language named pt-BR beats one named pt that also holds Brazilian text.
        if tag and (tag == code or tag not in codes):
            codes[tag] = code
    return codes.get(closest(wanted, codes) or "")
