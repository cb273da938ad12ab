"""Word documents: the body with its tables and text boxes, notes, headers and footers."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from shared.formats.delivery.document import Document, SegmentEdit
from shared.formats.delivery.docx_runs import Runs, content_start
from shared.formats.delivery.docx_sentences import WordParagraph
from shared.formats.delivery.markup import XmlNode, XmlText
from shared.formats.delivery.sentences import sentence_gap
from shared.formats.delivery.splices import UTF8, Splice, encoding_of, spliced
from shared.formats.delivery.tags import PieceKind, SegmentPiece
from shared.formats.files.archives import open_zip, zip_member
from shared.formats.files.source import DAMAGE, Source
from shared.languages import is_right_to_left

_BODY = "word/document.xml"
_OTHER_PARTS = re.compile(r"word/(?:footnotes|endnotes|header\d*|footer\d*)\.xml")
_UNTRANSLATED_PARTS = {
    "word/comments.xml": "comments",
    "word/charts/": "charts",
    "word/diagrams/": "SmartArt",
    "word/media/": "pictures",
    "word/embeddings/": "embedded files",
}


class _Sentence(NamedTuple):
    """Where a segment stands."""

    part: str
    depth: int  # of text boxes round its paragraph
    paragraph: int  # among those of its part at that depth
    number: int


class WordDocument(Document):
    """Only the runs of paragraphs with a translation are written anew."""

    format = "docx"
    media_type = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

    def __init__(self, file: Source, source: str, target: str) -> None:
        super().__init__(file, source, target)
        self._file = file
        self._texts: dict[str, str] = {}
        self._places: list[list[_Sentence]] = []
        with open_zip(file) as archive:
            names = archive.namelist()
            for name in (_BODY, *sorted(filter(_OTHER_PARTS.fullmatch, names))):
                part = zip_member(file, archive, name)
                self._texts[name] = part.text()
                self._read_part(name, XmlText(part, self._texts[name]))
        self.caveats = list(self._caveats(names))

    def _read_part(self, name: str, xml: XmlText) -> None:
        runs = Runs(xml)
        counts: dict[int, int] = defaultdict(int)
        latest: dict[str, list[_Sentence]] = {}
        for node in _paragraphs(xml):
            depth = _depth(node)
            # A text box is stored twice: for new versions of Word, and as a fallback.
            is_copy = any(ancestor.local_name == "Fallback" for ancestor in node.ancestors())
            paragraph = WordParagraph(runs.read(node), self.source)
            for number, sentence in enumerate(paragraph.sentences):
                place = _Sentence(name, depth, counts[depth], number)
                if is_copy:
                    latest.get(sentence.tagged.source, []).append(place)
                else:
                    self._add(sentence.tagged)
                    self._places.append([place])
                    latest[sentence.tagged.source] = self._places[-1]
            counts[depth] += 1

    def _caveats(self, names: list[str]) -> Iterator[str]:
        yield (
            "Styles, tables and pictures are kept. Bold, italics and links within a sentence are "
            "kept only where you place their tags."
        )
        kinds = [
            kind
            for start, kind in _UNTRANSLATED_PARTS.items()
            if any(name.startswith(start) for name in names)
        ]
        yield f"Not translated: {', '.join([*kinds, 'fields', 'document properties'])}."
        if any(re.search(r"<\w+:(?:ins|del) ", text) for text in self._texts.values()):
            yield "Tracked changes stay, and deleted text is not translated."
        if is_right_to_left(self.source) != is_right_to_left(self.target):
            yield "Paragraphs keep their direction and alignment: change those in Word."

    def _write(self, edits: dict[int, SegmentEdit]) -> bytes:
        targets: dict[str, dict[_Sentence, str]] = defaultdict(dict)
        for index, edit in edits.items():
            for place in self._places[index]:
                targets[place.part][place] = edit.target
        saved = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(self._original)) as old, zipfile.ZipFile(saved, "w") as new:
            for member in old.infolist():
                data = self._member(old, member)
                name = member.filename
                if name in targets:
                    encoding = encoding_of(data, self._texts[name], None) or UTF8
                    data = encoding.encode(self._write_part(name, targets[name]))
                new.writestr(member, data)
        return saved.getvalue()

    def _member(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
        try:
            return archive.read(member)
        except DAMAGE as error:
            raise self._file.damaged(error) from error

    def _write_part(self, name: str, targets: dict[_Sentence, str]) -> str:
        """Text boxes go first, since the paragraph round one copies it as it then is."""
        text = self._texts[name]
        for depth in sorted({place.depth for place in targets}, reverse=True):
            xml = XmlText(self._file, text)
            nodes = [node for node in _paragraphs(xml) if _depth(node) == depth]
            by_paragraph: dict[int, dict[int, str]] = defaultdict(dict)
            for place, target in targets.items():
                if place.depth == depth:
                    by_paragraph[place.paragraph][place.number] = target
            splices = [
                self._write_paragraph(Runs(xml), nodes[number], sentences)
                for number, sentences in by_paragraph.items()
            ]
            text = spliced(text, splices)
        return text

    def _write_paragraph(self, runs: Runs, node: XmlNode, targets: dict[int, str]) -> Splice:
        paragraph = WordParagraph(runs.read(node), self.source)
        pieces = paragraph.pieces[: paragraph.extents[0].start]
        for number, extent in enumerate(paragraph.extents):
            following = paragraph.extents[number + 1 : number + 2]
            gap = paragraph.pieces[extent.end : following[0].start if following else None]
            if number in targets:
                sentence = paragraph.sentences[number]
                pieces += sentence.translated(targets[number], self.target, runs.prefix)
                pieces += self._gap(gap, pieces[-1]) if following else gap
            else:
                pieces += paragraph.pieces[extent.start : extent.end] + gap
        return Splice(content_start(node), node.content_end, runs.write(pieces))

    def _gap(self, pieces: list[SegmentPiece], previous: SegmentPiece) -> list[SegmentPiece]:
        old = "".join(piece.text for piece in pieces)
        new = sentence_gap(old, self.target)
        if old.strip(" ") or new == old:
            return pieces
        codes = [piece for piece in pieces if piece.kind != PieceKind.TEXT]
        return [*codes, SegmentPiece(PieceKind.TEXT, new, formatting=previous.formatting)]


def _paragraphs(xml: XmlText) -> list[XmlNode]:
    """Word's own, and not those of a drawing."""
    return [node for node in xml.root.descendants("p") if node.prefix == xml.root.prefix]


def _depth(paragraph: XmlNode) -> int:
    return sum(ancestor.name == paragraph.name for ancestor in paragraph.ancestors())
