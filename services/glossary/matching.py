"""Term recognition: which entries a text holds, and which translations are forbidden."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from services.glossary.index import FORBIDDEN, PREFERRED
from services.glossary.store import GlossaryHeader, GlossaryTables
from services.glossary.words import (
    CACHED_ANALYSES,
    TermWord,
    content_lemmas,
    fits,
    is_lookalike,
    pattern_of,
    words_of,
)
from shared.contracts.base import Span
from shared.contracts.glossary import RecognisedTerms, TermHit, TermRecognition
from shared.contracts.owned import Choice
from shared.formats.records import Term
from shared.languages import Fit
from shared.storage.headers import pair_fit
from shared.text import language

# Sets of glossaries whose screening results are kept: more helps a server with many users, at
# about 5 MB each.
CACHED_CHOICES = 8


class TermMatch(NamedTuple):
    """An entry, and where a text holds it."""

    span: Span
    whole: bool  # the text has no other words
    glossary: str
    term: Term
    variant: str  # the glossary's target, if it is of another region than the one asked for


class _EntryKey(NamedTuple):
    header: GlossaryHeader
    key: bytes


class _WordRun(NamedTuple):
    """Neighbouring words, and the entries that they may be."""

    first: int
    stop: int
    span: Span
    entries: list[_EntryKey]


class TermMatcher:
    """The chosen glossaries, within one transaction."""

    def __init__(
        self, tables: GlossaryTables, choice: Choice, headers: Sequence[GlossaryHeader]
    ) -> None:
        self._tables = tables
        self._headers = headers
        self._choice = choice
        # What one region forbids may be right in another, so it counts there only if named.
        self._forbidding = [
            header
            for header in headers
            if header.forbidden and (choice.names or not self._variant(header))
        ]
        self._screened = _screening_cache(tuple(header.version for header in self._forbidding))
        # Texts are analysed as the entries were.
        self.source = headers[0].source if headers else choice.source
        self.target = headers[0].target if headers else choice.target

    def preferred(self, text: str) -> list[TermMatch]:
        """The entries in a source text, in its order. A term inside a longer one gives way."""
        words = words_of(text, self.source) if self._headers else []
        matches: list[TermMatch] = []
        reached = 0
        for run in self._find(self._headers, PREFERRED, words):
            if run.stop <= reached:
                continue
            whole = run.stop - run.first == len(words)
            for match in _distinct(self._read(run, text, whole)):
                if not self.holds_forbidden(match.term.target):
                    matches.append(match)
                    reached = run.stop
        return matches

    def forbidden(self, text: str) -> list[TermMatch]:
        """The forbidden terms in a target text, in its order."""
        if not self._forbidding:
            return []
        runs = self._find(self._forbidding, FORBIDDEN, words_of(text, self.target))
        return [match for run in runs for match in self._read(run, text, whole=False)[:1]]

    def holds_forbidden(self, target: str) -> bool:
        if not self._forbidding:
            return False
        holds = self._screened.get(target)
        if holds is None:
            if len(self._screened) >= CACHED_ANALYSES:
                self._screened.clear()
            holds = bool(self.forbidden(target))
            self._screened[target] = holds
        return holds

    def _variant(self, header: GlossaryHeader) -> str:
        closeness = pair_fit(header, self._choice.source, self._choice.target)
        return header.target if closeness is Fit.SIBLING else ""

    def _find(
        self, headers: Sequence[GlossaryHeader], side: bytes, words: Sequence[TermWord]
    ) -> list[_WordRun]:
        """From the left, the longer run first."""
        runs: dict[Span, _WordRun] = {}
        for header in headers:
            for first, stop, key in self._tables.find(header, side, words):
                span = (words[first].start, words[stop - 1].end)
                run = runs.setdefault((first, stop), _WordRun(first, stop, span, []))
                run.entries.append(_EntryKey(header, key))
        return sorted(runs.values(), key=lambda run: (run.first, -run.stop))

    def _read(self, run: _WordRun, text: str, whole: bool) -> list[TermMatch]:
        """Best first: of the glossary named first, then spelt as in the text, then added first."""
        written = text[slice(*run.span)]
        by_rank = {}
        for header, key in run.entries:
            term, serial = self._tables.entry(header, key)
            listed = term.target if term.forbidden else term.source
            code = self.target if term.forbidden else self.source
            rules = language(code)
            if not rules.may_be_term(text, *run.span):
                continue
            as_listed = written.casefold() == listed.casefold()
            # People look up an acronym in lower case.
            if (whole and as_listed) or not is_lookalike(listed, written, code):
                rank = (self._headers.index(header), not as_listed, serial)
                by_rank[rank] = TermMatch(run.span, whole, header.name, term, self._variant(header))
        return [by_rank[rank] for rank in sorted(by_rank)]


@lru_cache(CACHED_CHOICES)
def _screening_cache(versions: tuple[str, ...]) -> dict[str, bool]:
    """Whether each text seen holds a forbidden term. No version returns, so none goes stale."""
    return {}


def _distinct(matches: Sequence[TermMatch]) -> list[TermMatch]:
    by_target: dict[str, TermMatch] = {}
    for match in matches:
        by_target.setdefault(match.term.target, match)
    return list(by_target.values())


class _InflectedPhrases:
    """Target phrases, to be found by any of their inflections."""

    def __init__(self, phrases: Sequence[str], code: str) -> None:
        self._code = code
        self._words = {phrase: words_of(phrase, code) for phrase in phrases}
        self._by_first_lemma: dict[str, list[str]] = defaultdict(list)
        for phrase, words in self._words.items():
            for lemma in words[0].lemmas if words else ():
                self._by_first_lemma[lemma].append(phrase)

    def equal_to(self, term: str) -> list[str]:
        pattern = pattern_of(term, self._code) if self._by_first_lemma else []
        if not pattern:
            return []
        candidates = {
            phrase for lemma in pattern[0] for phrase in self._by_first_lemma.get(lemma, ())
        }
        return sorted(phrase for phrase in candidates if fits(pattern, self._words[phrase]))


def recognise(matcher: TermMatcher, request: TermRecognition) -> RecognisedTerms:
    matches = [matcher.preferred(text) for text in request.texts]
    phrases = _InflectedPhrases(request.phrases if any(matches) else [], matcher.target)

    def hit(match: TermMatch) -> TermHit:
        return TermHit(
            glossary=match.glossary,
            term=match.term,
            span=match.span,
            whole=match.whole,
            lemmas=content_lemmas(match.term.target, matcher.target),
            variant=match.variant,
            equals=phrases.equal_to(match.term.target),
        )

    screened = dict.fromkeys([*request.phrases, *request.sentences])
    return RecognisedTerms(
        hits=[[hit(match) for match in in_text] for in_text in matches],
        forbidden=list(filter(matcher.holds_forbidden, screened)),
    )
