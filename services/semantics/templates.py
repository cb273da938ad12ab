"""Match the multi-word templates of a USAS lexicon."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import NamedTuple

from services.semantics.store import TagStore, TemplateSlot
from shared.pack.vocabulary import Vocabulary
from shared.text import Token, fold

# Words that one optional slot may stand for, as in "put the meeting off".
LONGEST_GAP = 3


class TemplateMatch(NamedTuple):
    """The tokens that a template matches, and its tags."""

    start: int
    end: int  # past the last
    tags: list[str]


def expressions(store: TagStore, words: Vocabulary, tokens: list[Token]) -> list[TemplateMatch]:
    """The matches in the order of the text; of those that overlap, the longest."""
    spellings = [
        {fold(token.text), *(reading.lemma for reading in words.readings(token.text))}
        for token in tokens
    ]
    tags: dict[tuple[int, int], list[str]] = {}  # by span
    for word in sorted(set().union(*spellings)):
        for template in store.templates(word):
            # Without a tagger, a slot for "any noun" would match any word at all.
            if TemplateSlot("*", optional=False) in template.slots:
                continue
            for start in range(len(tokens)):
                if end := next(_ends(template.slots, spellings, start), 0):
                    earlier = tags.get((start, end), [])
                    tags[start, end] = list(dict.fromkeys(earlier + template.tags))
    matches = [TemplateMatch(start, end, own) for (start, end), own in tags.items()]
    kept: list[TemplateMatch] = []
    for match in sorted(matches, key=lambda match: (match.start - match.end, match.start)):
        if all(match.end <= other.start or other.end <= match.start for other in kept):
            kept.append(match)
    return sorted(kept)


def _ends(slots: list[TemplateSlot], spellings: list[set[str]], start: int) -> Iterator[int]:
    """Where a match of the slots from `start` may end."""
    if not slots:
        yield start
    elif slots[0].optional:
        for gap in range(min(LONGEST_GAP, len(spellings) - start) + 1):
            yield from _ends(slots[1:], spellings, start + gap)
    elif start < len(spellings) and _fits(slots[0].pattern, spellings[start]):
        yield from _ends(slots[1:], spellings, start + 1)


def _fits(pattern: str, spellings: set[str]) -> bool:
    return pattern in spellings or (
        "*" in pattern and any(fnmatchcase(word, pattern) for word in spellings)
    )
