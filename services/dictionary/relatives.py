"""Build the tables that relate words by spelling: derivational families, and sound-alikes."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import FloatArray, IntArray, best, merge
from shared.pack.corpus import CONTENT, NAME
from shared.pack.sparse import write_links
from shared.pack.stores import write_table
from shared.pack.vocabulary import Vocabulary
from shared.text.transliteration import skeleton, sound

# The commonest words that may be offered as a relative; rarer ones are mostly misprints.
MOST_RELATIVES = 70_000
# Relatives kept a word. More reaches remoter derivations, and more false ones.
FAMILY_SIZE = 10
# A relative rarer than this on the Zipf scale counts for less, in proportion.
COMMON_ZIPF = 4
# Neighbours in alphabetical order that are compared: large families need more.
ALPHABETICAL_REACH = 30
# Letters that two relatives share: at least this many, and this share of the shorter.
LEAST_PREFIX = 4
PREFIX_SHARE = 0.6
COMPARED_LETTERS = 20


class _RelatedPairs(NamedTuple):
    """Pairs of words by number, an item a pair."""

    firsts: IntArray
    seconds: IntArray
    closeness: FloatArray


def common_words(words: Vocabulary) -> IntArray:
    content: IntArray = (words.flags & CONTENT > 0).nonzero()[0]
    return content[best(words.zipf[content], MOST_RELATIVES)]


def write_families(path: Path, words: Vocabulary, listed: IntArray) -> None:
    """Relatives have the same stem, or begin alike. `listed` are the words that translate."""
    listed = np.unique(listed)
    members = np.union1d(common_words(words), listed[best(words.zipf[listed], MOST_RELATIVES)])
    members = members[words.flags[members] & (CONTENT | NAME) != 0]
    lemmas = [words.lemma(member) for member in members.tolist()]
    stems = [words.language.stem(lemma) for lemma in lemmas]
    pairs = _joined([*_alike(lemmas, lemmas, stems), *_alike(stems, lemmas, stems)])
    sources = members[np.append(pairs.firsts, pairs.seconds)]
    targets = members[np.append(pairs.seconds, pairs.firsts)]
    closeness = np.tile(pairs.closeness, 2) * np.minimum(words.zipf[targets] / COMMON_ZIPF, 1)
    once = merge(sources.astype(np.int64) << 32 | targets, closeness).heaviest
    write_links(path, len(words), sources[once], targets[once], closeness[once], FAMILY_SIZE)


def _alike(keys: list[str], lemmas: list[str], stems: list[str]) -> Iterator[_RelatedPairs]:
    """Compare each word with those that follow it closely in the order of `keys`."""
    string = f"U{COMPARED_LETTERS}"
    order = np.argsort(np.array(keys, string), kind="stable")
    letters = np.array(lemmas, string)[order].view(np.uint32).reshape(-1, COMPARED_LETTERS)
    stem_numbers = np.unique_inverse(np.array(stems, string)).inverse_indices[order]
    lengths = np.count_nonzero(letters, axis=1)
    for step in range(1, ALPHABETICAL_REACH + 1):
        prefix = (letters[step:] == letters[:-step]).argmin(1)
        shorter = np.minimum(lengths[step:], lengths[:-step])
        longer = np.maximum(lengths[step:], lengths[:-step])
        same_stem = stem_numbers[step:] == stem_numbers[:-step]
        begin_alike = prefix >= np.maximum(LEAST_PREFIX, PREFIX_SHARE * shorter)
        kept = (same_stem | begin_alike).nonzero()[0]
        closeness = np.where(same_stem, 1, (prefix / longer) ** 2)
        yield _RelatedPairs(order[kept], order[kept + step], closeness[kept])


def _joined(parts: list[_RelatedPairs]) -> _RelatedPairs:
    return _RelatedPairs(
        firsts=np.concatenate([part.firsts for part in parts]),
        seconds=np.concatenate([part.seconds for part in parts]),
        closeness=np.concatenate([part.closeness for part in parts]),
    )


def write_sounds(path: Path, words: Vocabulary) -> None:
    """Words by their first consonants: how many there are, their ids, then their sounds."""
    buckets: dict[str, dict[int, str]] = defaultdict(dict)
    common = common_words(words).tolist()
    # One call for all the words is many times faster than one a word.
    sounds = sound("\n".join(map(words.lemma, common))).split("\n")
    for lemma, sounded in zip(common, sounds, strict=False):
        buckets[skeleton(sounded)][lemma] = sounded
    write_table(path, ((key.encode(), _bucket(buckets[key])) for key in sorted(buckets)))


def _bucket(sounds: dict[int, str]) -> bytes:
    ids = np.array([len(sounds), *sounds], np.int32)
    return ids.tobytes() + " ".join(sounds.values()).encode()
