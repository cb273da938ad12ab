"""Inline codes and no-break spaces, from a file through either kind of memory into matches."""

from urllib.parse import quote

import pytest

from motjuste import build_pack
from tests.support.gateway import gateway_client

DELETE = "Do you want to delete {} files from the folder?"
START = '<bpt i="0" x="0">&lt;b0&gt;</bpt>Start<ept i="0">&lt;/b0&gt;</ept>'
COUNT = '<ph x="1">{0}</ph>'
UNITS = {
    "de": [
        (f"Press {START} now.", f"Jetzt {START} drücken."),
        ("Press &lt;f0&gt;Stop&lt;/f0&gt; today.", "Heute &lt;f0&gt;Stopp&lt;/f0&gt; drücken."),
        (DELETE.format(COUNT), f"Möchten Sie {COUNT} Dateien aus dem Ordner löschen?"),
        ("Open the cover of the pump slowly.", "Den Deckel der Pumpe langsam öffnen."),
    ],
    "fr": [("Warning: hot surface!", "Attention\u00a0: surface chaude\u202f!")],
}
REVIEWED = """<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2"
 xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0">
<file original="manual" datatype="plaintext" source-language="en" target-language="de"><body>
<trans-unit id="1"><source>Close the valve.</source><target>Das Ventil schließen.</target>
</trans-unit>
<trans-unit id="2"><source>Stop the pump.</source>
<seg-source><mrk mtype="seg" mid="2">Stop the pump.</mrk></seg-source>
<target><mrk mtype="seg" mid="2">Pumpe starten.</mrk></target>
<sdl:seg-defs><sdl:seg id="2" conf="RejectedTranslation"/></sdl:seg-defs></trans-unit>
</body></file></xliff>"""


def tmx(code):
    units = "".join(
        f'<tu><tuv xml:lang="en"><seg>{source}</seg></tuv>'
        f'<tuv xml:lang="{code}"><seg>{target}</seg></tuv></tu>'
        for source, target in UNITS[code]
    )
    return f'<tmx version="1.4"><header srclang="en"/><body>{units}</body></tmx>'


FILES = [("de", "de.tmx", tmx("de")), ("de", "de.sdlxliff", REVIEWED), ("fr", "fr.tmx", tmx("fr"))]


def with_pack(folder):
    recipe = 'pairs = ["en-de", "de-en", "en-fr"]\nwordnet = false\n'
    for code, name, content in FILES:
        (folder / name).write_text(content)
        recipe += f'[[memory]]\nsource = "en"\ntarget = "{code}"\npath = "{name}"\n'
    (folder / "recipe.toml").write_text(recipe)
    build_pack(folder / "recipe.toml", folder / "pack", workers=1, quiet=True)
    return gateway_client(folder / "pack", folder / "data")


def with_live_memories(folder):
    client = gateway_client(None, folder)
    for code, _, content in FILES:
        address = f"/v1/memories/{code}/import?source=en&target={code}&wait=30"
        assert client.post(address, data=content.encode()).json["state"] == "done"
    return client


@pytest.fixture(scope="module", params=[with_pack, with_live_memories])
def client(request, tmp_path_factory):
    client = request.param(tmp_path_factory.mktemp("tags"))
    client.is_live = request.param is with_live_memories
    return client


def results(client, text, code="de"):
    return client.get(f"/tmserver/en/{code}/unit/{quote(text, safe='')}").json


@pytest.mark.parametrize(
    ("code", "text", "target", "score"),
    [
        ("de", DELETE.format("{0}"), "Möchten Sie {0} Dateien aus dem Ordner löschen?", 100),
        ("de", DELETE.format("[X22X]"), "Möchten Sie [X22X] Dateien aus dem Ordner löschen?", 99),
        ("de", DELETE.format("all"), "Möchten Sie {0} Dateien aus dem Ordner löschen?", 74),
        ("de", "Press <b0>Start</b0> now.", "Jetzt <b0>Start</b0> drücken.", 100),
        ("de", "Press <i>Stop</i> today.", "Heute <i>Stopp</i> drücken.", 99),
        ("de", "Press Start now.", "Jetzt Start drücken.", 77),
        ("de", "Open the cover of pump %d slowly.", "Den Deckel der Pumpe langsam öffnen.", 74),
        ("fr", "Warning: hot surface!", "Attention\u00a0: surface chaude\u202f!", 100),
    ],
)
def test_a_match_has_the_segments_codes_or_is_not_applied(client, code, text, target, score):
    first = results(client, text, code)[0]
    assert (first["target"], first["quality"]) == (target, score)
    body = {"source": "en", "target": code, "segments": [text], "memories": [code] * client.is_live}
    first = client.post("/v1/segments", json=body).json["segments"][0]["matches"][0]
    assert (first["target"], first["score"]) == (target, score)


def test_a_rejected_unit_is_no_match(client):
    assert results(client, "Close the valve.")[0]["quality"] == 100
    assert "Pumpe starten." not in [row["target"] for row in results(client, "Stop the pump.")]


def test_a_glossary_entry_that_loses_a_placeholder_is_not_applied(client):
    entries = [{"source": "%d valves", "target": "Ventile"}]
    client.put("/v1/glossaries/house", json={"source": "en", "target": "de", "entries": entries})
    first = results(client, "%d valves")[0]
    assert (first["target"], first["quality"]) == ("Ventile", 74)
