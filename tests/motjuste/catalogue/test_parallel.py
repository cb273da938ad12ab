from types import SimpleNamespace

from motjuste.catalogue.parallel import Edition, TranslatedManual, keep_prose
from shared.formats.memories import read_memory
from shared.formats.records import Unit
from shared.formats.writers import write_memory
from tests.support.files import put, tarred

PAGES = {
    "./help/en/a/page.html": "<p id=1>Open the <b>file</b>. Then save it.</p><p id=2>Not yet.</p>",
    "./help/de/a/page.html": "<p id=2>Not yet.</p><p id=1>Öffne die Datei. Speichere sie dann.</p>",
    "./help/en/b/page.html": "<p>First.</p><p>Second.</p>",
    "./help/de/b/page.html": "<p>Zweitens.</p>",
}


def test_a_manual_gives_the_sentences_of_its_translated_paragraphs(site, tmp_path):
    archive = put(tmp_path, "help.tar.gz", tarred(PAGES))
    package = SimpleNamespace(name="help", download=lambda: archive)
    editions = [Edition(code, package, f"help/{code}") for code in ("en", "de")]
    memory = TranslatedManual(*editions, "//p").download()
    assert list(read_memory(memory, "en", "de")) == [
        Unit("Open the file.", "Öffne die Datei."),
        Unit("Then save it.", "Speichere sie dann."),
    ]


def test_a_games_messages_lose_those_with_variables_or_swearing(tmp_path):
    prose = Unit("You light a fire.", "Du machst ein Feuer.")
    others = [Unit("You drop the %s.", "Du lässt %s fallen."), Unit("Oh shit.", "Oh Mist.")]
    write_memory(tmp_path / "game.tmx", [prose, *others], "en", "de")
    keep_prose("de", tmp_path)
    assert list(read_memory(tmp_path, "en", "de")) == [prose]
