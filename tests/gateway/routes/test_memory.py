import pytest

from gateway.routes.memory import TermPageSchema, UnitPageSchema
from tests.support.gateway import gateway_client

PAIR = {"source": "ru-RU", "target": "en"}


@pytest.fixture(scope="module")
def client(small_pack, tmp_path_factory):
    return gateway_client(small_pack, tmp_path_factory.mktemp("gateway"))


def get(client, route, **query):
    return client.get(route, query_string=PAIR | query)


def test_terms_are_paged_and_fit_their_schema(client):
    page = get(client, "/v1/terms", limit=2).json
    assert TermPageSchema().validate(page) == {}
    assert page["total"] > len(page["terms"]) == 2
    assert get(client, "/v1/terms", limit=1, offset=1).json["terms"] == page["terms"][1:]


def test_a_term_leads_to_its_units(client):
    term = get(client, "/v1/terms").json["terms"][0]
    assert term in get(client, "/v1/terms", text=term["text"]).json["terms"]
    page = get(client, "/v1/memory", text=term["text"], limit=200).json
    assert UnitPageSchema().validate(page) == {}
    assert term["example"]["source"] in [unit["source"] for unit in page["units"]]


def test_a_direction_without_a_memory_is_empty(client):
    assert get(client, "/v1/terms", source="de").json["terms"] == []
    assert get(client, "/v1/memory", source="de", text="Antwort").json["total"] == 0


@pytest.mark.parametrize(
    ("route", "query", "cause"),
    [
        ("/v1/memory", {}, "text"),
        ("/v1/memory", {"text": "?!"}, "no word"),
        ("/v1/terms", {"limit": 0}, "from 1 to 200"),
        ("/v1/terms", {"target": "fi"}, "does not translate"),
    ],
)
def test_a_bad_request_names_its_cause(client, route, query, cause):
    answer = get(client, route, **query)
    assert answer.status_code == 422
    assert cause in answer.json["detail"]
