"""Finds terms in a text. The index is a trie of lemmas laid out in LMDB's sorted keys.

A key is a prefix (one side of one glossary), the term's lemmas with a space after each, a tab and a
digest of the entry's key. An ambiguous term has one key for each way to read it. A search costs a
seek or two for each word of the text, whatever the size of the glossary.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import lmdb
import orjson

from services.glossary.words import LemmaPattern, TermWord, fits
from shared.storage.cursors import KeyValue

# Keys a term. The words past this many readings, or past the key's length, are checked one by one
# instead.
MOST_KEYS = 16
LONGEST_PATH = 400  # bytes; LMDB's keys hold 511
DIGEST_BYTES = 16

PREFERRED = b"p"
FORBIDDEN = b"f"


class TermOccurrence(NamedTuple):
    """The run of words that a term covers, and its entry's key."""

    first: int
    stop: int
    entry: bytes


class _Leaf(NamedTuple):
    rest: LemmaPattern  # the words of the term that its key leaves out
    entry: bytes


def postings(side: bytes, pattern: LemmaPattern, entry: bytes) -> list[KeyValue]:
    """The rows that make an entry findable, less the glossary's prefix."""
    if not pattern:
        return []
    depth = _depth(pattern)
    value = orjson.dumps([sorted(lemmas) for lemmas in pattern[depth:]]) + b"\n" + entry
    ending = b" \t" + entry[-DIGEST_BYTES:]
    return [(side + " ".join(path).encode() + ending, value) for path in product(*pattern[:depth])]


def find(cursor: lmdb.Cursor, prefix: bytes, words: Sequence[TermWord]) -> set[TermOccurrence]:
    occurrences = set()
    steps = [[lemma.encode() + b" " for lemma in word.lemmas] for word in words]
    for first in range(len(words)):
        paths = [prefix]
        stop = first
        while paths and stop < len(words):
            longer = [path + step for path in paths for step in steps[stop]]
            paths = []
            stop += 1
            for path in longer:
                if len(path) - len(prefix) > LONGEST_PATH or not _seek(cursor, path):
                    continue
                paths.append(path)
                for rest, entry in _leaves(cursor, path):
                    if not rest or fits(rest, words[stop : stop + len(rest)]):
                        occurrences.add(TermOccurrence(first, stop + len(rest), entry))
    return occurrences


def _seek(cursor: lmdb.Cursor, path: bytes) -> bool:
    return cursor.set_range(path) and bytes(cursor.key()).startswith(path)


def _leaves(cursor: lmdb.Cursor, path: bytes) -> Iterator[_Leaf]:
    """A tab sorts before any lemma, so the terms that end here are the first under the cursor."""
    ending = path + b"\t"
    while bytes(cursor.key()).startswith(ending):
        rest, _, entry = bytes(cursor.value()).partition(b"\n")
        yield _Leaf(orjson.loads(rest), entry)
        cursor.next()


def _depth(pattern: LemmaPattern) -> int:
    keys = 1
    length = 0
    for depth, lemmas in enumerate(pattern):
        keys *= len(lemmas)
        length += max(len(lemma.encode()) for lemma in lemmas) + 1
        if keys > MOST_KEYS or length > LONGEST_PATH:
            return depth
    return len(pattern)
