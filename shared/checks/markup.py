"""Placeholders and tags that a translation lost, added or put out of order."""

from shared.checks.conventions import number_conventions
from shared.checks.numbers import PERCENT_FIRST
from shared.contracts.checks import PLACEHOLDER, TranslatedSegment, TranslationProblem
from shared.matching.placeholders import Placeholder, Role, compare_placeholders, find_placeholders


def placeholder_problems(
    segment: TranslatedSegment, source_language: str, target_language: str
) -> list[TranslationProblem]:
    lost, added = compare_placeholders(segment.source, segment.target)
    if number_conventions(source_language).percent_first:
        lost = [code for code in lost if not PERCENT_FIRST.fullmatch(code.text)]
    if number_conventions(target_language).percent_first:
        added = [code for code in added if not PERCENT_FIRST.fullmatch(code.text)]
    if not lost and not added:
        return _closed_early(segment)
    problems = []
    for old in lost:
        new = next((code for code in added if _may_stand_for(code, old)), None)
        if new is None:
            detail = f"The translation lacks {old.text}."
            problems.append(TranslationProblem(PLACEHOLDER, detail, [old.span], [], old.text))
        else:
            added.remove(new)
            problems.append(_changed(old, new, segment.target))
    for new in added:
        detail = f"The translation has {new.text}, which the source does not have, or not so often."
        problems.append(TranslationProblem(PLACEHOLDER, detail, [], [new.span], ""))
    return problems


def _may_stand_for(new: Placeholder, old: Placeholder) -> bool:
    """A tag for a tag and a variable for a variable."""
    return new.text.startswith("<") == old.text.startswith("<")


def _changed(old: Placeholder, new: Placeholder, target: str) -> TranslationProblem:
    if old.text.startswith("%") and old.text in target and new.key.startswith("%"):
        detail = (
            f"The translation has {new.text} where the program supplies {old.text}. "
            "To change the order of these variables, number them all, as in %2$s."
        )
        return TranslationProblem(PLACEHOLDER, detail, [old.span], [new.span])
    detail = f"The source has {old.text}, and the translation has {new.text}."
    return TranslationProblem(PLACEHOLDER, detail, [old.span], [new.span], old.text)


def _closed_early(segment: TranslatedSegment) -> list[TranslationProblem]:
    """A source that is a fragment may itself close a tag before it opens one."""
    tag = _unopened(segment.target)
    if tag is None or _unopened(segment.source):
        return []
    detail = f"The translation has {tag.text} out of order with the tag that it closes."
    return [TranslationProblem(PLACEHOLDER, detail, [], [tag.span])]


def _unopened(text: str) -> Placeholder | None:
    """The first closing tag that does not close the innermost open one."""
    open_tags = []
    for tag in find_placeholders(text):
        if tag.role == Role.OPENING:
            open_tags.append(tag.name)
        elif tag.role == Role.CLOSING and (not open_tags or open_tags.pop() != tag.name):
            return tag
    return None
