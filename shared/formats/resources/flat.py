"""Resources that are a plain list: Android's, .NET's, Apple's `.strings` and Java's properties."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared.formats import limits
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    child_text,
    children,
    local_name,
    records,
    text_records,
)

_ESCAPE = re.compile(r'\\(?:[uU]([0-9a-fA-F]{4})|(.))|"', re.DOTALL)
_ESCAPED_SPACES = {"n": "\n", "t": "\t", "r": "\r"}
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_GAP = re.compile(r"(?:\s++|/\*.*?\*/|//[^\n]*+)*+", re.DOTALL)
_APPLE_ENTRY = re.compile(
    rf"({_QUOTED}|[\w.-]++){_GAP.pattern}(?:={_GAP.pattern}({_QUOTED}){_GAP.pattern})?;", re.DOTALL
)
# In the resources of Windows Forms, the properties of a control that its user reads.
_SHOWN_PROPERTY = re.compile(r".*(Text|Title|Caption|ToolTip\w*|Items\d*|Description|Filter)$")


class ResourceString(NamedTuple):
    """A string of a program, under the key that its translations share."""

    key: str
    text: str


def item_key(key: str, place: int, count: int) -> str:
    """An item has only its place, which is no guide between lists of different lengths."""
    return f"{key}[{place + 1}/{count}]"


def android_strings(file: Source) -> Iterator[ResourceString]:
    for element in text_records(file, "string", "plurals", "string-array"):
        key = element.get("name", "")
        items = children(element, "item")
        if element.get("translatable") == "false":
            file.skip("marked as not to be translated")
        elif local_name(element) == "string":
            yield ResourceString(key, _android_text(element))
        elif local_name(element) == "plurals":
            for item in items:
                yield ResourceString(f"{key}.{item.get('quantity')}", _android_text(item))
        else:
            for place, item in enumerate(items):
                yield ResourceString(item_key(key, place, len(items)), _android_text(item))


def _android_text(element: Element) -> str:
    """With its styling tags. Empty for a reference to another resource."""
    from lxml import etree

    pieces = []
    for event, inner in etree.iterwalk(element, events=("start", "end")):
        # <xliff:g> only marks what is not to be translated.
        is_shown = inner is not element and local_name(inner) != "g"
        if event == "start":
            pieces += [f"<{local_name(inner)}>" if is_shown else "", inner.text or ""]
        elif inner is not element:
            pieces += [f"</{local_name(inner)}>" if is_shown else "", inner.tail or ""]
    text = "".join(pieces)
    return "" if re.fullmatch(r"\s*[@?][\w:.]+/[\w.]+\s*", text) else _unescaped(text)


def _unescaped(text: str) -> str:
    """Without backslash escapes, and without the quotes that have none."""

    def character(escape: re.Match[str]) -> str:
        if escape[1]:
            return chr(int(escape[1], 16))
        return _ESCAPED_SPACES.get(escape[2], escape[2]) if escape[2] else ""

    halves = _ESCAPE.sub(character, text).encode("utf-16-le", "surrogatepass")
    return halves.decode("utf-16-le", "ignore")


def resx_strings(file: Source) -> Iterator[ResourceString]:
    """Without the pictures, sizes and names of controls that such a file also holds."""
    is_form = "&gt;&gt;" in file.opening or 'name="$this.' in file.opening
    for element in records(file, "data", largest=limits.LARGEST_RESOURCE):
        key = element.get("name", "")
        kind = element.get("mimetype") or element.get("type")
        is_text = not kind or kind.startswith("System.String")
        is_shown = not is_form or _SHOWN_PROPERTY.match(key)
        if is_text and is_shown and not key.startswith(">>"):
            yield ResourceString(key, child_text(element, "value"))


def apple_strings(file: Source) -> Iterator[ResourceString]:
    text = file.text(limits.LARGEST_RESOURCE)
    end = 0
    while True:
        gap = _GAP.match(text, end)
        start = gap.end() if gap else end
        if start == len(text):
            return
        entry = _APPLE_ENTRY.match(text, start)
        if not entry:
            raise file.error('expected `"key" = "text";`.', text.count("\n", 0, start) + 1)
        yield ResourceString(_unescaped(entry[1]), _unescaped(entry[2] or entry[1]))
        end = entry.end()


def java_properties(file: Source) -> Iterator[ResourceString]:
    import javaproperties

    try:
        for element in javaproperties.parse(file.text(limits.LARGEST_RESOURCE)):
            if isinstance(element, javaproperties.KeyValue):
                yield ResourceString(element.key, _unquoted_message(element.value))
    except ValueError as error:
        raise file.error(f"it is not valid as Java properties ({error}).") from error


def _unquoted_message(text: str) -> str:
    """A message with arguments doubles its apostrophes."""
    return text.replace("''", "'") if re.search(r"\{\d", text) else text
