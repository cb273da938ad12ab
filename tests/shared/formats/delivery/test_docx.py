import io
import zipfile

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from shared.formats.delivery import SegmentEdit

FIELD = """<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>{}</w:instrText></w:r>
<w:r><w:fldChar w:fldCharType="separate"/></w:r><w:r><w:t>{}</w:t></w:r>
<w:r><w:fldChar w:fldCharType="end"/></w:r>"""


def run(text):
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def content_of(document):
    saved = io.BytesIO()
    document.save(saved)
    return saved.getvalue()


def with_paragraph(content):
    document = docx.Document()
    namespaces = f'{nsdecls("w")} xmlns:mc="urn:compatibility"'
    document.element.body.insert(0, parse_xml(f"<w:p {namespaces}>{content}</w:p>"))
    return content_of(document)


def translated(document, *targets):
    return io.BytesIO(document.save(dict(enumerate(map(SegmentEdit, targets)))))


def sources(document):
    return [segment.source for segment in document.segments]


@pytest.fixture(scope="module")
def letter():
    document = docx.Document()
    document.add_heading("Terms", 1)
    paragraph = document.add_paragraph("Pay ", "List Bullet")
    paragraph.add_run("at once").bold = True
    paragraph.add_run(" or lat")
    paragraph.add_run("er. ")
    paragraph.add_run("Thank you.").italic = True
    document.add_table(1, 1).cell(0, 0).text = "Price\t12"
    document.sections[0].header.paragraphs[0].text = "Draft"
    return content_of(document)


def test_paragraphs_are_translated_and_keep_their_styles(opened, letter):
    document = opened(letter)
    assert sources(document) == [
        *("Terms", "Pay <g1>at once</g1> or later.", "Thank you.", "Price", "Draft")
    ]
    assert document.segments[1].tags[0].title == "bold"
    saved = translated(document, "Условия", "<g1>Сразу</g1> & потом.", "", "Цена", "Черновик")
    result = docx.Document(saved)
    assert [(paragraph.style.name, paragraph.text) for paragraph in result.paragraphs] == [
        ("Heading 1", "Условия"),
        ("List Bullet", "Сразу & потом. Thank you."),
    ]
    runs = result.paragraphs[1].runs
    assert [run.text for run in runs if run.bold] == ["Сразу"]
    assert [run.text for run in runs if run.italic] == ["Thank you."]
    assert runs[0].element.xpath(".//w:lang/@w:val") == ["ru"]
    assert result.tables[0].cell(0, 0).text == "Цена\t12"
    assert result.sections[0].header.paragraphs[0].text == "Черновик"


def test_other_parts_stay_byte_for_byte(opened, letter):
    old = zipfile.ZipFile(io.BytesIO(letter))
    new = zipfile.ZipFile(translated(opened(letter), "Условия"))
    assert new.namelist() == old.namelist()
    assert [name for name in old.namelist() if old.read(name) != new.read(name)] == [
        "word/document.xml"
    ]


def test_a_link_moves_with_its_tags_and_no_note_field_or_bookmark_is_lost(opened):
    content = f"""{run("See ")}<w:bookmarkStart w:id="1" w:name="a"/>
    <w:hyperlink w:anchor="top">{run("this")}</w:hyperlink><w:bookmarkEnd w:id="1"/>
    <w:r><w:footnoteReference w:id="2"/></w:r>{run(" on page ")}{FIELD.format("PAGE", "3")}
    <w:del><w:r><w:delText>old</w:delText></w:r></w:del>{run(" now.")}"""
    document = opened(with_paragraph(content))
    assert sources(document) == ["See <g1>this</g1><x2/> on page <x3/> now."]
    assert "Tracked" not in " ".join(opened(with_paragraph(run("A."))).caveats)
    paragraph = docx.Document(translated(document, "Стр. <x3/>: <g1>это</g1>.")).paragraphs[0]
    assert paragraph.text == "Стр. 3: это."
    assert paragraph.hyperlinks[0].text == "это"
    for name in ("footnoteReference", "bookmarkStart", "bookmarkEnd", "instrText", "delText"):
        assert len(paragraph._p.xpath(f".//w:{name}")) == 1, name


def test_a_link_is_never_cut_in_two(opened):
    content = run("Go ") + FIELD.format('HYPERLINK "a"', "here. Or there") + run(" now. Bye.")
    document = opened(with_paragraph(content))
    assert sources(document) == ["Go <g1>here. Or there</g1> now.", "Bye."]


def test_both_copies_of_a_text_box_are_translated(opened):
    box = f"<w:pict><w:txbxContent><w:p>{run('Inside')}</w:p></w:txbxContent></w:pict>"
    copies = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    content = f"{run('Look ')}<w:r><mc:AlternateContent>{copies}</mc:AlternateContent></w:r>"
    document = opened(with_paragraph(content + run(" out")))
    assert sources(document) == ["Look <x1/> out", "Inside"]
    body = docx.Document(translated(document, "<x1/>Снаружи", "Внутри")).element.body
    assert body.xpath(".//w:t/text()") == ["Внутри", "Внутри", "Снаружи"]


def test_right_to_left_runs_are_marked_and_the_rest_is_said(opened):
    document = opened(with_paragraph(run("Peace.")), target="he")
    assert "direction" in document.caveats[-1]
    assert docx.Document(translated(document, "שלום.")).paragraphs[0].runs[0].font.rtl
