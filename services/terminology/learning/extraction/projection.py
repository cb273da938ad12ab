"""The default way to translate terms: each occurrence votes for the target phrase that its word
links cover best."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction.association import TermPairs, sum_by_terms
from services.terminology.learning.extraction.candidates import TermCandidates
from services.terminology.learning.extraction.noun_phrases import (
    COMPLEMENTED,
    DOUBTFUL,
    LONGEST_PHRASE,
    NO_HEAD,
    PART,
    PLAIN,
    STRETCH,
    TRIMMED,
    NounPhrases,
)
from services.terminology.learning.side import ADJ, ADP, DET, NOUN, VERB, BitextSide
from shared.alignment.hmm import LIKELY
from shared.arrays import FloatArray, IntArray, ranges, starts_of

# A function word's weight beside a content word's, in how well a phrase is covered.
FUNCTION_WORD = 0.15
# The credit for a word that is linked to nothing: more lets phrases take in unexplained words.
UNLINKED = 0.55
# How readily each kind of phrase is taken as a translation.
KIND_PRIORS = {
    PLAIN: 1.0,
    COMPLEMENTED: 1.0,
    DOUBTFUL: 0.95,
    TRIMMED: 0.9,
    PART: 0.85,
    STRETCH: 0.8,
}
# A further discount for what is often a slip of the aligner: several words without a noun at their
# head, and a part of a phrase that never stands alone in this many occurrences.
SUSPECT = 0.8
FRAGMENT_COUNT = 3
# Rival phrases share a vote by their coverage to this power: higher leaves less to the runners-up.
SHARPNESS = 6
# The vote of a noun whose adjectives were dropped, which may have merged with it in translation.
TRIMMED_VOTE = 0.5

_INSIDE_A_PHRASE = frozenset("-/&")
_LEAST_COVERAGE = 1e-6


class _LinkedPhrases(NamedTuple):
    """Each pair of occurrences that a link joins."""

    sources: IntArray
    targets: IntArray
    coverage: FloatArray  # the share of one that the other explains, times the reverse


class _PhraseTokens:
    """Which tokens each phrase has, and what each token weighs."""

    def __init__(self, side: BitextSide, phrases: NounPhrases) -> None:
        lengths = phrases.ends - phrases.starts
        tokens = ranges(phrases.starts, lengths)
        shape = (len(lengths), len(side))
        self.matrix = csr_array((np.ones(len(tokens)), tokens, starts_of(lengths)), shape)
        self.weights = np.where(side.is_content, 1.0, FUNCTION_WORD)

    def coverage(self, phrases: IntArray, inside: FloatArray, by_token: FloatArray) -> FloatArray:
        """Given the weight of each phrase's links inside its pair, and all the links of a token."""
        unlinked = self.matrix @ (self.weights * np.maximum(1 - by_token, 0))
        sizes = self.matrix @ self.weights
        return np.asarray((inside + UNLINKED * unlinked[phrases]) / sizes[phrases])


def with_stretches(bitext: Bitext, sources: NounPhrases, targets: NounPhrases) -> NounPhrases:
    """The target's noun phrases, and whatever else source phrases are linked to: a noun may become
    a verb."""
    stretches = _stretches(bitext, sources)
    both = NounPhrases._make(map(np.concatenate, zip(targets, stretches, strict=True)))
    spans = both.starts * (LONGEST_PHRASE + 1) + both.ends - both.starts
    _, firsts = np.unique(spans, return_index=True)
    return both.where(firsts)


def by_links(bitext: Bitext, source: TermCandidates, target: TermCandidates) -> TermPairs:
    """Scores are the share of a term's occurrences that each translation accounts for."""
    linked = _linked_phrases(bitext, source.phrases, target.phrases)
    coverage = linked.coverage * _priors(target)[linked.targets]
    sharpened = coverage**SHARPNESS
    shares = sharpened / np.bincount(linked.sources, sharpened)[linked.sources]
    votes = np.where(source.phrases.kinds == TRIMMED, TRIMMED_VOTE, 1.0)
    meetings = TermPairs(
        sources=source.terms[linked.sources],
        targets=target.terms[linked.targets],
        counts=shares,
        scores=shares * np.sqrt(coverage) * votes[linked.sources],
        source_examples=linked.sources,
        target_examples=linked.targets,
    )
    pairs = sum_by_terms(target, meetings)
    return pairs._replace(scores=pairs.scores / np.bincount(source.terms, votes)[pairs.sources])


def _stretches(bitext: Bitext, sources: NounPhrases) -> NounPhrases:
    links = bitext.links
    side = bitext.target
    content = bitext.source.is_content[links.source] & side.is_content[links.target]
    likely = links.where(content & (np.maximum(links.forward, links.backward) > LIKELY))
    first_links = np.searchsorted(likely.source, sources.starts)
    link_counts = np.searchsorted(likely.source, sources.ends) - first_links
    is_linked = link_counts > 0
    linked = likely.target[ranges(first_links[is_linked], link_counts[is_linked])]
    groups = starts_of(link_counts[is_linked])[:-1]
    starts = np.minimum.reduceat(linked, groups)
    ends = np.maximum.reduceat(linked, groups) + 1
    punctuation = starts_of(~side.is_word & ~side.among(_INSIDE_A_PHRASE))
    kept = (ends - starts <= LONGEST_PHRASE) & (punctuation[ends] == punctuation[starts])
    heads = _heads(side, starts, ends)
    return NounPhrases(starts, ends, heads, np.full(len(starts), STRETCH)).where(kept)


def _heads(side: BitextSide, starts: IntArray, ends: IntArray) -> IntArray:
    """The head of each stretch that is a noun phrase of a kind that the patterns miss ("highly
    pathogenic strain")."""
    if side.tags is None:
        return np.full(len(starts), NO_HEAD)
    heads = ends - 1
    if side.grammar.bare_genitives:
        not_adjectives = np.append(np.flatnonzero(side.tags != ADJ), len(side))
        heads = np.minimum(not_adjectives[not_adjectives.searchsorted(starts)], heads)
    breaks = starts_of(np.isin(side.tags, (ADP, DET, VERB)))
    return np.where((side.tags[heads] == NOUN) & (breaks[heads] == breaks[starts]), heads, NO_HEAD)


def _priors(target: TermCandidates) -> FloatArray:
    """By occurrence."""
    phrases = target.phrases
    is_headless = (phrases.heads == NO_HEAD) & (phrases.ends - phrases.starts > 1)
    never_alone = np.bincount(target.terms, phrases.kinds != PART) == 0
    is_fragment = never_alone & (target.counts >= FRAGMENT_COUNT)
    by_kind = np.array([KIND_PRIORS[kind] for kind in sorted(KIND_PRIORS)])[phrases.kinds]
    return np.asarray(by_kind * np.where(is_headless | is_fragment[target.terms], SUSPECT, 1))


def _linked_phrases(bitext: Bitext, sources: NounPhrases, targets: NounPhrases) -> _LinkedPhrases:
    links = bitext.links
    source = _PhraseTokens(bitext.source, sources)
    target = _PhraseTokens(bitext.target, targets)
    backward = links.backward * source.weights[links.source]
    forward = links.forward * target.weights[links.target]
    # One product carries both directions, as the two parts of a complex number.
    shape = (len(bitext.source), len(bitext.target))
    by_tokens = csr_array((backward + 1j * forward, (links.source, links.target)), shape)
    joined = (source.matrix @ by_tokens @ target.matrix.T).tocoo()
    source_links = np.asarray(np.bincount(links.source, links.backward, len(bitext.source)), float)
    target_links = np.asarray(np.bincount(links.target, links.forward, len(bitext.target)), float)
    coverage = source.coverage(joined.row, joined.data.real, source_links)
    coverage *= target.coverage(joined.col, joined.data.imag, target_links)
    return _LinkedPhrases(joined.row, joined.col, np.clip(coverage, _LEAST_COVERAGE, 1))
