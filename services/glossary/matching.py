"""What the chosen glossaries say about a text: which entries it holds, and which translations are
forbidden."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from services.glossary.index import FORBIDDEN, PREFERRED
from services.glossary.store import Head, Store
from services.glossary.words import (
    REMEMBERED,
    Word,
    content_lemmas,
    fits,
    is_lookalike,
    pattern_of,
    words_of,
)
from shared.contracts.base import Span
from shared.contracts.glossary import Choice, Hit, RecognisedTerms, TermRecognition
from shared.formats.records import Term

# Sets of glossaries whose verdicts are kept: more helps a server with many users, at about 5 MB
# each.
REMEMBERED_CHOICES = 8

Located = tuple[Head, bytes]  # an entry's glossary and key


class Match(NamedTuple):
    span: Span
    whole: bool
    glossary: str
    term: Term


class Matcher:
    def __init__(self, store: Store, choice: Choice, heads: Sequence[Head]) -> None:
        self._store = store
        self._heads = heads
        self._forbidding = [head for head in heads if head.forbidden]
        self._barred = _verdicts(tuple(head.version for head in self._forbidding))
        self.source, self.target = choice.source, choice.target

    def preferred(self, text: str) -> list[Match]:
        """The entries in a source text, in its order. A term inside a longer one gives way to
        it."""
        words = words_of(text, self.source) if self._heads else []
        matches: list[Match] = []
        reached = 0
        for (first, stop), found in self._find(self._heads, PREFERRED, words):
            if stop > reached:
                here = self._read(
                    found,
                    text,
                    (words[first].start, words[stop - 1].end),
                    stop - first == len(words),
                )
                allowed = [
                    match for match in _distinct(here) if not self.is_barred(match.term.target)
                ]
                matches += allowed
                reached = stop if allowed else reached
        return matches

    def forbidden(self, text: str) -> list[Span]:
        """Where a target text holds forbidden terms."""
        if not self._forbidding:
            return []
        words = words_of(text, self.target)
        places = self._find(self._forbidding, FORBIDDEN, words)
        spans = [
            ((words[first].start, words[stop - 1].end), found) for (first, stop), found in places
        ]
        return [span for span, found in spans if self._read(found, text, span, whole=False)]

    def is_barred(self, target: str) -> bool:
        """Whether a target text holds a forbidden term."""
        if not self._forbidding:
            return False
        barred = self._barred.get(target)
        if barred is None:
            if len(self._barred) >= REMEMBERED:
                self._barred.clear()
            barred = self._barred[target] = bool(self.forbidden(target))
        return barred

    def _find(
        self, heads: Sequence[Head], side: bytes, words: Sequence[Word]
    ) -> list[tuple[Span, list[Located]]]:
        """Runs of words and the entries that they may be, from the left, the longer run first."""
        runs: dict[Span, list[Located]] = {}
        for head in heads:
            for first, stop, key in self._store.find(head, side, words):
                runs.setdefault((first, stop), []).append((head, key))
        return sorted(runs.items(), key=lambda run: (run[0][0], -run[0][1]))

    def _read(self, found: Sequence[Located], text: str, span: Span, whole: bool) -> list[Match]:
        """Best first: of the glossary named first, then spelt as in the text, then added first."""
        written = text[span[0] : span[1]]
        ranked = []
        for head, key in found:
            term, serial = self._store.entry(head, key)
            listed, code = (
                (term.target, self.target) if term.forbidden else (term.source, self.source)
            )
            as_listed = written.casefold() == listed.casefold()
            # People look up an acronym in lower case.
            if (whole and as_listed) or not is_lookalike(listed, written, code):
                ranked.append(
                    (
                        (self._heads.index(head), not as_listed, serial),
                        Match(span, whole, head.name, term),
                    )
                )
        return [match for _, match in sorted(ranked, key=lambda item: item[0])]


@lru_cache(REMEMBERED_CHOICES)
def _verdicts(versions: tuple[str, ...]) -> dict[str, bool]:
    """Whether each text seen holds a forbidden term. No version is used twice, so none goes out of
    date."""
    return {}


def _distinct(matches: Sequence[Match]) -> list[Match]:
    by_target: dict[str, Match] = {}
    for match in matches:
        by_target.setdefault(match.term.target, match)
    return list(by_target.values())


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
        candidates = (
            item
            for lemma in (pattern[0] if pattern else ())
            for item in self._by_first_lemma.get(lemma, ())
        )
        return sorted({phrase for phrase, words in candidates if fits(pattern, words)})


def consult(matcher: Matcher, request: TermRecognition) -> RecognisedTerms:
    matches = [matcher.preferred(text) for text in request.texts]
    phrases = Phrases(request.phrases if any(matches) else [], matcher.target)

    def hit(match: Match) -> Hit:
        lemmas = content_lemmas(match.term.target, matcher.target)
        return Hit(
            match.glossary,
            match.term,
            match.span,
            match.whole,
            lemmas,
            phrases.equal_to(match.term.target),
        )

    screened = dict.fromkeys([*request.phrases, *request.sentences])
    return RecognisedTerms(
        [[hit(match) for match in row] for row in matches],
        list(filter(matcher.is_barred, screened)),
    )
