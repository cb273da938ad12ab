import pytest

from tests.support.completion import build_pack
from tests.support.gateway import gateway_client

ASKED = {
    "source": "en",
    "target": "fr",
    "text": "The union examines the bill today.",
    "steady": True,
}


@pytest.fixture(scope="module")
def french_pack(tmp_path_factory):
    return build_pack(tmp_path_factory.mktemp("french"))


@pytest.fixture
def client(french_pack, tmp_path):
    return gateway_client(french_pack, tmp_path)


def complete(client, prefix, **fields):
    answer = client.post("/v1/complete", json={**ASKED, "prefix": prefix, **fields})
    assert answer.status_code == 200, answer.json
    return answer.json["completions"]


def add_glossary(client, *entries):
    created = client.post(
        "/v1/glossaries", json={"name": "house", "source": "en", "target": "fr", "entries": entries}
    )
    assert created.status_code == 201, created.json


def test_an_offer_has_what_to_append_and_what_to_show(client):
    answer = client.post(
        "/v1/complete", json={**ASKED, "source": "EN-gb", "prefix": "Le syn", "limit": 1}
    ).json
    (offer,) = answer["completions"]
    assert offer["insert"].startswith("dicat examine")
    assert (offer["text"], offer["kind"]) == ("syn" + offer["insert"], "memory")
    assert 0.5 < offer["score"] <= 1
    assert (len(answer["pack"]), answer["degraded"]) == (16, [])


def test_the_method_lexicon_and_least_score_reach_the_service(client):
    words = complete(client, "Le syndicat examine le proj", method="transtype", lexicon="none")
    units = complete(client, "Le syndicat examine le proj", method="transtype", lexicon="snp")
    assert ([offer["kind"] for offer in words], units[0]["kind"]) == (["word"], "unit")
    assert complete(client, "Le ", min_score=1, method="transtype") == []


@pytest.mark.parametrize(
    "fields",
    [
        {"text": " "},
        {"prefix": "x" * 2001},
        {"limit": 0},
        {"limit": 21},
        {"method": "neural"},
        {"min_score": 1.5},
    ],
)
def test_a_bad_field_is_named(client, fields):
    answer = client.post("/v1/complete", json=ASKED | fields)
    assert (answer.status_code, list(answer.json["errors"])) == (422, list(fields))


def test_a_pair_that_the_pack_lacks_is_refused(client):
    answer = client.post("/v1/complete", json=ASKED | {"target": "de"})
    assert (answer.status_code, answer.json["code"]) == (422, "unknown_pair")


def test_a_glossary_entry_comes_first_and_is_marked(client):
    add_glossary(
        client, {"source": "bill", "target": "proposition de loi", "note": "Private members only."}
    )
    first, second, *_ = complete(client, "Le syndicat examine le pro", glossaries=["house"])
    assert (first["insert"], first["kind"], first["glossary"]) == (
        "position de loi",
        "glossary",
        "house",
    )
    assert first["note"] == "Private members only."
    assert second["text"].startswith("projet")
    assert complete(client, "Le syndicat examine le pro")[0]["text"].startswith("projet")


@pytest.mark.parametrize(
    "prefix",
    ["Le syndicat examine ", "Le syndicat examine le pro", "Le syndicat examine le projet de "],
)
def test_a_forbidden_term_is_in_no_offer_and_another_takes_its_place(client, prefix):
    add_glossary(client, {"source": "bill", "target": "projet de loi", "forbidden": True})
    free, bound = (complete(client, prefix, limit=1, glossaries=names) for names in ([], ["house"]))
    assert "projet de loi" in prefix + free[0]["insert"]
    assert "projet de loi" not in prefix + bound[0]["insert"]


def test_a_pack_with_no_memory_completes_from_its_dictionary_and_corpus(plain_pack, tmp_path):
    asked = {"source": "ru", "target": "en", "text": "Это полный ответ.", "steady": True}
    assert complete(gateway_client(plain_pack, tmp_path), "This is a full an", **asked)[0][
        "text"
    ].startswith("answer")


PUMP = {"text": "The union examines the heat pump.", "memories": ["job"]}
UNITS = [
    {"source": "A heat pump is quiet.", "target": "Une pompe à chaleur est silencieuse."},
    {"source": "Nadia cleans the heat pump.", "target": "Nadia nettoie la pompe à chaleur."},
]


def add_memory(client, units, source="en", target="fr", **options):
    body = {"source": source, "target": target, "units": units}
    assert client.put("/v1/memories/job", json=body, **options).status_code in (200, 201)


def pump_offers(client, **fields):
    return " ".join(
        offer["text"] for offer in complete(client, "Le syndicat examine la p", **fields)
    )


def test_a_live_memory_counts_from_the_next_key_and_only_where_it_is_named(client):
    add_memory(client, [])
    assert "pompe" not in pump_offers(client, **PUMP)
    client.post("/v1/memories/job/units", json={"units": UNITS})
    assert pump_offers(client, **PUMP).startswith("pompe")
    assert "pompe" not in pump_offers(client, text=PUMP["text"])
    add_memory(client, [])
    assert "pompe" not in pump_offers(client, **PUMP)


def test_a_live_memory_answers_with_no_pack(tmp_path):
    client = gateway_client(None, tmp_path)
    add_memory(client, UNITS)
    assert pump_offers(client, **PUMP).startswith("pompe")
    refused = client.post("/v1/complete", json=ASKED)
    assert (refused.status_code, refused.json["code"]) == (422, "no_pack")


def test_a_live_memory_answers_for_a_pair_that_the_pack_lacks(client):
    add_memory(
        client,
        [{"source": "The heat pump is quiet.", "target": "Die Wärmepumpe ist leise."}],
        target="de",
    )
    first, *_ = complete(client, "Die Gewerkschaft prüft die W", **PUMP, target="de")
    assert first["insert"].startswith("ärmepumpe")


def test_a_glossary_answers_with_no_pack(tmp_path):
    client = gateway_client(None, tmp_path)
    add_glossary(client, {"source": "bill", "target": "projet de loi"})
    assert complete(client, "Le pro", glossaries=["house"])[0]["insert"] == "jet de loi"


def test_a_forbidden_term_is_not_learned_from_a_live_memory(client):
    add_memory(client, UNITS)
    add_glossary(client, {"source": "heat pump", "target": "pompe à chaleur", "forbidden": True})
    prefix = "Le syndicat examine la pompe à ch"
    assert complete(client, prefix, **PUMP)[0]["insert"].startswith("aleur")
    bound = complete(client, prefix, **PUMP, glossaries=["house"])
    assert not any(offer["insert"].startswith("aleur") for offer in bound)


def test_an_unknown_memory_is_refused(client):
    answer = client.post("/v1/complete", json=ASKED | PUMP)
    assert (answer.status_code, answer.json["code"]) == (404, "unknown_memory")
