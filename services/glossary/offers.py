"""Glossary terms as completions, after the user lexicons of Langlais, Foster and Lapalme's TransType."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from services.glossary.matching import Match, Matcher
from services.glossary.words import Word, fits, pattern_of, words_of
from shared.contracts.glossary import LONGEST_TERM, TermOffer, Typing, TypingAdvice
from shared.text import fold

# Before its first letter, a term is offered only within this many words of its place in the source. Wider catches
# more reordering, and pushes the model's offer down more often.
DUE_WITHIN = 1
# The words of the prefix that an insert is read with; a longer term that it finishes goes unnoticed.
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
    allowed = [insert for insert in request.inserts if insert not in forbidden] if pending else []
    written = {insert: words_of(behind + insert, matcher.target) for insert in allowed}
    # The model's own offers lead: it has inflected the term to fit.
    offers = [offer for insert in allowed for offer in _inflected(pending, behind, insert, written[insert], matcher)]
    offers += [offer for offer in _listed(pending, request) if not is_forbidden(offer.insert)]
    distinct: dict[str, TermOffer] = {}
    for offer in offers:
        distinct.setdefault(offer.insert, offer)
    return TypingAdvice(list(distinct.values()), forbidden)


def _pending(matcher: Matcher, request: Typing) -> list[Match]:
    """The entries of the source that the finished words of the prefix have not yet translated."""
    matches = matcher.preferred(request.text)
    if not matches:
        return []
    typed = [word for word in words_of(request.prefix, matcher.target) if word.end < len(request.prefix)]
    seen: Counter[str] = Counter()
    done = set()
    for match in matches:
        if match.span not in done:
            pattern = pattern_of(match.term.target, matcher.target)
            if sum(1 for _ in _places(pattern, typed)) > seen[match.term.target]:
                seen[match.term.target] += 1
                done.add(match.span)
    return [match for match in matches if match.span not in done]


def _inflected(
    pending: Sequence[Match], behind: str, insert: str, words: Sequence[Word], matcher: Matcher
) -> Iterator[TermOffer]:
    written = behind + insert
    for match in pending:
        for first, last in _places(pattern_of(match.term.target, matcher.target), words):
            # The term is all that the insert writes, not a part of a longer guess.
            if last is words[-1] and last.end > len(behind) and not written[len(behind) : first.start].strip():
                yield TermOffer(match.glossary, match.term.note, insert, written[first.start :])


def _listed(pending: Sequence[Match], request: Typing) -> list[TermOffer]:
    """Terms as the glossary spells them, the one most typed first."""
    prefix = request.prefix
    starts = [found.start() for found in _WORD_START.finditer(prefix, max(0, len(prefix) - LONGEST_TERM))]
    offers = []
    for match in pending:
        target = match.term.target
        begun = next((prefix[start:] for start in starts if _begins(prefix[start:], target)), "")
        if begun or _is_due(match, request):
            insert = target[len(begun) :] if begun else _cased(target, request)
            offers.append(TermOffer(match.glossary, match.term.note, insert, begun + insert))
    return sorted(offers, key=lambda offer: len(offer.insert) - len(offer.text))


def _begins(typed: str, target: str) -> bool:
    return len(typed) < len(target) and fold(typed) == fold(target[: len(typed)])


def _cased(target: str, request: Typing) -> str:
    opens = _BEFORE_A_SENTENCE.search(request.prefix) and not request.text[:1].islower()
    return target[0].upper() + target[1:] if opens and target.split()[0].islower() else target


def _is_due(match: Match, request: Typing) -> bool:
    place = len(request.text[: match.span[0]].split())
    return bool(_BEFORE_A_WORD.search(request.prefix)) and abs(len(request.prefix.split()) - place) <= DUE_WITHIN


def _places(pattern: Sequence[Sequence[str]], words: Sequence[Word]) -> Iterator[tuple[Word, Word]]:
    for start in range(len(words) - len(pattern) + 1) if pattern else ():
        if fits(pattern, words[start : start + len(pattern)]):
            yield words[start], words[start + len(pattern) - 1]
