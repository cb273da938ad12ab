"""XLIFF 1.x and 2.x, with the states and tracked changes of Trados and memoQ.

Match candidates and `alt-trans` are not translations.
"""

from collections.abc import Iterator
from dataclasses import replace

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    child,
    children,
    descendants,
    language_of,
    local_name,
    records,
)
from shared.formats.inline import Content, coded_text, uncoded
from shared.formats.memory.markup import segment_content
from shared.formats.memory.statuses import TranslationStatus, read_status
from shared.formats.memory.times import timestamp
from shared.formats.records import TranslationUnit
from shared.formats.variants import VariantChooser, oriented

_MEMOQ = "{MQXliff}"
_TRADOS_DELETIONS = ("x-sdl-deleted", "x-sdl-feedback-deleted")
_TRADOS_TIME = "%m/%d/%Y %H:%M:%S"


def read_xliff(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    chooser = VariantChooser(file, source, target)
    for unit in records(file, "trans-unit", "unit"):
        is_version_1 = local_name(unit) == "trans-unit"
        original, translation = _languages_1(unit) if is_version_1 else _languages_2(unit)
        sides = chooser.choose_stated(original, translation)
        if not sides.is_pair:
            file.skip("in other languages", cause=_mislabelled(unit, original, translation))
            continue
        if not translation:
            file.warn("it names no target language, so it is taken to be the one asked for.")
        if not _is_translatable(unit):
            file.skip("marked as not to be translated")
            continue
        for segment in _segments_1(unit) if is_version_1 else _segments_2(unit):
            yield oriented(segment, sides)
    chooser.finish()


def _languages_1(unit: Element) -> tuple[str, str]:
    part = next(unit.iterancestors("{*}file"), unit)

    def stated(side: str) -> str:
        text = child(unit, side)
        return part.get(f"{side}-language") or ("" if text is None else language_of(text))

    return stated("source"), stated("target")


def _languages_2(unit: Element) -> tuple[str, str]:
    root = unit.getroottree().getroot()
    return root.get("srcLang", ""), root.get("trgLang", "")


def _mislabelled(unit: Element, original: str, translation: str) -> str:
    name = next(unit.iterancestors("{*}file"), unit).get("original", "")
    return (
        f"its <file> {name!r} is left out, because it is labelled {original} to {translation}. "
        "If that is wrong, correct the label."
    )


def _is_translatable(unit: Element) -> bool:
    marks = (holder.get("translate") for holder in (unit, *unit.iterancestors()))
    return next(filter(None, marks), "") != "no"


def _is_deleted(element: Element) -> bool:
    return element.get("mtype") in _TRADOS_DELETIONS or element.get(f"{_MEMOQ}tctype") == "del"


def _content(element: Element | None) -> Content:
    return segment_content(element, _is_deleted)


def _unit(
    source: Content, target: Content, status: TranslationStatus, context: str
) -> TranslationUnit:
    text = coded_text(source, target)
    return TranslationUnit(
        text.source,
        text.target,
        context=context,
        approved=status.approved,
        doubt=status.doubt,
        uncoded=text.uncoded,
    )


def _segments_1(unit: Element) -> Iterator[TranslationUnit]:
    target = child(unit, "target")
    status = _status_1(unit, target)
    context = unit.get("resname", "")
    segments = _marked(child(unit, "seg-source"))
    translations = _marked(target)
    if segments and (translations or not uncoded(_content(target)).strip()):
        definitions = {seg.get("id"): seg for seg in unit.iterfind("{*}seg-defs/{*}seg")}
        for key, segment in segments.items():
            pair = _unit(segment, translations.get(key, []), status, context)
            # The id of a split segment has a space, which Trados escapes in `mid`.
            definition = definitions.get(key.replace("_x0020_", " "))
            yield pair if definition is None else _with_trados_facts(pair, definition)
    else:
        pair = _unit(_content(child(unit, "source")), _content(target), status, context)
        yield replace(
            pair,
            author=unit.get(f"{_MEMOQ}lastchanginguser", ""),
            changed=timestamp(unit.get(f"{_MEMOQ}lastchangedtimestamp", "")),
        )


def _status_1(unit: Element, target: Element | None) -> TranslationStatus:
    if target is None:
        return TranslationStatus()
    status = read_status(unit.get(f"{_MEMOQ}status") or target.get("state", ""))
    if status.doubt:
        return status
    if unit.get("approved") == "yes":
        return TranslationStatus(approved=True)
    # A qualifier tells where a translation came from, which stops mattering once it is confirmed.
    origin = read_status(target.get("state-qualifier", ""))
    if origin.doubt and status.approved is None:
        return origin
    return TranslationStatus(approved=False) if unit.get("approved") == "no" else status


def _with_trados_facts(unit: TranslationUnit, definition: Element) -> TranslationUnit:
    # With no `conf`, Trados shows a segment as not translated, whatever its target holds.
    status = read_status(definition.get("conf", "Unspecified"))
    values = {value.get("key"): value.text or "" for value in children(definition, "value")}
    return replace(
        unit,
        author=values.get("last_modified_by", ""),
        changed=timestamp(values.get("modified_on", ""), _TRADOS_TIME),
        approved=status.approved,
        doubt=status.doubt,
    )


def _marked(element: Element | None) -> dict[str, Content]:
    marks = [] if element is None else descendants(element, "mrk")
    return {mark.get("mid", ""): _content(mark) for mark in marks if mark.get("mtype") == "seg"}


def _segments_2(unit: Element) -> Iterator[TranslationUnit]:
    natives = unit.iterfind("{*}originalData/{*}data")
    original_data = {native.get("id"): native.text or "" for native in natives}
    for segment in children(unit, "segment"):
        source = segment_content(child(segment, "source"), original_data=original_data)
        target = segment_content(child(segment, "target"), original_data=original_data)
        yield _unit(source, target, read_status(segment.get("state", "")), unit.get("name", ""))
