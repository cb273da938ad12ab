"""Bilingual terms: the source's noun phrases, each with its ranked translations."""

from dataclasses import dataclass

import numpy as np

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction import association, projection
from services.terminology.learning.extraction.association import TermPairs
from services.terminology.learning.extraction.candidates import TermCandidates, term_keys
from services.terminology.learning.extraction.noun_phrases import (
    COMPLEMENTED,
    DOUBTFUL,
    PLAIN,
    TRIMMED,
    noun_phrases,
)
from services.terminology.learning.extraction.termhood import keyness, termhood
from services.terminology.learning.side import BitextSide
from shared.arrays import FloatArray, run_starts
from shared.contracts.base import Span
from shared.contracts.terminology import Equivalent, Parallel, TermEntry

# The share of a term's occurrences that a translation must account for. Higher is surer, and finds
# fewer.
THRESHOLDS = {"links": 0.05, "eijk": 0.5}
# With links, a translation also needs this share of the best one's score, and this many votes.
# Lower finds more of the right ones, among more fragments of them.
RUNNER_UP = 0.1
RUNNER_UP_VOTES = 0.3
# Chunks that may only stand side by side are a term from this many occurrences.
DOUBTFUL_COUNT = 2
DECIMALS = 3


@dataclass(frozen=True)
class TermOptions:
    """The options of `motjuste terms`."""

    method: str = "links"  # or one of van der Eijk's: eijk, mi, mi-filtered, phi2
    threshold: float | None = None
    position: bool = True
    complements: bool | None = None  # by default as the method has it: only `links` takes them
    min_count: int = 1
    translations: int = 5
    limit: int | None = None


def extract_terms(
    bitext: Bitext, options: TermOptions, of_units: range | None = None
) -> list[TermEntry]:
    """The most term-like first. `of_units` keeps the terms that occur in those units; all units are
    learned from."""
    source, target = _candidates(bitext, options)
    if not len(source) or not len(target):
        return []
    pairs = _term_pairs(bitext, source, target, options)
    pairs = pairs.where(source.counts[pairs.sources] >= options.min_count)
    if of_units is not None:
        pairs = pairs.where(np.isin(pairs.sources, source.terms[np.isin(source.units, of_units)]))
    order = np.lexsort((pairs.target_examples, -pairs.counts, -pairs.scores, pairs.sources))
    pairs = pairs.where(order)
    firsts = run_starts(pairs.sources)
    ends = np.minimum(np.append(firsts[1:], len(pairs.sources)), firsts + options.translations)
    best = pairs.where(firsts)
    scores = _termhood(source, target, best)
    entries: dict[str, TermEntry] = {}
    for term in np.lexsort((best.source_examples, -scores)).tolist():
        if len(entries) == options.limit:
            break
        translations = pairs.where(np.arange(firsts[term], ends[term]))
        entry = _entry(source, target, translations, float(scores[term]))
        entries.setdefault(entry.text, entry)
    return list(entries.values())


def _candidates(bitext: Bitext, options: TermOptions) -> tuple[TermCandidates, TermCandidates]:
    linked = options.method == "links"
    complements = linked if options.complements is None else options.complements
    source = _terms_of(bitext.source, complements, trimmed=linked)
    if not linked:
        return source, _terms_of(bitext.target, complements, trimmed=False)
    phrases = projection.with_stretches(bitext, source.phrases, bitext.target.once(noun_phrases))
    return source, TermCandidates(bitext.target, phrases)


def _terms_of(side: BitextSide, complements: bool, trimmed: bool) -> TermCandidates:
    phrases = side.once(noun_phrases)
    _, terms = np.unique(term_keys(side, phrases), return_inverse=True)
    kept = phrases.kinds == PLAIN
    if complements:
        doubtful = phrases.kinds == DOUBTFUL
        kept |= doubtful & (np.bincount(terms, doubtful)[terms] >= DOUBTFUL_COUNT)
        kept |= phrases.kinds == COMPLEMENTED
    if trimmed:
        # More evidence for a term that also stands on its own, but never a new term.
        kept |= (phrases.kinds == TRIMMED) & (np.bincount(terms, kept)[terms] > 0)
    return TermCandidates(side, phrases.where(kept))


def _term_pairs(
    bitext: Bitext, source: TermCandidates, target: TermCandidates, options: TermOptions
) -> TermPairs:
    threshold = options.threshold
    if threshold is None:
        threshold = THRESHOLDS.get(options.method, 0)
    if options.method == "eijk":
        return association.local_to_global(source, target, options.position, threshold)
    if options.method == "phi2":
        return association.phi_squared(source, target, options.position)
    if options.method in ("mi", "mi-filtered"):
        filtered = options.method == "mi-filtered"
        return association.mutual_information(source, target, options.position, filtered)
    pairs = projection.by_links(bitext, source, target)
    best = np.zeros(len(source))
    np.maximum.at(best, pairs.sources, pairs.scores)
    top = best[pairs.sources]
    is_runner_up = (pairs.scores >= RUNNER_UP * top) & (pairs.counts >= RUNNER_UP_VOTES)
    return pairs.where(((pairs.scores == top) | is_runner_up) & (pairs.scores >= threshold))


def _termhood(source: TermCandidates, target: TermCandidates, best: TermPairs) -> FloatArray:
    """For the terms of `best`, which holds each one's first translation."""
    consistency = np.zeros(len(source))
    consistency[best.sources] = np.minimum(best.counts / source.counts[best.sources], 1)
    untranslated = np.zeros(len(source), bool)
    examples = zip(best.source_examples.tolist(), best.target_examples.tolist(), strict=True)
    untranslated[best.sources] = [
        _written(source, in_source) == _written(target, in_target)
        for in_source, in_target in examples
    ]
    term_keyness = keyness(source)
    if term_keyness is None:
        term_keyness = np.ones(len(source))
        if (of_translations := keyness(target)) is not None:
            term_keyness[best.sources] = of_translations[best.targets]
    return np.asarray(termhood(source, term_keyness, consistency, untranslated)[best.sources])


def _written(candidates: TermCandidates, occurrence: int) -> list[str]:
    phrases = candidates.phrases
    return candidates.side.words(phrases.starts[occurrence], phrases.ends[occurrence])


def _entry(
    source: TermCandidates, target: TermCandidates, pairs: TermPairs, score: float
) -> TermEntry:
    """`pairs` are those of one term, the best first."""
    term = int(pairs.sources[0])
    translations: dict[str, Equivalent] = {}
    rows = zip(pairs.targets.tolist(), pairs.counts.tolist(), pairs.scores.tolist(), strict=True)
    for translation, count, share in rows:
        text = target.text(translation, source, term)
        translations.setdefault(
            text, Equivalent(text, max(1, round(count)), round(share, DECIMALS))
        )
    unit = int(source.units[pairs.source_examples[0]])
    example = Parallel(
        source=source.side.texts[unit],
        target=target.side.texts[unit],
        source_spans=[_span(source, pairs.source_examples[0])],
        target_spans=[_span(target, pairs.target_examples[0])],
    )
    return TermEntry(
        text=source.text(term, target, int(pairs.targets[0])),
        count=int(source.counts[term]),
        termhood=round(score, DECIMALS),
        translations=list(translations.values()),
        example=example,
    )


def _span(candidates: TermCandidates, occurrence: int) -> Span:
    """In its unit's text."""
    phrase = candidates.phrases.at(occurrence)
    spans = candidates.side.spans
    return int(spans[phrase.start, 0]), int(spans[phrase.end - 1, 1])
