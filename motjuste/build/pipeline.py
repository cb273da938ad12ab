"""The build, stage by stage. A stage's steps are independent of each other, and run side by
side."""

from collections import Counter
from collections.abc import Iterable, Mapping
from concurrent.futures import BrokenExecutor
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import lmdb

from motjuste.build import completion, parts, reading
from motjuste.build.forms import FORMS_A_STEP, lemmatise, merge_forms
from motjuste.build.index import index_corpus
from motjuste.build.inputs import GatheredInput, gather, is_wordnet, ranker_weights, usas_titles
from motjuste.build.phrasing import steps as phrasing
from motjuste.build.progress import Display
from motjuste.build.publish import building_in, publish
from motjuste.build.shards import tokenise
from motjuste.build.steps import Output, Step, StepCache
from motjuste.build.stored import BilingualRows
from motjuste.build.vocabulary import build_vocabulary, lemmatise_listed
from motjuste.build.workers import DEFAULT_MEMORY, BuildLimits, executor_for
from motjuste.recipe import Recipe, read_recipe
from motjuste.variants import language_warnings
from services.terminology.phrase_table import phrase_folder
from shared.contracts.base import Direction
from shared.errors import PackError
from shared.formats.options import Report
from shared.languages import base_language
from shared.pack.corpus import REACH
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.usage import usage_folder
from shared.storage.database import is_short_write
from shared.text import language

# A language with less text than this also uses its side of the memories as a corpus. With more, a
# memory adds too little to be worth counting the whole language again.
AMPLE_CHARACTERS = 60_000_000
# With fewer words than this in the target language, most phrases cannot be verified.
THIN_WORDS = 2_000_000

# The inputs other than corpora that bring words, in the order in which those get their ids.
_LISTING = ("vectors", "glossary", "dictionary", "memory")
_READERS = {
    "corpus": reading.corpus_text,
    "dictionary": reading.dictionary_entries,
    "glossary": reading.glossary_terms,
    "memory": reading.memory_units,
    "vectors": reading.word_vectors,
    "semantics": reading.usas_lexicon,
}
# What the records of each kind of input are called: one, and several.
_RECORDS = {
    "corpus": ("passage", "passages"),
    "dictionary": ("entry", "entries"),
    "glossary": ("term", "terms"),
    "memory": ("unit", "units"),
    "vectors": ("vector", "vectors"),
    "semantics": ("entry", "entries"),
}


def build(
    recipe: str | PathLike[str],
    out: str | PathLike[str],
    *,
    memory: int = DEFAULT_MEMORY,
    workers: int | None = None,
    scheduler: str | None = None,
    quiet: bool = False,
) -> Pack:
    """Build a recipe into the pack directory `out`, and make it live there. Whatever fails, the
    live pack stays."""
    parsed = read_recipe(Path(recipe))
    home = PackHome(Path(out).absolute())
    limits = BuildLimits(memory, workers, scheduler)
    display = Display(quiet)
    with display.stage("Fetch", 1):
        items = gather(parsed, display.warn, copies=home.path / "live")
        weights = ranker_weights(parsed)
    try:
        with building_in(home), executor_for(limits) as executor:
            cache = StepCache(home.path / "steps", executor)
            pack = _Build(parsed, items, cache, display, limits).run(home, weights)
            cache.forget_unused()
    except (OSError, lmdb.Error) as error:
        cause = getattr(error, "strerror", None) or error
        if is_short_write(error):
            cause = f"{cause}, which is how LMDB reports a full disk"
        raise PackError(
            f"The build cannot write to {home.path} ({cause}). The live pack is untouched."
        ) from error
    except BrokenExecutor as error:
        raise PackError(
            "A worker was killed, most likely for want of memory. Lower --memory or --workers."
        ) from error
    return pack


class _Shard(NamedTuple):
    """The key of the step that tokenises one shard."""

    item: GatheredInput
    code: str
    name: str


class _Build:
    def __init__(
        self,
        recipe: Recipe,
        items: list[GatheredInput],
        cache: StepCache,
        display: Display,
        limits: BuildLimits,
    ) -> None:
        self.recipe = recipe
        self.items = items
        self.cache = cache
        self.display = display
        self.limits = limits
        # By the step's key; those that go into the pack, by their folder there.
        self.done: dict[Any, Output] = {}
        self.shards: dict[str, list[_Shard]] = {code: [] for code in recipe.languages}

    def run(self, home: PackHome, weights: str | None) -> Pack:
        self.stage("Read", self.read())
        self.report()
        self.check_languages()
        # Learning terms is the longest step and nothing waits for it, so it runs beside the stages
        # that follow.
        terms = self.terms()
        learning = self.cache.run(terms)
        self.stage("Tokenise", self.tokenise())
        self.stage("Merge", self.merge())
        self.stage("Lemmatise", self.lemmatise())
        self.stage("Index", self.index())
        self.stage("Prepare", self.prepare())
        self.stage("Count", self.count())
        ranking = {"ranking": Step(parts.ranking, weights)} if weights else {}
        self.stage("Bridge", self.bridge() | ranking)
        self.collect("Terms", len(terms), learning)
        self.stage("Phrases", self.phrases())
        with self.display.stage("Publish", 1):
            folders = {key: part for key, part in self.done.items() if isinstance(key, str)}
            return publish(home, folders, self.describe())

    def stage(self, name: str, steps: Mapping[Any, Step]) -> None:
        self.collect(name, len(steps), self.cache.run(steps))

    def collect(self, name: str, count: int, outputs: Iterable[tuple[Any, Output]]) -> None:
        with self.display.stage(name, count) as advance:
            for key, output in outputs:
                self.done[key] = output
                advance()

    def read(self) -> dict[Any, Step]:
        return {
            item: Step(
                reading.wordnet_lemmas if is_wordnet(item) else _READERS[item.kind], item.input
            )
            for item in self.items
        }

    def terms(self) -> dict[Any, Step]:
        return {
            f"terminology/{'-'.join(pair)}": Step(parts.terminology, *pair, memories)
            for pair in self.recipe.pairs
            if (memories := self.bilingual("memory", pair))
        }

    def tokenise(self) -> dict[Any, Step]:
        steps: dict[Any, Step] = {}
        for code in self.recipe.languages:
            texts = [(item, self.done[item]) for item in self.of("corpus", code)]
            if sum(text.facts["characters"] for _, text in texts) < AMPLE_CHARACTERS:
                texts += self.memory_texts(code)
            for item, text in texts:
                for name in text.facts["shards"]:
                    shard = _Shard(item, code, name)
                    steps[shard] = Step(tokenise, code, text, name, item.excluded)
                    self.shards[code].append(shard)
        return steps

    def memory_texts(self, code: str) -> list[tuple[GatheredInput, Output]]:
        steps = {
            item: Step(reading.memory_text, self.done[item], item.input.languages.index(code))
            for item in self.of("memory", code)
        }
        texts = dict(self.cache.run(steps))
        return [(item, texts[item]) for item in steps]

    def merge(self) -> dict[Any, Step]:
        return {
            ("merged", code): Step(merge_forms, code, self.tokenised(code))
            for code in self.recipe.languages
        }

    def lemmatise(self) -> dict[Any, Step]:
        steps: dict[Any, Step] = {}
        for code in self.recipe.languages:
            merged = self.done["merged", code]
            for start in range(0, merged.facts["keys"], FORMS_A_STEP):
                steps["lemmatised", code, start] = Step(lemmatise, code, merged, start)
            for item in (item for kind in _LISTING for item in self.of(kind, code)):
                steps["listed", code, item] = Step(lemmatise_listed, code, self.done[item], merged)
        return steps

    def index(self) -> dict[Any, Step]:
        steps: dict[Any, Step] = {}
        for code in self.recipe.languages:
            merged = self.done["merged", code]
            names = [shard.item.name for shard in self.shards[code]]
            lemmatised = [
                self.done["lemmatised", code, start]
                for start in range(0, merged.facts["keys"], FORMS_A_STEP)
            ]
            annotated = [self.done[item] for item in self.of("corpus", code)]
            steps["indexed", code] = Step(
                index_corpus,
                code,
                self.tokenised(code),
                names,
                merged,
                lemmatised,
                annotated,
                held=self.limits.postings,
            )
        return steps

    def prepare(self) -> dict[Any, Step]:
        steps: dict[Any, Step] = {}
        for pair in self.recipe.pairs:
            memories = self.bilingual("memory", pair)
            corpora = [self.done["indexed", code] for code in pair if memories]
            steps["aligned", *pair] = Step(completion.aligned, pair, memories, corpora)
        for source, target in self.recipe.directions:
            dictionaries = self.dictionaries((source, target))
            steps["passages", target] = Step(completion.passages, target, self.corpus(target))
            steps["headwords", source, target] = Step(
                completion.headwords, source, target, dictionaries
            )
        # Dictionaries use the vocabulary without the memories' words, so that a new memory leaves
        # them cached.
        return steps | {
            ("vocabulary without memories", code): self.vocabulary(code, _LISTING[:-1])
            for code in self.recipe.languages
        }

    def vocabulary(self, code: str, kinds: tuple[str, ...]) -> Step:
        listed = [self.done["listed", code, item] for kind in kinds for item in self.of(kind, code)]
        return Step(build_vocabulary, self.done["indexed", code], listed, self.imported(code))

    def count(self) -> dict[Any, Step]:
        steps: dict[Any, Step] = {}
        for pair in self.recipe.pairs:
            vocabularies = [self.done["vocabulary without memories", code] for code in pair]
            dictionaries = self.dictionaries(pair)
            steps[f"dictionary/{'-'.join(pair)}"] = Step(
                parts.dictionary, *vocabularies, dictionaries
            )
        for code in self.recipe.languages:
            steps[f"similarity/{code}"] = self.similarity(code)
        for code in self.recipe.languages:
            corpus = self.done["indexed", code]
            steps[f"bigrams/{code}"] = Step(parts.bigrams, corpus, block=self.limits.block)
        for code in self.recipe.languages:
            words = self.done["vocabulary without memories", code]
            steps[usage_folder(code)] = Step(phrasing.usage, self.done["indexed", code], words)
        for source, target in self.recipe.directions:
            steps[f"completion/{source}-{target}"] = Step(
                completion.completion,
                source,
                target,
                self.aligned(source, target),
                self.done["headwords", source, target],
                self.done["passages", target],
                self.corpus(target),
            )
        for code in self.recipe.languages:
            corpus = self.done["indexed", code]
            steps[f"concordance/{code}"] = Step(parts.concordance, corpus, block=self.limits.block)
        return steps

    def similarity(self, code: str) -> Step:
        corpus = self.done["indexed", code]
        if vectors := self.imported(code):
            return Step(
                parts.imported_similarity,
                corpus,
                self.done["vocabulary without memories", code],
                vectors,
            )
        return Step(parts.similarity, corpus)

    def bridge(self) -> dict[Any, Step]:
        steps: dict[Any, Step] = {}
        for source, target in self.recipe.directions:
            if (memory := self.aligned(source, target)).facts["units"]:
                folder = f"completion/{source}-{target}"
                steps[folder] = Step(
                    completion.transtype, source, target, memory, self.done[folder]
                )
        for source, target in self.recipe.directions:
            spaces = self.done[f"similarity/{source}"], self.done[f"similarity/{target}"]
            linked = self.of_pair("dictionary", source, target)
            steps[f"similarity/{source}-{target}"] = Step(parts.bridge, source, *spaces, linked)
        steps |= {
            f"vocabulary/{code}": self.vocabulary(code, _LISTING) for code in self.recipe.languages
        }
        lexicons = [item for item in self.items if item.kind == "semantics"]
        usas = [item for item in lexicons if not is_wordnet(item)]
        steps["semantics"] = Step(
            parts.semantics,
            {
                code: self.done["vocabulary without memories", code]
                for code in self.recipe.languages
            },
            [(item.input.languages[0], self.done[item]) for item in usas],
            usas_titles(usas),
            [(item.input.languages[0], self.done[item]) for item in lexicons if is_wordnet(item)],
            {pair: self.of_pair("dictionary", *pair) for pair in self.recipe.pairs},
        )
        return steps

    def phrases(self) -> dict[Any, Step]:
        return {
            phrase_folder(source, target): Step(
                phrasing.phrase_table,
                self.of_pair("terminology", source, target),
                self.done[f"vocabulary/{source}"],
                self.done[f"vocabulary/{target}"],
            )
            for source, target in self.recipe.directions
            if self.direction(source, target).memory_units
        }

    def report(self) -> None:
        for item in self.items:
            facts = self.done[item].facts
            report = Report(facts["read"], Counter(facts["skipped"]), facts["warnings"])
            singular, plural = _RECORDS[item.kind]
            *warnings, summary = report.lines(singular if report.read == 1 else plural)
            for line in (*warnings, f"{item.name} ({item.kind}): {summary}"):
                self.display.say(f"        {line}")

    def check_languages(self) -> None:
        for code in self.recipe.languages:
            for warning in language_warnings(code, self.variants(code, self.items)):
                self.display.warn(warning)

    def variants(self, code: str, items: list[GatheredInput]) -> tuple[str, ...]:
        """The variants that the inputs' text in one of the pack's languages is really in."""
        tags = {
            tag
            for item in items
            if code in item.input.languages
            for tag in self.done[item].facts["tags"][item.input.languages.index(code)]
        }
        return tuple(sorted(tag for tag in tags if tag != base_language(tag)))

    def describe(self) -> dict[str, Any]:
        return {
            "directions": [
                asdict(self.direction(*direction)) for direction in self.recipe.directions
            ],
            "settings": {"window": REACH + 1, "wordnet": any(map(is_wordnet, self.items))},
            "lemmatisers": {code: language(code).lemmatiser for code in self.recipe.languages},
            "missing_extras": {
                code: extra
                for code in self.recipe.languages
                if (extra := language(code).missing_extra)
            },
            "inputs": [item.describe() | self.counts(item) for item in self.items],
        }

    def counts(self, item: GatheredInput) -> dict[str, Any]:
        counts = {name: self.done[item].facts[name] for name in ("read", "skipped")}
        if item.kind == "corpus":
            code = item.input.languages[0]
            shards = [self.done[shard] for shard in self.shards[code] if shard.item == item]
            for name in ("words", "excluded"):
                counts[name] = sum(shard.facts[name] for shard in shards)
        return counts

    def direction(self, source: str, target: str) -> Direction:
        target_words = self.done["indexed", target].facts["words"]
        items = [item for item in self.items if set(item.input.languages) <= {source, target}]
        units = 0
        if self.of("memory", source, target):
            units = self.of_pair("terminology", source, target).facts["units"]
        return Direction(
            source=source,
            target=target,
            source_words=self.done["indexed", source].facts["words"],
            target_words=target_words,
            dictionary_entries=self.of_pair("dictionary", source, target).facts["entries"],
            memory_units=units,
            thin=target_words < THIN_WORDS,
            source_variants=self.variants(source, items),
            target_variants=self.variants(target, items),
        )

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
