"""Writes TBX-Basic of 2008, which more tools import than the later edition."""

from collections.abc import Iterable, Iterator
from xml.sax.saxutils import escape, quoteattr

from shared.formats.records import Term
from shared.text import clean

_DEPRECATED = '<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>'
_DESCRIPTION = "<fileDesc><sourceDesc><p>Mot Juste</p></sourceDesc></fileDesc>"


def tbx_lines(terms: Iterable[Term], source: str, target: str) -> Iterator[str]:
    """A concept for each pair, because many tools read only one term of a language."""
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<martif type="TBX-Basic" xml:lang={quoteattr(source)}>'
    yield f"  <martifHeader>{_DESCRIPTION}</martifHeader>"
    yield "  <text>"
    yield "    <body>"
    for number, term in enumerate(terms, 1):
        yield f'      <termEntry id="c{number}">'
        if term.note:
            yield f"        <note>{escape(clean(term.note))}</note>"
        # A term that is forbidden whatever the source has none.
        if clean(term.source):
            yield _section(source, term.source, "")
        yield _section(target, term.target, _DEPRECATED if term.forbidden else "")
        yield "      </termEntry>"
    yield "    </body>"
    yield "  </text>"
    yield "</martif>"


def _section(language: str, text: str, status: str) -> str:
    group = f"<tig><term>{escape(clean(text))}</term>{status}</tig>"
    return f"        <langSet xml:lang={quoteattr(language)}>{group}</langSet>"
