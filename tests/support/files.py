"""Small files in each format, made from pairs."""

import gzip
import io
import sqlite3
import struct
import tarfile
import zipfile
import zlib
from contextlib import closing

PAIRS = [
    ("heart attack", "сердечный приступ"),
    ("fever, high", "высокая температура"),
    ("The mask", "Маска ещё"),
]

_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"


def put(folder, name, content, encoding="utf-8"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(_bytes(content, encoding))
    return path


def _bytes(content, encoding="utf-8"):
    return content.encode(encoding) if isinstance(content, str) else content


def tsv(pairs=PAIRS):
    return "".join("\t".join(pair) + "\n" for pair in pairs)


def tu(*variants, attribute="xml:lang"):
    sides = (f"<tuv {attribute}={code!r}><seg>{text}</seg></tuv>" for code, text in variants)
    return f"<tu>{''.join(sides)}</tu>\n"


def tmx(body=None, header='srclang="en"', prologue='<?xml version="1.0" encoding="UTF-8"?>'):
    body = "".join(tu(("en", one), ("ru", other)) for one, other in PAIRS) if body is None else body
    return f'{prologue}\n<tmx version="1.4"><header {header}/><body>\n{body}</body></tmx>\n'


def xliff(body, languages='source-language="en" target-language="ru"'):
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">'
        f"<file {languages}><body>{body}</body></file></xliff>"
    )


def po(body, language="ru", charset="UTF-8"):
    header = f'"Language: {language}\\n"\n"Content-Type: text/plain; charset={charset}\\n"'
    return f'msgid ""\nmsgstr ""\n{header}\n\n{body}'


def mo(pairs=PAIRS, order="<", charset="UTF-8"):
    messages = [
        ("", f"Language: ru\nContent-Type: text/plain; charset={charset}\n"),
        *sorted(pairs),
    ]
    start = 28 + 16 * len(messages)
    tables = b""
    strings = b""
    for text in (message[side].encode(charset) for side in (0, 1) for message in messages):
        tables += struct.pack(f"{order}2I", len(text), start + len(strings))
        strings += text + b"\0"
    return (
        struct.pack(f"{order}7I", 0x950412DE, 0, len(messages), 28, 28 + 8 * len(messages), 0, 0)
        + tables
        + strings
    )


def dsl(cards, first="English", second="Russian"):
    return f'#NAME "Test"\n#INDEX_LANGUAGE "{first}"\n#CONTENTS_LANGUAGE "{second}"\n\n{cards}'


def dictd(name, articles):
    index = ""
    data = b""
    for article in articles:
        numbers = (_DIGITS[n // 64] + _DIGITS[n % 64] for n in (len(data), len(article.encode())))
        index += "\t".join([article.split()[0], *numbers]) + "\n"
        data += article.encode()
    return {f"{name}.index": index, f"{name}.dict.dz": gzip.compress(data, mtime=0)}


def stardict(name, articles, info="sametypesequence=m\n"):
    index = b""
    data = b""
    for headword, article in articles:
        index += headword.encode() + b"\0" + struct.pack(">2I", len(data), len(_bytes(article)))
        data += _bytes(article)
    about = f"StarDict's dict ifo file\nversion=2.4.2\nwordcount={len(articles)}\n{info}"
    return {f"{name}.ifo": about, f"{name}.idx": index, f"{name}.dict": data}


def tei(entries):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>{entries}</body></text></TEI>'


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def tarred(members, compression="gz"):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode=f"w:{compression}") as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(_bytes(content))
            archive.addfile(info, io.BytesIO(_bytes(content)))
    return stream.getvalue()


def docx(body):
    namespace = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    return zipped(
        {"word/document.xml": f"<w:document {namespace}><w:body>{body}</w:body></w:document>"}
    )


def xlsx(**sheets):
    from openpyxl import Workbook

    book = Workbook()
    stream = io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def wordnet():
    """Four synsets in the layout of the database."""
    notice = "  1 This software and database is a test's own.\n"
    files = {
        "data.noun": "00000001 10 n 02 answer 0 reply 0 002 ! 00000002 n 0101 + 00000001 v 0101 | "
        'what is said back; "she gave a full answer"\n'
        "00000002 10 n 01 question 0 000 | what is asked\n",
        "data.verb": "00000001 32 v 01 answer 0 000 | say something back\n",
        "data.adj": "00000001 00 s 01 well_off(p) 0 000 | having money\n",
        "data.adv": "",
        "index.noun": "answer n 1 2 ! + 1 0 00000001\nquestion n 1 0 1 0 00000002\n"
        "reply n 1 0 1 0 00000001\n",
        "index.verb": "answer v 1 0 1 0 00000001\n",
        "index.adj": "well_off a 1 0 1 0 00000001\n",
        "index.adv": "",
    }
    counts = "answer%1:10:00:: 1 3\nanswer%2:32:00:: 1 9\n"
    return {name: notice + text for name, text in files.items()} | {"cntlist.rev": counts}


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
            CREATE TABLE translation_units (
                translation_memory_id, source_segment, target_segment, change_user, change_date
            );"""
        )
        for pair in pairs:
            segments = [f"<Segment><Elements>{side}</Elements></Segment>" for side in pair]
            insert = "INSERT INTO translation_units VALUES (1, ?, ?, 'anna', '2024-01-02 10:15:00')"
            database.execute(insert, segments)
        database.commit()
        return database.serialize()
