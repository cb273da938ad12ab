from playwright.sync_api import expect
from translate.storage.tmx import tmxfile

from tests.support.browser import (
    choose_file,
    downloaded,
    make_memory,
    press_button,
    units_of,
    visit,
)

PLAN = ("Нам нужен план.", "We need a plan.")
DOOR = ("Закройте дверь.", "Close the door.")


def rows(page):
    return page.locator(".stored")


def test_a_unit_is_found_edited_removed_and_brought_back(page, server):
    make_memory(server, PLAN, DOOR)
    visit(page, "/memories")
    expect(rows(page)).to_have_count(2)
    page.get_by_label("Search the memory").fill("двери")
    expect(rows(page)).to_contain_text([DOOR[1]])
    expect(rows(page)).to_have_count(1)
    press_button(page, f"Edit “{DOOR[1]}”")
    page.get_by_role("textbox", name="English").fill("Shut the door.")
    page.get_by_label("Approved").check()
    press_button(page, "Save")
    expect(rows(page).locator(".badge")).to_have_text("approved")
    press_button(page, "Remove “Shut the door.”")
    expect(page.get_by_text("No segment has these words.")).to_be_visible()
    press_button(page, "Undo")
    expect(rows(page).locator(".badge")).to_have_text("approved")
    assert units_of(server, "job") == [(DOOR[0], "Shut the door."), PLAN]


def test_a_unit_that_cannot_be_saved_is_not_lost(page, server):
    page.route("**/units", lambda route: route.abort(), times=1)
    visit(page, "/memories")
    press_button(page, "Add a segment")
    page.get_by_role("textbox", name="Russian").fill(PLAN[0])
    page.get_by_role("textbox", name="English").fill(PLAN[1])
    press_button(page, "Save")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_be_visible()
    press_button(page, "Save")
    expect(rows(page)).to_have_count(1)
    assert units_of(server, "ru-en") == [PLAN]


def test_a_table_is_imported_and_the_memory_exported(page, server):
    make_memory(server, PLAN)
    visit(page, "/memories")
    choose_file(page, "Import", "more.csv", f"ru;en\n{DOOR[0]};{DOOR[1]}\n".encode())
    expect(rows(page)).to_have_count(2)
    name, content = downloaded(page, "Export")
    exported = [(unit.source, unit.target) for unit in tmxfile.parsestring(content).units]
    assert (name, sorted(exported)) == ("job.tmx", [DOOR, PLAN])
