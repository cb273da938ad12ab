"""The routes of live memories, on a real server with no pack and with keys, by both transports."""

import pytest

from gateway.security.keys import KeyFile
from tests.support.servers import Server, session, wait_until

PAIR = {"source": "en", "target": "de"}
JOB = "/v1/memories/job"
UNIT = {"source": "Open the secret file.", "target": "Öffne die geheime Datei.", "key": "open"}
UNIT_REWORDED = {"source": UNIT["source"], "target": "Mach das Dokument auf."}
CODED = '<bpt i="1">&lt;b&gt;</bpt><ph>{0}</ph>\u00a0s<ept i="1">&lt;/b&gt;</ept>'
TMX = f"""<tmx version="1.4"><header srclang="en"/><body>
<tu tuid="wait" changeid="eva" changedate="20240102T101500Z">
<tuv xml:lang="en-US"><seg>Wait {CODED}</seg></tuv>
<tuv xml:lang="de-AT"><seg>{CODED} warten</seg></tuv>
</tu></body></tmx>""".encode()


class User:
    def __init__(self, server, key):
        self._url = server.url
        self._client = session(key)

    def __call__(self, method, path, json=None, **options):
        return self._client.request(method, self._url + path, json=json, timeout=120, **options)

    def units(self, memory=JOB):
        return self("GET", f"{memory}/units").json()["units"]


@pytest.fixture(scope="module", params=["serve", "up"])
def users(request, tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    keys = KeyFile(data / "keys.json")
    granted = [("ann", True), ("bob", True), ("ann", False)]
    secrets = [keys.add(owner, write=write)[1] for owner, write in granted]
    with Server(
        request.param, "--data", data, "--workers", 1, env={"MOTJUSTE_AUTH": "keys"}
    ) as server:
        yield [User(server, secret) for secret in secrets]


@pytest.fixture
def ann(users):
    assert users[0]("PUT", JOB, PAIR | {"units": [UNIT]}).ok
    return users[0]


def readings(memories):
    """Every way to read a memory's unit, other than its own routes."""
    named = PAIR | {"memories": memories}
    return [
        ("POST", "/v1/segments", {"json": named | {"segments": [UNIT["source"]]}}),
        ("POST", "/v1/suggest", {"json": named | {"text": UNIT["source"]}}),
        ("POST", "/v1/complete", {"json": named | {"text": UNIT["source"]}}),
        ("POST", "/v1/check", {"json": named | {"segments": [UNIT_REWORDED]}}),
        ("GET", "/v1/memory", {"params": named | {"text": "secret files"}}),
        ("GET", f"/tmserver/en/de/unit/{UNIT['source']}", {}),
    ]


def test_a_unit_counts_at_once_by_every_route_with_no_pack(ann):
    for method, path, options in readings(["job"]):
        assert "geheime Datei" in ann(method, path, **options).text, path
    assert ann("GET", "/tmserver/languages/").json()["targetLanguages"] == ["de"]


def test_another_owner_sees_and_changes_nothing_by_any_route(ann, users):
    bob = users[1]
    job = ann("POST", f"{JOB}/import", data=TMX).headers["Location"]
    unit = f"{JOB}/units/{ann.units()[-1]['id']}"
    before = ann("GET", JOB).json()
    attempts = [("GET", path, {}) for path in (JOB, f"{JOB}/units", unit, f"{JOB}/export", job)]
    attempts += [("DELETE", JOB, {}), ("DELETE", unit, {}), ("PUT", unit, {"json": UNIT})]
    attempts += [("POST", f"{JOB}/import", {"data": TMX}), *readings(["job"])[:-1]]
    assert {bob(method, path, **more).status_code for method, path, more in attempts} == {404}
    assert bob("GET", "/v1/memories").json() == {"memories": []}
    assert bob("PUT", JOB, PAIR).status_code == 201
    for method, path, options in [*readings(["job"]), *attempts[:5]]:
        assert "geheime" not in bob(method, path, **options).text, path
    assert bob("GET", job).status_code == 404
    assert bob("DELETE", JOB).ok
    assert ann("GET", JOB).json() == before


def test_a_key_that_may_only_read_changes_nothing(ann, users):
    reader = users[2]
    changes = [("POST", f"{JOB}/units"), ("POST", f"{JOB}/import"), ("POST", "/v1/memories")]
    assert {reader(*change, {"units": [UNIT]}).status_code for change in changes} == {403}
    assert reader.units() == ann.units() != []


def test_etags_guard_changes_and_spare_readings(ann):
    tag = ann("GET", JOB).headers["ETag"]
    assert ann("GET", f"{JOB}/units", headers={"If-None-Match": tag}).status_code == 304
    [unit] = ann.units()
    address = f"{JOB}/units/{unit['id']}"
    corrected = unit | {"target": "Öffnen Sie die Datei.", "approved": True}
    assert ann("PUT", address, corrected, headers={"If-Match": tag}).json()["ids"] == [unit["id"]]
    assert ann("GET", address).json() == corrected
    assert ann("DELETE", address, headers={"If-Match": tag}).status_code == 412
    assert ann("POST", f"{JOB}/import", data=TMX, headers={"If-Match": tag}).status_code == 412
    assert ann("PUT", JOB, PAIR, headers={"If-None-Match": "*"}).status_code == 412
    assert ann("POST", "/v1/memories", PAIR | {"name": "job"}).status_code == 409
    assert [ann("DELETE", address).json()["removed"] for _ in range(2)] == [1, 0]
    assert ann("PUT", address, UNIT).json()["code"] == "unknown_unit"


def test_a_segments_context_makes_an_in_context_match(ann):
    asked = PAIR | {"segments": [UNIT["source"]] * 2, "memories": ["job"]}
    answer = ann("POST", "/v1/segments", asked | {"contexts": [{"key": "open"}, {}]}).json()
    assert [row["matches"][0]["in_context"] for row in answer["segments"]] == [True, False]
    assert ann("POST", "/v1/segments", asked | {"contexts": [{}]}).status_code == 422


def test_tags_and_metadata_outlive_an_import_an_export_and_another_import(ann):
    assert ann("POST", f"{JOB}/import", files={"file": ("m.tmx", TMX)}).json()["added"] == 1
    between = {"source": "Two\nlines", "target": "Zwei\nZeilen", "before": "One.", "approved": True}
    ann("POST", f"{JOB}/units", {"units": [between]})
    imported = ann.units()[1]
    assert imported | {"id": ""} == {
        "source": "Wait <b>{0}\u00a0s</b>",
        "target": "<b>{0}\u00a0s</b> warten",
        "key": "wait",
        "before": "",
        "after": "",
        "author": "eva",
        "time": "2024-01-02T10:15:00Z",
        "approved": False,
        "source_language": "en-US",
        "target_language": "de-AT",
        "id": "",
    }
    exported = ann("GET", f"{JOB}/export").content
    assert b"<bpt" in exported
    assert ann("POST", f"{JOB}/import", data=exported).json()["unchanged"] == 3
    copy = "/v1/memories/copy"
    assert ann("POST", f"{copy}/import", params=PAIR | {"mode": "replace"}, data=exported).ok
    assert b"Zwei\nZeilen" in exported
    assert ann.units(copy) == ann.units()
    assert ann("DELETE", copy).ok


def test_a_file_of_several_parts_is_a_job_to_follow(ann):
    padded = TMX.replace(b"<body>", b"<body>" + b"<!-- padding -->\n" * 300_000)
    accepted = ann("POST", f"{JOB}/import?wait=0", files={"file": ("m.tmx", padded)})
    assert (accepted.status_code, accepted.json()["state"]) == (202, "waiting")
    wait_until(lambda: ann("GET", accepted.headers["Location"]).json()["state"] == "done", "it")
    assert len(ann.units()) == 2


@pytest.mark.parametrize(
    ("query", "content", "code"),
    [
        ("", TMX[:-30], "bad_file"),
        ("", b"", "bad_file"),
        ("?format=punchcard", TMX, "bad_option"),
        ("?target=fr", TMX, "memory_pair_mismatch"),
    ],
    ids=["cut", "empty", "format", "pair"],
)
def test_a_bad_import_says_why_and_changes_nothing(ann, query, content, code):
    before = ann("GET", JOB).json()
    refused = ann("POST", f"{JOB}/import{query}", data=content)
    assert (refused.status_code, refused.json()["code"]) == (422, code)
    assert ann("GET", JOB).json() == before


def test_the_routes_that_need_a_pack_say_so(ann):
    assert ann("GET", "/v1/languages").json() == {"pack": "", "directions": [], "languages": {}}
    asked = PAIR | {"text": "file"}
    refusals = [
        ann("GET", f"/v1/{route}", params=asked) for route in ("suggest", "terms", "dictionary")
    ]
    refusals.append(ann("GET", "/v1/similar", params={"language": "en", "text": "file"}))
    assert {(one.status_code, one.json()["code"]) for one in refusals} == {(422, "no_pack")}
