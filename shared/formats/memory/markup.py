"""The content of a segment in XML: its text, and the inline codes of TMX and XLIFF."""

from collections import Counter
from collections.abc import Callable, Mapping

from shared.formats.files.xmlstream import Element, local_name
from shared.formats.inline import CodeRole, Content, InlineCode

_ROLES = {
    **dict.fromkeys(("bpt", "bx", "sc"), CodeRole.OPENING),
    **dict.fromkeys(("ept", "ex", "ec"), CodeRole.CLOSING),
    **dict.fromkeys(("ph", "x", "ut", "it"), CodeRole.ALONE),
}
# These stand for a pair of codes around their text.
_SPANS = ("g", "pc", "hi")
_ISOLATED_ROLES = {
    **dict.fromkeys(("begin", "open"), CodeRole.OPENING),
    **dict.fromkeys(("end", "close"), CodeRole.CLOSING),
}
_NO_DATA: Mapping[str, str] = {}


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
    codes = _CodeReader(original_data)
    content: list[str | InlineCode] = []
    pending = _inside(segment)
    while pending:
        item = pending.pop()
        if isinstance(item, str | InlineCode):
            content.append(item)
        elif is_deleted(item):
            continue
        elif local_name(item) in _ROLES:
            content.append(codes.code(item))
        elif local_name(item) in _SPANS:
            opening, closing = codes.span(item)
            pending += [closing, *_inside(item), opening]
        else:
            pending += _inside(item)
    return content


def _inside(element: Element) -> list[Element | str]:
    """An element's text and children, the last first."""
    pieces = [piece for child in reversed(element) for piece in (child.tail or "", child)]
    return [*pieces, element.text or ""]


class _CodeReader:
    """Gives each code of one segment the identity that its counterpart in the other will have."""

    def __init__(self, original_data: Mapping[str, str]) -> None:
        self._original_data = original_data
        self._unnamed: Counter[str] = Counter()
        self._open: dict[str, str] = {}

    def code(self, element: Element) -> InlineCode:
        role = _ISOLATED_ROLES.get(element.get("pos"), _ROLES[local_name(element)])
        link = _first_attribute(element, "i", "startRef", "rid", "id")
        closes_pair = role is CodeRole.CLOSING and link in self._open
        identity = self._open.pop(link) if closes_pair else self._identity(element)
        if role is CodeRole.OPENING:
            self._open[link] = identity
        native = "".join(element.itertext()) or self._native(element, "dataRef")
        native = native or _first_attribute(element, "equiv-text", "equiv")
        return InlineCode(role, identity, native, " ".join(element.attrib.values()))

    def span(self, element: Element) -> tuple[InlineCode, InlineCode]:
        identity = self._identity(element)
        opening = InlineCode(CodeRole.OPENING, identity, self._native(element, "dataRefStart"))
        closing = InlineCode(CodeRole.CLOSING, identity, self._native(element, "dataRefEnd"))
        return opening, closing

    def _native(self, element: Element, attribute: str) -> str:
        return self._original_data.get(element.get(attribute), "")

    def _identity(self, element: Element) -> str:
        if stated := _first_attribute(element, "x", "startRef", "id", "i", "rid"):
            return stated
        # With nothing to link them, the nth code of a kind is the nth in the translation.
        kind = f"{local_name(element)} {element.text or ''}"
        self._unnamed[kind] += 1
        return f"{kind} {self._unnamed[kind]}"


def _first_attribute(element: Element, *names: str) -> str:
    return next(filter(None, map(element.get, names)), "")
