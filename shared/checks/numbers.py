"""Numbers that differ between a segment and its translation."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from rapidfuzz.distance import Levenshtein

from shared.checks.conventions import NumberConventions, number_conventions
from shared.checks.numerals import Numeral, find_numerals
from shared.contracts.checks import NUMBER, TranslatedSegment, TranslationProblem
from shared.text.tokens import PLACEHOLDER

# These may be cut to their last two digits: "the 90s", "2019-20".
YEARS = range(1900, 2100)
# With more differences than this, the two texts are not of the same thing, and explaining each
# would only take long.
MOST_DIFFERENCES = 40

# In Turkish and Basque this is a percentage; in Qt it is a placeholder.
PERCENT_FIRST = re.compile(r"%\d+")


@dataclass(frozen=True)
class _NumberedText:
    """One side of a segment."""

    text: str
    conventions: NumberConventions
    numerals: list[Numeral]


def number_problems(
    segment: TranslatedSegment, source_language: str, target_language: str
) -> list[TranslationProblem]:
    """Order and repetition do not count, and a number may be written out in letters."""
    source = _read(segment.source, source_language)
    target = _read(segment.target, target_language)
    lost = _unmatched(source, target)
    added = _unmatched(target, source)
    if len(lost) + len(added) > MOST_DIFFERENCES:
        detail = f"{len(lost) + len(added)} numbers are in only one of the two texts."
        source_spans = [numeral.span for numeral in lost]
        return [
            TranslationProblem(NUMBER, detail, source_spans, [numeral.span for numeral in added])
        ]
    # Looser likenesses count only among these, or they would hide too many faults.
    still_lost = [numeral for numeral in lost if not _is_reworded(numeral, target, added)]
    still_added = [numeral for numeral in added if not _is_reworded(numeral, source, lost)]
    became = _paired(still_lost, still_added)
    problems = [_lost_or_changed(old, became.get(old), source, target) for old in still_lost]
    for new in still_added:
        if new not in became.values():
            detail = f"The translation has {new.text}, which the source does not."
            problems.append(TranslationProblem(NUMBER, detail, [], [new.span]))
    return problems


def _read(text: str, language: str) -> _NumberedText:
    conventions = number_conventions(language)

    def blank(placeholder: re.Match[str]) -> str:
        if conventions.percent_first and PERCENT_FIRST.fullmatch(placeholder[0]):
            return placeholder[0]
        return "\ufffc" * len(placeholder[0])

    words = PLACEHOLDER.sub(blank, text)
    return _NumberedText(words, conventions, find_numerals(words, conventions))


def _unmatched(side: _NumberedText, other: _NumberedText) -> list[Numeral]:
    amounts = {amount for numeral in other.numerals for amount in numeral.amounts}
    bare = {value for numeral in other.numerals if numeral.scale == 1 for value in numeral.values}
    scaled = {value for numeral in other.numerals if numeral.scale > 1 for value in numeral.values}
    codes = {numeral.digits for numeral in other.numerals if not numeral.values}
    unmatched = []
    for numeral in side.numerals:
        has_amount = not amounts.isdisjoint(numeral.amounts)
        # One side may say "million" in a way that is not known here, as in "$5m".
        has_digits = not numeral.values.isdisjoint(bare if numeral.scale > 1 else scaled)
        if not has_amount and not has_digits and (numeral.values or numeral.digits not in codes):
            unmatched.append(numeral)
    return unmatched


def _is_reworded(numeral: Numeral, other: _NumberedText, unmatched: list[Numeral]) -> bool:
    """Whether the other side has it in letters, cut short, or as part of a date or time."""
    loose = {number for rival in unmatched for number in (*rival.values, *rival.parts)}
    loose = {number for number in loose if _is_whole(number)}
    parts = {part for rival in unmatched for part in rival.parts}
    wholes = {value for rival in other.numerals for value in rival.values}

    def is_there(number: Decimal, among: set[Decimal]) -> bool:
        if not _is_whole(number):
            return False
        is_year = any(_same_year(number, rival) for rival in loose)
        return (
            number in among or is_year or other.conventions.is_written_out(int(number), other.text)
        )

    if any(is_there(amount, parts) for amount in numeral.values | numeral.amounts):
        return True
    return bool(numeral.parts) and all(is_there(part, loose | wholes) for part in numeral.parts)


def _is_whole(number: Decimal) -> bool:
    return number == number.to_integral_value()


def _same_year(first: Decimal, second: Decimal) -> bool:
    short, long = sorted((first, second))
    return YEARS.start <= long < YEARS.stop and long % 100 == short


def _paired(lost: list[Numeral], added: list[Numeral]) -> dict[Numeral, Numeral]:
    """The added number that each lost one most likely became, the most alike chosen first."""
    became: dict[Numeral, Numeral] = {}
    pairs = product(lost, added)
    for old, new in sorted(
        pairs, key=lambda pair: Levenshtein.distance(pair[0].text, pair[1].text)
    ):
        if old not in became and new not in became.values():
            became[old] = new
    return became


def _lost_or_changed(
    old: Numeral, new: Numeral | None, source: _NumberedText, target: _NumberedText
) -> TranslationProblem:
    remedy = _localised(old, source.conventions, target.conventions)
    if new is None:
        detail = f"The source has {old.text}, which the translation does not."
        return TranslationProblem(NUMBER, detail, [old.span], [], remedy)
    detail = f"The source has {old.text}, and the translation has {new.text}."
    if old.digits == new.digits and old.scale == new.scale:
        detail = f"{new.text} keeps the source's separators, which make it another number here."
    if old.scale > 1 and old.scale == new.scale and new.text.startswith(new.digits):
        remedy = _separators(old.digits, source.conventions, target.conventions)
        remedy += new.text[len(new.digits) :]
    return TranslationProblem(NUMBER, detail, [old.span], [new.span], remedy)


def _localised(
    numeral: Numeral, source: NumberConventions, target: NumberConventions
) -> str | None:
    """None if a word such as "million" would have to be translated too."""
    if numeral.scale > 1:
        return None
    return numeral.text if numeral.parts else _separators(numeral.digits, source, target)


def _separators(digits: str, source: NumberConventions, target: NumberConventions) -> str:
    if source.decimal is None or target.decimal is None:
        return digits
    whole, separator, fraction = digits.partition(source.decimal)
    return re.sub(r"\D", target.group, whole) + (target.decimal if separator else "") + fraction
