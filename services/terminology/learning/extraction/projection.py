"""The default way to translate terms: each occurrence votes for the target phrase that its word
links cover best."""

import numpy as np
from scipy.sparse import csr_array

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction.association import Pairings, tally
from services.terminology.learning.extraction.candidates import Candidates
from services.terminology.learning.extraction.citation import NO_HEAD
from services.terminology.learning.extraction.noun_phrases import (
    LONGEST_PHRASE,
    PART,
    TRIMMED,
    Phrases,
)
from services.terminology.learning.side import ADJ, ADP, DET, NOUN, VERB, Side
from shared.arrays import Array, ranges, starts_of

# A function word's weight beside a content word's, in how well a phrase is covered.
FUNCTION_WORD = 0.15
# The credit for a word that is linked to nothing: more lets phrases take in unexplained words.
UNLINKED = 0.55
# By kind of phrase, then for a stretch that is no noun phrase: how readily it is taken as a
# translation.
READINESS = np.array([1.0, 1.0, 0.95, 0.9, 0.85, 0.8])
STRETCH = len(READINESS) - 1
# A further discount for what is often a slip of the aligner: several words without a noun at their
# head, and a part of a phrase that never stands alone in this many occurrences.
SUSPECT = 0.8
FRAGMENT_COUNT = 3
# Rival phrases share a vote by their fit to this power: higher leaves less to the runners-up.
SHARPNESS = 6
# The vote of a noun whose adjectives were dropped, which may have merged with it in translation.
TRIMMED_VOTE = 0.5
# A link this likely in either direction marks out a stretch.
LIKELY = 0.5


def with_stretches(bitext: Bitext, sources: Phrases, targets: Phrases) -> Phrases:
    """The target's noun phrases, and whatever else source phrases are linked to: a noun may become
    a verb."""
    links, side = bitext.links, bitext.target
    content = bitext.source.is_content[links.source] & side.is_content[links.target]
    likely = links.where(content & (np.maximum(links.forward, links.backward) > LIKELY))
    low, high = (
        np.searchsorted(likely.source, sources.starts),
        np.searchsorted(likely.source, sources.ends),
    )
    low, lengths = low[high > low], (high - low)[high > low]
    linked, groups = likely.target[ranges(low, lengths)], starts_of(lengths)[:-1]
    starts, ends = np.minimum.reduceat(linked, groups), np.maximum.reduceat(linked, groups) + 1
    pauses = starts_of(~side.is_word & ~side.among(frozenset("-/&")))
    kept = (ends - starts <= LONGEST_PHRASE) & (pauses[ends] == pauses[starts])
    stretches = Phrases(
        starts, ends, _heads(side, starts, ends), np.full(len(starts), STRETCH)
    ).where(kept)
    every = Phrases(*map(np.concatenate, zip(targets, stretches, strict=True)))
    return every.where(
        np.unique(
            every.starts * (LONGEST_PHRASE + 1) + every.ends - every.starts, return_index=True
        )[1]
    )


def _heads(side: Side, starts: Array, ends: Array) -> Array:
    """The head of each stretch that is a noun phrase of a kind that the patterns miss ("highly
    pathogenic strain")."""
    if side.tags is None:
        return np.full(len(starts), NO_HEAD)
    if side.code == "ru":
        others = np.append(np.flatnonzero(side.tags != ADJ), len(side))
        heads = np.minimum(others[others.searchsorted(starts)], ends - 1)
    else:
        heads = ends - 1
    breaks = starts_of(np.isin(side.tags, (ADP, DET, VERB)))
    return np.where((side.tags[heads] == NOUN) & (breaks[heads] == breaks[starts]), heads, NO_HEAD)


def by_links(bitext: Bitext, source: Candidates, target: Candidates) -> Pairings:
    """Scores are the share of a term's occurrences that each translation accounts for."""
    ones, others, fits = _fits(bitext, source.phrases, target.phrases)
    fits *= _readiness(target)[others]
    shares = fits**SHARPNESS / np.bincount(ones, fits**SHARPNESS)[ones]
    votes = np.where(source.phrases.kinds == TRIMMED, TRIMMED_VOTE, 1.0)
    found = tally(source, target, ones, others, shares * np.sqrt(fits) * votes[ones], shares)
    return found._replace(scores=found.scores / np.bincount(source.terms, votes)[found.sources])


def _readiness(target: Candidates) -> Array:
    phrases = target.phrases
    headless = (phrases.heads == NO_HEAD) & (phrases.ends - phrases.starts > 1)
    fragment = (np.bincount(target.terms, phrases.kinds != PART) == 0) & (
        target.counts >= FRAGMENT_COUNT
    )
    return np.asarray(
        READINESS[phrases.kinds] * np.where(headless | fragment[target.terms], SUSPECT, 1)
    )


def _fits(bitext: Bitext, sources: Phrases, targets: Phrases) -> tuple[Array, Array, Array]:
    """For each pair of phrases that a link joins: the share of one that the other explains, times
    the reverse."""
    links = bitext.links
    rows, row_weights = _members(bitext.source, sources)
    columns, column_weights = _members(bitext.target, targets)
    # One product carries both directions, as the two parts of a complex number.
    both = (
        links.backward * row_weights[links.source]
        + 1j * links.forward * column_weights[links.target]
    )
    joined = (
        rows
        @ csr_array((both, (links.source, links.target)), (rows.shape[1], columns.shape[1]))
        @ columns.T
    ).tocoo()
    fits = np.ones(joined.nnz)
    for members, weights, tokens, linked, phrases, inside in (
        (rows, row_weights, links.source, links.backward, joined.row, joined.data.real),
        (columns, column_weights, links.target, links.forward, joined.col, joined.data.imag),
    ):
        unlinked = members @ (
            weights * np.maximum(1 - np.bincount(tokens, linked, len(weights)), 0)
        )
        fits *= (inside + UNLINKED * unlinked[phrases]) / (members @ weights)[phrases]
    return joined.row, joined.col, np.clip(fits, 1e-6, 1)


def _members(side: Side, phrases: Phrases) -> tuple[csr_array, Array]:
    """Phrases by tokens, and each token's weight."""
    lengths = phrases.ends - phrases.starts
    tokens = ranges(phrases.starts, lengths)
    matrix = csr_array(
        (np.ones(len(tokens)), tokens, starts_of(lengths)), (len(lengths), len(side))
    )
    return matrix, np.where(side.is_content, 1.0, FUNCTION_WORD)
