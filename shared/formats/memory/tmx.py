"""Translation Memory eXchange, versions 1.1 to 1.4."""

import re
from collections.abc import Iterator

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    XML_LANG,
    XML_SPACE,
    Element,
    language_of,
    local_name,
    records,
)
from shared.formats.inline import Content, coded_text
from shared.formats.memory.markup import segment_content
from shared.formats.memory.statuses import YES, read_status
from shared.formats.memory.times import timestamp
from shared.formats.records import TranslationUnit
from shared.formats.variants import ChosenSides, VariantChooser

# Types of <prop>, in lower case and without their `x-`.
_CONTEXT_PROPERTIES = ("context", "id", "key")
_STATUS_PROPERTIES = ("confirmationlevel", "status", "state")
_HASHES = re.compile(r"-?\d+, -?\d+")


def read_tmx(file: Source, source: str, target: str) -> Iterator[TranslationUnit]:
    """A unit with a source and no target comes with an empty one."""
    chooser = VariantChooser(file, source, target)
    for unit in records(file, "tu"):
        variants = list(unit.iterchildren("{*}tuv"))
        tags = tuple(map(language_of, variants))
        sides = chooser.choose(tags)
        if sides.source is None:
            file.skip(f"without {source}" if variants else "empty")
            continue
        original = variants[sides.source]
        if sides.target is None:
            yield _unit(unit, original, None, sides)
            continue
        # Several variants in one language are alternative translations.
        for variant, tag in zip(variants, tags, strict=True):
            if tag == tags[sides.target] and variant is not original:
                yield _unit(unit, original, variant, sides)
    chooser.finish()
    chooser.warn_of_mislabelled()


def _unit(
    unit: Element, original: Element, translation: Element | None, sides: ChosenSides
) -> TranslationUnit:
    text = coded_text(_content(original), _content(translation))
    holders = [unit] if translation is None else [unit, translation]
    attributes = {name: value for holder in holders for name, value in holder.items()}
    attributes.pop(XML_LANG, None)
    properties = _properties(holders)
    if not attributes and not properties:
        # As in the largest files, which are worth a short cut.
        languages = (sides.source_language, sides.target_language)
        return TranslationUnit(text.source, text.target, *languages, uncoded=text.uncoded)
    status = read_status(_first(properties, _STATUS_PROPERTIES))
    approved = status.approved
    if "approved" in properties:
        approved = bool(YES.fullmatch(properties["approved"]))
    is_fuzzy = "fuzzy" in properties and YES.fullmatch(properties["fuzzy"])
    return TranslationUnit(
        text.source,
        text.target,
        sides.source_language,
        sides.target_language,
        context=_context(properties) or attributes.get("tuid", ""),
        author=_first(attributes, ("changeid", "creationid")),
        changed=timestamp(_first(attributes, ("changedate", "creationdate"))),
        approved=approved,
        doubt="fuzzy" if is_fuzzy else status.doubt,
        before=_neighbour(properties, ("previous-source", "context-pre", "prev")),
        after=_neighbour(properties, ("next-source", "context-post", "next")),
        keeps_lines=attributes.get(XML_SPACE) == "preserve",
        uncoded=text.uncoded,
    )


def _content(variant: Element | None) -> Content:
    if variant is None:
        return []
    for element in variant:
        if local_name(element) == "seg":
            return segment_content(element)
    # Some converters leave out <seg>.
    return segment_content(variant, lambda element: local_name(element) in ("prop", "note"))


def _properties(holders: list[Element]) -> dict[str, str]:
    return {
        prop.get("type", "").lower().removeprefix("x-"): (prop.text or "").strip()
        for holder in holders
        for prop in holder
        if local_name(prop) == "prop"
    }


def _context(properties: dict[str, str]) -> str:
    context = _first(properties, _CONTEXT_PROPERTIES)
    # Trados writes two hashes of the unit before, which mean nothing to another tool.
    return "" if _HASHES.fullmatch(context) else context


def _neighbour(properties: dict[str, str], names: tuple[str, ...]) -> str:
    # memoQ puts the text in a tag of its own.
    return _first(properties, names).removeprefix("<seg>").removesuffix("</seg>")


def _first(values: dict[str, str], names: tuple[str, ...]) -> str:
    return next(filter(None, map(values.get, names)), "") if values else ""
