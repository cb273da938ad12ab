"""XML whose elements know their place in the text, which lxml's do not."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from shared.formats.delivery.splices import Splice
from shared.formats.files.source import Source

# Elements within elements. Word's deepest tables need about 60; more would exhaust the stack.
DEEPEST = 200

FORBIDDEN_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# XML forbids these too, but tools write them.
_FORBIDDEN_REFERENCE = re.compile(
    r"&#(?:x0*(?:[0-8bcef]|1[0-9a-f]|fff[ef])|0*(?:[0-8]|1[124-9]|2\d|3[01]));", re.IGNORECASE
)
_TAG = re.compile(r"""<(?:[^>"']+|"[^"]*"|'[^']*')*+>""")
_ATTRIBUTE = re.compile(r"""\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""")


@dataclass(eq=False, slots=True)
class XmlNode:
    """An element. Its tags run from `start` to `content_start`, and from `content_end` to `end`."""

    name: str  # with its prefix
    attributes: dict[str, str]
    parent: "XmlNode | None"
    start: int
    content_start: int
    content_end: int
    end: int
    content: "list[XmlNode | str]" = field(default_factory=list)

    @property
    def local_name(self) -> str:
        return self.name.rpartition(":")[2]

    @property
    def prefix(self) -> str:
        """With its colon."""
        return self.name.removesuffix(self.local_name)

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    def inherited(self, attribute: str) -> str:
        """Its own value, or that of the nearest ancestor that has one."""
        values = (node.get(attribute) for node in (self, *self.ancestors()))
        return next(filter(None, values), "")

    def ancestors(self) -> Iterator["XmlNode"]:
        node = self.parent
        while node is not None:
            yield node
            node = node.parent

    def children(self, *local_names: str) -> list["XmlNode"]:
        """With no name, all of them."""
        nodes = (node for node in self.content if isinstance(node, XmlNode))
        return [node for node in nodes if not local_names or node.local_name in local_names]

    def child(self, local_name: str) -> "XmlNode | None":
        return next(iter(self.children(local_name)), None)

    def descendants(self, *local_names: str) -> Iterator["XmlNode"]:
        for node in self.children():
            if node.local_name in local_names:
                yield node
            yield from node.descendants(*local_names)

    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text() for part in self.content)


class XmlText:
    """A document's text and its elements. Changes are splices: the text itself stays."""

    def __init__(self, file: Source, text: str) -> None:
        self.text = text
        self.root = _TreeBuilder(file, text).parse()

    def whole(self, node: XmlNode) -> str:
        return self.text[node.start : node.end]

    def inner(self, node: XmlNode) -> str:
        return self.text[node.content_start : node.content_end]

    def start_tag(self, node: XmlNode, changes: Mapping[str, str | None] | None = None) -> str:
        """The tag that opens an element, with attributes set, or removed by None."""
        waiting = dict(changes or {})

        def change(match: re.Match[str]) -> str:
            if match[1] not in waiting:
                return match[0]
            value = waiting.pop(match[1])
            indent = match[0][: match.start(1) - match.start()]
            return "" if value is None else f"{indent}{match[1]}={quoteattr(value)}"

        unclosed = self.text[node.start : node.content_start - 1].removesuffix("/")
        changed = _ATTRIBUTE.sub(change, unclosed)
        return f"{changed.rstrip() if waiting else changed}{attribute_text(waiting)}>"

    def set_attributes(self, node: XmlNode, changes: Mapping[str, str | None]) -> Splice:
        tag = self.start_tag(node, changes)
        is_empty = node.content_start == node.end
        return Splice(node.start, node.content_start, f"{tag[:-1]}/>" if is_empty else tag)

    def set_content(
        self, node: XmlNode, content: str, changes: Mapping[str, str | None] | None = None
    ) -> Splice:
        element = f"{self.start_tag(node, changes)}{content}</{node.name}>"
        return Splice(node.start, node.end, element)

    def add_after(self, node: XmlNode, element: str) -> Splice:
        """On a line of its own, if the node has one."""
        start = node.start
        while self.text[start - 1] in " \t":
            start -= 1
        line_break = re.search(r"\r?\n\Z", self.text[max(start - 2, 0) : start])
        indent = line_break[0] + self.text[start : node.start] if line_break else ""
        return Splice(node.end, node.end, indent + element)


def escaped(text: str) -> str:
    return escape(FORBIDDEN_CHARACTER.sub("", text), {"\r": "&#13;"})


def attribute_text(attributes: Mapping[str, str | None]) -> str:
    given = ((name, value) for name, value in attributes.items() if value is not None)
    return "".join(f" {name}={quoteattr(value)}" for name, value in given)


class _TreeBuilder:
    def __init__(self, file: Source, text: str) -> None:
        self._file = file
        self._text = _parsable(text)
        self._data = self._text.encode()
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._characters
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.SkippedEntityHandler = self._refuse_entity
        self._open = [XmlNode("", {}, None, 0, 0, 0, 0)]
        self._bytes_passed = 0
        self._characters_passed = 0

    def parse(self) -> XmlNode:
        try:
            self._parser.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = f"the XML is broken ({expat.ErrorString(error.code)})."
            raise self._file.error(cause, error.lineno) from error
        return self._open[0].children()[0]

    def _offset(self) -> int:
        """Where the parser stands, in characters."""
        reached = self._parser.CurrentByteIndex
        self._characters_passed += len(self._data[self._bytes_passed : reached].decode())
        self._bytes_passed = reached
        return self._characters_passed

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > DEEPEST:
            cause = f"its elements are nested over {DEEPEST} deep."
            raise self._file.error(cause, self._parser.CurrentLineNumber)
        start = self._offset()
        tag = _TAG.match(self._text, start)
        assert tag
        parent = self._open[-1]
        node = XmlNode(name, attributes, parent, start, tag.end(), tag.end(), tag.end())
        parent.content.append(node)
        self._open.append(node)

    def _end(self, name: str) -> None:
        node = self._open.pop()
        if not self._text.startswith("/>", node.content_start - 2):
            node.content_end = self._offset()
            node.end = self._text.index(">", node.content_end) + 1

    def _characters(self, text: str) -> None:
        content = self._open[-1].content
        if content and isinstance(content[-1], str):
            content[-1] += text
        else:
            content.append(text)

    def _refuse_entity(self, name: str, *details: object) -> None:
        cause = f"it has the entity &{name};, and entities are never loaded."
        raise self._file.error(cause, self._parser.CurrentLineNumber)


def _parsable(text: str) -> str:
    """As long as the text, with spaces for what the parser would refuse but users' files have."""
    text = FORBIDDEN_CHARACTER.sub(" ", text)
    text = _FORBIDDEN_REFERENCE.sub(lambda match: _space_reference(len(match[0])), text)
    declaration = re.match(r"\s*<\?xml[^>]*\?>", text)
    return re.sub("[^\n]", " ", declaration[0]) + text[declaration.end() :] if declaration else text


def _space_reference(length: int) -> str:
    return f"&#{'32'.zfill(length - 3)};" if length > len("&#1;") else " " * length
