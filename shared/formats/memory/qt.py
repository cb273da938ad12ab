"""Qt Linguist's translation sources (`.ts`)."""

from collections.abc import Iterator

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    child,
    child_text,
    children,
    inner_text,
    local_name,
    text_records,
)
from shared.formats.memory.messages import directed_messages
from shared.formats.memory.plurals import plural_forms
from shared.formats.records import TranslationUnit


def read_qt(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    units = []
    header: dict[str, str] = {}
    context = ""
    for element in text_records(file, "message", "name"):
        header = header or dict(element.getroottree().getroot().attrib)
        if local_name(element) == "name":
            context = inner_text(element)
            continue
        translation = child(element, "translation")
        state = "" if translation is None else translation.get("type", "")
        if state in ("vanished", "obsolete"):
            file.skip("obsolete")
            continue
        keys = (context, child_text(element, "comment"))
        unit = TranslationUnit(
            child_text(element, "source"),
            _text(translation, header.get("language", target)),
            context=element.get("id") or "|".join(filter(None, keys)),
            doubt="draft" if state == "unfinished" else "",
        )
        units.append(unit)
    original = header.get("sourcelanguage", "")
    return directed_messages(file, units, original, header.get("language", ""), source, target)


def _text(translation: Element | None, language: str) -> str:
    """An original such as `%n file(s)` has the plural, and any text has its longest wording."""
    if translation is None:
        return ""
    if forms := children(translation, "numerusform"):
        translation = forms[min(plural_forms(language).plural, len(forms) - 1)]
    lengths = children(translation, "lengthvariant")
    return inner_text(lengths[0] if lengths else translation)
