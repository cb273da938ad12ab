"""What a pack's manifest says of its directions, languages and inputs."""

from dataclasses import asdict
from typing import Any

from motjuste.build.inputs import GatheredInput, is_wordnet
from motjuste.build.plan.results import BuildResults
from shared.contracts.base import Direction
from shared.languages import base_language
from shared.pack.corpus import REACH
from shared.text import language

# With fewer words than this in the target language, most phrases cannot be verified.
THIN_WORDS = 2_000_000


def variants_in(results: BuildResults, code: str, items: list[GatheredInput]) -> tuple[str, ...]:
    """The variants that the inputs' text in one of the pack's languages is really in."""
    tags = {
        tag
        for item in items
        if code in item.input.languages
        for tag in results.done[item].facts["tags"][item.input.languages.index(code)]
    }
    return tuple(sorted(tag for tag in tags if tag != base_language(tag)))


def describe(results: BuildResults) -> dict[str, Any]:
    return {
        "directions": [
            asdict(_direction(results, *direction)) for direction in results.recipe.directions
        ],
        "settings": {"window": REACH + 1, "wordnet": any(map(is_wordnet, results.items))},
        "lemmatisers": {code: language(code).lemmatiser for code in results.recipe.languages},
        "missing_extras": {
            code: extra
            for code in results.recipe.languages
            if (extra := language(code).missing_extra)
        },
        "inputs": [item.describe() | _counts(results, item) for item in results.items],
    }


def _counts(results: BuildResults, item: GatheredInput) -> dict[str, Any]:
    counts = {name: results.done[item].facts[name] for name in ("read", "skipped")}
    if item.kind == "corpus":
        code = item.input.languages[0]
        shards = [results.done[shard] for shard in results.shards[code] if shard.item == item]
        for name in ("words", "excluded"):
            counts[name] = sum(shard.facts[name] for shard in shards)
    return counts


def _direction(results: BuildResults, source: str, target: str) -> Direction:
    target_words = results.done["indexed", target].facts["words"]
    items = [item for item in results.items if set(item.input.languages) <= {source, target}]
    return Direction(
        source=source,
        target=target,
        source_words=results.done["indexed", source].facts["words"],
        target_words=target_words,
        dictionary_entries=results.of_pair("dictionary", source, target).facts["entries"],
        memory_units=results.memory_units(source, target),
        thin=target_words < THIN_WORDS,
        source_variants=variants_in(results, source, items),
        target_variants=variants_in(results, target, items),
    )
