import pytest

from services.concordance.service import ConcordanceService
from shared.contracts.concordance import Concord, Realise
from shared.contracts.query import NO_WORDS, Candidate, QueryWord, Verbatim
from shared.pack.vocabulary import vocabulary
from tests.support.packs import build_pack

LONG = "So many words come first, " * 20 + "then a rare tiger, "
LONG += "and so many words follow, " * 20 + "amen."
SENTENCES = [
    "Zebras need clear water today.",
    "Clear water is rare.",
    "All need clear water badly.",
    "The water here was never clear.",
    *(
        f"The {thing} is in a poor state of repair."
        for thing in ("roof", "road", "school", "bridge")
    ),
    *(f"{who} depend on luck." for who in ("Farmers", "Sailors", "Players", "Poets")),
    "They found no evidence there.",
    "We found evidence of fraud.",
    "Money, sadly, talks.",
    "The level of income fell.",
    "Her household income rose.",
    LONG,
]


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return build_pack(tmp_path_factory.mktemp("lines"), SENTENCES)


def lines(corpus, text, limit=20, **fields):
    return ConcordanceService(corpus[0]).lines(Concord(corpus[1], "en", text, limit, **fields))


def realise(corpus, *phrases, negated=-1, verbatim=(), examples=2):
    words = vocabulary(corpus[0].live(), "en")
    candidates = [
        Candidate([words.id(w) for w in phrase.split()], 0.5, True, [], [], negated)
        for phrase in phrases
    ]
    query = [QueryWord("", [], NO_WORDS, False, "")] * len(candidates[0].ids)
    request = Realise(corpus[1], "en", candidates, list(verbatim), "not", query, 10, examples)
    return ConcordanceService(corpus[0]).realise(request).phrases


def shown(line):
    return [line.text[start:end] for start, end in line.spans]


def test_a_pair_is_found_in_either_order_with_its_source(corpus):
    answer = lines(corpus, "clear waters")
    assert [shown(line) for line in answer.lines] == [
        ["clear water"],
        ["Clear water"],
        ["clear water"],
        ["water", "clear"],
    ]
    assert {line.source for line in answer.lines} == {"en"}


@pytest.mark.parametrize(
    ("sort", "order"), [("left", "Clear All Zebras The"), ("right", "The All Clear Zebras")]
)
def test_lines_sort_by_context_and_page(corpus, sort, order):
    pages = [lines(corpus, "clear water", 3, offset=offset, sort=sort) for offset in (0, 3, 6)]
    assert [line.text.split()[0] for page in pages for line in page.lines] == order.split()
    assert {page.total for page in pages} == {4}


@pytest.mark.parametrize(
    ("text", "total"),
    [("depend on", 4), ("depend of", 0), ("poor state repair", 4), ("zzz", 0), ("of", 6)],
)
def test_function_words_and_longer_phrases_are_counted(corpus, text, total):
    assert lines(corpus, text).total == total


def test_a_long_sentence_is_cut_around_its_words(corpus):
    (line,) = lines(corpus, "rare tiger").lines
    assert shown(line) == ["rare tiger"]
    assert line.text.startswith("… ")
    assert line.text.endswith(" …")
    assert len(line.text) < 400


@pytest.mark.parametrize(
    ("lemmas", "text"),
    [
        ("water clear", "clear water"),
        ("poor repair", "in a poor state of repair"),
        ("depend", "depend on"),
    ],
)
def test_a_phrase_gets_its_order_inner_words_and_preposition(corpus, lemmas, text):
    assert [(item.text, item.attested) for item in realise(corpus, lemmas)] == [(text, True)]


@pytest.mark.parametrize(("lemmas", "frequency"), [("money talk", 1), ("clear road", 0)])
def test_words_that_never_make_a_phrase_are_marked(corpus, lemmas, frequency):
    assert [(item.text, item.attested, item.frequency) for item in realise(corpus, lemmas)] == [
        (lemmas, False, frequency)
    ]


def test_the_wording_has_the_polarity_of_the_query(corpus):
    assert realise(corpus, "find evidence")[0].text == "found evidence"
    assert realise(corpus, "find evidence", negated=0)[0].text == "found no evidence"
    assert [(item.text, item.attested) for item in realise(corpus, "clear water", negated=0)] == [
        ("not clear water", False)
    ]


def test_a_long_phrase_is_pieced_together_from_its_pairs(corpus):
    assert [(item.text, item.attested) for item in realise(corpus, "level income household")] == [
        ("level of household income", False)
    ]


def test_names_and_numbers_take_their_places(corpus):
    assert (
        realise(corpus, "clear water", verbatim=[Verbatim("15", 0), Verbatim("Evian", 2)])[0].text
        == "15 clear water Evian"
    )


def test_the_same_wording_and_the_same_sentence_come_once(corpus):
    phrases = realise(corpus, "poor repair", "state repair", "repair poor", examples=3)
    sentences = [example.text for phrase in phrases for example in phrase.examples]
    assert [phrase.candidate for phrase in phrases] == [0, 1]
    assert len(sentences) == len(set(sentences)) == 4
