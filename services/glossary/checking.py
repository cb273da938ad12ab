"""Checks translations: against the chosen glossaries, and for what needs no glossary."""

from collections.abc import Sequence
from itertools import groupby

from services.glossary.matching import TermMatch, TermMatcher
from services.glossary.words import TermWord, pattern_of, words_of
from shared.checks.markup import placeholder_problems
from shared.checks.numbers import number_problems
from shared.checks.spelling import is_listed
from shared.checks.untranslated import untranslated_problems
from shared.contracts.checks import (
    FORBIDDEN_TERM,
    MISSING_TERM,
    UNTRANSLATED,
    TranslatedSegment,
    TranslationProblem,
)
from shared.contracts.owned import Choice
from shared.text import language

# Other words that may stand among a term's: more allows freer wording, and misses more faults.
SLACK = 2
# A word that no list has counts as a form of a term's word if it holds all but that word's last
# letters, and at least SHORTEST_STEM. Looser allows more inflection, and more strangers.
LONGEST_ENDING = 2
SHORTEST_STEM = 4


def check(
    segment: TranslatedSegment, choice: Choice, matcher: TermMatcher | None
) -> list[TranslationProblem]:
    if not segment.target.strip():
        if not segment.source.strip():
            return []
        whole = (0, len(segment.source))
        return [TranslationProblem(UNTRANSLATED, "There is no translation.", [whole], [])]
    entries = matcher.preferred(segment.source) if matcher else []
    kept = [entry.span for entry in entries if entry.term.source == entry.term.target]
    return [
        *(_forbidden_terms(segment, entries, matcher) if matcher else ()),
        *_missing_terms(segment, entries, choice.target),
        *number_problems(segment, choice.source, choice.target),
        *placeholder_problems(segment, choice.source, choice.target),
        *untranslated_problems(segment, choice.source, choice.target, kept),
    ]


def _forbidden_terms(
    segment: TranslatedSegment, entries: list[TermMatch], matcher: TermMatcher
) -> list[TranslationProblem]:
    problems = []
    for forbidden in matcher.forbidden(segment.target):
        written = segment.target[slice(*forbidden.span)]
        detail = f"The glossary {forbidden.glossary} forbids “{written}”."
        preferred = [entry for entry in matcher.preferred(forbidden.term.source) if entry.whole]
        remedy = preferred[0].term.target if preferred else None
        if remedy:
            detail += f" Use “{remedy}”."
        sources = {entry.term.source for entry in preferred}
        problems.append(
            TranslationProblem(
                code=FORBIDDEN_TERM,
                detail=_with_note(detail, forbidden),
                source_spans=sorted(
                    {entry.span for entry in entries if entry.term.source in sources}
                ),
                target_spans=[forbidden.span],
                remedy=remedy,
            )
        )
    return problems


def _missing_terms(
    segment: TranslatedSegment, entries: list[TermMatch], code: str
) -> list[TranslationProblem]:
    """One problem a term, however often the source has it: a translation may use a pronoun."""
    words = words_of(segment.target, code) if entries else []
    problems: dict[tuple[str, ...], TranslationProblem] = {}
    for span, group in groupby(entries, key=lambda entry: entry.span):
        alternatives = list(group)
        targets = tuple(entry.term.target for entry in alternatives)
        if targets in problems:
            problems[targets].source_spans.append(span)
        elif not any(_is_used(target, words, code) for target in targets):
            first = alternatives[0]
            listed = " or ".join(f"“{target}”" for target in targets)
            detail = f"The glossary {first.glossary} translates “{first.term.source}” as {listed}."
            problems[targets] = TranslationProblem(
                MISSING_TERM, _with_note(detail, first), [span], [], targets[0]
            )
    return list(problems.values())


def _with_note(detail: str, entry: TermMatch) -> str:
    return f"{detail} Note: {entry.term.note}" if entry.term.note else detail


def _is_used(term: str, words: Sequence[TermWord], code: str) -> bool:
    """Whether a text has the term's content words, in any inflection and order, close together."""
    rules = language(code)
    parts = words_of(term, code)
    if not rules.spaced:
        text = "".join(word.text for word in words)
        return rules.fold("".join(part.text for part in parts)) in rules.fold(text)
    wanted = [part for part in parts if rules.fold(part.text) not in rules.prepositions] or parts
    places = [
        [place for place, word in enumerate(words) if _is_form_of(part, word, code)]
        for part in wanted
    ]
    reach = len(parts) + SLACK
    is_near = (
        all(any(first <= place < first + reach for place in own) for own in places)
        for first in set().union(*places)
    )
    return not parts or any(is_near) or _is_separated_verb(parts, words, code)


def _is_form_of(part: TermWord, word: TermWord, code: str) -> bool:
    if any(not word.lemmas.isdisjoint(lemmas) for lemmas in pattern_of(part.text, code)):
        return True
    rules = language(code)
    wanted = rules.fold(part.text)
    written = rules.fold(word.text)
    if rules.compound_links and len(wanted) >= SHORTEST_STEM:
        # "Festplattenfehler" has "Festplatte", and "Mietverträge" has "Vertrag".
        ends_in_it = any(lemma.endswith(wanted) for lemma in word.lemmas)
        if ends_in_it or (wanted in written and len(written) - len(wanted) >= SHORTEST_STEM):
            return True
    stem = wanted[: max(len(wanted) - LONGEST_ENDING, SHORTEST_STEM)]
    has_stem = written.startswith(stem) or (len(wanted) >= SHORTEST_STEM and wanted in written)
    return wanted[0].isalpha() and has_stem and not is_listed(word.text, code)


def _is_separated_verb(parts: Sequence[TermWord], words: Sequence[TermWord], code: str) -> bool:
    """As "herunterladen" is in "Laden Sie die Datei herunter"."""
    rules = language(code)
    if len(parts) != 1 or not rules.separable_verbs:
        return False
    verb = rules.fold(parts[0].text)
    for place, word in enumerate(words):
        particle = rules.fold(word.text)
        if verb.startswith(particle) and verb != particle:
            rest = verb.removeprefix(particle)
            if any(rest in earlier.lemmas for earlier in words[:place]):
                return True
    return False
