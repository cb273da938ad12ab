"""Small files in each format, made from pairs."""

import gzip
import io
import struct
import tarfile
import zipfile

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
    return f"<tu>{''.join(f'<tuv {attribute}={code!r}><seg>{text}</seg></tuv>' for code, text in variants)}</tu>\n"


def tmx(body=None, header='srclang="en"', prologue='<?xml version="1.0" encoding="UTF-8"?>'):
    body = "".join(tu(("en", one), ("ru", other)) for one, other in PAIRS) if body is None else body
    return f'{prologue}\n<tmx version="1.4"><header {header}/><body>\n{body}</body></tmx>\n'


def xliff(body, languages='source-language="en" target-language="ru"'):
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">'
        f"<file {languages}><body>{body}</body></file></xliff>"
    )


def po(body, language="ru", charset="UTF-8"):
    return f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset={charset}\\n"\n\n{body}'


def mo(pairs=PAIRS, order="<", charset="UTF-8"):
    messages = [
        ("", f"Language: ru\nContent-Type: text/plain; charset={charset}\n"),
        *sorted(pairs),
    ]
    start, tables, strings = 28 + 16 * len(messages), b"", b""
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
    index, data = "", b""
    for article in articles:
        numbers = (_DIGITS[n // 64] + _DIGITS[n % 64] for n in (len(data), len(article.encode())))
        index += "\t".join([article.split()[0], *numbers]) + "\n"
        data += article.encode()
    return {f"{name}.index": index, f"{name}.dict.dz": gzip.compress(data, mtime=0)}


def stardict(name, articles, info="sametypesequence=m\n"):
    index, data = b"", b""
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

    book, stream = Workbook(), io.BytesIO()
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
        'what is said back; "she gave a full answer"\n00000002 10 n 01 question 0 000 | what is asked\n',
        "data.verb": "00000001 32 v 01 answer 0 000 | say something back\n",
        "data.adj": "00000001 00 s 01 well_off(p) 0 000 | having money\n",
        "data.adv": "",
        "index.noun": "answer n 1 2 ! + 1 0 00000001\nquestion n 1 0 1 0 00000002\nreply n 1 0 1 0 00000001\n",
        "index.verb": "answer v 1 0 1 0 00000001\n",
        "index.adj": "well_off a 1 0 1 0 00000001\n",
        "index.adv": "",
    }
    counts = "answer%1:10:00:: 1 3\nanswer%2:32:00:: 1 9\n"
    return {name: notice + text for name, text in files.items()} | {"cntlist.rev": counts}
