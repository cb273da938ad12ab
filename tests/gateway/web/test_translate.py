from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.support.browser import (
    choose_file,
    downloaded,
    editor,
    hold,
    make_glossary,
    press_button,
    visit,
)

TEXT = "Министр обещал чёткий план. Это исчерпывающий ответ."
XLIFF = """<xliff version="1.2"><file source-language="ru" target-language="en"><body>
<trans-unit id="1"><source>Комитет получил доклад.</source>
<target>The committee got it.</target></trans-unit>
<trans-unit id="2"><source>Это &lt;script&gt;alert(1)&lt;/script&gt; ответ.</source></trans-unit>
<trans-unit id="3"><source>Министр получил ответ.</source><target/></trans-unit>
</body></file></xliff>"""


def offers(page):
    return page.get_by_role("listbox").locator(".text")


def start(page, text=TEXT):
    visit(page, "/translate")
    page.get_by_label("Text to translate").fill(text)
    press_button(page, "Start")
    expect(editor(page)).to_be_focused()


def completions(server, prefix):
    asked = {
        "text": "Министр обещал чёткий план.",
        "prefix": prefix,
        "limit": 7,
        "min_score": 0.01,
        "steady": True,
    }
    return server.post("/v1/complete", json={"source": "ru", "target": "en", **asked}).json()[
        "completions"
    ]


def type_and_wait(page, server, prefix):
    page.keyboard.insert_text(prefix)
    expected = completions(server, prefix)
    expect(offers(page)).to_have_text([offer["text"] for offer in expected])
    return [offer["insert"] for offer in expected]


def test_tab_accepts_the_first_offer_and_undo_takes_it_back(page, server):
    start(page)
    inserts = type_and_wait(page, server, "The mi")
    assert inserts[0].startswith("nister")
    expect(page.locator(".ghost")).to_have_text(inserts[0])
    page.keyboard.press("Tab")
    expect(editor(page)).to_have_value("The mi" + inserts[0])
    page.keyboard.press("ControlOrMeta+z")
    expect(editor(page)).not_to_have_value("The mi" + inserts[0])


def test_arrows_choose_an_offer_and_one_word_of_it_can_be_taken(page, server):
    start(page)
    inserts = type_and_wait(page, server, "The ")
    page.keyboard.press("ArrowDown")
    expect(page.get_by_role("listbox").get_by_role("option", selected=True)).to_contain_text(
        inserts[1]
    )
    page.keyboard.press("Control+ArrowRight")
    expect(editor(page)).to_have_value("The " + inserts[1].split()[0])


def test_offers_stand_at_the_cursor_and_go_in_there(page, server):
    start(page)
    page.keyboard.insert_text(" It is late.")
    page.keyboard.press("Home")
    inserts = type_and_wait(page, server, "The minister promised a cl")
    assert page.get_by_role("listbox").bounding_box()["x"] > editor(page).bounding_box()["x"] + 150
    offers(page).first.click()
    expect(editor(page)).to_have_value(f"The minister promised a cl{inserts[0]} It is late.")


def test_escape_closes_the_list_and_frees_the_tab_key(page, server):
    start(page)
    type_and_wait(page, server, "The mi")
    page.keyboard.press("Escape")
    page.keyboard.press("Tab")
    expect(editor(page)).not_to_be_focused()
    expect(editor(page)).to_have_value("The mi")


def test_a_late_answer_changes_neither_the_typing_nor_the_offers(page, server):
    held = hold(page, "/v1/complete", prefix="The mi")
    start(page)
    page.keyboard.insert_text("The mi")
    late = held()
    page.keyboard.insert_text("nister promised a cl")
    newer = completions(server, "The minister promised a cl")
    expect(offers(page)).to_have_text([offer["text"] for offer in newer])
    late.fulfill(response=late.fetch())
    page.wait_for_timeout(200)
    expect(editor(page)).to_have_value("The minister promised a cl")
    page.keyboard.press("Tab")
    expect(editor(page)).to_have_value("The minister promised a cl" + newer[0]["insert"])


def test_while_an_answer_is_awaited_only_offers_that_fit_the_typing_remain(page, server):
    hold(page, "/v1/complete", prefix="The min")
    hold(page, "/v1/complete", prefix="The minx")
    start(page)
    type_and_wait(page, server, "The mi")
    page.keyboard.press("n")
    expect(page.locator(".ghost")).to_contain_text("ister")
    page.keyboard.press("x")
    page.keyboard.press("Tab")
    expect(editor(page)).to_have_value("The minx")
    expect(editor(page)).to_be_focused()


def test_typing_goes_on_when_completion_fails(page):
    page.route("**/v1/complete", lambda route: route.abort())
    start(page)
    page.keyboard.type("The")
    expect(page.get_by_role("alert")).to_contain_text("The server cannot be reached.")
    expect(editor(page)).to_have_value("The")


def test_a_memory_match_or_a_phrase_goes_in_with_a_click(page, server):
    make_glossary(server, {"source": "чёткий план", "target": "road map"})
    start(page)
    page.locator(".match").first.click()
    expect(editor(page)).to_have_value("The minister promised a clear plan.")
    editor(page).fill("He promised a")
    press_button(page, "road map")
    expect(editor(page)).to_have_value("He promised a road map")


def test_a_file_is_worked_through_and_comes_back_as_a_tmx(page):
    visit(page, "/translate")
    choose_file(page, "Choose a file", "letter.xlf", XLIFF.encode("utf-16"))
    expect(page.locator(".source")).to_have_text("Это <script>alert(1)</script> ответ.")
    page.keyboard.insert_text("This is <b> & more.")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Segment 3 of 3")).to_be_visible()
    expect(page.locator(".progress")).to_have_text("2 of 3 confirmed")
    name, content = downloaded(page, "Download TMX")
    assert name == "letter.ru-en.tmx"
    assert [seg.text for seg in ElementTree.fromstring(content).iter("seg")] == [
        *("Комитет получил доклад.", "The committee got it."),
        *("Это <script>alert(1)</script> ответ.", "This is <b> & more."),
    ]
    press_button(page, "Close")
    choose_file(page, "Choose a file", name, content)
    expect(page.locator(".progress")).to_have_text("2 of 2 confirmed")


def test_a_reload_loses_nothing(page):
    visit(page, "/translate")
    page.get_by_label("Text to translate").fill(TEXT)
    page.reload()
    press_button(page, "Start")
    editor(page).fill("A plan was promised.")
    page.keyboard.press("Alt+ArrowDown")
    page.keyboard.type("This is a co")
    page.reload()
    expect(editor(page)).to_have_value("This is a co")
    expect(page.locator(".outline li").first).to_contain_text("A plan was promised.")


def test_a_document_too_large_for_local_storage_survives_a_reload(page):
    rows = "".join(
        f"Строка {number}{' и ещё слово' * 150}\tLine {number}\n" for number in range(3000)
    )
    visit(page, "/translate")
    choose_file(page, "Choose a file", "long.tsv", rows.encode())
    press_button(page, "Later segments")
    editor(page).fill("Changed")
    page.reload()
    expect(page.get_by_role("heading", name="Segment 101 of 3,000")).to_be_visible()
    expect(editor(page)).to_have_value("Changed")


def test_two_tabs_keep_each_others_work(page):
    start(page)
    other = page.context.new_page()
    visit(other, "/translate")
    press_button(other, "Next segment")
    editor(other).fill("Second.")
    editor(page).fill("First.")
    for tab in (page, other):
        expect(tab.locator(".outline li")).to_contain_text(["First.", "Second."])


def test_a_browser_that_stores_nothing_is_not_trusted_in_silence(page):
    page.add_init_script(
        "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }"
    )
    start(page)
    expect(page.get_by_role("alert")).to_contain_text("a reload would lose it")


def test_work_is_replaced_only_by_a_readable_file_and_only_with_consent(page):
    start(page)
    editor(page).fill("Mine.")
    choose_file(page, "Open a file", "scan.pdf", b"%PDF-1.7\n")
    expect(page.get_by_role("alert")).to_contain_text("scan.pdf: it is a PDF")
    choose_file(page, "Open a file", "letter.xlf", XLIFF.encode())
    press_button(page, "Cancel")
    page.reload()
    expect(editor(page)).to_have_value("Mine.")
    choose_file(page, "Open a file", "letter.xlf", XLIFF.encode())
    press_button(page, "Discard")
    expect(page.locator(".progress")).to_have_text("1 of 3 confirmed")


def test_an_input_method_keeps_its_keys_and_gets_no_offers_until_it_is_done(page, server):
    start(page)
    type_and_wait(page, server, "The ")
    keyboard = page.context.new_cdp_session(page)
    asked = []
    page.on("request", lambda sent: "complete" in sent.url and asked.append(sent.post_data_json))
    keyboard.send("Input.imeSetComposition", {"text": "mi", "selectionStart": 2, "selectionEnd": 2})
    expect(page.get_by_role("listbox")).to_be_hidden()
    # As browsers send the Enter that picks a candidate: Safari only by its code.
    for key in ({"isComposing": True}, {"keyCode": 229}):
        editor(page).dispatch_event("keydown", {"key": "Enter", **key})
    expect(page.locator(".progress")).to_have_text("0 of 2 confirmed")
    assert asked == []
    keyboard.send("Input.insertText", {"text": "mi"})
    expect(offers(page).first).to_contain_text("minister")
    expect(editor(page)).to_have_value("The mi")


def test_a_problems_remedy_goes_in_with_a_click(page):
    start(page, "Министр обещал 25 планов.")
    page.keyboard.insert_text("😀 The minister promised 52 plans.")
    page.keyboard.press("Escape")
    press_button(page, "Use 25")
    expect(editor(page)).to_have_value("😀 The minister promised 25 plans.")
    expect(page.locator(".problems p")).to_have_count(0)


def test_a_draft_of_the_first_release_still_opens(page):
    visit(page, "/translate")
    page.evaluate("""async () => {
        const main = document.querySelector("script").src;
        const storage = await import(main.replace("main.js", "storage.js"));
        const segments = [{source: "Да.", target: "Yes."}, {source: "Нет.", target: ""}];
        await storage.rememberLarge("segments.old", segments);
        storage.remember("draft.ru-en", {id: "old", name: "a.xlf"});
        storage.remember("edit.old.1", "No.");
    }""")
    page.reload()
    expect(page.locator(".progress")).to_have_text("2 of 2 confirmed")
    assert b"<seg>No.</seg>" in downloaded(page, "Download TMX")[1]
