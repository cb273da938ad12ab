import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    entries_of,
    hold,
    make_glossary,
    make_memory,
    parameters_of,
    press_button,
    visit,
    watched_page,
)

PHRASE = "исчерпывающий ответ"
SCRIPT = "A page may hold <script>alert(1)</script> and still give a comprehensive answer."


def search(page, text):
    page.get_by_label("Phrase or sentence").fill(text)
    page.keyboard.press("Enter")


def row(page, text):
    return page.locator(".suggestion").filter(has=page.get_by_role("button", name=text, exact=True))


def suggested(server, **fields):
    asked = {"source": "ru", "target": "en", "text": PHRASE, "limit": 20, **fields}
    return server.post("/v1/suggest", json=asked).json()["suggestions"]


def expect_list(page, suggestions):
    assert suggestions
    phrases = page.locator(".suggestion .phrase")
    expect(page.locator(".results:not([aria-busy]) .phrase").first).to_have_text(
        suggestions[0]["text"]
    )
    unfold(page)
    expect(phrases).to_have_text([item["text"] for item in suggestions])


def unfold(page):
    expect(page.locator(".results:not([aria-busy]) .suggestions")).to_be_visible()
    page.locator(".unfold").evaluate_all("(buttons) => buttons[0]?.click()")


def test_a_phrase_gets_the_ranked_list_with_frequency_and_reason(page, server):
    visit(page)
    search(page, PHRASE)
    expect_list(page, suggested(server))
    response = row(page, "comprehensive response")
    expect(response.locator(".frequency")).to_have_text("5× in the corpus")
    expect(response.locator(".why")).to_contain_text("response: ")
    expect(response.locator("[lang=en] mark")).to_have_text("comprehensive response")
    expect(page.get_by_role("complementary")).to_contain_text(
        "исчерпывающий comprehensive, exhaustive"
    )
    expect(page.locator(".remembered")).to_contain_text("We need a comprehensive answer today.")


def test_every_search_has_its_own_address(page):
    visit(page, source="RU", target="en-GB", text=PHRASE)
    expect(row(page, "comprehensive answer")).to_be_visible()
    search(page, "чёткий план")
    expect(row(page, "clear plan")).to_be_visible()
    assert parameters_of(page)["text"] == "чёткий план"
    page.go_back()
    expect(row(page, "comprehensive answer")).to_be_visible()
    expect(page.get_by_label("Phrase or sentence")).to_have_value(PHRASE)


def test_examples_open_in_place_lined_up_and_a_script_in_one_is_text(page, server):
    answer = server.get("/v1/concordance?language=en&text=comprehensive answer&limit=10")
    served = answer.json()["lines"]
    visit(page, text=PHRASE)
    press_button(page, "comprehensive answer")
    lines = row(page, "comprehensive answer").locator(".lines li")
    expect(lines.locator(".line")).to_have_text([line["text"] for line in served])
    expect(lines.filter(has_text="alert").locator(".line")).to_have_text(SCRIPT)
    expect(lines.locator("cite")).to_have_text([line["source"] for line in served])
    assert len({line.locator("mark").first.bounding_box()["x"] for line in lines.all()}) == 1
    expect(page.locator("body script")).to_have_count(0)
    page.get_by_label("Order of the examples").select_option("right")
    expect(lines.last).to_contain_text("very well")


def test_markup_in_the_address_is_text(page):
    text = "<b>ответ</b> и <img src=x> план, и ещё несколько слов."
    visit(page, text=text)
    expect(page.locator(".sentence")).to_have_text(text)
    expect(page.locator("main img, .sentence b")).to_have_count(0)


def test_a_marked_expression_is_found_by_code_points_and_looked_up_in_context(page, server):
    make_glossary(
        server,
        {"source": "чёткий план", "target": "road map"},
        {"source": PHRASE, "target": "full answer"},
    )
    sentence = "😀😀 Министр обещал чёткий план и исчерпывающий ответ."
    visit(page, text=sentence)
    expect(page.locator(".expression[data-reason=glossary]")).to_have_text(["чёткий план", PHRASE])
    press_button(page, PHRASE)
    expect(page.locator(".suggestion .phrase").first).to_have_text("full answer")
    assert parameters_of(page) == {
        "source": "ru",
        "target": "en",
        "text": PHRASE,
        "context": sentence,
    }
    page.reload()
    expect(page.get_by_role("button", name=PHRASE, pressed=True)).to_be_visible()


def test_any_words_of_a_sentence_can_be_selected_by_mouse_or_by_keyboard(page):
    sentence = "Правительство вчера обещало нам чёткий план."
    visit(page, text=sentence)
    page.locator(".sentence").dblclick(position={"x": 20, "y": 15})
    expect(row(page, "government")).to_be_visible()
    page.get_by_label("Phrase or sentence").focus()
    for key in ["End", "ArrowLeft", *["Shift+ArrowLeft"] * len("чёткий план"), "Enter"]:
        page.keyboard.press(key)
    expect(row(page, "clear plan")).to_be_visible()
    assert parameters_of(page)["context"] == sentence


def test_a_fingers_selection_is_widened_to_whole_words(browser, server):
    with watched_page(browser, server.url, has_touch=True) as page:
        visit(page, text="Они обещали нам чёткий план.")
        page.locator(".sentence").tap(position={"x": 10, "y": 15})
        page.locator(".sentence").evaluate("""(element) => {
            const text = [...element.childNodes].find((node) => node.data?.includes("обещали"));
            getSelection().setBaseAndExtent(text, 1, text, 7);
        }""")
        expect(page.locator(".results h2")).to_have_text("Они обещали")


def test_filters_narrow_the_list_and_stay_in_the_address(page, server):
    visit(page, text=PHRASE)
    page.get_by_label("Same meaning").check()
    expect_list(page, suggested(server, semantic_filter=True))
    press_button(page, "More filters")
    page.get_by_role("button", name=re.compile("^Q2.2")).click()
    page.get_by_label("Tags apply to").select_option("second")
    page.get_by_label("Contains the word").fill("reply")
    page.keyboard.press("Enter")
    narrowed = suggested(
        server, semantic_filter=True, tags=["Q2.2"], tags_on="second", contains="reply"
    )
    expect_list(page, narrowed)
    page.reload()
    expect_list(page, narrowed)
    expect(page.get_by_label("Same meaning")).to_be_checked()


def test_a_filter_that_leaves_nothing_says_so(page, server):
    visit(page, text=PHRASE, method="frequency", min_frequency=1000)
    expect(page.get_by_text("Nothing passes these filters.")).to_be_visible()
    press_button(page, "Clear the filters")
    expect_list(page, suggested(server))


def test_the_keyboard_alone_searches_copies_and_adds(page, server):
    first = suggested(server)[0]["text"]
    visit(page, text="план")
    expect(row(page, "plan")).to_be_visible()
    page.keyboard.press("/")
    page.keyboard.insert_text(PHRASE)
    page.keyboard.press("Enter")
    expect(row(page, first)).to_be_visible()
    for key in ("ArrowDown", "ArrowDown", "ArrowUp", "c"):
        page.keyboard.press(key)
    expect(page.locator("#toast")).to_contain_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == first
    page.keyboard.press("g")
    expect(page.locator("#toast")).to_contain_text("Added")
    assert entries_of(server, "ru-en") == [(PHRASE, first, False, "")]
    with page.expect_response("**/entries"):
        press_button(page, "Undo")
    assert entries_of(server, "ru-en") == []


def test_copying_works_where_the_browser_offers_no_clipboard(page):
    page.add_init_script(
        "window.clipboard = navigator.clipboard; delete Navigator.prototype.clipboard"
    )
    visit(page, text=PHRASE)
    unfold(page)
    press_button(page, "Copy “detailed answer”")
    assert page.evaluate("clipboard.readText()") == "detailed answer"


def test_adding_a_pair_again_keeps_its_note(page, server):
    make_glossary(server)
    visit(page, text=PHRASE)
    unfold(page)
    entry = {"source": PHRASE, "target": "detailed answer", "note": "Agreed with the client."}
    server.post("/v1/glossaries/house/entries", json={"entries": [entry]})
    press_button(page, "Add “detailed answer” to the glossary")
    expect(page.locator("#toast")).to_contain_text("already in house")
    assert entries_of(server, "house") == [
        (PHRASE, "detailed answer", False, "Agreed with the client.")
    ]


def test_the_chosen_glossary_is_obeyed_until_it_is_put_aside_or_deleted(page, server):
    make_glossary(server, {"source": PHRASE, "target": "the whole story"})
    visit(page, text=PHRASE)
    expect(row(page, "the whole story").locator(".badge")).to_have_text("glossary")
    page.get_by_label("Glossary", exact=True).select_option("")
    expect_list(page, suggested(server))
    page.get_by_label("Glossary", exact=True).select_option("house")
    expect(row(page, "the whole story")).to_be_visible()
    server.request("DELETE", "/v1/glossaries/house")
    search(page, PHRASE)
    expect_list(page, suggested(server))
    expect(page.locator("#toast")).to_contain_text("house is no longer there")


def test_a_late_answer_does_not_replace_a_newer_search(page):
    held = hold(page, "/v1/suggest", text=PHRASE)
    visit(page, text=PHRASE)
    late = held()
    expect(page.locator(".results")).to_have_attribute("aria-busy", "true")
    search(page, "чёткий план")
    expect(row(page, "clear plan")).to_be_visible()
    late.fulfill(response=late.fetch())
    press_button(page, "clear plan")
    expect(page.locator(".lines li").first).to_contain_text("plan")
    expect(page.locator(".suggestion").first).to_contain_text("clear plan")


def test_a_misspelling_offers_the_near_word(page):
    visit(page, text="исчерпывающий отвит")
    page.locator(".notice").get_by_role("link", name="ответ").click()
    expect(page.get_by_label("Phrase or sentence")).to_have_value(PHRASE)


def test_a_lost_connection_is_named_once_leaves_nothing_stale_and_mends_itself(page):
    visit(page, text="чёткий план")
    expect(page.get_by_role("complementary")).to_contain_text("Used in similar ways")
    page.context.set_offline(True)
    search(page, PHRASE)
    expect(page.get_by_role("alert")).to_contain_text("The server cannot be reached.")
    expect(page.locator("[aria-busy]")).to_have_count(0)
    expect(page.get_by_role("alert")).to_have_count(1)
    expect(page.locator(".columns")).not_to_contain_text("plan")
    page.context.set_offline(False)
    expect(row(page, "comprehensive answer")).to_be_visible()
    expect(page.get_by_role("complementary")).to_contain_text("exhaustive")


def test_a_failed_search_can_be_tried_again(page):
    page.route("**/v1/suggest", lambda route: route.abort(), times=1)
    visit(page, text=PHRASE)
    press_button(page, "Try again")
    expect(row(page, "comprehensive answer")).to_be_visible()


def test_a_bilingual_example_stands_with_the_suggestion_that_it_bears_out(page):
    visit(page, text=PHRASE)
    evidence = row(page, "comprehensive answer").locator(".bilingual")
    expect(evidence.locator("[lang=en] mark")).to_have_text("comprehensive answer")
    expect(evidence.locator("[lang=ru] mark").first).to_contain_text("исчерпывающий")
    expect(evidence).to_be_in_viewport()
    unfold(page)
    expect(row(page, "detailed answer").locator(".bilingual")).to_have_count(0)


def with_answer(page, *suggestions, **fields):
    """The page is to show these, whatever the ranker of the day makes of the sample pack."""
    plain = {"lemmas": [], "attested": True, "kind": "direct", "via": [], "examples": []}
    listed = {"suggestions": [plain | {"frequency": 1} | item for item in suggestions], **fields}
    page.route("**/v1/suggest", lambda route: route.fulfill(json=route.fetch().json() | listed))


def test_bars_follow_the_order_weak_guesses_are_folded_and_origins_are_marked(page):
    with_answer(
        page,
        {"text": "one", "score": 0.6, "frequency": 2, "origins": ["dictionary"]},
        {"text": "two", "score": 0.05, "frequency": 900, "origins": ["engine"]},
        {"text": "three", "score": 0.01, "attested": False, "origins": ["composed"]},
    )
    visit(page, text=PHRASE)
    expect(page.locator(".suggestion .phrase")).to_have_text(["one", "two"])
    row(page, "two").locator(".phrase").press("ArrowDown")
    expect(row(page, "three").locator(".phrase")).to_be_focused()
    expect(page.locator(".suggestion .badges")).to_have_text(["", "machine", "composed"])
    widths = [bar.bounding_box()["width"] for bar in page.locator(".suggestion .bar > *").all()]
    assert widths[0] > widths[1] > widths[2]


def test_it_is_said_when_there_is_no_good_answer(page):
    guesses = [{"text": f"guess {letter}", "score": 0.02} for letter in "abcde"]
    with_answer(page, *guesses, confident=False)
    visit(page, text=PHRASE)
    expect(page.get_by_text("No good answer was found.")).to_be_visible()
    expect(page.get_by_role("button", name="Show 2 weaker guesses")).to_be_visible()


def test_a_typed_wording_is_scored_beside_the_list_until_the_next_search(page):
    visit(page, text=PHRASE)
    page.locator(".suggestion .phrase").first.press("w")
    for wording in ("comprehensive response", "comprehensive farmer"):
        page.keyboard.insert_text(wording)
        page.keyboard.press("Enter")
    page.reload()
    wordings = page.locator(".wording")
    expect(wordings.locator(".frequency")).to_have_text(["not seen", "5× in the corpus"])
    expect(wordings.last).to_contain_text("in the list")
    expect(wordings.last.locator("mark")).to_have_text("comprehensive response")
    search(page, "чёткий план")
    expect(wordings).to_have_count(0)


def test_a_word_that_the_memory_translates_is_not_called_unknown(page, server):
    visit(page, text="брандмауэр")
    expect(page.get_by_text("No translation of “брандмауэр” is known.")).to_be_visible()
    make_memory(server, ("брандмауэр", "firewall"))
    page.reload()
    expect(row(page, "firewall").locator(".badge")).to_have_text("memory")
    expect(page.locator(".results .notice")).to_have_count(0)


def test_a_query_in_the_target_language_offers_to_swap(page):
    visit(page, text="clear plan")
    expect(page.locator(".results .notice")).to_contain_text("This looks like English.")
    press_button(page, "English → Russian")
    expect(row(page, "чёткий план")).to_be_visible()


def test_a_degraded_answer_says_what_is_missing(page):
    page.route(
        "**/v1/suggest",
        lambda route: route.fulfill(json=route.fetch().json() | {"degraded": ["similarity"]}),
    )
    visit(page, text=PHRASE)
    expect(page.locator(".warning")).to_contain_text("similarity service is not answering")
    expect(row(page, "comprehensive answer")).to_be_visible()


@pytest.mark.parametrize("path", ["/", "/translate", "/terms"])
def test_an_unknown_pair_offers_those_that_there_are(page, path):
    visit(page, path, source="fi")
    expect(page.get_by_text("does not translate fi to en")).to_be_visible()
    page.get_by_role("link", name="German → English").click()
    expect(page.get_by_label("Direction")).to_have_value("de-en")


def test_the_direction_can_be_swapped_and_is_remembered(page):
    visit(page, text="clear plan")
    press_button(page, "Swap the languages")
    expect(row(page, "чёткий план")).to_be_visible()
    page.goto("/")
    expect(page.get_by_label("Direction")).to_have_value("en-ru")


def test_the_page_works_under_a_proxys_prefix(browser, server):
    def proxy(route):
        assert "/tools/words/" in route.request.url
        route.fulfill(response=route.fetch(url=route.request.url.replace("/tools/words", "")))

    with watched_page(browser, server.url) as page:
        page.route("**/*", proxy)
        visit(page, "/tools/words/", text=PHRASE)
        expect(row(page, "comprehensive answer")).to_be_visible()
        page.get_by_role("link", name="Terms").click()
        expect(page.locator(".term").first).to_be_visible()
        assert "/tools/words/terms?" in page.url
        page.unroute_all(behavior="ignoreErrors")
