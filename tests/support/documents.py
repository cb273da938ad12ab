"""Small documents, workbooks and memories in the formats that are not plain text."""

import io
import sqlite3
import zlib
from contextlib import closing

from tests.support.files import zipped

_OPEN_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style")
)


def open_document(kind, body):
    return zipped(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "content.xml": f"<office:document {_OPEN_NAMESPACES}>{body}</office:document>",
        }
    )


def ods_table(rows, attributes='table:name="Terms"'):
    def row(cells):
        texts = (f"<table:table-cell><text:p>{text}</text:p></table:table-cell>" for text in cells)
        return f"<table:table-row>{''.join(texts)}</table:table-row>"

    return f"<table:table {attributes}>{''.join(map(row, rows))}</table:table>"


def word_table(rows):
    def row(cells):
        texts = (f"<w:tc><w:p><w:r><w:t>{text}</w:t></w:r></w:p></w:tc>" for text in cells)
        return f"<w:tr>{''.join(texts)}</w:tr>"

    return f"<w:tbl>{''.join(map(row, rows))}</w:tbl>"


def html_table(rows):
    return "<table>" + "".join("<tr><td>" + "<td>".join(cells) for cells in rows) + "</table>"


def pptx(slides):
    """`slides` maps each slide's number to its paragraphs' XML."""
    parts = {f"ppt/slides/slide{number}.xml": f"<sld>{xml}</sld>" for number, xml in slides.items()}
    return zipped({"ppt/presentation.xml": "<presentation/>", **parts})


def epub(chapters, **other_parts):
    """`chapters` maps each file's name to its body, in the order of reading."""
    items = "".join(
        f'<item id="{name}" href="{name}" media-type="application/xhtml+xml"/>' for name in chapters
    )
    spine = "".join(f'<itemref idref="{name}"/>' for name in chapters)
    root = '<rootfile full-path="book/content.opf"/>'
    return zipped(
        {
            "mimetype": "application/epub+zip",
            "META-INF/container.xml": f"<container>{root}</container>",
            "book/content.opf": f"<package>{items}{spine}</package>",
            **{
                f"book/{name}": f"<html><body>{body}</body></html>"
                for name, body in chapters.items()
            },
            **{f"META-INF/{name}.xml": xml for name, xml in other_parts.items()},
        }
    )


def xls(rows):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Terms")
    for row, cells in enumerate(rows):
        for column, value in enumerate(cells):
            sheet.write(row, column, value)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def pdf(pages):
    """Each page is its lines, or the bytes of its content stream."""
    font = b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"
    kids = b" ".join(b"%d 0 R" % (3 + 2 * number) for number in range(len(pages)))
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]>>" % (len(pages), kids),
    ]
    for page in pages:
        if not isinstance(page, bytes):
            shown = "".join(f"({line}) Tj T* " for line in page)
            page = f"BT /F 10 Tf 12 TL 50 750 Td {shown}ET".encode("cp1252")
        packed = zlib.compress(page)
        objects += [
            b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<</Font<</F %s>>>>"
            b"/Contents %d 0 R>>" % (font, len(objects) + 2),
            b"<</Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream" % (len(packed), packed),
        ]
    data = b"%PDF-1.4\n"
    index = b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n" % (len(objects) + 1, len(data))
    return data + index + trailer + b"%%EOF\n"


def trados_text(text):
    return f"<Text><Value>{text}</Value></Text>"


def sdltm(pairs):
    """A Trados memory from English to Russian. Each side is the XML of a segment's elements."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(
            """PRAGMA page_size = 512;
            CREATE TABLE translation_memories (id, source_language, target_language);
            INSERT INTO translation_memories VALUES (1, 'en-US', 'ru-RU');
            CREATE TABLE translation_units
                (translation_memory_id, source_segment, target_segment, change_user, change_date);"""
        )
        for pair in pairs:
            segments = [f"<Segment><Elements>{side}</Elements></Segment>" for side in pair]
            insert = "INSERT INTO translation_units VALUES (1, ?, ?, 'anna', '2024-01-02 10:15:00')"
            database.execute(insert, segments)
        database.commit()
        return database.serialize()
