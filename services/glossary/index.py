"""Finds terms in a text. The index is a trie of lemmas laid out in LMDB's sorted keys.

A key is a shelf (one side of one glossary), the term's lemmas with a space after each, a tab and a
digest of the entry's key. An ambiguous term has one key for each way to read it. A search costs a
seek or two for each word of the text, whatever the size of the glossary.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import lmdb
import orjson

from services.glossary.words import Pattern, Word, fits

# Keys a term. The words past this many readings, or past the key's length, are checked one by one
# instead.
MOST_KEYS = 16
LONGEST_PATH = 400  # bytes; LMDB's keys hold 511
DIGEST_BYTES = 16

PREFERRED, FORBIDDEN = b"p", b"f"

Posting = tuple[bytes, bytes]


class Found(NamedTuple):
    first: int  # the words that the term covers
    stop: int
    entry: bytes  # its key


def postings(pattern: Pattern, entry: bytes) -> list[Posting]:
    """The keys, less their shelf, and values that make an entry findable."""
    depth = _depth(pattern)
    value = orjson.dumps([sorted(lemmas) for lemmas in pattern[depth:]]) + b"\n" + entry
    ending = b" \t" + entry[-DIGEST_BYTES:]
    return (
        [(" ".join(path).encode() + ending, value) for path in product(*pattern[:depth])]
        if pattern
        else []
    )


def find(cursor: lmdb.Cursor, shelf: bytes, words: Sequence[Word]) -> set[Found]:
    found = set()
    steps = [[lemma.encode() + b" " for lemma in word.lemmas] for word in words]
    for first in range(len(words)):
        paths, stop = [shelf], first
        while paths and stop < len(words):
            longer, paths = [path + step for path in paths for step in steps[stop]], []
            stop += 1
            for path in longer:
                if (
                    len(path) - len(shelf) <= LONGEST_PATH
                    and cursor.set_range(path)
                    and bytes(cursor.key()).startswith(path)
                ):
                    paths.append(path)
                    for tail, entry in _ending_at(cursor, path):
                        if not tail or fits(tail, words[stop : stop + len(tail)]):
                            found.add(Found(first, stop + len(tail), entry))
    return found


def _ending_at(cursor: lmdb.Cursor, path: bytes) -> Iterator[tuple[list[list[str]], bytes]]:
    """A tab sorts before any lemma, so the terms that end here are the first under the cursor."""
    ending = path + b"\t"
    while bytes(cursor.key()).startswith(ending):
        tail, _, entry = bytes(cursor.value()).partition(b"\n")
        yield orjson.loads(tail), entry
        cursor.next()


def _depth(pattern: Pattern) -> int:
    keys, length = 1, 0
    for depth, lemmas in enumerate(pattern):
        keys *= len(lemmas)
        length += max(len(lemma.encode()) for lemma in lemmas) + 1
        if keys > MOST_KEYS or length > LONGEST_PATH:
            return depth
    return len(pattern)
