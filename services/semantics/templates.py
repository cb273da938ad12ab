"""Match the multi-word templates of a USAS lexicon."""

from collections.abc import Iterator
from fnmatch import fnmatchcase

from services.semantics.store import TagStore
from shared.pack.vocabulary import Vocabulary
from shared.text import Token, fold

# Words that one optional slot may stand for, as in "put the meeting off".
LONGEST_GAP = 3

Slots = list[tuple[str, bool]]


def expressions(
    store: TagStore, words: Vocabulary, tokens: list[Token]
) -> list[tuple[int, int, list[str]]]:
    """The first token, the token past the last, and the tags of each match; the longest of those
    that overlap."""
    spellings = [
        {fold(token.text), *(reading.lemma for reading in words.readings(token.text))}
        for token in tokens
    ]
    found: dict[tuple[int, int], list[str]] = {}
    for slots, tags in (
        template for word in sorted(set().union(*spellings)) for template in store.templates(word)
    ):
        # Without a tagger, a slot for "any noun" would match any word at all.
        if any(pattern == "*" and not optional for pattern, optional in slots):
            continue
        for start in range(len(tokens)):
            if end := next(_ends(slots, spellings, start), 0):
                found[start, end] = list(dict.fromkeys(found.get((start, end), []) + tags))
    kept: list[tuple[int, int, list[str]]] = []
    for start, end in sorted(found, key=lambda span: (span[0] - span[1], span[0])):
        if all(end <= other_start or other_end <= start for other_start, other_end, _ in kept):
            kept.append((start, end, found[start, end]))
    return sorted(kept)


def _ends(slots: Slots, spellings: list[set[str]], at: int) -> Iterator[int]:
    if not slots:
        yield at
    elif slots[0][1]:
        for gap in range(min(LONGEST_GAP, len(spellings) - at) + 1):
            yield from _ends(slots[1:], spellings, at + gap)
    elif at < len(spellings) and _fits(slots[0][0], spellings[at]):
        yield from _ends(slots[1:], spellings, at + 1)


def _fits(pattern: str, spellings: set[str]) -> bool:
    return pattern in spellings or (
        "*" in pattern and any(fnmatchcase(word, pattern) for word in spellings)
    )
