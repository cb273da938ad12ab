import pytest

from tests.support.gateway import gateway_client


@pytest.fixture(scope="module")
def get(plain_pack, tmp_path_factory):
    client = gateway_client(plain_pack, tmp_path_factory.mktemp("data"))
    return lambda route, **asked: client.get(f"/v1/{route}", query_string=asked).json


def test_dictionary(get):
    first = get("dictionary", source="ru", target="en", text="планы")["translations"][0]
    assert first == {"source": "план", "text": "plan", "pos": "", "dictionaries": ["pocket"]}


def test_similar_lists_twenty_by_falling_cosine(get):
    answer = get("similar", language="en", text="replies")
    cosines = [each["cosine"] for each in answer["similar"]]
    assert (answer["lemma"], len(cosines), cosines) == ("reply", 20, sorted(cosines, reverse=True))


def test_bigrams_give_a_pair_in_its_usual_order_with_its_expression(get):
    answer = get("bigrams", language="en", text="evidence lack")
    assert [
        (each["lemmas"], each["frequency"]) for each in answer["pairs"] + answer["expressions"]
    ][:2] == [
        (["lack", "evidence"], 5),
        (["lack", "of", "evidence"], 5),
    ]


def test_tags(get):
    answer = get("tags", language="ru", text="плохие")
    assert (answer["scheme"], answer["words"][0]["tags"][0]["tag"]) == ("usas", "A5.1-")


def test_concordance_pages(get):
    answer = get("concordance", language="en", text="good condition", limit=1, offset=1)
    assert (answer["total"], answer["lines"]) == (
        4,
        [
            {
                "text": "They keep the school in good condition.",
                "spans": [[24, 38]],
                "source": "en-news",
            }
        ],
    )


@pytest.mark.parametrize(
    ("route", "field"), [("similar", "similar"), ("bigrams", "pairs"), ("concordance", "lines")]
)
@pytest.mark.parametrize(("language", "text"), [("en", "zzz"), ("de", "Antwort")])
def test_an_unknown_word_or_a_language_without_text_finds_nothing(
    get, route, field, language, text
):
    assert get(route, language=language, text=text)[field] == []


@pytest.mark.parametrize("route", ["similar", "bigrams", "tags", "concordance"])
def test_a_language_that_the_pack_lacks_is_refused(get, route):
    assert get(route, language="fr", text="mot")["code"] == "unknown_language"
