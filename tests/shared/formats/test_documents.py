"""Documents, books and subtitles as corpora, and the formats that are only named."""

import textwrap

import pytest

from shared.errors import FileError
from shared.formats.corpora import read_corpus
from tests.support import files
from tests.support.files import put, zipped


@pytest.fixture
def read(tmp_path):
    def read(content, name="file"):
        return [passage.text for passage in read_corpus(put(tmp_path, name, content))]

    return read


def test_odt_has_its_notes_but_no_comments_or_deleted_text(read):
    body = """<text:tracked-changes><text:p>Deleted</text:p></text:tracked-changes>
      <text:h>Port</text:h>
      <text:p>It<text:s/>is <text:span>sh</text:span>ut<text:note><text:note-citation>1
      </text:note-citation><text:note-body><text:p>Since May.</text:p></text:note-body></text:note
      ><office:annotation><text:p>Really?</text:p></office:annotation>.</text:p>"""
    assert read(files.open_document("text", body)) == ["Port", "Since May.", "It is shut."]


def test_slides_come_in_order_without_their_numbers(read):
    slides = {
        10: "<p><r><t>Last</t></r></p><p><fld><t>10</t></fld></p>",
        2: "<p><r><t>Fir</t></r><r><t>st</t></r><br/><r><t>slide</t></r></p>",
    }
    assert read(files.pptx(slides)) == ["First slide", "Last"]


def test_a_book_follows_its_spine_and_a_protected_one_is_refused(read):
    chapters = {"z.xhtml": "<style>p { margin: 0 }</style><p>One.</p>", "a.xhtml": "<p>Two.</p>"}
    assert read(files.epub(chapters)) == ["One.", "Two."]
    encryption = '<encryption><CipherReference URI="book/a.xhtml"/></encryption>'
    with pytest.raises(FileError, match="copy protection"):
        read(files.epub(chapters, encryption=encryption))


@pytest.mark.parametrize(
    "content",
    [
        "1\n00:00:01,000 --> 00:00:02,000\n{\\an8}<i>If it rains,</i>\n\n"
        "2\n00:00:02,000 --> 00:00:03,000\n\n"
        "3\n00:00:03,000 --> 00:00:04,000\nwe stay\nat home.\n"
        "4\n00:00:05,000 --> 00:00:06,000\n- Tea & cake?\n- Yes.\n",
        "WEBVTT\n\nSTYLE\n::cue { color: red }\n\nfirst\n00:01.000 --> 00:02.000 line:0\n"
        "<v Anna>If it rains, <00:01.500>we stay at home.\n\nNOTE Check this.\n\n"
        "00:05.000 --> 00:06.000\n- Tea &amp; cake?\n- Yes.\n",
        "[Script Info]\nTitle: Rain\n[Events]\nComment: 0,0:00:01.00,0:00:02.00,A,,0,0,0,,No.\n"
        "Dialogue: 0,0:00:01.00,0:00:02.00,A,,0,0,0,,{\\i1}If it rains,\\Nwe stay at home.\n"
        "Dialogue: 0,0:00:05.00,0:00:06.00,A,,0,0,0,,- Tea & cake?\\N- Yes.\n",
    ],
    ids=["srt", "vtt", "ass"],
)
def test_subtitles_give_sentences_and_nothing_else(read, content):
    assert read(content) == ["If it rains, we stay at home.", "Tea & cake?", "Yes."]


def test_a_pdf_gives_paragraphs_across_its_pages_without_their_heads(read):
    text = (
        "The committee met on Tuesday to discuss the harbour, which has been in poor repair since "
        "the storms of last winter. Nobody could say what the work would cost, although several "
        "members had asked, and the chair promised a full answer by the end of the coming month."
    )
    lines = textwrap.wrap(text, 48)
    pages = [["Harbour news", *lines[2 * page : 2 * page + 2], str(page + 1)] for page in range(3)]
    assert read(files.pdf([["The harbour . . . . . . . 1"], *pages])) == [text]


def test_a_scan_is_named(read):
    with pytest.raises(FileError, match=r"a PDF with no text, such as a scan\. .*OCR"):
        read(files.pdf([[]]))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.ftl", "hello = Hello, { $name }!", "a Fluent resource. Export it as XLIFF"),
        ("a.ini", "[menu]\nopen=Open", "keys and values"),
        ("a", "<?php return ['open' => 'Open'];", "it is PHP"),
        ("a", '<plist version="1.0"><dict/></plist>', "an Apple property list"),
        ("a", '<tt xmlns="http://www.w3.org/ns/ttml"><p>Hi</p></tt>', "TTML .* SRT or WebVTT"),
        ("a", '[{"text": "One."}]', "Save records as JSON Lines or CSV"),
        ("a", zipped({"designmap.xml": "<a/>", "Stories/a.txt": "One."}), "InDesign"),
    ],
)
def test_a_known_format_that_is_not_read_says_what_to_export(read, name, content, cause):
    with pytest.raises(FileError, match=cause):
        read(content, name)
