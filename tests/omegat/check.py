"""The start-up script in a real OmegaT, against a running gateway. `make omegat` runs this.

The tests are one sitting at the editor, in order. OMEGAT_SCREENSHOT names a file for a picture.
"""

import os
import signal
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from gateway.security.keys import KeyFile
from tests.omegat.driver import OmegaT, screen, write_configuration, write_project
from tests.support.servers import serve, wait_until

SEGMENTS = [
    "Министр решил принять участие в переговорах.",
    "Студенты решили голосовать.",
    "Школам не хватает денег.",
    "Вчера шёл дождь.",
]
GLOSSARY = {
    "source": "ru",
    "target": "en",
    "entries": [{"source": "министр", "target": "minister", "note": "lower case"}],
}
MEMORY = {
    "source": "ru",
    "target": "en",
    "units": [
        {
            "source": "Министр решил принять участие в выборах.",
            "target": "The minister decided to take part in the elections.",
        }
    ],
}
# Under the script's time-out, so that an editor which waited for the server would fail.
FREE_EDITING_SECONDS = 12


@pytest.fixture(scope="module")
def desk(small_pack, tmp_path_factory):
    folder = tmp_path_factory.mktemp("omegat")
    key = KeyFile(folder / "keys.json").add("ann", write=True)[1]
    with ExitStack() as running:
        server = running.enter_context(
            serve(small_pack, data=folder, env={"MOTJUSTE_AUTH": "keys"})
        )
        server.client.headers["Authorization"] = f"Bearer {key}"
        server.request("PUT", "/v1/glossaries/house", json=GLOSSARY).raise_for_status()
        server.request("PUT", "/v1/memories/earlier", json=MEMORY).raise_for_status()
        german = {"source": "ru", "target": "de"}
        server.request("PUT", "/v1/memories/german", json=german).raise_for_status()
        write_project(folder / "news", SEGMENTS)
        write_configuration(folder / "config", server.get("/motjuste.groovy").content)
        display = running.enter_context(screen())

        def start():
            return running.enter_context(OmegaT(display, folder / "config", folder / "news"))

        yield SimpleNamespace(server=server, key=key, folder=folder, start=start, omegat=start())


def written(desk):
    units = desk.server.get("/v1/memories/omegat.ru.en-GB/units").json().get("units", [])
    return {unit["source"]: unit for unit in units}


def wait_written(desk, source):
    return wait_until(lambda: written(desk).get(source), "the segment in the memory")


def test_the_key_is_asked_for_and_kept_private(desk):
    desk.omegat.wait_for(lambda window: window.menu == "Mot Juste (needs a key)")
    desk.omegat.click("menu")
    desk.omegat.click("API Key")
    desk.omegat.wait_for_dialogue("API key for")
    desk.omegat.click("key field")
    desk.omegat.type(desk.key)
    desk.omegat.press("Return")
    desk.omegat.wait_for(lambda window: window.menu == "Mot Juste")
    desk.omegat.click("first translation")
    [key_file] = desk.folder.glob("config/motjuste/*/key")
    assert key_file.stat().st_mode & 0o077 == 0


def test_the_glossary_pane_has_an_expression_and_a_term(desk):
    window = desk.omegat.wait_for(lambda window: "принять участие" in window.glossary)
    assert "take part" in window.glossary
    assert "house: lower case" in window.glossary


def test_the_matches_pane_has_a_live_memorys_unit(desk):
    desk.omegat.wait_for(lambda window: MEMORY["units"][0]["target"] in window.matches)


def test_a_completion_is_offered_and_taken(desk):
    typed = "The minister dec"
    desk.omegat.type(typed)
    window = desk.omegat.wait_for(lambda window: window.translation == typed and window.offers)
    time.sleep(5)  # for the answer to the last key, which may reorder the list
    window = desk.omegat.window()
    assert window.offers[0].startswith("ided")
    if path := os.environ.get("OMEGAT_SCREENSHOT"):
        desk.omegat.screenshot(path)
    desk.omegat.press("Return")
    desk.omegat.wait_for(lambda now: now.translation == typed + window.offers[0])


def test_a_finished_segment_is_written_to_the_memory(desk):
    translation = desk.omegat.window().translation
    desk.omegat.press("ctrl+n")
    unit = wait_written(desk, SEGMENTS[0])
    assert (unit["target"], unit["author"], unit["after"]) == (translation, "ann", SEGMENTS[1])


def test_editing_goes_on_with_the_server_frozen_and_nothing_is_lost_in_a_crash(desk):
    translations = ["The students decided to vote.", "Schools lack money."]
    desk.server.signal(signal.SIGSTOP)
    try:
        for segment, translation in enumerate(translations, 2):
            desk.omegat.wait_for(lambda now, at=segment: now.segment == at, FREE_EDITING_SECONDS)
            desk.omegat.type(translation)
            desk.omegat.wait_for(
                lambda now, typed=translation: now.translation == typed, FREE_EDITING_SECONDS
            )
            desk.omegat.press("ctrl+n")
        desk.omegat.wait_for(lambda window: window.menu == "Mot Juste (offline, 2 unsent)")
        desk.omegat.kill()
    finally:
        desk.server.signal(signal.SIGCONT)
    # A request that was on its way may have arrived after all. Only the kept files must count.
    time.sleep(2)
    desk.server.request("DELETE", "/v1/memories/omegat.ru.en-GB").raise_for_status()
    desk.omegat = desk.start()
    assert [wait_written(desk, source)["target"] for source in SEGMENTS[1:3]] == translations


def test_the_last_segment_is_written_when_the_project_is_saved(desk):
    desk.omegat.click("first translation")
    # From the last segment too, all the way round, since the click has moved the cursor.
    for _ in range(len(SEGMENTS) - desk.omegat.window().segment or len(SEGMENTS)):
        desk.omegat.press("ctrl+n")
    desk.omegat.wait_for(lambda window: window.segment == len(SEGMENTS))
    desk.omegat.type("It rained yesterday.")
    desk.omegat.press("ctrl+s")
    assert wait_written(desk, SEGMENTS[-1])["target"] == "It rained yesterday."
