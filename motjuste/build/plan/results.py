"""A build's inputs, and what its steps have made of them so far."""

from typing import Any, NamedTuple

from motjuste.build.inputs import GatheredInput
from motjuste.build.steps import Output
from motjuste.build.stored import BilingualRows
from motjuste.recipe import Recipe


class Shard(NamedTuple):
    """The key of the step that tokenises one shard."""

    item: GatheredInput
    code: str
    name: str


class BuildResults:
    def __init__(self, recipe: Recipe, items: list[GatheredInput]) -> None:
        self.recipe = recipe
        self.items = items
        # By the step's key; those that go into the pack, by their folder there.
        self.done: dict[Any, Output] = {}
        self.shards: dict[str, list[Shard]] = {code: [] for code in recipe.languages}

    def memory_units(self, source: str, target: str) -> int:
        if not self.of("memory", source, target):
            return 0
        return int(self.of_pair("terminology", source, target).facts["units"])

    def of(self, kind: str, *codes: str) -> list[GatheredInput]:
        return [
            item
            for item in self.items
            if item.kind == kind and set(codes) <= set(item.input.languages)
        ]

    def of_pair(self, service: str, *codes: str) -> Output:
        return self.done[f"{service}/{'-'.join(sorted(codes))}"]

    def bilingual(self, kind: str, pair: tuple[str, str]) -> list[BilingualRows]:
        return [
            BilingualRows(item.name, item.input.languages[0], self.done[item])
            for item in self.of(kind, *pair)
        ]

    def dictionaries(self, pair: tuple[str, str]) -> list[BilingualRows]:
        return self.bilingual("glossary", pair) + self.bilingual("dictionary", pair)

    def aligned(self, *codes: str) -> Output:
        return self.done["aligned", *sorted(codes)]

    def corpus(self, code: str) -> Output | None:
        return self.done["indexed", code] if self.of("corpus", code) else None

    def imported(self, code: str) -> Output | None:
        return next((self.done[item] for item in self.of("vectors", code)), None)

    def tokenised(self, code: str) -> list[Output]:
        return [self.done[shard] for shard in self.shards[code]]
