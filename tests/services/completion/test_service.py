from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from motjuste.evaluation.typing import simulate
from shared.contracts.completion import KeyPress
from shared.errors import BadRequest
from tests.support.completion import FORMULA, UNSEEN, inserts, offers, opened

TEXT = "The union examines the annual budget today."


def test_unseen_sentences_take_far_fewer_keys_than_with_the_baseline(french):
    learned, baseline = (
        simulate(french.complete, KeyPress("", "en", "fr", "", "", method=method), UNSEEN)
        for method in ("learned", "transtype")
    )
    assert learned.saved > 90
    assert 2 * learned.keys < baseline.keys


@pytest.mark.parametrize(
    ("text", "prefix", "start"),
    [
        (TEXT, "", "Le syndicat"),
        (TEXT, "Le syn", "dicat"),
        (TEXT, "Le syndicat", " examine"),
        (TEXT, "Le syndicat examine ", "le budget annuel"),
        (TEXT.lower(), "", "le syndicat"),
        (TEXT.upper(), "LE ", "SYNDICAT EXAMINE"),
        (TEXT.upper(), "Le ", "syndicat"),
        ("The agency rejects the agreement today.", "", "L'agence rejette"),
        ("The agency rejects the agreement today.", "L'", "agence"),
        ("The agency rejects the agreement today.", "L’agence rejette ", "l’accord"),
        ("Nadia rejects the ruling, as expected.", "Nadia rejette la décision", ", comme prévu"),
        ("Nadia rejects the ruling, as expected.", "Nadia rejette la décision,", " comme prévu"),
    ],
)
def test_spaces_capitals_and_apostrophes_come_out_as_written(french, text, prefix, start):
    assert inserts(french, text, prefix, steady=True)[0].startswith(start)


@pytest.mark.parametrize(
    ("text", "prefix", "start"),
    [
        ("Okonkwo supports the bill.", "O", "konkwo"),
        ("Nadia supports Okonkwo's report.", "Nadia soutient le rapport de O", "konkwo"),
        ("Nadia supports the bill in 2031.", "Nadia soutient le projet de loi en 2", "031"),
        ("Nadia supports 12,500.75 reports.", "Nadia soutient 1", "2\u00a0500,75"),
        ("Nadia supports {count} reports.", "Nadia soutient ", "{count}"),
        ("See https://example.org/a?b=1.", "Voir https://ex", "ample.org/a?b=1"),
        ("See setup.py or max_size.", "Voir setup.", "py"),
        ("See setup.py or max_size.", "Voir setup.py ou max_", "size"),
        ("Nadia supports {count} reports.", "Nadia soutient {c", "ount}"),
        ("Nadia supports the <b>report</b>.", "Nadia soutient le <b>rapport<", "/b>"),
    ],
)
def test_names_numbers_and_placeholders_are_copied(french, text, prefix, start):
    assert inserts(french, text, prefix, steady=True)[0].startswith(start)


def test_a_copy_is_marked(french):
    assert ("Okonkwo", "copy") in [
        (offer.text, offer.kind) for offer in offers(french, "Okonkwo", "Ok", 5)
    ]


def test_a_sentence_of_the_memory_is_offered_whole(french):
    (offer,) = offers(french, FORMULA.source, "")
    assert (offer.insert, offer.kind) == (FORMULA.target, "memory")


def test_a_fuzzy_match_leads_on_after_a_word_that_differs(french):
    text = FORMULA.source.replace("leaflet", "report")
    assert inserts(french, text, "Veuillez conserver ce rapport, ")[0].startswith("car vous")


def test_an_offer_that_is_typed_past_gives_way_unless_steady(french):
    text, prefix = "Nadia supports the bill today.", "Nadia soutient "
    (first,), (second,) = offers(french, text, prefix), offers(french, text, prefix + "l")
    assert first.text.startswith("le projet")
    assert offers(french, text, prefix + "l", steady=True)[0].text == first.text
    assert second.text != first.text


def test_an_offer_that_was_taken_is_not_held_against_what_follows(french):
    prefix = "Le syn" + inserts(french, TEXT, "Le syn", min_score=0.0, limit=9)[-1]
    assert offers(french, TEXT, prefix, 9) == offers(french, TEXT, prefix, 9, steady=True)


def test_answers_depend_on_no_earlier_request_and_no_other_thread(french):
    prefixes = [UNSEEN[3].target[:end] for end in range(len(UNSEEN[3].target))] + [
        "Le rap",
        "la déc",
        "x",
    ]
    alone = [
        offers(opened(french.model.files.folder), UNSEEN[3].source, prefix, 3)
        for prefix in prefixes
    ]
    with ThreadPoolExecutor(4) as threads:
        shared = list(
            threads.map(
                lambda prefix: offers(french, UNSEEN[3].source, prefix, 3), prefixes[::-1] * 3
            )
        )
    assert shared == alone[::-1] * 3


@pytest.mark.parametrize("method", ["learned", "transtype"])
def test_min_score_keeps_unsure_offers_back(french, method):
    text, prefix = "Nadia forgets something.", "Nadia "
    scores = [offer.score for offer in offers(french, text, prefix, 7, method=method)]
    sure = [offer.score for offer in offers(french, text, prefix, 7, method=method, min_score=0.1)]
    assert min(scores) < 0.1 <= min(sure)
    assert offers(french, text, prefix, 7, method=method, min_score=0.95) == []


def test_spare_offers_follow_those_that_are_shown(french):
    shown, more = (
        inserts(french, "Nadia forgets something.", "Nadia ", 2, spare=spare) for spare in (0, 3)
    )
    assert (more[:2], len(more)) == (shown, 5)


def test_nothing_is_offered_for_a_word_that_nothing_begins_with_or_a_text_with_no_token(french):
    assert offers(french, TEXT, "Le zzz", 5) == offers(french, "\u00ad", "", 5) == []


def test_an_unknown_method_is_refused_with_the_known_ones(french):
    with pytest.raises(BadRequest, match="learned, transtype"):
        offers(french, TEXT, "", method="neural")


PIECES = st.sampled_from(
    [
        "le ",
        "L'",
        "bill",
        "The ",
        "rapport",
        ", ",
        '"',
        "<b>",
        "{",
        "%s",
        "1,5",
        "-",
        "\n",
        "İ",
        "ß",
    ]
)
TEXTS = st.lists(PIECES | st.text(max_size=3), max_size=12).map("".join)


@settings(max_examples=150, deadline=None, database=None, derandomize=True)
@given(text=TEXTS, prefix=TEXTS, method=st.sampled_from(["learned", "transtype"]))
@example(text=TEXT, prefix="Le syndicat ex", method="learned")
@example(text=TEXT, prefix="Le syndicat ex", method="transtype")
def test_any_text_gets_distinct_offers_that_add_something(french, text, prefix, method):
    offered = offers(french, text, prefix, 4, method=method)
    assert offered or text != TEXT  # noise may get no offer, but a real sentence must
    assert len({offer.insert for offer in offered}) == len(offered) <= 4
    assert all(
        offer.insert.strip() and offer.text.endswith(offer.insert.lstrip()) for offer in offered
    )
    assert all(0 <= offer.score <= 1 for offer in offered)


def test_the_longest_sentence_and_prefix_are_answered(french):
    assert inserts(french, "the report, " * 166, "le rapport, " * 160 + "le rap", steady=True)[
        0
    ].startswith("port")
