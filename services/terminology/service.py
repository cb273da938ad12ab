"""Answers from the memories in a pack."""

import orjson

from services.terminology import concordance, fuzzy, recall
from services.terminology.memory import Memory, memory
from shared.contracts.base import PairRequest
from shared.contracts.terminology import (
    Equivalent,
    Matches,
    MemoryLookup,
    Parallel,
    Parallels,
    Quotations,
    Quote,
    Recall,
    Search,
    Segments,
    TermEntry,
    TermPage,
)
from shared.errors import NotFound
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.text import fold


class TerminologyService:
    def __init__(self, home: PackHome) -> None:
        self._home = home

    def warm(self, pack: Pack) -> None:
        for direction in pack.summary.directions:
            if found := memory(pack, direction.source, direction.target):
                _ = found.target.vocabulary_ids, found.source.vocabulary.language.pattern

    def recall(self, request: Recall) -> MemoryLookup:
        return recall.recall(self._memory(request), request.words)

    def quote(self, request: Quote) -> Quotations:
        found = self._memory(request)
        if found is None:
            return Quotations([])
        if missing := [unit for unit in request.units if not 0 <= unit < len(found.source.texts)]:
            raise NotFound(
                f"The memory has no unit {missing[0]}; it has {len(found.source.texts)} units."
            )
        return Quotations(
            [Parallel(found.source.texts[n], found.target.texts[n], [], []) for n in request.units]
        )

    def concord(self, request: Search) -> Parallels:
        found = self._memory(request)
        return (
            concordance.concord(found, request.text, request.limit, request.offset)
            if found
            else Parallels(0, [], [])
        )

    def match(self, request: Segments) -> Matches:
        found, wanted = self._memory(request), (request.limit, request.min_score)
        return Matches(
            [fuzzy.match(found, text, *wanted) if found else [] for text in request.texts]
        )

    def terms(self, request: Search) -> TermPage:
        found = self._memory(request)
        if found is None:
            return TermPage(0, [], tagged=False)
        numbers = _search_terms(found, request.text)
        page = numbers[request.offset : request.offset + request.limit]
        return TermPage(len(numbers), [_term(found.terms[number]) for number in page], found.tagged)

    def _memory(self, request: PairRequest) -> Memory | None:
        return memory(self._home.open(request.pack), request.source, request.target)


def _search_terms(found: Memory, text: str) -> range | list[int]:
    """Each word of the text must begin a word of the term or of its first translation, or share its
    lemma."""
    numbers: range | list[int] = range(len(found.terms))
    words = [
        token.text for token in found.source.vocabulary.language.tokenize(text) if token.is_word
    ]
    for word in dict.fromkeys(words):
        begun = f" {fold(word)}"
        one, other = (
            f" {half.vocabulary.readings(word)[0].lemma} " for half in (found.source, found.target)
        )
        listed = found.term_words
        numbers = [
            n for n in numbers if begun in listed[n] or one in listed[n] or other in listed[n]
        ]
    return numbers if words or not text.strip() else []


def _term(stored: str) -> TermEntry:
    term = orjson.loads(stored)
    source, target, *spans = term["example"].values()
    source_spans, target_spans = ([(start, end) for start, end in side] for side in spans)
    translations = [Equivalent(**each) for each in term["translations"]]
    example = Parallel(source, target, source_spans, target_spans)
    return TermEntry(term["text"], term["count"], term["termhood"], translations, example)
