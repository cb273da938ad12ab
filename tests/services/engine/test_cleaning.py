import math

import pytest

from services.engine.cleaning import Cleaner
from shared.contracts.engine import MOST_PROPOSALS, Proposal
from shared.text import language


def cleaned(phrase, *texts, target="de"):
    proposals = Cleaner(language(target)).clean(phrase, [Proposal(text) for text in texts])
    return [proposal.text for proposal in proposals]


@pytest.mark.parametrize(
    ("phrase", "raw", "target", "wording"),
    [
        ("clear rules", "Klare Regeln.", "de", "klare Regeln"),
        ("unknown causes", "Unbekannte Ursachen", "de", "unbekannte Ursachen"),
        ("in the end", "Am Ende", "de", "am Ende"),
        ("advice", "Beratung:", "de", "Beratung"),
        ("canvas", "leinwand", "de", "Leinwand"),
        ("hail", "Hagel", "de", "Hagel"),
        ("disappointing", "Enttäuschend", "de", "enttäuschend"),
        ("green fir", "Ёлка зелёная", "ru", "ёлка зелёная"),
        ("Clear rules", "Klare Regeln", "de", "Klare Regeln"),
        ("market", "- Markt", "de", "Markt"),
        ("market", "„Markt“.", "de", "Markt"),
        ("why not?", "warum nicht?", "de", "warum nicht?"),
        ("heavy rain", "Fortes pluies", "fr", "fortes pluies"),
        ("heavy rain", "Сильный дождь!", "ru", "сильный дождь"),
        ("лондонский туман", "London fog", "en", "London fog"),
        ("я согласен", "I agree", "en", "I agree"),
        ("heavy rain", "大雨。", "zh", "大雨"),
        ("heavy rain", " starker\t\u202eRe\x00gen\n", "de", "starker Regen"),
    ],
)
def test_what_only_a_sentence_has_is_taken_away(phrase, raw, target, wording):
    assert cleaned(phrase, raw, target=target) == [wording]


@pytest.mark.parametrize(
    "raw",
    [
        "",
        "...",
        "<b>Regen</b>",
        "siehe http://regen.example",
        "Es tut mir leid, aber bei dieser Anfrage kann ich leider nicht behilflich sein",
        '"' * 100_000,
    ],
    ids=lambda raw: raw[:20],
)
def test_what_is_no_wording_is_dropped(raw):
    assert cleaned("heavy rain", raw, "Starkregen") == ["Starkregen"]


def test_variants_of_a_wording_add_their_probabilities():
    chances = {"Handel": 0.3, "Markt": 0.2, "der Markt": 0.15, "markt.": 0.05, "die Börse": 0.01}
    raw = [Proposal(text, math.log(chance)) for text, chance in chances.items()]
    proposals = Cleaner(language("de")).clean("market", raw)
    assert [proposal.text for proposal in proposals] == ["Markt", "Handel", "die Börse"]
    assert [math.exp(proposal.log_probability) for proposal in proposals] == pytest.approx(
        [0.4, 0.3, 0.01]
    )


def test_without_probabilities_the_order_stays_and_the_list_is_bounded():
    texts = [f"Regel {number}" for number in range(50, 0, -1)]
    assert cleaned("rule", *texts) == texts[:MOST_PROPOSALS]
