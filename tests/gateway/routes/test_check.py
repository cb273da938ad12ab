import pytest

from tests.support.gateway import gateway_client

GERMAN = [
    {"source": "hard disk", "target": "Festplatte", "note": "House style."},
    {"source": "hard disk", "target": "Harddisk", "forbidden": True},
    {"source": "contract", "target": "Vertrag"},
    {"source": "download", "target": "herunterladen"},
    {"source": "car", "target": "Auto"},
    {"source": "car", "target": "Wagen"},
    {"source": "quick start", "target": "quick start"},
]
GLOSSARIES = {
    "de": GERMAN,
    "ru": [
        {"source": "hard disk", "target": "жёсткий диск"},
        {"source": "hard disk", "target": "винчестер", "forbidden": True},
    ],
    "ko": [{"source": "file", "target": "파일"}],
    "zh": [{"source": "file", "target": "文件"}],
}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """With no pack."""
    client = gateway_client(None, tmp_path_factory.mktemp("data"))
    for code, entries in GLOSSARIES.items():
        body = {"source": "en", "target": code, "entries": entries}
        assert client.put(f"/v1/glossaries/{code}", json=body).status_code == 201
    return client


def check(client, source, target, code="de", key="", **fields):
    segments = [{"source": source, "target": target, "key": key}]
    body = {"source": "en", "target": code, "segments": segments, **fields}
    response = client.post("/v1/check", json=body)
    assert response.status_code == 200, response.text
    return response.json["segments"][0]["problems"]


def codes(problems):
    return [problem["code"] for problem in problems]


def test_a_forbidden_term_is_marked_in_any_inflection_with_the_preferred_one(client):
    target = "Замените оба винчестера."
    forbidden, missing = check(client, "Replace both hard disks.", target, "ru", glossaries=["ru"])
    assert forbidden == {
        "code": "forbidden_term",
        "detail": "The glossary ru forbids “винчестера”. Use “жёсткий диск”.",
        "source_spans": [[13, 23]],
        "target_spans": [[13, 23]],
        "remedy": "жёсткий диск",
    }
    assert (missing["code"], missing["source_spans"]) == ("missing_term", [[13, 23]])


@pytest.mark.parametrize(
    ("code", "source", "target"),
    [
        ("ru", "No hard disks.", "Нет жестких дисков."),
        ("ru", "No external hard disk.", "Нет жёсткого внешнего диска."),
        ("de", "A hard disk error.", "Ein Festplattenfehler."),
        ("de", "Two rental contracts.", "Zwei Mietverträge."),
        ("de", "Download the file.", "Laden Sie die Datei herunter."),
        ("de", "The car is here, and the car is red.", "Der Wagen ist hier, und er ist rot."),
        ("de", "quick start", "quick start"),
        ("ko", "Open the file.", "파일을 여세요."),
        ("zh", "Open the file.", "打开文件。"),
    ],
)
def test_a_term_counts_as_used_in_any_form(client, code, source, target):
    assert check(client, source, target, code, glossaries=[code]) == []


@pytest.mark.parametrize(
    ("code", "source", "target", "remedy"),
    [
        ("de", "The hard disk.", "Das Laufwerk.", "Festplatte"),
        ("de", "The contract.", "Wir vertragen uns.", "Vertrag"),
        ("de", "The car.", "Der Autor.", "Auto"),
        ("ru", "A hard disk.", "Жёсткий человек купил вчера в магазине диск.", "жёсткий диск"),
        ("ko", "Open the file.", "문서를 여세요.", "파일"),
        ("zh", "Open the file.", "打开档案。", "文件"),
    ],
)
def test_a_term_that_is_not_used_is_missing(client, code, source, target, remedy):
    (problem,) = check(client, source, target, code, glossaries=[code])
    assert (problem["code"], problem["remedy"]) == ("missing_term", remedy)


def test_any_pair_is_checked_with_nothing_set_up_and_codes_can_be_ignored(client):
    source = "😀 Delete 12 files from {0}?"
    number, placeholder = check(client, source, "Futa faili 21?", "sw")
    assert (number["code"], number["source_spans"]) == ("number", [[9, 11]])
    assert (placeholder["code"], placeholder["remedy"]) == ("placeholder", "{0}")
    assert codes(check(client, source, "Futa faili 21?", "sw", ignore=["number"])) == [
        "placeholder"
    ]
    assert codes(check(client, source, " ")) == ["untranslated"]
    assert check(client, "", "") == []


def test_a_live_memory_is_obeyed_in_context_first_and_then_where_approved(client):
    units = [
        {"source": "Open {0}", "target": "{0} öffnen", "approved": True},
        {"source": "Open {0}", "target": "{0} aufmachen"},
        {"source": "Open {0}", "target": "Offen: {0}", "key": "status"},
        {"source": "The hard disk", "target": "Die Harddisk"},
    ]
    client.put("/v1/memories/job", json={"source": "en", "target": "de", "units": units})
    job = {"memories": ["job"], "glossaries": ["de"]}
    assert check(client, "Open {0}", "{0}\u00a0öffnen ", **job) == []
    (problem,) = check(client, "Open {0}", "{0} aufmachen", **job)
    assert (problem["code"], problem["remedy"]) == ("memory_mismatch", "{0} öffnen")
    assert check(client, "Open {0}", "{0} öffnen", key="status", **job)[0]["remedy"] == "Offen: {0}"
    assert check(client, "The hard disk", "Die Festplatte", **job) == []
    assert check(client, "Open {0}", "{0} aufmachen") == []


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"glossaries": ["nope"]}, "unknown_glossary"),
        ({"glossaries": ["ru"]}, "glossary_pair_mismatch"),
        ({"memories": ["nope"]}, "unknown_memory"),
        ({"ignore": ["spelling"]}, "invalid_request"),
        ({"segments": [{"source": "Hello"}]}, "invalid_request"),
    ],
)
def test_a_check_that_cannot_be_made_is_refused_and_not_passed(client, fields, code):
    body = {"source": "en", "target": "de", "segments": [{"source": "Hi", "target": "Hallo"}]}
    assert client.post("/v1/check", json=body | fields).json["code"] == code
