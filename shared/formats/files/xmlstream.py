"""XML a record at a time, in flat memory. No DTD and no entity is ever loaded."""

import re
from collections.abc import Iterator
from html.entities import html5
from typing import Any

from shared.formats import limits
from shared.formats.files.source import Source

Element = Any  # lxml's, which has no types

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# Characters fed to the parser at a time. Every record in them is held until they are done.
PIECE = 1 << 16

_DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*\?>")
# Characters that XML forbids, which tools write all the same, raw or as references. The first kind
# separate words.
_SPACING = r"[\x0b\x0c\x1c-\x1f]|&#(?:x0*(?:[bc]|1[c-f])|0*(?:1[12]|2[89]|3[01]));"
_CONTROL = (
    r"[\x00-\x08\x0e-\x1b\ufffe\uffff]"
    r"|&#(?:x0*(?:[0-8ef]|1[0-9ab]|fff[ef])|0*(?:[0-8]|1[4-9]|2[0-7]));"
)
_FORBIDDEN = re.compile(f"({_SPACING})|{_CONTROL}", re.IGNORECASE)
_SOUND_BYTES = bytes([9, 10, 13, *range(32, 256)])
# What tools write in XML though it is HTML's or UTF-16's: named entities, and surrogates in pairs.
_FOREIGN_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)")
_REPAIRABLE = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)"
    r"|&(?!(?:amp|lt|gt|quot|apos);)(?P<entity>[A-Za-z]\w{1,31};)"
    r"|(?P<surrogates>(?:&#(?:[xX]0*[dD][89a-fA-F][0-9a-fA-F]{2}|0*5[5-7]\d{3});)+)",
    re.DOTALL,
)
# References at the end of a piece may be cut in two, so they wait for the next.
_LAST_REFERENCES = re.compile(r"(?:&#?\w*+;?)++\Z")
REFERENCE_REACH = 256
_ROOT = re.compile(
    r"""(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>"']|"[^"]*"|'[^']*')*+(?:\[.*?\]\s*)?>)*+
        <(?:[\w.-]+:)?([\w.-]+)[\s>/]""",
    re.DOTALL | re.VERBOSE,
)


def root_name(file: Source) -> str:
    """The root element's name; empty if the file does not start as XML."""
    root = _ROOT.match(file.opening)
    return root[1] if root else ""


def local_name(element: Element) -> str:
    """Without its namespace; empty for a comment or an entity."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element, *names: str) -> list[Element]:
    return list(element.iterchildren(*(f"{{*}}{name}" for name in names)))


def child(element: Element, name: str) -> Element | None:
    return next(element.iterchildren(f"{{*}}{name}"), None)


def child_text(element: Element, name: str) -> str:
    first = child(element, name)
    return "" if first is None else inner_text(first)


def descendants(element: Element, *names: str) -> list[Element]:
    return list(element.iterdescendants(*(f"{{*}}{name}" for name in names)))


def language_of(element: Element) -> str:
    return str(element.get(XML_LANG) or element.get("lang") or "")


def inner_text(element: Element) -> str:
    return "".join(element.itertext())


def records(file: Source, *names: str, largest: int | None = None) -> Iterator[Element]:
    """Each element with one of these names, once it is whole. It is discarded when the next is
    asked for.

    Its ancestors stay, with their attributes. `largest` limits the bytes between two records.
    """
    from lxml import etree

    largest = largest or limits.LARGEST_RECORD
    tags = [f"{{*}}{name}" for name in names]
    has_dtd = "<!DOCTYPE" in file.opening
    parser = etree.XMLPullParser(
        tag=tags,
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        # For the document inside an SDLXLIFF file; `LARGEST_RECORD` is the limit instead.
        huge_tree=True,
    )
    unbroken = 0
    try:
        for piece in _pieces(file):
            parser.feed(piece)
            # lxml lets an undefined entity pass here, and later blames something else.
            for fatal in parser.feed_error_log.filter_from_fatals():
                raise file.error(f"the XML is broken ({fatal.message.strip()}).", fatal.line)
            unbroken += len(piece)
            for _, element in parser.read_events():
                unbroken = 0
                if has_dtd:
                    _refuse_entities(file, element, etree.Entity)
                yield element
                _discard(element, tags)
            if unbroken > largest:
                megabytes = largest // limits.MEGABYTE
                raise file.error(f"it has no whole <{names[0]}> in {megabytes} MB of XML.")
        parser.close()
    except etree.XMLSyntaxError as error:
        cause = re.sub(
            r", line \d+, column \d+.*|,? (use|try) XML_PARSE_HUGE.*",
            "",
            error.msg,
            flags=re.DOTALL,
        )
        raise file.error(f"the XML is broken ({cause.strip()}).", error.lineno or None) from error


def text_records(file: Source, *names: str) -> Iterator[Element]:
    """The records of a format that embeds no documents, and so can be held to a lower limit."""
    return records(file, *names, largest=limits.LARGEST_TEXT_RECORD)


def _refuse_entities(file: Source, element: Element, kind: Any) -> None:
    """An entity that a DTD would define must not just vanish from the text."""
    for entity in element.iter(kind):
        raise file.error(
            f"it uses the entity {entity.text}, and entities are never loaded.", element.sourceline
        )


def _discard(element: Element, tags: list[str]) -> None:
    element.clear()
    if next(element.iterancestors(*tags), None) is not None:
        return  # what stands before it belongs to a record that is still open
    while (parent := element.getparent()) is not None:
        while element.getprevious() is not None:
            del parent[0]
        element = parent


def _pieces(file: Source) -> Iterator[bytes]:
    """The document as UTF-8 that the parser will take."""
    root = _ROOT.match(file.opening)
    if root is None:
        raise file.error("it does not start as XML does.", 1)
    if "<!DOCTYPE" in root[0] and "<!ENTITY" in file.opening:
        line = file.opening.count("\n", 0, file.opening.index("<!ENTITY")) + 1
        raise file.error(
            "it declares entities, which are never loaded. Export it without them.", line
        )
    held = ""
    for at, chunk in enumerate(file.chunks()):
        text = held + (_DECLARATION.sub(r"\1", chunk) if at == 0 else chunk)
        last = _LAST_REFERENCES.search(text[-REFERENCE_REACH:]) if chunk else None
        held = last[0] if last else ""
        data = _repaired(text.removesuffix(held))
        yield from (data[start : start + PIECE] for start in range(0, len(data), PIECE))


def _repaired(text: str) -> bytes:
    if _FOREIGN_REFERENCE.search(text):
        text = _REPAIRABLE.sub(_as_xml_references, text)
    data = text.encode("utf-8", "replace")
    has_controls = data.translate(None, _SOUND_BYTES) or "\ufffe" in text or "\uffff" in text
    if has_controls or b"&#" in data:
        text = _FORBIDDEN.sub(lambda match: " " if match[1] else "", text)
        data = text.encode("utf-8", "replace")
    return data


def _as_xml_references(match: re.Match[str]) -> str:
    if match["entity"] in html5:
        text = html5[match["entity"]]
    elif match["surrogates"]:
        numbers = re.findall(r"&#([xX]?)(\w+);", match["surrogates"])
        halves = "".join(chr(int(digits, 16 if is_hex else 10)) for is_hex, digits in numbers)
        text = halves.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "ignore")
    else:
        return match[0]
    return "".join(f"&#{ord(character)};" for character in text)
