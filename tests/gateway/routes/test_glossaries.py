from io import BytesIO

import pytest

from gateway.security.keys import KeyFile
from tests.support.gateway import gateway_client

HOUSE = "/v1/glossaries/house"
REPLY = {"source": "ответ", "target": "reply", "forbidden": False, "note": "letters"}
CASE = {"source": "довод", "target": "case", "forbidden": False, "note": ""}


@pytest.fixture
def client(small_pack, tmp_path):
    client = gateway_client(small_pack, tmp_path)
    client.put(HOUSE, json={"source": "ru-RU", "target": "EN", "entries": [REPLY]})
    return client


def entries(client, address=HOUSE, **query):
    return client.get(f"{address}/entries", query_string=query).json["entries"]


def problem(response):
    return response.status_code, response.json["code"]


def test_a_glossary_is_created_listed_replaced_and_deleted(client):
    body = {"name": "client", "source": "ru", "target": "de"}
    created = client.post("/v1/glossaries", json=body)
    assert (created.status_code, created.location) == (201, "/v1/glossaries/client")
    assert problem(client.post("/v1/glossaries", json=body)) == (409, "glossary_exists")
    listed = client.get("/v1/glossaries").json["glossaries"]
    assert [(item["name"], item["target"], item["entries"]) for item in listed] == [
        ("client", "de", 0),
        ("house", "en", 1),
    ]
    assert (
        client.put(HOUSE, json={"source": "ru", "target": "en", "entries": [CASE]}).status_code
        == 200
    )
    assert entries(client) == [CASE]
    assert client.delete(HOUSE).status_code == 204
    assert problem(client.get(HOUSE)) == (404, "unknown_glossary")


def test_entries_are_added_searched_changed_and_removed(client):
    assert client.post(f"{HOUSE}/entries", json={"entries": [CASE]}).json["added"] == 1
    assert entries(client, text="LETTER") == entries(client, offset=1, limit=1) == [REPLY]
    change = {
        "remove": [{"source": "довод", "target": "case"}],
        "add": [CASE | {"target": "point"}],
    }
    client.patch(f"{HOUSE}/entries", json=change)
    client.delete(f"{HOUSE}/entries", query_string={"source": "ответ", "target": "reply"})
    assert entries(client) == [CASE | {"target": "point"}]


@pytest.mark.parametrize(
    ("method", "path", "request_body"),
    [
        ("PUT", "", {"json": {"source": "ru", "target": "en"}}),
        ("DELETE", "", {}),
        ("POST", "/entries", {"json": {"entries": [CASE | {"note": "new"}]}}),
        ("PATCH", "/entries", {"json": {"remove": [{"source": "довод", "target": "case"}]}}),
        ("DELETE", "/entries?source=довод&target=case", {}),
        ("POST", "/import", {"data": "вопрос\tquery\n"}),
        ("POST", "/import?mode=replace", {"data": "вопрос\tquery\n"}),
    ],
)
def test_every_change_honours_if_match(client, method, path, request_body):
    def change(tag):
        return client.open(HOUSE + path, method=method, headers={"If-Match": tag}, **request_body)

    old = client.get(HOUSE).headers["ETag"]
    new = client.post(f"{HOUSE}/entries", json={"entries": [CASE]}).headers["ETag"]
    assert (
        problem(change(old))
        == problem(change(""))
        == problem(change('"a", ""'))
        == (412, "glossary_changed")
    )
    assert client.get(HOUSE, headers={"If-None-Match": new}).status_code == 304
    assert change(new).status_code in (200, 204)
    assert client.get(HOUSE, headers={"If-None-Match": new}).status_code != 304


def test_the_reference_gives_if_match_beside_a_routes_other_parameters(client):
    removal = client.get("/openapi.json").json["paths"]["/v1/glossaries/{name}/entries"]["delete"]
    assert {parameter["name"] for parameter in removal["parameters"]} == {
        "If-Match",
        "source",
        "target",
    }


def test_if_none_match_keeps_a_put_from_overwriting(client):
    response = client.put(
        HOUSE, json={"source": "ru", "target": "en"}, headers={"If-None-Match": "*"}
    )
    assert problem(response) == (412, "glossary_exists")


@pytest.mark.parametrize("kind", ["tbx", "csv", "tsv", "xlsx"])
def test_an_export_imports_as_the_same_entries(client, kind):
    awkward = [
        {
            "source": "ответ",
            "target": "answer",
            "forbidden": True,
            "note": 'Too "plain"; <b> & so, no',
        },
        {"source": "ответ", "target": "a riposte"},
        {"target": "irrefragable", "forbidden": True},
        {"source": "=СУММ(A1)", "target": "=SUM(A1)", "note": "007"},
    ]
    client.post(f"{HOUSE}/entries", json={"entries": awkward})
    exported = client.get(f"{HOUSE}/export?format={kind}")
    assert exported.headers["Content-Disposition"] == f'attachment; filename="house.{kind}"'
    assert (
        client.post(
            "/v1/glossaries/copy/import?source=ru&target=en", data=exported.data
        ).status_code
        == 201
    )
    assert entries(client, "/v1/glossaries/copy") == entries(client)


def test_an_import_merges_or_replaces_and_reports_what_it_left_out(client):
    def upload(**query):
        table = "en;ru\ncase;довод\n;вопрос\n".encode("cp1251")
        form = {"file": (BytesIO(table), "terms.csv")}
        return client.post(
            f"{HOUSE}/import", data=form, query_string={"encoding": "cp1251", **query}
        )

    assert upload().json["skipped"] == {"untranslated": 1}
    assert entries(client) == [CASE, REPLY]
    upload(mode="replace")
    assert entries(client) == [CASE]


@pytest.mark.parametrize(
    ("address", "spoil", "expected"),
    [
        ("house/import?mode=replace", lambda tbx: tbx[:-30], (422, "bad_file")),
        ("house/import?mode=replace", lambda tbx: b"", (422, "bad_file")),
        ("house/import", lambda tbx: tbx.replace(b"reply", b"r" * 600), (422, "bad_entry")),
        ("house/import?source=en&target=ru", lambda tbx: tbx, (422, "glossary_pair_mismatch")),
        ("other/import", lambda tbx: tbx, (404, "unknown_glossary")),
        ("my terms/import?source=ru&target=en", lambda tbx: tbx, (422, "bad_glossary_name")),
    ],
)
def test_a_refused_import_changes_nothing(client, address, spoil, expected):
    before = client.get("/v1/glossaries").json
    upload = spoil(client.get(f"{HOUSE}/export").data)
    assert problem(client.post(f"/v1/glossaries/{address}", data=upload)) == expected
    assert client.get("/v1/glossaries").json == before


def test_a_glossary_belongs_to_its_owner_and_a_read_key_cannot_change_it(small_pack, tmp_path):
    keys = KeyFile(tmp_path / "keys.json")
    ann, reader, bob = (
        {"Authorization": f"Bearer {keys.add(owner, write=write)[1]}"}
        for owner, write in (("ann", True), ("ann", False), ("bob", True))
    )
    client = gateway_client(small_pack, tmp_path, auth="keys")
    client.put(HOUSE, json={"source": "ru", "target": "en", "entries": [REPLY]}, headers=ann)
    assert client.get("/v1/glossaries", headers=bob).json == {"glossaries": []}
    for path in ("", "/entries", "/export"):
        assert [client.get(HOUSE + path, headers=key).status_code for key in (reader, bob)] == [
            200,
            404,
        ]
    for path in ("/v1/glossaries", f"{HOUSE}/entries", f"{HOUSE}/import"):
        assert problem(client.post(path, json={"entries": [CASE]}, headers=reader)) == (
            403,
            "read_only_key",
        )
    assert client.delete(HOUSE, headers=bob).status_code == 404
