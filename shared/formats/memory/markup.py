"""The content of a segment in XML: its text, and the inline codes of TMX and XLIFF."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from shared.formats.files.xmlstream import Element, local_name
from shared.formats.inline import CodeRole, Content, InlineCode

CODE_ROLES = {
    **dict.fromkeys(("bpt", "bx", "sc"), CodeRole.OPENING),
    **dict.fromkeys(("ept", "ex", "ec"), CodeRole.CLOSING),
    **dict.fromkeys(("ph", "x", "ut", "it"), CodeRole.ALONE),
}
# These stand for a pair of codes around their text.
CODE_SPANS = ("g", "pc", "hi")
_ISOLATED_ROLES = {
    **dict.fromkeys(("begin", "open"), CodeRole.OPENING),
    **dict.fromkeys(("end", "close"), CodeRole.CLOSING),
}
_NO_DATA: Mapping[str, str] = {}


class CodeTag(NamedTuple):
    """An inline element, whichever parser read it."""

    name: str  # without its namespace
    attributes: Mapping[str, str]
    text: str

    def first(self, *attributes: str) -> str:
        """The value of the first of these that it has."""
        return next(filter(None, map(self.attributes.get, attributes)), "")


def segment_content(
    segment: Element | None,
    is_deleted: Callable[[Element], bool] = lambda element: False,
    original_data: Mapping[str, str] = _NO_DATA,
) -> Content:
    """`original_data` holds the native codes that XLIFF 2 keeps apart from the text."""
    if segment is None:
        return []
    if not len(segment):
        return [segment.text or ""]
    codes = CodeReader(original_data)
    content: list[str | InlineCode] = []
    pending = _inside(segment)
    while pending:
        item = pending.pop()
        if isinstance(item, str | InlineCode):
            content.append(item)
        elif is_deleted(item):
            continue
        elif local_name(item) in CODE_ROLES:
            content.append(codes.code(_tag(item)))
        elif local_name(item) in CODE_SPANS:
            opening, closing = codes.span(_tag(item))
            pending += [closing, *_inside(item), opening]
        else:
            pending += _inside(item)
    return content


def _inside(element: Element) -> list[Element | str]:
    """An element's text and children, the last first."""
    pieces = [piece for child in reversed(element) for piece in (child.tail or "", child)]
    return [*pieces, element.text or ""]


def _tag(element: Element) -> CodeTag:
    return CodeTag(local_name(element), dict(element.attrib), "".join(element.itertext()))


class CodeReader:
    """Gives each code of one segment the identity that its counterpart in the other will have."""

    def __init__(self, original_data: Mapping[str, str]) -> None:
        self._original_data = original_data
        self._unnamed: Counter[str] = Counter()
        self._open: dict[str, str] = {}

    def code(self, tag: CodeTag) -> InlineCode:
        role = _ISOLATED_ROLES.get(tag.first("pos"), CODE_ROLES[tag.name])
        link = tag.first("i", "startRef", "rid", "id")
        closes_pair = role is CodeRole.CLOSING and link in self._open
        identity = self._open.pop(link) if closes_pair else self._identity(tag, tag.text)
        if role is CodeRole.OPENING:
            self._open[link] = identity
        native = tag.text or self._native(tag, "dataRef") or tag.first("equiv-text", "equiv")
        return InlineCode(role, identity, native, " ".join(tag.attributes.values()))

    def span(self, tag: CodeTag) -> tuple[InlineCode, InlineCode]:
        identity = self._identity(tag, "")
        opening = InlineCode(CodeRole.OPENING, identity, self._native(tag, "dataRefStart"))
        closing = InlineCode(CodeRole.CLOSING, identity, self._native(tag, "dataRefEnd"))
        return opening, closing

    def _native(self, tag: CodeTag, attribute: str) -> str:
        return self._original_data.get(tag.first(attribute), "")

    def _identity(self, tag: CodeTag, native: str) -> str:
        if stated := tag.first("x", "startRef", "id", "i", "rid"):
            return stated
        # With nothing to link them, the nth code of a kind is the nth in the translation.
        kind = f"{tag.name} {native}"
        self._unnamed[kind] += 1
        return f"{kind} {self._unnamed[kind]}"
