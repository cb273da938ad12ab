"""What the memory knows of a query's words."""

import itertools
from collections.abc import Iterator

import numpy as np

from services.terminology.layout import NONE, phrase_key
from services.terminology.memory import Memory
from shared.contracts.terminology import MemoryLookup, PhraseTableEntry, WordLinks
from shared.pack.vocabulary import UNKNOWN

# Translations given for one word or pair. Beyond these, nearly all were seen once.
MOST_PHRASES = 20


def unknown(lemma: str) -> WordLinks:
    nothing = np.zeros(0, np.float32)
    return WordLinks(lemma, 0, np.zeros(0, np.int32), nothing, nothing, nothing)


def recall(memory: Memory, words: list[list[str]], pairs: list[tuple[int, int]]) -> MemoryLookup:
    senses = [[memory.source.sense(lemma) for lemma in lemmas] for lemmas in words]
    links = [
        [
            unknown(lemma) if sense is None else _links(memory, lemma, sense)
            for lemma, sense in zip(*word, strict=True)
        ]
        for word in zip(words, senses, strict=True)
    ]
    known = [sorted({sense for sense in word if sense is not None}) for word in senses]
    phrases: list[PhraseTableEntry] = []
    for first, second in pairs:
        keys = {
            phrase_key(*sorted(both)) for both in itertools.product(known[first], known[second])
        }
        phrases += [
            found for key in sorted(keys) for found in _phrases(memory, key, [first, second])
        ]
    for number, word in enumerate(known):
        phrases += [
            found for sense in word for found in _phrases(memory, phrase_key(NONE, sense), [number])
        ]
    return MemoryLookup(links, sorted(phrases, key=lambda phrase: -phrase.count))


def _links(memory: Memory, lemma: str, sense: int) -> WordLinks:
    rows = memory.links[memory.link_starts[sense] : memory.link_starts[sense + 1]]
    ids, links, backward = (
        memory.target.vocabulary_ids[rows["target"]],
        rows["links"].copy(),
        rows["backward"].copy(),
    )
    distinct = set(ids.tolist())
    if len(distinct) < len(ids) or UNKNOWN in distinct:
        # Two senses that are one lemma to the vocabulary.
        merged, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
        sums = np.bincount(places, links).astype(np.float32)
        order = np.argsort(-sums, stable=True)
        order = order[merged[order] != UNKNOWN]
        ids, links, backward = merged[order], sums[order], backward[firsts[order]]
    count = int(memory.source.sense_counts[sense])
    return WordLinks(lemma, count, ids, links, np.minimum(links / count, 1), backward)


def _phrases(memory: Memory, key: int, words: list[int]) -> Iterator[PhraseTableEntry]:
    low, high = memory.phrase_keys.searchsorted((key, key + 1)).tolist()
    vocabulary_ids = memory.target.vocabulary_ids.data
    for senses, count, share, unit, start, end in memory.phrases[
        low : min(high, low + MOST_PHRASES)
    ].tolist():
        ids = [vocabulary_ids[sense] for sense in senses.tolist() if sense != NONE]
        if UNKNOWN not in ids:
            yield PhraseTableEntry(
                words, ids, count, share, memory.target.texts[unit][start:end], unit, (start, end)
            )
