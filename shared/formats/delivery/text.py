"""Plain text. Each sentence is replaced where it stands, so blank lines and indents stay."""

import re
from itertools import pairwise

from shared.formats.corpus.wrapping import paragraphs
from shared.formats.delivery.document import Document, SegmentEdit
from shared.formats.delivery.sentences import Extent, find_sentences, locate, sentence_gap
from shared.formats.delivery.splices import UTF8, Splice, encoding_of, line_end, spliced
from shared.formats.delivery.tags import TaggedSegment
from shared.formats.files.source import Source

_LINE_BREAK = re.compile(r"\r\n?|\n")


class TextDocument(Document):
    """A sentence that has no translation stays in the source language."""

    format = "text"
    media_type = "text/plain"

    def __init__(self, file: Source, source: str, target: str) -> None:
        super().__init__(file, source, target)
        self._text = file.text()
        self._encoding = encoding_of(self._original, self._text, file.options.encoding)
        self._extents: list[Extent] = []
        lines = _LINE_BREAK.split(self._text)
        reached = 0
        for paragraph in lines if file.options.format == "lines" else paragraphs(lines):
            reached = self._read_paragraph(paragraph, reached)
        if self._encoding is None:
            self.caveats.append("The translation is saved in UTF-8, not in the file's code page.")
        if any(_LINE_BREAK.search(self._text, *extent) for extent in self._extents):
            self.caveats.append("Line breaks within a sentence are not kept in its translation.")

    def _read_paragraph(self, paragraph: str, start: int) -> int:
        """Gives the place where the paragraph ends."""
        if not paragraph.strip():
            return start
        whole = locate(paragraph, self._text, start)
        for sentence in find_sentences(paragraph, self.source, self._text, whole.start):
            written = self._text[sentence.extent.start : sentence.extent.end]
            self._add(
                TaggedSegment.plain(sentence.text if _LINE_BREAK.search(written) else written)
            )
            self._extents.append(sentence.extent)
        return whole.end

    def _write(self, edits: dict[int, SegmentEdit]) -> bytes:
        ending = line_end(self._text)
        splices = [
            Splice(*self._extents[index], _LINE_BREAK.sub(ending, edit.target))
            for index, edit in edits.items()
        ]
        for index, (extent, following) in enumerate(pairwise(self._extents)):
            gap = self._text[extent.end : following.start]
            if index in edits and not gap.strip(" "):
                splices.append(Splice(extent.end, following.start, sentence_gap(gap, self.target)))
        text = spliced(self._text, splices)
        encoding = self._encoding if self._encoding and self._encoding.holds(text) else UTF8
        return encoding.encode(text)
