"""A job from the client's files to the delivered one, on a server with no pack."""

import io

import docx
import polib
import pytest
from lxml import etree
from playwright.sync_api import expect
from translate.storage.xliff import xlifffile

from tests.support.browser import (
    choose_file,
    downloaded,
    drop_file,
    editor,
    make_memory,
    press_button,
    units_of,
    visit,
    watched_page,
)

TMX = """<tmx version="1.4"><header srclang="en"/><body>
<tu><tuv xml:lang="en"><seg>Open the <ph>{0}</ph> folder.</seg></tuv>
    <tuv xml:lang="ru"><seg>Откройте папку <ph>{0}</ph>.</seg></tuv></tu>
</body></tmx>"""
XLIFF = """<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="help" source-language="en-US" target-language="ru-RU" datatype="html"><body>
<trans-unit id="a"><source>Open the <ph id="1">{0}</ph> folder.</source></trans-unit>
<trans-unit id="b"><source>Press <g id="4" ctype="bold">Save</g> now.</source></trans-unit>
<trans-unit id="c"><source>Restart the computer.</source></trans-unit>
<trans-unit id="d"><source>Press <g id="9" ctype="bold">Save</g> now.</source></trans-unit>
</body></file></xliff>"""
TEMPLATE = b'msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] ""\nmsgstr[1] ""\n'


@pytest.fixture
def page(browser, empty_server):
    with watched_page(browser, empty_server.url) as page:
        yield page


@pytest.fixture
def desk(page, empty_server):
    """The Translate view, with an empty memory."""
    make_memory(empty_server, source="en", target="ru")
    visit(page, "/translate", source="en", target="ru")
    expect(page.locator(".dropzone")).to_be_visible()
    return page


def at_segment(page, number):
    expect(page.get_by_role("heading", name=f"Segment {number} of")).to_be_visible()


def confirm(page, text):
    editor(page).fill(text)
    page.keyboard.press("Enter")


def wait_for_units(page, server, expected):
    for _ in range(300):
        if units_of(server, "job") == expected:
            return
        page.wait_for_timeout(100)
    assert units_of(server, "job") == expected


def test_from_an_empty_server_to_a_delivered_xliff_and_its_matches(page, empty_server):
    page.goto("/")
    expect(page.get_by_text("Drop a TMX or a spreadsheet here")).to_be_visible()
    drop_file(page, "job.tmx", TMX.encode())
    expect(page.get_by_role("dialog").get_by_role("combobox", name="Into")).to_have_value("ru")
    press_button(page, "Import")
    expect(page.get_by_text("job.tmx: 1 segment added to job")).to_be_visible()
    expect(page.locator(".stored")).to_contain_text("Откройте папку {0}.")

    page.get_by_role("link", name="Terms").click()
    page.get_by_role("textbox", name="Russian").fill("комп")
    page.get_by_label("Forbidden").check()
    press_button(page, "Add")
    expect(page.locator(".own li")).to_contain_text("forbidden")

    page.get_by_role("link", name="Translate").click()
    expect(page.get_by_text("Drop a file to translate")).to_be_visible()
    drop_file(page, "help.xlf", XLIFF.encode())
    expect(page.locator(".match .badge")).to_have_text("100%")
    page.keyboard.press("Control+1")
    page.keyboard.press("Enter")

    expect(page.locator(".source .tag")).to_have_text(["<g1>", "</g1>"])
    for text in ("Нажмите ", "Сохранить"):
        page.keyboard.insert_text(text)
        page.keyboard.press("F8")
    page.keyboard.insert_text(".")
    page.keyboard.press("Enter")
    expect(page.locator("#toast")).to_contain_text("Filled 1 repetition.")

    at_segment(page, 3)
    page.keyboard.insert_text("Перезагрузите комп.")
    expect(page.locator(".problems .pressing")).to_contain_text("forbids “комп”")
    expect(page.locator(".fault")).to_have_text("комп")
    page.keyboard.press("Enter")
    press_button(page, "Download XLIFF")
    expect(page.get_by_role("dialog")).to_contain_text("1 segment with problems.")
    press_button(page, "Go back")
    at_segment(page, 3)
    confirm(page, "Перезагрузите компьютер.")
    expect(page.locator(".progress")).to_have_text("4 of 4 confirmed")

    name, content = downloaded(page, "Download XLIFF")
    units = xlifffile.parsestring(content).units
    assert name == "help.xlf"
    assert [unit.target for unit in units] == [
        "Откройте папку {0}.",
        "Нажмите Сохранить.",
        "Перезагрузите компьютер.",
        "Нажмите Сохранить.",
    ]
    assert {unit.target_dom.get("state") for unit in units} == {"translated"}
    tags = [tag for unit in units for tag in unit.target_dom]
    assert [(etree.QName(tag).localname, tag.get("id"), tag.text) for tag in tags] == [
        ("ph", "1", "{0}"),
        ("g", "4", "Сохранить"),
        ("g", "9", "Сохранить"),
    ]

    choose_file(page, "Open a file", name, content)
    at_segment(page, 1)
    for number in (2, 3, 4):
        press_button(page, "Next segment")
        at_segment(page, number)
        expect(page.locator(".match .badge").first).to_have_text("100%")
    choose_file(page, "Open a file", "help.xlf", XLIFF.encode())
    expect(page.locator(".outline .badge")).to_have_text(["100%"] * 4)
    press_button(page, "Fill 100% matches")
    expect(page.locator(".outline li").nth(2)).to_contain_text("Перезагрузите компьютер.")
    assert "Перезагрузите комп." not in dict(map(reversed, units_of(empty_server, "job")))


def test_a_spreadsheet_becomes_a_glossary_that_look_up_answers_from(page):
    page.goto("/")
    choose_file(page, "Choose a file", "Words 1.csv", b"German;French\nHund;chien\n")
    press_button(page, "Import")
    expect(page.get_by_role("heading", name="Glossary: Words-1")).to_be_visible()
    page.get_by_role("link", name="Look up").click()
    page.get_by_label("Phrase or sentence").fill("Hunde")
    page.keyboard.press("Enter")
    expect(page.locator(".suggestion .phrase")).to_have_text(["chien"])


def test_an_import_shows_its_progress(page, empty_server):
    make_memory(empty_server, source="en", target="ru")
    job = {"id": "1", "state": "indexing", "read": 2000, "progress": 0.25}
    page.route("**/import?*", lambda route: route.fulfill(status=202, json=job))
    page.route("**/imports/1", lambda route: route.fulfill(json=job))
    visit(page, "/memories", source="en", target="ru")
    choose_file(page, "Import", "big.tmx", TMX.encode())
    expect(page.get_by_text("Storing 2,000 segments of big.tmx…")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_have_js_property("value", 0.25)
    job |= {"state": "failed", "detail": "The disk is full."}
    expect(page.get_by_role("alert")).to_contain_text("The disk is full.")


def test_plural_forms_are_no_repetitions_and_a_draft_comes_back_fuzzy(desk):
    drop_file(desk, "app.pot", TEMPLATE)
    confirm(desk, "%d файл")
    expect(desk.locator(".place")).to_contain_text("plural form for 2, 3, 4")
    confirm(desk, "%d файла")
    at_segment(desk, 3)
    editor(desk).fill("%d файлов")
    desk.reload()
    press_button(desk, "Download PO")
    name, content = downloaded(desk, "Download anyway")
    message = polib.pofile(content.decode())[0]
    assert (name, message.fuzzy) == ("app.po", True)
    assert list(message.msgstr_plural.values()) == ["%d файл", "%d файла", "%d файлов"]


def test_a_word_file_says_what_is_not_kept_and_a_pair_of_tags_goes_round_a_selection(desk):
    letter = docx.Document()
    letter.add_paragraph("Pay ").add_run("now").bold = True
    original = io.BytesIO()
    letter.save(original)
    choose_file(desk, "Choose a file", "letter.docx", original.getvalue())
    expect(desk.locator(".caveats")).to_contain_text("Not translated:")
    editor(desk).fill("Платите сейчас")
    for key in ("Control+Shift+ArrowLeft", "Control+,", "Backspace"):
        desk.keyboard.press(key)
    expect(editor(desk)).to_have_value("Платите <g1>сейчас")
    desk.keyboard.press("Enter")
    press_button(desk, "Download DOCX")
    press_button(desk, "Download anyway")
    expect(desk.get_by_role("alert")).to_contain_text("<g1> is opened and never closed")
    desk.locator(".source .tag").last.click()
    desk.keyboard.press("Enter")
    name, content = downloaded(desk, "Download DOCX")
    runs = docx.Document(io.BytesIO(content)).paragraphs[0].runs
    assert name == "letter.ru.docx"
    assert [(run.text, run.bold) for run in runs] == [("Платите ", None), ("сейчас", True)]


def test_a_correction_reaches_filled_repetitions_but_not_one_that_was_typed(desk):
    drop_file(desk, "a.txt", b"Open.\n\nOpen.\n\nOpen.\n")
    confirm(desk, "Открыть.")
    at_segment(desk, 2)
    confirm(desk, "Открыто.")
    desk.locator(".outline button").first.click()
    confirm(desk, "Откройте.")
    targets = desk.locator(".outline [lang=ru]")
    expect(targets).to_have_text(["Откройте.", "Открыто.", "Откройте."])
    press_button(desk, "Undo")
    expect(targets).to_have_text(["Откройте.", "Открыто.", "Открыто."])


def test_the_first_confirmation_makes_a_memory_that_completion_learns_from(page, empty_server):
    page.goto("/")
    press_button(page, "start translating")
    page.get_by_role("combobox", name="From").select_option("en")
    page.get_by_role("combobox", name="Into").select_option("ru")
    press_button(page, "Continue")
    page.get_by_label("Text to translate").fill("Open the valve. Open the valve now.")
    press_button(page, "Start")
    confirm(page, "Откройте клапан.")
    expect(page.locator(".match")).to_contain_text("Откройте клапан.")
    page.keyboard.insert_text("Откройте кл")
    expect(page.get_by_role("listbox")).to_contain_text("клапан")
    assert units_of(empty_server, "en-ru") == [("Open the valve.", "Откройте клапан.")]


def test_a_segment_confirmed_offline_reaches_the_memory_later(desk, empty_server):
    drop_file(desk, "a.txt", b"Yes. No.")
    at_segment(desk, 1)
    desk.route("**/v1/**", lambda route: route.abort())
    confirm(desk, "Да.")
    expect(desk.locator(".help [aria-busy]")).to_have_count(0)
    expect(desk.get_by_role("alert")).to_have_count(1)
    assert units_of(empty_server, "job") == []
    desk.unroute("**/v1/**")
    desk.reload()
    wait_for_units(desk, empty_server, [("Yes.", "Да.")])


def test_a_file_in_other_languages_opens_in_those_and_arabic_runs_right_to_left(desk):
    drop_file(desk, "help.xlf", XLIFF.replace("ru-RU", "ar").encode())
    expect(desk.get_by_label("Direction")).to_have_value("en-US-ar")
    editor(desk).fill("{0} افتح")
    expect(editor(desk)).to_have_css("direction", "rtl")
    expect(desk.locator(".outline [lang=ar]").first).to_have_css("direction", "rtl")
    expect(desk.locator(".sentence")).to_have_css("direction", "ltr")
