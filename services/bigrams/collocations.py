"""The pairs and contiguous expressions that a word is in, or that two words make."""

import numpy as np

from services.bigrams.store import BigramStore, Partners
from shared.arrays import best
from shared.contracts.bigrams import FORWARD, Collocate, Collocation, Collocations, one_share
from shared.errors import BadRequest
from shared.pack.vocabulary import Vocabulary

# Expressions are stored under their first word, so those that end in a word are sought under this
# many of its commonest partners. More finds rarer ones, at one read each.
SEARCHED_PARTNERS = 200


def collocations(store: BigramStore, words: Vocabulary, request: Collocate) -> Collocations:
    lemmas = words.content_ids(request.text)
    if len(lemmas) > 2:
        raise BadRequest("A bigram has two content words. Send one or two.", code="too_many_words")
    partners = store.partners(lemmas[0])
    starts = set(lemmas)
    if len(lemmas) == 1:
        starts.update(partners.ids[best(partners.counts, SEARCHED_PARTNERS)].tolist())
    expressions = [
        expression
        for start in sorted(starts)
        for expression in _expressions(store, start, set(lemmas) - {start}, request)
    ]
    expressions.sort(key=lambda expression: -expression[1])
    return Collocations(
        pairs=_pairs(words, lemmas, partners, request),
        expressions=[
            Collocation(_spell(words, ids), count) for ids, count in expressions[: request.limit]
        ],
    )


def _pairs(
    words: Vocabulary, lemmas: list[int], partners: Partners, request: Collocate
) -> list[Collocation]:
    wanted = partners.counts >= request.min_frequency
    if len(lemmas) == 2:
        wanted &= partners.ids == lemmas[1]
    ids = partners.ids[wanted]
    counts = partners.counts[wanted]
    shapes = partners.shapes[wanted]
    association = words.association(counts, np.array(lemmas[0]), ids)
    pairs = []
    for place in best(association if request.sort == "pmi" else counts, request.limit).tolist():
        pair = [lemmas[0], ids.item(place)]
        if one_share(shapes.item(place), FORWARD) < 0.5:
            pair.reverse()
        pmi = round(association.item(place), 2)
        pairs.append(Collocation(_spell(words, pair), counts.item(place), pmi))
    return pairs


def _expressions(
    store: BigramStore, start: int, wanted: set[int], request: Collocate
) -> list[tuple[list[int], int]]:
    """The lemmas and count of the commonest expressions from `start` that hold all of `wanted`."""
    stored = store.expressions(start)
    kept = stored.counts >= request.min_frequency
    for lemma in wanted:
        kept &= (stored.following == lemma).any(0)
    columns = kept.nonzero()[0][: request.limit].tolist()
    return [
        ([start, *stored.following[:, column].tolist()], stored.counts.item(column))
        for column in columns
    ]


def _spell(words: Vocabulary, lemmas: list[int]) -> list[str]:
    return [words.spellings[lemma] for lemma in lemmas if lemma]
