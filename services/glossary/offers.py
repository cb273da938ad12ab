"""Glossary terms as completions, after the user lexicons of Langlais, Foster and Lapalme's
TransType."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from services.glossary.matching import Match, Matcher
from services.glossary.words import Pattern, Word, fits, pattern_of, words_of
from shared.contracts.base import Span
from shared.contracts.glossary import TermOffer, Typing, TypingAdvice
from shared.text import fold

# Before its first letter, a term is offered only within this many words of its place in the source.
# Wider catches more reordering, and pushes the model's offer down more often.
DUE_WITHIN = 1
DRIFT = 0.15  # and this much wider for each word before it, as the two languages draw apart
# The words of the prefix that an insert is read with; a longer term that it finishes goes
# unnoticed.
WORDS_BEHIND = 8

_WORD_START = re.compile(r"(?<!\w)\S")
_BEFORE_A_WORD = re.compile(r"(?:^|[\s(\[«„“¿¡]|\w['’])\Z")
_BEFORE_A_SENTENCE = re.compile(r"(?:^|[.!?]\s)[\s\"«„“¿¡]*\Z")


def advise(matcher: Matcher, request: Typing) -> TypingAdvice:
    behind = "".join(re.findall(r"\S+\s*", request.prefix)[-WORDS_BEHIND:])

    def is_forbidden(insert: str) -> bool:
        return any(end > len(behind) for _, end in matcher.forbidden(behind + insert))

    forbidden = list(filter(is_forbidden, request.inserts))
    pending = _pending(matcher, request)
    allowed = [insert for insert in request.inserts if insert not in forbidden]
    # The model's own offers lead: it has inflected the term to fit.
    offers = list(_inflected(pending, behind, allowed, matcher.target))
    offers += [
        offer for offer in _listed(pending, request, matcher) if not is_forbidden(offer.insert)
    ]
    distinct: dict[str, TermOffer] = {}
    for offer in offers:
        distinct.setdefault(offer.insert, offer)
    return TypingAdvice(list(distinct.values()), forbidden)


def _pending(matcher: Matcher, request: Typing) -> list[Match]:
    """The entries of the source that the finished words of the prefix have not yet translated."""
    matches = matcher.preferred(request.text)
    if not matches:
        return []
    typed = Places(
        [
            word
            for word in words_of(request.prefix, matcher.target)
            if word.end < len(request.prefix)
        ]
    )
    used: Counter[str] = Counter()
    done = set()
    for match in matches:
        target = match.term.target
        if (
            match.span not in done
            and typed.count(pattern_of(target, matcher.target)) > used[target]
        ):
            used[target] += 1
            done.add(match.span)
    return [match for match in matches if match.span not in done]


class Places:
    def __init__(self, words: Sequence[Word]) -> None:
        self._words = words
        self._of_lemma: dict[str, list[int]] = {}
        for place, word in enumerate(words):
            for lemma in word.lemmas:
                self._of_lemma.setdefault(lemma, []).append(place)

    def count(self, pattern: Pattern) -> int:
        starts = {
            place
            for lemmas in pattern[:1]
            for lemma in lemmas
            for place in self._of_lemma.get(lemma, ())
        }
        return sum(fits(pattern, self._words[start : start + len(pattern)]) for start in starts)


def _inflected(
    pending: Sequence[Match], behind: str, inserts: Sequence[str], code: str
) -> Iterator[TermOffer]:
    """The inserts that write a pending term and no more."""
    patterns = [
        (match, pattern) for match in pending if (pattern := pattern_of(match.term.target, code))
    ]
    for insert in inserts if patterns else ():
        written = behind + insert
        words = words_of(written, code)
        for match, pattern in patterns if words and words[-1].end > len(behind) else ():
            if not words[-1].lemmas.isdisjoint(pattern[-1]) and fits(
                pattern, words[-len(pattern) :]
            ):
                start = words[-len(pattern)].start
                if not written[len(behind) : start].strip():
                    yield TermOffer(match.glossary, match.term.note, insert, written[start:])


def _listed(pending: Sequence[Match], request: Typing, matcher: Matcher) -> list[TermOffer]:
    """Terms as the glossary spells them, the one most typed first."""
    prefix = request.prefix
    longest = max((len(match.term.target) for match in pending), default=0)
    tails = [
        prefix[found.start() :]
        for found in _WORD_START.finditer(prefix, max(0, len(prefix) - longest))
    ]
    folded = {fold(tail): tail for tail in tails}
    due = (
        _due(pending, request, matcher) if pending and _BEFORE_A_WORD.search(prefix[-2:]) else set()
    )
    offers = []
    for match in pending:
        target = match.term.target
        unfinished = fold(target[:-1])
        begun = next((tail for typed, tail in folded.items() if unfinished.startswith(typed)), "")
        if begun or match.span in due:
            insert = _rest(target, begun) if begun else _cased(target, request)
            offers.append(TermOffer(match.glossary, match.term.note, insert, begun + insert))
    return sorted(offers, key=lambda offer: len(offer.insert) - len(offer.text))


def _rest(target: str, begun: str) -> str:
    """Counted in folded letters, as either may carry stress marks."""
    typed = len(fold(begun))
    return target[max(end for end in range(len(target)) if len(fold(target[:end])) <= typed) :]


def _cased(target: str, request: Typing) -> str:
    opens = _BEFORE_A_SENTENCE.search(request.prefix) and not request.text[:1].islower()
    return target[0].upper() + target[1:] if opens and target.split()[0].islower() else target


def _due(pending: Sequence[Match], request: Typing, matcher: Matcher) -> set[Span]:
    typed = len(words_of(request.prefix, matcher.target))
    places = {
        word.start: place for place, word in enumerate(words_of(request.text, matcher.source))
    }
    spans = (match.span for match in pending)
    return {
        span
        for span in spans
        if abs(typed - places[span[0]]) <= DUE_WITHIN + DRIFT * places[span[0]]
    }
