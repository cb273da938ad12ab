"""XLIFF 1.x and 2.x, and Trados's SDLXLIFF. Match candidates and `alt-trans` are not
translations."""

from collections.abc import Iterator

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    children,
    descendants,
    inner_text,
    language_of,
    local_name,
    records,
)
from shared.formats.languages import base_code, full_code, lacking
from shared.formats.records import Unit

_NATIVE_CODE = ("bpt", "ept", "ph", "it", "ut", "x", "bx", "ex", "sc", "ec")
# In these states a target is a copy or a stand-in.
_UNTRANSLATED = ("new", "needs-translation", "rejected")


def read_xliff(file: Source, source: str, target: str) -> Iterator[Unit]:
    present: set[str] = set()
    found = False
    for unit in records(file, "trans-unit", "unit"):
        version = 1 if local_name(unit) == "trans-unit" else 2
        codes = _languages(unit, version)
        present.update(filter(None, codes))
        is_forward, is_backward = _fit(codes, source, target), _fit(codes, target, source)
        if not is_forward and not is_backward:
            file.skip("in other languages")
            continue
        found = True
        if not codes[1]:
            file.report.warn(
                f"{file.name}: it names no target language, so it is taken to be the one asked for."
            )
        if (
            next(
                filter(None, (holder.get("translate") for holder in (unit, *unit.iterancestors()))),
                "",
            )
            == "no"
        ):
            file.skip("marked as not to be translated")
            continue
        for pair in _segments_1(unit) if version == 1 else _segments_2(unit):
            yield pair if is_forward >= is_backward else Unit(pair.target, pair.source)
    if present and not found:
        raise file.error(lacking(source, target, present))


def _languages(unit: Element, version: int) -> tuple[str, str]:
    if version == 2:
        root = unit.getroottree().getroot()
        return root.get("srcLang", ""), root.get("trgLang", "")
    holder = next(unit.iterancestors("{*}file"), unit)
    first, second = (
        holder.get(f"{side}-language") or "".join(map(language_of, children(unit, side)[:1]))
        for side in ("source", "target")
    )
    return first, second


def _fit(codes: tuple[str, str], source: str, target: str) -> int:
    """0 if the languages differ from those asked for; more, the closer they are. A missing one fits
    any."""
    pairs = [(code, asked) for code, asked in zip(codes, (source, target), strict=True) if code]
    if any(base_code(code) != base_code(asked) for code, asked in pairs):
        return 0
    return 1 + sum(full_code(code) == full_code(asked) for code, asked in pairs)


def _text(element: Element | None) -> str:
    if element is None:
        return ""
    return inner_text(
        element, lambda tag: local_name(tag) in _NATIVE_CODE or tag.get("mtype") == "x-sdl-deleted"
    )


def _child(parent: Element, name: str) -> Element | None:
    return next(parent.iterchildren(f"{{*}}{name}"), None)


def _segments_1(unit: Element) -> Iterator[Unit]:
    target = _child(unit, "target")
    if target is not None and target.get("state") in _UNTRANSLATED:
        target = None
    segments, translations = _marked(_child(unit, "seg-source")), _marked(target)
    if segments and (translations or not _text(target).strip()):
        yield from (Unit(text, translations.get(key, "")) for key, text in segments.items())
    else:
        yield Unit(_text(_child(unit, "source")), _text(target))


def _marked(element: Element | None) -> dict[str, str]:
    marks = [] if element is None else descendants(element, "mrk")
    return {mark.get("mid"): _text(mark) for mark in marks if mark.get("mtype") == "seg"}


def _segments_2(unit: Element) -> Iterator[Unit]:
    for segment in children(unit, "segment"):
        yield Unit(_text(_child(segment, "source")), _text(_child(segment, "target")))
