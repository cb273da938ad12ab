"""Build the tables that relate words by their spelling: derivational families, and words that sound
alike."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from shared.arrays import Array, best, merge
from shared.pack.corpus import CONTENT, NAME
from shared.pack.sparse import write_links
from shared.pack.stores import write_table
from shared.pack.vocabulary import Vocabulary
from shared.text.transliteration import skeleton, sound

# The commonest words that may be offered as a relative; rarer ones are mostly misprints.
MOST_RELATIVES = 70_000
FAMILY_SIZE = 10
# Neighbours in alphabetical order that are compared: large families need more.
ALPHABETICAL_REACH = 30
# Letters that two relatives share: at least this many, and this share of the shorter.
LEAST_PREFIX, PREFIX_SHARE = 4, 0.6
_WIDTH = 20


def common_words(words: Vocabulary) -> Array:
    content = (words.flags & CONTENT > 0).nonzero()[0]
    found: Array = content[best(words.zipf[content], MOST_RELATIVES)]
    return found


def write_families(path: Path, words: Vocabulary, listed: Array) -> None:
    """Relatives have the same stem, or begin alike. `listed` are the words that have a
    translation."""
    listed = np.unique(listed)
    members = np.union1d(common_words(words), listed[best(words.zipf[listed], MOST_RELATIVES)])
    members = members[words.flags[members] & (CONTENT | NAME) != 0]
    lemmas = [words.lemma(member) for member in members.tolist()]
    stems = [words.language.stem(lemma) for lemma in lemmas]
    parts = [_alike(lemmas, lemmas, stems), _alike(stems, lemmas, stems)]
    first, second, closeness = (np.concatenate(columns) for columns in zip(*parts, strict=True))
    sources, targets = members[np.append(first, second)], members[np.append(second, first)]
    closeness = np.tile(closeness, 2) * np.minimum(words.zipf[targets] / 4, 1)
    _, _, once = merge(sources.astype(np.int64) << 32 | targets, closeness)
    write_links(path, len(words), sources[once], targets[once], closeness[once], FAMILY_SIZE)


def _alike(keys: list[str], lemmas: list[str], stems: list[str]) -> tuple[Array, Array, Array]:
    order = np.argsort(np.array(keys, f"U{_WIDTH}"), kind="stable")
    letters = np.array(lemmas, f"U{_WIDTH}")[order].view(np.uint32).reshape(-1, _WIDTH)
    stem = np.unique(np.array(stems, f"U{_WIDTH}"), return_inverse=True)[1][order]
    lengths = np.count_nonzero(letters, axis=1)
    found = []
    for step in range(1, ALPHABETICAL_REACH + 1):
        shared = (letters[step:] == letters[:-step]).argmin(1)
        shorter, longer = (
            np.minimum(lengths[step:], lengths[:-step]),
            np.maximum(lengths[step:], lengths[:-step]),
        )
        same = stem[step:] == stem[:-step]
        kept = (same | (shared >= np.maximum(LEAST_PREFIX, PREFIX_SHARE * shorter))).nonzero()[0]
        found.append(
            (order[kept], order[kept + step], np.where(same, 1, (shared / longer) ** 2)[kept])
        )
    first, second, closeness = (np.concatenate(columns) for columns in zip(*found, strict=True))
    return first, second, closeness


def write_sounds(path: Path, words: Vocabulary) -> None:
    """Words by their first consonants: how many there are, their ids, then their sounds."""
    buckets: dict[str, list[tuple[int, str]]] = defaultdict(list)
    common = common_words(words).tolist()
    for lemma, sounded in zip(
        common, sound("\n".join(map(words.lemma, common))).split("\n"), strict=False
    ):
        buckets[skeleton(sounded)].append((lemma, sounded))
    write_table(path, ((key.encode(), _bucket(buckets[key])) for key in sorted(buckets)))


def _bucket(members: list[tuple[int, str]]) -> bytes:
    ids, sounds = zip(*members, strict=True)
    return np.array([len(ids), *ids], np.int32).tobytes() + " ".join(sounds).encode()
