"""The steps that ask the translation memory."""

from dataclasses import dataclass, replace

from gateway.services import optional
from gateway.suggestions.question import SuggestionRequest
from shared.contracts.concordance import Example, Realisation
from shared.contracts.dictionary import Query, WordLookup
from shared.contracts.query import PhraseEquivalent
from shared.contracts.ranking import RankedCandidate
from shared.contracts.terminology import (
    MemoryLookup,
    PhraseTableEntry,
    Quote,
    Recall,
    RecalledWord,
    WordToRecall,
)


@dataclass(frozen=True)
class MemoryResult:
    """The query with the memory's translations added, and the memory's own answer, if any."""

    query: Query
    lookup: MemoryLookup | None = None

    def count(self, word: int) -> float:
        """How often the memory has a query word."""
        return self.lookup.words[word].count if self.lookup else 0.0


def consult_memory(request: SuggestionRequest, query: Query) -> MemoryResult:
    """Only the learned method uses the memory: the papers had none."""
    if not request.direction.memory_units or request.question.method != "learned":
        return MemoryResult(query)
    words = [
        WordToRecall(lookup.seeds, lookup.word.lemmas, lookup.relative_lemmas)
        for lookup in query.lookups
    ]
    recall = Recall(**request.pair, words=words)
    recalled = optional("terminology", lambda: request.services.terminology.recall(recall), None)
    if recalled is None:
        return MemoryResult(query)
    lookups = list(map(_with_memory, query.lookups, recalled.words))
    equivalents = query.equivalents + [_equivalent(query, phrase) for phrase in recalled.phrases]
    return MemoryResult(replace(query, lookups=lookups, equivalents=equivalents), recalled)


def _with_memory(lookup: WordLookup, recalled: RecalledWord) -> WordLookup:
    return replace(
        lookup,
        seeds=replace(lookup.seeds, translations=recalled.translations),
        evidence=lookup.evidence.joined(recalled.evidence),
    )


def _equivalent(query: Query, phrase: PhraseTableEntry) -> PhraseEquivalent:
    source = " ".join(query.lookups[number].word.text for number in phrase.words)
    return PhraseEquivalent(
        words=phrase.words,
        text=phrase.text,
        ids=phrase.ids,
        share=phrase.share,
        origin="memory",
        via=f"{source} → {phrase.text}: memory ({phrase.count}×)",
        count=phrase.count,
    )


def cite_memory(
    request: SuggestionRequest,
    memory: MemoryResult,
    ranked: list[RankedCandidate],
    phrases: list[Realisation],
) -> list[Realisation]:
    """A remembered phrase that the corpus has no sentence for gets the unit that it came from."""
    if memory.lookup is None or not request.question.examples:
        return phrases
    by_text = {entry.text: entry for entry in memory.lookup.phrases}
    lacking: dict[int, PhraseTableEntry] = {}
    for place, phrase in enumerate(phrases):
        text = ranked[phrase.candidate].candidate.text
        if not phrase.examples and text in by_text:
            lacking[place] = by_text[text]
    if not lacking:
        return phrases
    quote = Quote(**request.pair, units=[entry.unit for entry in lacking.values()])
    units = optional("terminology", lambda: request.services.terminology.quote(quote).units, [])
    cited = list(phrases)
    shown = {example.text for phrase in phrases for example in phrase.examples}
    for (place, entry), unit in zip(lacking.items(), units, strict=False):
        if unit.target not in shown:
            shown.add(unit.target)
            example = Example(unit.target, spans=[entry.span], source="memory")
            cited[place] = replace(cited[place], examples=[example])
    return cited
