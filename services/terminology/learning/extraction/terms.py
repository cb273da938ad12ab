"""Bilingual terms: the source's noun phrases, each with its ranked translations."""

from dataclasses import dataclass

import numpy as np

from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction import association, projection
from services.terminology.learning.extraction.association import Pairings
from services.terminology.learning.extraction.candidates import Candidates, term_keys
from services.terminology.learning.extraction.noun_phrases import (
    COMPLEMENTED,
    DOUBTFUL,
    PLAIN,
    TRIMMED,
    noun_phrases,
)
from services.terminology.learning.extraction.termhood import peculiarity, termhood
from services.terminology.learning.side import Side
from shared.arrays import Array, run_starts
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


@dataclass(frozen=True)
class Settings:
    method: str = "links"  # or one of van der Eijk's: eijk, mi, mi-filtered, phi2
    threshold: float | None = None
    position: bool = True
    complements: bool | None = None  # by default as the method has it: only `links` takes them
    min_count: int = 1
    translations: int = 5
    limit: int | None = None


def extract_terms(
    bitext: Bitext, settings: Settings, of_units: range | None = None
) -> list[TermEntry]:
    """The most term-like first. `of_units` keeps the terms that occur in those units; all units are
    learned from."""
    source, target = _candidates(bitext, settings)
    if not len(source) or not len(target):
        return []
    found = _pairings(bitext, source, target, settings)
    found = found.where(source.counts[found.sources] >= settings.min_count)
    if of_units is not None:
        found = found.where(np.isin(found.sources, source.terms[np.isin(source.units, of_units)]))
    found = found.where(
        np.lexsort((found.target_examples, -found.counts, -found.scores, found.sources))
    )
    firsts = run_starts(found.sources)
    best = found.where(firsts)
    scores = _termhood(source, target, best)
    ends = np.minimum(np.append(firsts[1:], len(found.sources)), firsts + settings.translations)
    entries: dict[str, TermEntry] = {}
    for at in np.lexsort((best.source_examples, -scores)).tolist():
        if len(entries) == settings.limit:
            break
        entry = _entry(
            source, target, found.where(np.arange(firsts[at], ends[at])), float(scores[at])
        )
        entries.setdefault(entry.text, entry)
    return list(entries.values())


def _candidates(bitext: Bitext, settings: Settings) -> tuple[Candidates, Candidates]:
    linked = settings.method == "links"
    complements = linked if settings.complements is None else settings.complements
    source = _terms_of(bitext.source, complements, trimmed=linked)
    if not linked:
        return source, _terms_of(bitext.target, complements, trimmed=False)
    phrases = projection.with_stretches(bitext, source.phrases, bitext.target.once(noun_phrases))
    return source, Candidates(bitext.target, phrases)


def _terms_of(side: Side, complements: bool, trimmed: bool) -> Candidates:
    phrases = side.once(noun_phrases)
    _, terms = np.unique(term_keys(side, phrases), return_inverse=True)
    kept = phrases.kinds == PLAIN
    if complements:
        doubtful = phrases.kinds == DOUBTFUL
        kept |= (phrases.kinds == COMPLEMENTED) | (
            doubtful & (np.bincount(terms, doubtful)[terms] >= DOUBTFUL_COUNT)
        )
    if trimmed:
        # More evidence for a term that also stands on its own, but never a new term.
        kept |= (phrases.kinds == TRIMMED) & (np.bincount(terms, kept)[terms] > 0)
    return Candidates(side, phrases.where(kept))


def _pairings(
    bitext: Bitext, source: Candidates, target: Candidates, settings: Settings
) -> Pairings:
    threshold = (
        THRESHOLDS.get(settings.method, 0) if settings.threshold is None else settings.threshold
    )
    if settings.method == "eijk":
        return association.local_to_global(source, target, settings.position, threshold)
    if settings.method == "phi2":
        return association.phi_squared(source, target, settings.position)
    if settings.method in ("mi", "mi-filtered"):
        return association.mutual_information(
            source, target, settings.position, settings.method == "mi-filtered"
        )
    found = projection.by_links(bitext, source, target)
    best = np.zeros(len(source))
    np.maximum.at(best, found.sources, found.scores)
    top = best[found.sources]
    worthy = (found.scores == top) | (
        (found.scores >= RUNNER_UP * top) & (found.counts >= RUNNER_UP_VOTES)
    )
    return found.where(worthy & (found.scores >= threshold))


def _termhood(source: Candidates, target: Candidates, best: Pairings) -> Array:
    """For the terms of `best`, which holds each one's first translation."""
    consistency, untranslated = np.zeros(len(source)), np.zeros(len(source), bool)
    consistency[best.sources] = np.minimum(best.counts / source.counts[best.sources], 1)
    examples = zip(best.source_examples.tolist(), best.target_examples.tolist(), strict=True)
    untranslated[best.sources] = [
        _written(source, one) == _written(target, other) for one, other in examples
    ]
    peculiar = peculiarity(source)
    if peculiar is None:
        peculiar = np.ones(len(source))
        if (borrowed := peculiarity(target)) is not None:
            peculiar[best.sources] = borrowed[best.targets]
    return np.asarray(termhood(source, peculiar, consistency, untranslated)[best.sources])


def _written(side: Candidates, occurrence: int) -> list[str]:
    return side.side.words(side.phrases.starts[occurrence], side.phrases.ends[occurrence])


def _entry(source: Candidates, target: Candidates, found: Pairings, score: float) -> TermEntry:
    term = int(found.sources[0])
    translations: dict[str, Equivalent] = {}
    for number, count, share in zip(
        found.targets.tolist(), found.counts.tolist(), found.scores.tolist(), strict=True
    ):
        text = target.text(number, source, term)
        translations.setdefault(text, Equivalent(text, max(1, round(count)), round(share, 3)))
    (one, one_span), (other, other_span) = (
        _quote(source, found.source_examples[0]),
        _quote(target, found.target_examples[0]),
    )
    example = Parallel(one, other, [one_span], [other_span])
    return TermEntry(
        source.text(term, target, int(found.targets[0])),
        int(source.counts[term]),
        round(score, 3),
        list(translations.values()),
        example,
    )


def _quote(candidates: Candidates, occurrence: int) -> tuple[str, tuple[int, int]]:
    side, phrases = candidates.side, candidates.phrases
    span = (
        int(side.spans[phrases.starts[occurrence], 0]),
        int(side.spans[phrases.ends[occurrence] - 1, 1]),
    )
    return side.texts[candidates.units[occurrence]], span
