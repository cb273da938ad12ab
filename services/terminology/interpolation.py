"""Mix the memory's translation probabilities over a word's readings, and with the dictionaries'."""

from dataclasses import dataclass

import numpy as np

from shared.arrays import FloatArray, IntArray, best, merge, shares
from shared.contracts.query import NO_WORDS, Channel, Evidence, Seeds, SparseVector
from shared.contracts.terminology import RecalledWord

# The memory and the dictionaries count equally for a word that the memory has this often.
EVEN_COUNT = 8
# A relative counts half if the memory has it this often. Lower trusts chance alignments.
HALF_TRUSTED_COUNT = 2
# Candidates that a word's relatives may bring. More finds rarer ones, and slows every later hop.
MOST_FAMILY_LINKS = 40


@dataclass(frozen=True, slots=True)
class WordLinks:
    """The target lemmas that a source lemma was linked to."""

    count: float  # the source lemma's occurrences in the memory
    ids: IntArray  # in the target's vocabulary
    links: FloatArray  # expected number of links
    forward: FloatArray  # p(target | source): links over the source's count
    backward: FloatArray  # p(source | target): links over the target's count


NO_LINKS = WordLinks(0, NO_WORDS.ids, NO_WORDS.weights, NO_WORDS.weights, NO_WORDS.weights)


def interpolate(seeds: Seeds, own: list[WordLinks], family: list[WordLinks]) -> RecalledWord:
    """`own` has the links of each of the word's readings, and `family` those of each relative."""
    counts = [reading.count for reading in own]
    count = float(np.dot(seeds.readings.weights, counts))
    seen = seeds.readings.weights * [reading.count > 0 for reading in own]
    mixed = _mixture(own, shares(seen))
    forward = SparseVector(mixed.ids, mixed.forward)
    evidence = Evidence.from_channels(
        {
            Channel.MEMORY: forward,
            Channel.MEMORY_REVERSE: SparseVector(mixed.ids, mixed.backward),
            Channel.MEMORY_LINKS: SparseVector(mixed.ids, mixed.links),
            Channel.MEMORY_FAMILY: _through_family(seeds.relatives, family),
        }
    )
    translations = _blend(seeds.translations, forward, trust=count / (count + EVEN_COUNT))
    return RecalledWord(translations, evidence, count)


def _through_family(relatives: SparseVector, family: list[WordLinks]) -> SparseVector:
    weights = [
        closeness * relative.count / (relative.count + HALF_TRUSTED_COUNT)
        for closeness, relative in zip(relatives.weights, family, strict=True)
    ]
    mixed = _mixture(family, np.array(weights))
    kept = best(mixed.forward, MOST_FAMILY_LINKS)
    return SparseVector(mixed.ids[kept], mixed.forward[kept])


def _mixture(lemmas: list[WordLinks], weights: FloatArray) -> WordLinks:
    """Forward probabilities are weighted and added; the rest is that of the strongest link."""
    if not lemmas:
        return NO_LINKS
    scale = np.repeat(weights, [len(lemma.ids) for lemma in lemmas]).astype(np.float32)
    merged = merge(
        np.concatenate([lemma.ids for lemma in lemmas]),
        np.concatenate([lemma.forward for lemma in lemmas]) * scale,
    )
    return WordLinks(
        count=sum(lemma.count for lemma in lemmas),
        ids=merged.keys,
        links=np.concatenate([lemma.links for lemma in lemmas])[merged.heaviest],
        forward=merged.sums,
        backward=np.concatenate([lemma.backward for lemma in lemmas])[merged.heaviest],
    )


def _blend(listed: SparseVector, remembered: SparseVector, trust: float) -> SparseVector:
    merged = merge(
        np.append(listed.ids, remembered.ids),
        np.append(listed.weights * (1 - trust), remembered.weights * trust),
    )
    order = best(merged.sums, len(merged.keys))
    return SparseVector(merged.keys[order], shares(merged.sums[order]))
