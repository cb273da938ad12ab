"""The steps of each stage of a build, made from the results of the stages before it."""

from typing import Any

from motjuste.build import completion, parts, reading
from motjuste.build.forms import FORMS_A_STEP, lemmatise, merge_forms
from motjuste.build.index import index_corpus
from motjuste.build.inputs import GatheredInput, is_wordnet, usas_titles
from motjuste.build.phrasing import steps as phrasing
from motjuste.build.plan.results import BuildResults, Shard
from motjuste.build.shards import tokenise
from motjuste.build.steps import Output, Step, StepCache
from motjuste.build.vocabulary import build_vocabulary, lemmatise_listed
from motjuste.build.workers import BuildLimits
from motjuste.recipe import Recipe
from services.terminology.phrase_table import phrase_folder
from shared.pack.usage import usage_folder

# A language with less text than this also uses its side of the memories as a corpus. With more, a
# memory adds too little to be worth counting the whole language again.
AMPLE_CHARACTERS = 60_000_000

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


class Stages(BuildResults):
    """A stage's method gives its steps by their keys. Call it once the stages before are done."""

    def __init__(
        self, recipe: Recipe, items: list[GatheredInput], cache: StepCache, limits: BuildLimits
    ) -> None:
        super().__init__(recipe, items)
        self.cache = cache
        self.limits = limits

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
                    shard = Shard(item, code, name)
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
            if self.memory_units(source, target)
        }
