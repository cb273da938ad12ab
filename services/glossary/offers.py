"""Glossary terms as completions, after the user lexicons of TransType (Langlais et al.)."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence

from services.glossary.matching import TermMatch, TermMatcher
from services.glossary.words import LemmaPattern, TermWord, fits, pattern_of, words_of
from shared.contracts.base import Span
from shared.contracts.glossary import TermCompletions, TermOffer, Typing
from shared.text import Language, language

# Before its first letter, a term is offered only within this many words of its place in the source.
# Wider catches more reordering, and pushes the model's offer down more often.
DUE_WITHIN = 1
DRIFT = 0.15  # and this much wider for each word before it, as the two languages draw apart
# The words of the prefix that an insert is read with; a longer term that it finishes goes
# unnoticed.
WORDS_BEHIND = 8

_WORD_START = re.compile(r"(?<!\w)\S")
_ANY_CHARACTER = re.compile(r"\S")  # where a word may start, in a script without spaces
_BEFORE_A_WORD = re.compile(r"(?:^|[\s(\[«„“¿¡]|\w['’])\Z")
_BEFORE_A_SENTENCE = re.compile(r"(?:^|[.!?]\s)[\s\"«„“¿¡]*\Z")


def complete_terms(matcher: TermMatcher, request: Typing) -> TermCompletions:
    behind = "".join(re.findall(r"\S+\s*", request.prefix)[-WORDS_BEHIND:])

    def is_forbidden(insert: str) -> bool:
        return any(match.span[1] > len(behind) for match in matcher.forbidden(behind + insert))

    forbidden = list(filter(is_forbidden, request.inserts))
    pending = _pending(matcher, request)
    allowed = [insert for insert in request.inserts if insert not in forbidden]
    # The model's own offers lead: it has inflected the term to fit.
    offers: dict[str, TermOffer] = {}
    for offer in _inflected(pending, behind, allowed, matcher.target):
        offers.setdefault(offer.insert, offer)
    for offer in _listed(pending, request, matcher):
        if not is_forbidden(offer.insert):
            offers.setdefault(offer.insert, offer)
    return TermCompletions(list(offers.values()), forbidden)


def _pending(matcher: TermMatcher, request: Typing) -> list[TermMatch]:
    """The entries of the source that the finished words of the prefix have not yet translated."""
    matches = matcher.preferred(request.text)
    if not matches:
        return []
    words = words_of(request.prefix, matcher.target)
    if language(matcher.target).spaced:
        words = [word for word in words if word.end < len(request.prefix)]
    typed = _TypedWords(words)
    used: Counter[str] = Counter()
    done = set()
    for match in matches:
        target = match.term.target
        if match.span in done:
            continue
        if typed.count(pattern_of(target, matcher.target)) > used[target]:
            used[target] += 1
            done.add(match.span)
    return [match for match in matches if match.span not in done]


class _TypedWords:
    """Counts the occurrences of terms."""

    def __init__(self, words: Sequence[TermWord]) -> None:
        self._words = words
        self._places: dict[str, list[int]] = {}
        for place, word in enumerate(words):
            for lemma in word.lemmas:
                self._places.setdefault(lemma, []).append(place)

    def count(self, pattern: LemmaPattern) -> int:
        if not pattern:
            return 0
        starts = {place for lemma in pattern[0] for place in self._places.get(lemma, ())}
        return sum(fits(pattern, self._words[start : start + len(pattern)]) for start in starts)


def _inflected(
    pending: Sequence[TermMatch], behind: str, inserts: Sequence[str], code: str
) -> Iterator[TermOffer]:
    """The inserts that write a pending term and no more."""
    if not pending:
        return
    for insert in inserts:
        written = behind + insert
        words = words_of(written, code)
        if not words or words[-1].end <= len(behind):
            continue
        for match in pending:
            pattern = pattern_of(match.term.target, code)
            if not pattern or not fits(pattern, words[-len(pattern) :]):
                continue
            start = words[-len(pattern)].start
            if not written[len(behind) : start].strip():
                yield _offer(match, insert, written[start:])


def _listed(pending: Sequence[TermMatch], request: Typing, matcher: TermMatcher) -> list[TermOffer]:
    """Terms as the glossary spells them, the one most typed first."""
    if not pending:
        return []
    prefix = request.prefix
    longest = max(len(match.term.target) for match in pending)
    rules = language(matcher.target)
    word_start = _WORD_START if rules.spaced else _ANY_CHARACTER
    word_starts = word_start.finditer(prefix, max(0, len(prefix) - longest))
    tails = [prefix[start.start() :] for start in word_starts]
    folded = {rules.fold(tail): tail for tail in tails}
    due = _due(pending, request, matcher) if _BEFORE_A_WORD.search(prefix[-2:]) else set()
    offers = []
    for match in pending:
        target = match.term.target
        unfinished = rules.fold(target[:-1])
        begun = next((tail for typed, tail in folded.items() if unfinished.startswith(typed)), "")
        if begun or match.span in due:
            insert = _rest(target, begun, rules) if begun else _cased(target, request, rules)
            offers.append(_offer(match, insert, begun + insert))
    return sorted(offers, key=lambda offer: len(offer.insert) - len(offer.text))


def _offer(match: TermMatch, insert: str, text: str) -> TermOffer:
    return TermOffer(match.glossary, match.term.note, insert, text, match.variant)


def _rest(target: str, begun: str, rules: Language) -> str:
    """Counted in folded letters, as either may carry stress marks."""
    typed = len(rules.fold(begun))
    covered = max(end for end in range(len(target)) if len(rules.fold(target[:end])) <= typed)
    return target[covered:]


def _cased(target: str, request: Typing, rules: Language) -> str:
    opens = _BEFORE_A_SENTENCE.search(request.prefix) and not request.text[:1].islower()
    return rules.capitalise(target) if opens and target.split()[0].islower() else target


def _due(pending: Sequence[TermMatch], request: Typing, matcher: TermMatcher) -> set[Span]:
    """The terms whose place in the source the translation has reached."""
    typed = len(_counted_words(request.prefix, matcher.target))
    starts = _counted_words(request.text, matcher.source)
    due = set()
    for match in pending:
        place = bisect_left(starts, match.span[0])
        if abs(typed - place) <= DUE_WITHIN + DRIFT * place:
            due.add(match.span)
    return due


def _counted_words(text: str, code: str) -> list[int]:
    """Where each word starts. In Chinese, a glossary's own units are single characters."""
    rules = language(code)
    words = words_of(text, code) if rules.spaced else rules.tokenize_segment(text)
    return [word.start for word in words]
