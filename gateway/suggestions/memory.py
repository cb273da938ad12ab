"""What the translation memory adds to a suggestion, reshaped for the services that follow."""

import itertools
from dataclasses import dataclass, field, replace

import numpy as np

from gateway.services import Services, optional
from shared.arrays import Array, best, merge, shares
from shared.contracts.concordance import Example, Realisation
from shared.contracts.dictionary import Query
from shared.contracts.query import (
    NO_WORDS,
    Candidate,
    Channel,
    Equivalent,
    Evidence,
    SparseVector,
    evidence,
)
from shared.contracts.terminology import PhraseTableEntry, Quote, Recall, WordLinks

# The memory and the dictionaries count equally for a word that the memory has this often.
EVEN_COUNT = 8
MOST_FAMILY_LINKS = 40

Pair = tuple[str, str, str]  # pack, source and target


@dataclass(frozen=True)
class Memory:
    """Each list has an item for every query word."""

    translations: list[SparseVector]  # the dictionaries' and the memory's together
    evidence: list[Evidence]
    counts: list[float]
    equivalents: list[Equivalent] = field(default_factory=list)
    phrases: list[PhraseTableEntry] = field(default_factory=list)


def recall(services: Services, pair: Pair, query: Query, consulted: bool) -> Memory:
    size, recalled = len(query.words), None
    if consulted:
        lemmas = [word.lemmas for word in query.words] + query.relative_lemmas
        request = Recall(*pair, lemmas, list(itertools.pairwise(range(size))))
        recalled = optional("terminology", lambda: services.terminology.recall(request), None)
    if recalled is None:
        return Memory(query.translations, [evidence()] * size, [0.0] * size)
    phrases = [phrase for phrase in recalled.phrases if phrase.words[-1] < size]
    memory = Memory([], [], [], [_equivalent(query, phrase) for phrase in phrases], phrases)
    for number, word in enumerate(query.words):
        own, family = recalled.words[number], recalled.words[size + number]
        count = float(np.dot(word.readings.weights, [links.count for links in own]))
        seen = word.readings.weights * [links.count > 0 for links in own]
        ids, forward, backward, links = _mixed(own, shares(seen))
        closeness = [
            near * each.count / (each.count + 2)
            for near, each in zip(query.relatives[number].weights, family, strict=True)
        ]
        relatives, through, _, _ = _mixed(family, np.array(closeness))
        kept = best(through, MOST_FAMILY_LINKS)
        rows = (
            (Channel.MEMORY, forward),
            (Channel.MEMORY_REVERSE, backward),
            (Channel.MEMORY_LINKS, links),
        )
        memory.evidence.append(
            evidence(
                *((channel, ids, values, 0) for channel, values in rows),
                (Channel.MEMORY_FAMILY, relatives[kept], through[kept], 0),
            )
        )
        memory.translations.append(
            _blend(
                query.translations[number], SparseVector(ids, forward), count / (count + EVEN_COUNT)
            )
        )
        memory.counts.append(count)
    return memory


def _mixed(lemmas: list[WordLinks], weights: Array) -> tuple[Array, Array, Array, Array]:
    """Several lemmas' links as one list: the ids, and each one's forward and backward probability
    and links."""
    ids, forward, backward, links = (
        np.concatenate(
            [
                NO_WORDS.ids if name == "ids" else NO_WORDS.weights,
                *(getattr(each, name) for each in lemmas),
            ]
        )
        for name in ("ids", "forward", "backward", "links")
    )
    scale = np.repeat(weights, [len(each.ids) for each in lemmas]).astype(np.float32)
    merged, sums, strongest = merge(ids, forward * scale)
    return merged, sums, backward[strongest], links[strongest]


def _blend(listed: SparseVector, remembered: SparseVector, trust: float) -> SparseVector:
    ids, weights, _ = merge(
        np.append(listed.ids, remembered.ids),
        np.append(listed.weights * (1 - trust), remembered.weights * trust),
    )
    order = best(weights, len(ids))
    return SparseVector(ids[order], shares(weights[order]))


def _equivalent(query: Query, phrase: PhraseTableEntry) -> Equivalent:
    source = " ".join(query.words[number].text for number in phrase.words)
    via = f"{source} → {phrase.text}: memory ({phrase.count}×)"
    return Equivalent(
        phrase.words, phrase.text, phrase.ids, phrase.share, "memory", via, phrase.count
    )


def cite_memory(
    services: Services,
    pair: Pair,
    memory: Memory,
    candidates: list[Candidate],
    phrases: list[Realisation],
) -> list[Realisation]:
    """A remembered phrase that the corpus has no sentence for gets the unit that it came from."""
    by_text = {each.text: each for each in memory.phrases}
    wanting = {
        place: by_text[text]
        for place, phrase in enumerate(phrases)
        if not phrase.examples and (text := candidates[phrase.candidate].text) in by_text
    }
    request = Quote(*pair, [each.unit for each in wanting.values()])
    units = (
        optional("terminology", lambda: services.terminology.quote(request).units, [])
        if wanting
        else []
    )
    cited, shown = (
        list(phrases),
        {example.text for phrase in phrases for example in phrase.examples},
    )
    for (place, remembered), unit in zip(wanting.items(), units, strict=False):
        if unit.target not in shown:
            shown.add(unit.target)
            cited[place] = replace(
                cited[place], examples=[Example(unit.target, [remembered.span], "memory")]
            )
    return cited
