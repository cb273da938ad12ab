"""The marks of keyboard accelerators in the strings of menus."""

import re
from dataclasses import replace

from shared.formats.records import TranslationUnit

MENU_FORMATS = ("po", "mo", "qt", "resx")

_MARK = re.compile(r"(\w*)(?:[_~]|&(?!\w+;))(?=[^\W_])(\w+)")
# Chinese, Japanese and Korean have no such letter in the word, and add it in brackets.
_APPENDED = re.compile(r" ?[(（][_~&][A-Za-z0-9][)）]")


def without_accelerators(unit: TranslationUnit) -> TranslationUnit:
    """`_Open`, `~Открыть` and `打开(&O)` without their marks.

    A name such as `file_id` is on both sides, and stays.
    """
    source = _unmarked(unit.source, unit.target)
    target = _unmarked(unit.target, unit.source)
    if source == unit.source and target == unit.target:
        return unit
    return replace(unit, source=source, target=target)


def _unmarked(text: str, other: str) -> str:
    if "_" not in text and "~" not in text and "&" not in text:
        return text
    if _APPENDED.search(text):
        return _APPENDED.sub("", text) or text
    marks = list(_MARK.finditer(text))
    if len(marks) != 1:
        return text
    before, after = marks[0].groups()
    is_name = "_" in before + after or (before and marks[0][0] in other)
    return text if is_name else _MARK.sub(r"\1\2", text)
