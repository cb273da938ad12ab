"""Writes TMX 1.4, with the placeholders and tags of a unit's text marked as inline codes."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from xml.sax.saxutils import escape, quoteattr

from shared.formats.inline import clean_lines
from shared.formats.memory.times import timestamp
from shared.formats.records import TranslationUnit, Unit
from shared.text.tokens import MAY_HOLD_PLACEHOLDER, PLACEHOLDER, clean

_TAG = re.compile(r"<(/?)([\w:.-]+)[^<>]*(?<!/)>")


def tmx_lines(units: Iterable[Unit | TranslationUnit], source: str, target: str) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<tmx version="1.4">'
    yield (
        f'  <header creationtool="Mot Juste" creationtoolversion="{version("motjuste")}" '
        'segtype="sentence" o-tmf="Mot Juste" adminlang="en" '
        f'srclang={quoteattr(source)} datatype="plaintext"/>'
    )
    yield "  <body>"
    for unit in units:
        if isinstance(unit, TranslationUnit):
            yield from _full_unit(unit, source, target)
        else:
            yield "    <tu>"
            yield _variant(source, escape(clean(unit.source)))
            yield _variant(target, escape(clean(unit.target)))
        yield "    </tu>"
    yield "  </body>"
    yield "</tmx>"


def _full_unit(unit: TranslationUnit, source: str, target: str) -> Iterator[str]:
    attributes = {
        "srclang": unit.source_language if unit.source_language != source else "",
        "xml:space": "preserve" if "\n" in unit.source + unit.target else "",
        "changeid": clean(unit.author),
        "changedate": re.sub("[-:]", "", timestamp(unit.changed)),
    }
    listed = "".join(f" {name}={quoteattr(value)}" for name, value in attributes.items() if value)
    yield f"    <tu{listed}>"
    properties = {
        "x-context": clean(unit.context),
        "x-previous-source": clean_lines(unit.before),
        "x-next-source": clean_lines(unit.after),
        "x-approved": "" if unit.approved is None else str(unit.approved).lower(),
        "x-status": unit.doubt,
    }
    for name, value in properties.items():
        if value:
            yield f'      <prop type="{name}">{escape(value)}</prop>'
    links: dict[tuple[str, int], int] = {}
    yield _variant(unit.source_language or source, _segment(unit.source, links))
    yield _variant(unit.target_language or target, _segment(unit.target, links))


def _variant(language: str, segment: str) -> str:
    return f"      <tuv xml:lang={quoteattr(language)}><seg>{segment}</seg></tuv>"


def _segment(text: str, links: dict[tuple[str, int], int]) -> str:
    """`links` numbers the nth occurrence of each code, alike in a unit's two segments."""
    text = clean_lines(text)
    if not MAY_HOLD_PLACEHOLDER.search(text):
        return escape(text)
    codes = list(PLACEHOLDER.finditer(text))
    openings = _openings([code[0] for code in codes])
    paired = set(openings.values())
    occurrences: Counter[str] = Counter()
    pieces = []
    end = 0
    for place, code in enumerate(codes):
        pieces.append(escape(text[end : code.start()]))
        end = code.end()
        native = escape(code[0])
        if place in openings:
            pieces.append(f'<ept i="{openings[place] + 1}">{native}</ept>')
            continue
        occurrences[native] += 1
        link = links.setdefault((native, occurrences[native]), len(links) + 1)
        if place in paired:
            pieces.append(f'<bpt i="{place + 1}" x="{link}">{native}</bpt>')
        elif code[0].startswith("</"):
            pieces.append(f'<it pos="end" x="{link}">{native}</it>')
        else:
            pieces.append(f'<ph x="{link}">{native}</ph>')
    return "".join(pieces) + escape(text[end:])


def _openings(codes: list[str]) -> dict[int, int]:
    """For the place of each closing tag, that of the tag which it closes."""
    unclosed: dict[str, list[int]] = {}
    openings = {}
    for place, code in enumerate(codes):
        tag = _TAG.fullmatch(code)
        if tag and not tag[1]:
            unclosed.setdefault(tag[2], []).append(place)
        elif tag and unclosed.get(tag[2]):
            openings[place] = unclosed[tag[2]].pop()
    return openings
