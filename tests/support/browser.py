"""Driving the web page."""

from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from playwright.sync_api import expect, sync_playwright

PATIENCE = 30_000  # milliseconds: generous, since it only matters when something is wrong
# Without these, Chromium calls its maker's servers.
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=PATIENCE)


@contextmanager
def chromium(program):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=OFFLINE)
        yield browser
        browser.close()


@contextmanager
def watched_page(browser, url, **options):
    """A page with empty storage. Leaving the block fails if it did anything that it never
    should."""
    faults = []
    with browser.new_context(
        base_url=url, permissions=["clipboard-read", "clipboard-write"], **options
    ) as context:
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda error: faults.append(error.error.stack))
        context.on(
            "console",
            lambda message: "Security Policy" in message.text and faults.append(message.text),
        )
        context.on(
            "request",
            lambda sent: url in sent.url or sent.url.startswith("data:") or faults.append(sent.url),
        )
        context.on(
            "dialog",
            lambda dialog: (faults.append(f"A dialogue: {dialog.message}"), dialog.dismiss()),
        )
        yield context.new_page()
    assert not faults, faults


def visit(page, path="/", **parameters):
    page.goto(f"{path}?{urlencode({'source': 'ru', 'target': 'en', **parameters})}")


def parameters_of(page):
    return dict(parse_qsl(urlsplit(page.url).query))


def press_button(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose_file(page, button, name, content):
    with page.expect_file_chooser() as chooser:
        press_button(page, button)
    chooser.value.set_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )


def downloaded(page, button):
    """The name and bytes of the file that a button gives."""
    with page.expect_download() as download:
        press_button(page, button)
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def hold(page, path, **fields):
    """Keeps back the requests with these fields. Gives a function that waits for one, and returns
    its route."""
    held = []

    def intercept(route):
        if fields.items() <= route.request.post_data_json.items():
            held.append(route)
        else:
            route.fallback()

    def first():
        for _ in range(PATIENCE // 20):
            if held:
                return held.pop(0)
            page.wait_for_timeout(20)
        raise AssertionError(f"The page never asked {path} for {fields}")

    page.route(f"**{path}", intercept)
    return first


def make_glossary(server, *entries, name="house"):
    server.post(
        "/v1/glossaries", json={"name": name, "source": "ru", "target": "en", "entries": entries}
    ).raise_for_status()


def entries_of(server, name):
    return [
        tuple(entry.values())
        for entry in server.get(f"/v1/glossaries/{name}/entries").json()["entries"]
    ]


def make_memory(server, *units, name="job", source="ru", target="en"):
    """Each unit is a source and a target."""
    sent = [{"source": unit[0], "target": unit[1]} for unit in units]
    memory = {"name": name, "source": source, "target": target, "units": sent}
    server.post("/v1/memories", json=memory).raise_for_status()


def units_of(server, name):
    units = server.get(f"/v1/memories/{name}/units").json()["units"]
    return sorted((unit["source"], unit["target"]) for unit in units)


def drop_file(page, name, content):
    """As if it were dragged onto the page."""
    transfer = page.evaluate_handle(
        """([name, bytes]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        }""",
        [name, list(content)],
    )
    page.locator("main").dispatch_event("drop", {"dataTransfer": transfer})


def editor(page):
    return page.get_by_role("textbox", name="Translation", exact=True)
