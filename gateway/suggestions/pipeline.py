"""One suggestion's way through the services. It goes forward once, and every hop is one batch."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from gateway.services import Services, degraded, optional
from gateway.suggestions.memory import Memory, cite_memory, recall
from shared.arrays import distinct
from shared.contracts.base import Direction
from shared.contracts.bigrams import Verify
from shared.contracts.concordance import Realisation, Realise
from shared.contracts.dictionary import Phrase, Query, Relate
from shared.contracts.query import NO_WORDS, Channel, Evidence, SparseVector, joined
from shared.contracts.ranking import PUBLISHED_FREQUENCY, Choose, Chosen, Filters, Rank, Ranked
from shared.contracts.semantics import Compare, Compared
from shared.contracts.similarity import Measure, Widen, Widened


@dataclass(frozen=True)
class Question:
    text: str
    context: str = ""
    limit: int = 30
    examples: int = 2
    method: str = "learned"
    translation_class: str = "reduced"
    min_frequency: int | None = None
    contiguous: bool = False
    semantic_filter: bool = False
    tags: list[str] = field(default_factory=list)
    tags_on: str = "both"
    contains: str = ""
    dictionary_word: bool = False


class SuggestionPipeline:
    """The stages are separate so that the ranker can be fitted on the very requests that it will be
    sent."""

    def __init__(
        self, services: Services, pack: str, direction: Direction, question: Question
    ) -> None:
        self._services, self._direction, self._question = services, direction, question
        self._pair = pack, direction.source, direction.target

    @cached_property
    def query(self) -> Query:
        question = self._question
        return self._services.dictionary.analyse(
            Phrase(*self._pair, question.text, question.context, question.contains)
        )

    @cached_property
    def _memory(self) -> Memory:
        consulted = self._direction.memory_units > 0 and self._question.method == "learned"
        return recall(self._services, self._pair, self.query, consulted)

    @cached_property
    def _readings(self) -> list[SparseVector]:
        return [word.readings for word in self.query.words]

    def answer(self) -> dict[str, Any]:
        suggestions = self._suggestions() if self.query.words else self._passed_through()
        return {"suggestions": suggestions, "unknown": self.query.unknown}

    def gather(self) -> Choose:
        """Analyse, look up and widen."""
        query, method, measures = self.query, self._question.method, None
        if method == "learned":
            evidence = self._widen()
            candidates = [distinct(each.ids) for each in evidence]
            request = Measure(
                *self._pair, self._readings, self._memory.translations, query.context, candidates
            )
            measures = optional(
                "similarity", lambda: self._services.similarity.measure(request).values, None
            )
        else:
            evidence = [_only_direct(each) for each in query.evidence]
            evidence = evidence if method == "dictionary" else self._widen_as_published(evidence)
        return Choose(
            *self._pair,
            method,
            query.words,
            evidence,
            measures,
            self._memory.counts,
            query.required,
        )

    def verify(self, chosen: Chosen) -> Rank:
        """Count the classes against each other, and beside that, compare their meanings with the
        query's."""
        query, question = self.query, self._question
        classes = [each.ids for each in chosen.classes]
        request = Verify(
            *self._pair, classes, chosen.pairs, query.surroundings.ids, question.contiguous
        )
        verified, compared = self._services.together(
            lambda: self._services.bigrams.verify(request), lambda: self._compare(chosen)
        )
        usual = (
            PUBLISHED_FREQUENCY
            if question.method in ("similarity", "frequency")
            else int(question.contiguous)
        )
        filters = Filters(
            semantic=question.semantic_filter,
            tags_on=question.tags_on if question.tags else "",
            required=query.required,
            dictionary_word=question.dictionary_word,
            min_frequency=usual if question.min_frequency is None else question.min_frequency,
        )
        return Rank(
            *self._pair,
            method=question.method,
            words=query.words,
            chosen=chosen,
            verified=verified,
            compared=compared,
            surroundings=query.surroundings,
            equivalents=query.equivalents + self._memory.equivalents,
            dictionaries=query.dictionaries,
            filters=filters,
            limit=question.limit,
        )

    def _widen(self) -> list[Evidence]:
        services, translations = self._services, self._memory.translations
        request = Widen(*self._pair, self._readings, translations, self.query.relatives)
        widened = optional("similarity", lambda: services.similarity.widen(request), None)
        similar = widened.similar if widened else [NO_WORDS] * len(translations)
        relatives = widened.relatives if widened else self.query.relatives
        related = services.dictionary.relate(
            Relate(*self._pair, self._readings, similar, relatives, translations)
        )
        found = [
            self.query.evidence,
            self._memory.evidence,
            related.evidence,
            *([widened.evidence] if widened else []),
        ]
        return [joined(*parts) for parts in zip(*found, strict=True)]

    def _widen_as_published(self, direct: list[Evidence]) -> list[Evidence]:
        """The reduced class is Tr(q), Tr(S(q)) and S(Tr(q)); the full one has S(Tr(S(q))) too."""
        services, translations = self._services, self.query.translations

        def widen(seeds: list[SparseVector]) -> Widened | None:
            return optional(
                "similarity",
                lambda: services.similarity.widen(
                    Widen(*self._pair, self._readings, seeds, self.query.relatives, True)
                ),
                None,
            )

        if (
            widened := widen(
                [SparseVector(each.ids, np.ones_like(each.weights)) for each in translations]
            )
        ) is None:
            return direct
        related = services.dictionary.relate(
            Relate(*self._pair, self._readings, widened.similar, [], translations, True)
        )
        if self._question.translation_class == "full":
            seeds = [joined(*parts) for parts in zip(direct, related.evidence, strict=True)]
            strengths = [
                np.where(each.channels == Channel.DIRECT, np.float32(1), each.weights)
                for each in seeds
            ]
            widened = (
                widen(
                    [
                        SparseVector(each.ids, weights)
                        for each, weights in zip(seeds, strengths, strict=True)
                    ]
                )
                or widened
            )
        return [
            joined(*parts) for parts in zip(direct, related.evidence, widened.evidence, strict=True)
        ]

    def _compare(self, chosen: Chosen) -> Compared | None:
        question = self._question
        classes = [
            SparseVector(each.ids, np.exp(each.scores) * (question.method == "learned"))
            for each in chosen.classes
        ]
        text = question.text if question.semantic_filter else ""
        request = Compare(
            *self._pair, text, self._readings, self._memory.translations, classes, question.tags
        )
        return optional("semantics", lambda: self._services.semantics.compare(request), None)

    def _suggestions(self) -> list[dict[str, Any]]:
        ranking = self._services.ranking
        ranked = ranking.rank(self.verify(ranking.choose(self.gather())))
        phrases = self._phrases(ranked)
        if self._question.examples:
            phrases = cite_memory(
                self._services, self._pair, self._memory, ranked.candidates, phrases
            )
        return [
            {
                "text": phrase.text,
                "lemmas": ranked.lemmas[phrase.candidate],
                "score": round(phrase.score, 5),
                "frequency": phrase.frequency,
                "attested": phrase.attested,
                "kind": "direct"
                if (candidate := ranked.candidates[phrase.candidate]).direct
                else "indirect",
                "via": candidate.via,
                "tags": candidate.tags,
                "examples": phrase.examples,
            }
            for phrase in phrases
        ]

    def _phrases(self, ranked: Ranked) -> list[Realisation]:
        query, question, (pack, _, target) = self.query, self._question, self._pair
        wording = (
            query.verbatim,
            query.negation,
            query.words,
            question.limit,
            question.examples,
            question.method == "learned",
        )
        request = Realise(pack, target, ranked.candidates, *wording)
        phrases = optional(
            "concordance", lambda: self._services.concordance.realise(request).phrases, None
        )
        if phrases is not None:
            return phrases
        plain = enumerate(zip(ranked.candidates[: question.limit], ranked.lemmas, strict=False))
        return [
            Realisation(
                number,
                each.text or " ".join([query.negation, *lemmas][each.negated < 0 :]),
                each.score,
                each.frequency,
                False,
                [],
            )
            for number, (each, lemmas) in plain
        ]

    def _passed_through(self) -> list[dict[str, Any]]:
        """A query of names and numbers alone is its own translation."""
        if self.query.unknown or not self.query.verbatim:
            return []
        text = " ".join(each.text for each in self.query.verbatim)
        plain = {
            "lemmas": [],
            "score": 1.0,
            "frequency": 0,
            "attested": False,
            "kind": "direct",
            "tags": [],
            "examples": [],
        }
        return [
            {
                "text": text,
                "via": [f"{self._question.text.strip()} → {text}: passed through"],
                **plain,
            }
        ]


def _only_direct(evidence: Evidence) -> Evidence:
    kept = evidence.channels == Channel.DIRECT
    return Evidence(
        evidence.ids[kept], evidence.channels[kept], evidence.weights[kept], evidence.via[kept]
    )


def suggest(
    services: Services, pack: str, direction: Direction, question: Question
) -> dict[str, Any]:
    """The answer of /v1/suggest, before any glossary. It may hold dataclasses, which `to_json`
    writes."""
    return (
        {"pack": pack}
        | SuggestionPipeline(services, pack, direction, question).answer()
        | {"degraded": degraded()}
    )
