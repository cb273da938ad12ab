"""What holds for every view: keys, access for all, phone width. And the API reference."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from gateway.security.keys import KeyFile
from tests.support.browser import (
    downloaded,
    make_glossary,
    make_memory,
    press_button,
    visit,
    watched_page,
)
from tests.support.servers import serve

SENTENCE = "Министр обещал чёткий план и исчерпывающий ответ."


def look_up(page):
    visit(page, text="исчерпывающий ответ", context=SENTENCE)
    press_button(page, "More filters")
    press_button(page, "comprehensive answer")
    expect(page.locator(".lines li").first).to_be_visible()


def translate(page):
    visit(page, "/translate")
    page.get_by_label("Text to translate").fill(SENTENCE)
    press_button(page, "Start")
    page.get_by_role("textbox", name="Translation", exact=True).fill("The scheme is a c")
    expect(page.get_by_role("listbox")).to_be_visible()
    expect(page.locator(".problems .pressing")).to_be_visible()


def terms(page):
    visit(page, "/terms", text="план")
    press_button(page, "чёткий план")
    expect(page.locator(".unit").first).to_be_visible()


def memories(page):
    visit(page, "/memories", text="план")
    expect(page.locator(".stored mark")).to_be_visible()


@pytest.mark.parametrize("view", [look_up, translate, memories, terms])
@pytest.mark.parametrize(("width", "scheme"), [(1280, "light"), (320, "dark")])
def test_each_view_fits_the_screen_and_passes_an_accessibility_audit(
    browser, server, view, width, scheme
):
    make_glossary(
        server,
        {"source": "чёткий план", "target": "road map"},
        {"target": "scheme", "forbidden": True},
    )
    make_memory(server, ("Нам нужен <b>план</b>.", "We need a <b>plan</b>."))
    with watched_page(
        browser, server.url, viewport={"width": width, "height": 800}, color_scheme=scheme
    ) as page:
        view(page)
        expect(page.locator("[aria-busy]")).to_have_count(0)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        red = int(
            page.evaluate("getComputedStyle(document.body).backgroundColor")
            .removeprefix("rgb(")
            .split(",")[0]
        )
        assert (red < 128) == (scheme == "dark")
        audit = Axe().run(page)
        assert audit.violations_count == 0, audit.generate_report()


def test_the_browser_itself_refuses_to_make_markup_of_a_string(page):
    visit(page)
    assert (
        page.evaluate("try { document.body.innerHTML = '<b>x</b>' } catch (error) { error.name }")
        == "TypeError"
    )


def test_a_server_that_wants_a_key_gets_asked_for_one(browser, small_pack, tmp_path):
    _, secret = KeyFile(tmp_path / "keys.json").add("reader", write=False)
    with (
        serve(small_pack, data=tmp_path, env={"MOTJUSTE_AUTH": "keys"}) as server,
        watched_page(browser, server.url) as page,
    ):
        visit(page, text="чёткий план")
        press_button(page, "Cancel")
        press_button(page, "Try again")
        page.get_by_label("API key", exact=True).fill("mistyped")
        press_button(page, "Continue")
        expect(page.get_by_text("The server does not know that key.")).to_be_visible()
        page.get_by_label("API key", exact=True).fill(f" {secret} ")
        press_button(page, "Continue")
        press_button(page, "Add “clear plan” to the glossary")
        expect(page.locator("#toast")).to_contain_text("This key may only read.")
        assert b"<items>" in downloaded(page, "finder.xml for OmegaT")[1]
        assert b"class MotJuste" in downloaded(page, "Script for OmegaT")[1]

        page.goto("/docs")
        assert execute(page, "GET", "/v1/languages") == "200"

        visit(page)
        press_button(page, "Forget my key")
        expect(page.get_by_role("dialog")).to_be_visible()


def execute(page, method, path):
    operation = page.locator(f".opblock-{method.lower()}").filter(
        has=page.locator(f'[data-path="{path}"]')
    )
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Execute").click()
    return operation.locator(".live-responses-table tbody .response-col_status").inner_text()


def test_the_api_reference_lists_every_route_and_runs_its_examples_as_they_stand(page, server):
    paths = server.get("/openapi.json").json()["paths"]
    page.goto("/docs")
    expect(page.locator(".opblock")).to_have_count(
        sum(len(item.keys() - {"parameters"}) for item in paths.values())
    )
    for route in ("POST /v1/suggest", "GET /v1/suggest", "POST /v1/segments", "POST /v1/complete"):
        assert execute(page, *route.split()) == "200", route
    pack = server.get("/v1/languages").json()["pack"]
    expect(page.locator(".live-responses-table")).to_contain_text([pack] * 4)
