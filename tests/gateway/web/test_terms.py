from playwright.sync_api import expect

from tests.support.browser import (
    choose_file,
    downloaded,
    entries_of,
    make_glossary,
    parameters_of,
    press_button,
    visit,
)

PLAN = {"source": "план", "target": "plan", "note": "Not <i>scheme</i>."}


def entries(page):
    return page.locator(".own li")


def test_a_term_is_found_shown_with_its_evidence_and_accepted(page, server):
    visit(page, "/terms")
    page.get_by_label("Search the terms").fill("чётк")
    expect(page.locator(".term .phrase")).to_have_text(["чёткий план"])
    assert parameters_of(page)["text"] == "чётк"
    press_button(page, "чёткий план")
    expect(page.locator(".unit").first.locator("mark")).to_have_text(["чёткий план", "clear plan"])
    page.get_by_role("button", name="Accept clear plan").click()
    expect(entries(page)).to_contain_text(["clear plan"])
    assert entries_of(server, "ru-en") == [("чёткий план", "clear plan", False, "")]
    page.reload()
    expect(page.get_by_role("button", name="In the glossary: clear plan")).to_be_visible()


def test_a_direction_without_a_memory_says_so_and_still_has_a_glossary(page, server):
    visit(page, "/terms", source="de")
    expect(page.get_by_text("No learned terms.")).to_be_visible()
    page.get_by_role("textbox", name="English").fill("irrefragable")
    page.get_by_label("Forbidden").check()
    press_button(page, "Add")
    expect(entries(page)).to_contain_text(["forbidden"])
    assert entries_of(server, "de-en") == [("", "irrefragable", True, "")]


def test_an_entry_is_edited_removed_and_brought_back(page, server):
    make_glossary(server, PLAN)
    visit(page, "/terms")
    expect(entries(page).locator(".note")).to_have_text("Not <i>scheme</i>.")
    press_button(page, "Edit “plan”")
    page.get_by_role("textbox", name="English").fill("road map")
    page.keyboard.press("Enter")
    press_button(page, "Remove “road map”")
    expect(page.get_by_text("No entries yet.")).to_be_visible()
    press_button(page, "Undo")
    expect(entries(page)).to_have_count(1)
    assert entries_of(server, "house") == [("план", "road map", False, "Not <i>scheme</i>.")]


def test_an_edit_does_not_overwrite_a_change_made_elsewhere(page, server):
    make_glossary(server, PLAN)
    visit(page, "/terms")
    press_button(page, "Edit “plan”")
    server.post("/v1/glossaries/house/entries", json={"entries": [PLAN | {"note": "Theirs."}]})
    page.get_by_label("Note").fill("Mine.")
    press_button(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("changed elsewhere")
    expect(entries(page)).to_contain_text(["Theirs."])
    press_button(page, "Save")
    expect(entries(page)).to_contain_text(["Mine."])


def test_a_file_is_imported_paged_searched_and_exported(page):
    rows = "".join(f"слово {number};word {number}\n" for number in range(60))
    visit(page, "/terms")
    choose_file(page, "Import", "client.csv", f"ru;en\n{rows}".encode("utf-8-sig"))
    expect(page.get_by_text("client.csv: 60 entries added to ru-en")).to_be_visible()
    expect(entries(page)).to_have_count(50)
    page.locator(".own").get_by_role("button", name="Show more").click()
    expect(entries(page)).to_have_count(60)
    page.get_by_label("Search the glossary").fill("word 42")
    expect(entries(page)).to_have_count(1)
    press_button(page, "Export")
    name, content = downloaded(page, "Download")
    assert (name, content.count(b"<termEntry")) == ("ru-en.tbx", 60)


def test_a_refused_file_names_the_cause_and_leaves_nothing(page, server):
    visit(page, "/terms")
    choose_file(page, "Import", "scan.pdf", b"%PDF-1.7\n")
    expect(page.get_by_role("alert")).to_contain_text("scan.pdf: it is a PDF")
    assert server.get("/v1/glossaries").json() == {"glossaries": []}


def test_the_page_asks_how_to_read_a_file_that_the_server_is_unsure_of(page, server):
    visit(page, "/terms")
    choose_file(page, "Import", "odd.csv", "план=plan\nответ=answer\n".encode())
    page.get_by_label("Delimiter").fill("=")
    press_button(page, "Read it")
    expect(entries(page)).to_have_count(2)
    assert [target for _, target, *_ in entries_of(server, "ru-en")] == ["answer", "plan"]


def test_glossaries_are_created_and_deleted(page, server):
    make_glossary(server, PLAN)
    visit(page, "/terms")
    press_button(page, "New")
    page.get_by_label("Name").fill("client-a")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Glossary: client-a")).to_be_visible()
    press_button(page, "Delete")
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("heading", name="Glossary: house")).to_be_visible()
    assert [glossary["name"] for glossary in server.get("/v1/glossaries").json()["glossaries"]] == [
        "house"
    ]


def test_a_phone_shows_the_glossary_first_and_the_learned_terms_on_request(page, server):
    make_glossary(server, PLAN)
    page.set_viewport_size({"width": 390, "height": 800})
    visit(page, "/terms")
    expect(entries(page)).to_be_in_viewport()
    press_button(page, "Learned terms")
    expect(page.locator(".term").first).to_be_in_viewport()
