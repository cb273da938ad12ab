"""Answers from the memories in a pack."""

from collections.abc import Sequence

import msgspec

from services.terminology import concordance, fuzzy, recall
from services.terminology.memory import PackMemory, open_memory
from services.terminology.phrase_table import open_phrase_table
from shared.contracts.base import PairRequest
from shared.contracts.terminology import (
    Matches,
    MemoryLookup,
    Parallels,
    Recall,
    Search,
    Segments,
    TermEntry,
    TermPage,
)
from shared.pack.home import PackHome
from shared.pack.pack import Pack


class TerminologyService:
    """Answers the terminology contract."""

    def __init__(self, home: PackHome) -> None:
        self._home = home

    def warm(self, pack: Pack) -> None:
        for direction in pack.summary.directions:
            if memory := open_memory(pack, direction.source, direction.target):
                _ = memory.target.vocabulary_ids
                memory.source.vocabulary.language.forms("warm")

    def recall(self, request: Recall) -> MemoryLookup:
        table = open_phrase_table(self._home.open(request.pack), request.source, request.target)
        return recall.recall(self._memory(request), table, request)

    def concord(self, request: Search) -> Parallels:
        memory = self._memory(request)
        if memory is None:
            return Parallels(0, [], [])
        return concordance.concord(memory, request.text, request.limit, request.offset)

    def match(self, request: Segments) -> Matches:
        memory = self._memory(request)
        if memory is None:
            return Matches([[] for _ in request.texts])
        return Matches(
            [
                fuzzy.match(memory, text, request.limit, request.min_score, request.variant)
                for text in request.texts
            ]
        )

    def terms(self, request: Search) -> TermPage:
        memory = self._memory(request)
        if memory is None:
            return TermPage(0, [], tagged=False)
        numbers = _search_terms(memory, request.text)
        page = numbers[request.offset : request.offset + request.limit]
        terms = [_term(memory.terms[number]) for number in page]
        return TermPage(len(numbers), terms, memory.tagged)

    def _memory(self, request: PairRequest) -> PackMemory | None:
        return open_memory(self._home.open(request.pack), request.source, request.target)


def _search_terms(memory: PackMemory, text: str) -> Sequence[int]:
    """Each word of the text must begin a word of the term or of its first translation, or share its
    lemma."""
    rules = memory.source.vocabulary.language
    words = [token.text for token in rules.tokenize(text) if token.is_word]
    if text.strip() and not words:
        return []
    numbers: Sequence[int] = range(len(memory.terms))
    for word in dict.fromkeys(words):
        beginning = f" {rules.fold(word)}"
        as_source = f" {memory.source.vocabulary.readings(word)[0].lemma} "
        as_target = f" {memory.target.vocabulary.readings(word)[0].lemma} "
        lines = memory.term_words
        numbers = [
            number
            for number in numbers
            if beginning in (line := lines[number]) or as_source in line or as_target in line
        ]
    return numbers


def _term(stored: str) -> TermEntry:
    return msgspec.json.decode(stored, type=TermEntry)
