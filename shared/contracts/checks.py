"""What a check of finished translations takes and reports."""

from dataclasses import dataclass

from shared.contracts.base import Span
from shared.contracts.owned import Choice

FORBIDDEN_TERM = "forbidden_term"
MISSING_TERM = "missing_term"
NUMBER = "number"
PLACEHOLDER = "placeholder"
UNTRANSLATED = "untranslated"
MEMORY_MISMATCH = "memory_mismatch"
CODES = (FORBIDDEN_TERM, MISSING_TERM, NUMBER, PLACEHOLDER, UNTRANSLATED, MEMORY_MISMATCH)

# Characters on either side of a segment. It is more than other routes take, since a check that
# skipped long units would pass a file that it had not read.
LONGEST_SEGMENT = 10_000


@dataclass(frozen=True, slots=True)
class TranslatedSegment:
    """A segment and its translation, which may be empty."""

    source: str
    target: str


@dataclass(frozen=True, slots=True)
class TranslationProblem:
    """One thing that is wrong with a translation."""

    code: str
    detail: str
    source_spans: list[Span]
    target_spans: list[Span]
    # What belongs in the target: in place of its first span, or else somewhere. None if unknown.
    remedy: str | None = None


@dataclass(frozen=True, slots=True)
class TranslationCheck:
    """Asks for every check but that against memories."""

    choice: Choice  # the two languages, and the glossaries to hold the translations to
    segments: list[TranslatedSegment]


@dataclass(frozen=True, slots=True)
class TranslationProblems:
    """For each segment, its problems."""

    segments: list[list[TranslationProblem]]
