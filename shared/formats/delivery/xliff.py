"""XLIFF 1.x and 2.x, with the segments and states of Trados's and memoQ's kinds."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from shared.formats.delivery.document import Document, SegmentEdit, SegmentState
from shared.formats.delivery.markup import XmlNode, XmlText, attribute_text
from shared.formats.delivery.splices import UTF8, Splice, encoding_of, spliced
from shared.formats.delivery.tags import TaggedSegment
from shared.formats.delivery.xliff_codes import InlineContent
from shared.formats.files.source import Source
from shared.formats.memory.statuses import read_status

_DECLARED_ENCODING = re.compile(r"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
# In these states a target may be only a copy of the source.
_UNTRANSLATED = ("new", "needs-translation", "initial")


class _StateNames(NamedTuple):
    version_1: str
    version_2: str
    trados: str | None
    memoq: str


_STATE_NAMES = {
    SegmentState.UNTRANSLATED: _StateNames("needs-translation", "initial", None, "NotStarted"),
    SegmentState.NEEDS_REVIEW: _StateNames(
        "needs-review-translation", "initial", "Draft", "PartiallyEdited"
    ),
    SegmentState.TRANSLATED: _StateNames(
        "translated", "translated", "Translated", "ManuallyConfirmed"
    ),
}


class _Place(NamedTuple):
    """Where a segment stands."""

    holder: XmlNode  # the parent of its source and target: a trans-unit, or XLIFF 2's segment
    source: XmlNode  # the source, or a marked segment of the seg-source
    target: XmlNode | None

    @property
    def is_marked(self) -> bool:
        return self.source.local_name == "mrk"


class XliffDocument(Document):
    """Only targets, their states and a missing target language are ever changed."""

    format = "xliff"
    media_type = "application/xliff+xml"

    def __init__(self, file: Source, source: str, target: str) -> None:
        super().__init__(file, source, target)
        self._xml = XmlText(file, file.text())
        root = self._xml.root
        self._version = 2 if root.get("version").startswith("2") or root.get("srcLang") else 1
        self._inline = InlineContent(self._xml, self._version)
        self._places: list[_Place] = []
        self._stated_encoding = file.options.encoding
        units = list(root.descendants("unit" if self._version == 2 else "trans-unit"))
        if units and not any(self._fits(*_languages(unit)) for unit in units):
            raise self._other_languages(file, *_languages(units[0]))
        for unit in units:
            if self._fits(*_languages(unit)):
                self._read_unit(file, unit)
            else:
                file.skip("in other languages")

    def _read_unit(self, file: Source, unit: XmlNode) -> None:
        stores = unit.children("originalData")
        data = {item.get("id"): item.text() for store in stores for item in store.children("data")}
        for place in _places(unit):
            source = self._inline.read(place.source, data)
            tagged = TaggedSegment(source, self._inline.read(place.target, data))
            state = _stated_state(place)
            if state in _UNTRANSLATED and tagged.target == tagged.source:
                tagged = TaggedSegment(source)
            if _is_locked(place):
                file.skip("marked as not to be translated")
            elif not tagged.source:
                file.skip("empty")
            else:
                key = unit.get("resname") or unit.get("name")
                needs_review = bool(read_status(state).doubt)
                self._add(tagged, needs_review=needs_review, key=key, note=_notes(unit))
                self._places.append(place)

    def _write(self, edits: dict[int, SegmentEdit]) -> bytes:
        splices = self._name_target_language([self._places[index].holder for index in edits])
        for holder, group in groupby(enumerate(self._places), lambda item: item[1].holder):
            indices = [index for index, _ in group]
            changed = {index: edits[index] for index in indices if index in edits}
            if changed:
                states = {edits.get(index, self.segments[index]).state for index in indices}
                state = states.pop() if len(states) == 1 else SegmentState.NEEDS_REVIEW
                splices += self._write_holder(holder, changed, _STATE_NAMES[state])
        return self._encoded(splices)

    def _write_holder(
        self, holder: XmlNode, edits: dict[int, SegmentEdit], state: _StateNames
    ) -> Iterator[Splice]:
        contents = {}
        for index, edit in edits.items():
            place = self._places[index]
            contents[place] = self._content(index, edit.target)
            if trados := _trados_segment(place):
                confirmation = _STATE_NAMES[edit.state].trados
                yield self._xml.set_attributes(trados, {"conf": confirmation})
        first = next(iter(contents))
        content = self._marked_content(holder, contents) if first.is_marked else contents[first]
        attributes: dict[str, str | None] = {}
        if self._version == 2:
            yield self._xml.set_attributes(holder, {"state": state.version_2, "subState": None})
        else:
            yield from self._update_unit(holder, state)
            if not _trados_segment(first):
                attributes = {"state": state.version_1, "state-qualifier": None}
        yield self._set_target(holder, content, attributes)

    def _content(self, index: int, target: str) -> str:
        """A target whose state alone changes keeps its own markup."""
        place = self._places[index]
        if place.target and target == self.segments[index].target:
            return self._xml.inner(place.target)
        return self._inline.write(self._tagged[index].pieces(target), place.holder.prefix)

    def _update_unit(self, unit: XmlNode, state: _StateNames) -> Iterator[Splice]:
        changes = {}
        if unit.get("approved") == "yes":
            changes["approved"] = "no"  # what was approved is no longer there
        if unit.get("mq:status"):
            changes["mq:status"] = state.memoq
        if changes:
            yield self._xml.set_attributes(unit, changes)

    def _marked_content(self, unit: XmlNode, contents: dict[_Place, str]) -> str:
        """The unit's target with these segments. One that lacks their marks is laid out anew."""
        target = unit.child("target")
        if target and all(place.target for place in contents):
            frame = target
            new = {place.target: content for place, content in contents.items() if place.target}
        else:
            frame = unit.children("seg-source")[0]
            old = {place.source: place.target for place in _places(unit)}
            new = {source: self._xml.inner(mark) if mark else "" for source, mark in old.items()}
            new |= {place.source: content for place, content in contents.items()}
        splices = [self._xml.set_content(mark, content) for mark, content in new.items()]
        return spliced(self._xml.text, splices, frame.content_start, frame.content_end)

    def _set_target(
        self, holder: XmlNode, content: str, attributes: dict[str, str | None]
    ) -> Splice:
        if target := holder.child("target"):
            return self._xml.set_content(target, content, attributes)
        sources = holder.children("source", "seg-source")
        attributes = {"xml:space": sources[0].get("xml:space") or None} | attributes
        name = f"{holder.prefix}target"
        element = f"<{name}{attribute_text(attributes)}>{content}</{name}>"
        return self._xml.add_after(sources[-1], element)

    def _name_target_language(self, holders: list[XmlNode]) -> list[Splice]:
        """XLIFF 2 is invalid with a target and no target language, and other tools ask for one."""
        if self._version == 2:
            attribute = "trgLang"
            heads = {self._xml.root}
        else:
            attribute = "target-language"
            ancestors = (node for holder in holders for node in holder.ancestors())
            heads = {node for node in ancestors if node.local_name == "file"}
        unnamed = (head for head in heads if not head.get(attribute))
        return [self._xml.set_attributes(head, {attribute: self.target}) for head in unnamed]

    def _encoded(self, splices: list[Splice]) -> bytes:
        text = self._xml.text
        declared = _DECLARED_ENCODING.match(text)
        stated = self._stated_encoding or (declared[1] if declared else None)
        encoding = encoding_of(self._original, text, stated)
        if encoding is None and declared:
            splices = [*splices, Splice(*declared.span(1), "UTF-8")]
        return (encoding or UTF8).encode(spliced(text, splices), "xmlcharrefreplace")


def _languages(unit: XmlNode) -> list[str]:
    """The source's and the target's; empty where the file does not say."""
    if unit.local_name == "unit":
        return [unit.inherited("srcLang"), unit.inherited("trgLang")]
    languages = []
    for side in ("source", "target"):
        own = "".join(node.get("xml:lang") for node in unit.children(side)[:1])
        languages.append(unit.inherited(f"{side}-language") or own)
    return languages


def _places(unit: XmlNode) -> Iterator[_Place]:
    for holder in unit.children("segment") or [unit]:
        target = holder.child("target")
        marks = _marks(holder.child("seg-source"))
        translations = _marks(target)
        if marks and (translations or not target or not target.text().strip()):
            yield from (_Place(holder, mark, translations.get(mid)) for mid, mark in marks.items())
        elif source := holder.child("source"):
            yield _Place(holder, source, target)


def _marks(element: XmlNode | None) -> dict[str, XmlNode]:
    marks = element.descendants("mrk") if element else ()
    return {mark.get("mid"): mark for mark in marks if mark.get("mtype") == "seg"}


def _trados_segment(place: _Place) -> XmlNode | None:
    """Trados keeps a segment's state beside the unit's target."""
    # It writes the space in a split segment's id, such as `3 a`, as `_x0020_` in the mark.
    identity = place.source.get("mid").replace("_x0020_", " ")
    lists = place.holder.children("seg-defs")
    segments = (segment for listed in lists for segment in listed.children("seg"))
    return next((segment for segment in segments if segment.get("id") == identity), None)


def _stated_state(place: _Place) -> str:
    if trados := _trados_segment(place):
        return trados.get("conf") or "new"
    target = place.holder.child("target")
    own = target.get("state") if target else ""
    return own or place.holder.get("state") or place.holder.get("mq:status")


def _is_locked(place: _Place) -> bool:
    trados = _trados_segment(place)
    if trados and trados.get("locked") == "true":
        return True
    return place.holder.inherited("translate") == "no" or bool(place.holder.get("mq:locked"))


def _notes(unit: XmlNode) -> str:
    holders = (unit, *unit.children("notes"))
    notes = (note.text() for holder in holders for note in holder.children("note"))
    return "\n".join(" ".join(note.split()) for note in notes)
