"""What the chosen glossaries say about a text: which entries it holds, and which translations are forbidden."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from services.glossary.index import FORBIDDEN, PREFERRED
from services.glossary.store import Head, Store
from services.glossary.words import Word, content_lemmas, fits, is_lookalike, pattern_of, words_of
from shared.contracts.base import Span
from shared.contracts.glossary import Advice, Choice, Consultation, Hit
from shared.formats.records import Term
from shared.text import fold


class Match(NamedTuple):
    span: Span
    whole: bool
    glossary: str
    term: Term
    rank: tuple[int, bool, int]  # the glossary named first, then the entry spelt as found, then the older entry


class Matcher:
    def __init__(self, store: Store, choice: Choice, heads: Sequence[Head]) -> None:
        self._store = store
        self._heads = heads
        self._forbidding = [head for head in heads if head.forbidden]
        self.source, self.target = choice.source, choice.target

    def preferred(self, text: str) -> list[Match]:
        """The entries in a source text, in its order. A term inside a longer one gives way to it."""
        found = self._matches(self._heads, PREFERRED, text, self.source)
        allowed = [match for match in found if not self.forbidden(match.term.target)]
        kept: dict[tuple[Span, str], Match] = {}
        outer = (0, 0)
        for match in sorted(allowed, key=lambda match: (match.span[0], -match.span[1], match.rank)):
            if match.span == outer or match.span[1] > outer[1]:
                outer = match.span
                kept.setdefault((match.span, fold(match.term.target)), match)
        return list(kept.values())

    def forbidden(self, text: str) -> list[Span]:
        """Where a target text holds forbidden terms."""
        return [match.span for match in self._matches(self._forbidding, FORBIDDEN, text, self.target)]

    def _matches(self, heads: Sequence[Head], side: bytes, text: str, code: str) -> Iterator[Match]:
        words = words_of(text, code) if heads else []
        for place, head in enumerate(heads):
            for first, stop, key in self._store.find(head, side, words):
                entry = self._store.entry(head, key)
                assert entry, "the index and the entries are written in one transaction"
                term, serial = entry
                span = words[first].start, words[stop - 1].end
                listed, found = term.target if term.forbidden else term.source, text[span[0] : span[1]]
                whole = stop - first == len(words)
                # People look up an acronym in lower case.
                looked_up = whole and side == PREFERRED and fold(found) == fold(listed)
                if looked_up or not is_lookalike(listed, found, code):
                    yield Match(span, whole, head.name, term, (place, fold(found) != fold(listed), serial))


class Phrases:
    """Target phrases, to be found by any of their inflections."""

    def __init__(self, phrases: Sequence[str], code: str) -> None:
        self._code = code
        self._by_first_lemma: dict[str, list[tuple[str, list[Word]]]] = defaultdict(list)
        for phrase in phrases:
            words = words_of(phrase, code)
            for lemma in words[0].lemmas if words else ():
                self._by_first_lemma[lemma].append((phrase, words))

    def equal_to(self, term: str) -> list[str]:
        pattern = pattern_of(term, self._code) if self._by_first_lemma else []
        candidates = (item for lemma in (pattern[0] if pattern else ()) for item in self._by_first_lemma.get(lemma, ()))
        return sorted({phrase for phrase, words in candidates if fits(pattern, words)})


def consult(matcher: Matcher, request: Consultation) -> Advice:
    matches = [matcher.preferred(text) for text in request.texts]
    phrases = Phrases(request.phrases if any(matches) else [], matcher.target)

    def hit(match: Match) -> Hit:
        lemmas = content_lemmas(match.term.target, matcher.target)
        return Hit(match.glossary, match.term, match.span, match.whole, lemmas, phrases.equal_to(match.term.target))

    screened = dict.fromkeys([*request.phrases, *request.sentences])
    return Advice([[hit(match) for match in row] for row in matches], list(filter(matcher.forbidden, screened)))
