import pytest

from services.completion.tokens import has_forced_case, in_capitals, split_prefix
from services.completion.typography import Typography
from shared.text import language


@pytest.mark.parametrize(
    ("prefix", "words", "partial"),
    [
        ("", (), ""),
        ("Il rev", ("Il",), "rev"),
        ("Il revient ", ("Il", "revient"), ""),
        ("de l'", ("de", "l'"), ""),
        ("de l’ac", ("de", "l'"), "ac"),
        ("aujourd'", (), "aujourd'"),
        ("Que peut-", ("Que",), "peut-"),
        ("M.", ("M", "."), ""),
        ("Oui,", ("Oui", ","), ""),
        ("à 50%", ("à", "50", "%"), ""),
        ("Voir <b>", ("Voir", "<b>"), ""),
        ("Voir {na", ("Voir",), "{na"),
        ('Voir <g id="', ("Voir",), '<g id="'),
        ("soit 1,", ("soit",), "1,"),
        ("soit 21,", ("soit", "21", ","), ""),
        ("soit 200 ", ("soit",), "200 "),
        ("soit 200 000 ", ("soit", "200 000"), ""),
    ],
)
def test_a_prefix_is_divided_at_the_word_being_typed(prefix, words, partial):
    typed = split_prefix(language("fr"), prefix, ["{name}", '<g id="1">', "1,5", "200 000"])
    assert (typed.words, typed.partial) == (words, partial)
    assert typed.before + typed.partial == prefix


def test_spacing_follows_the_language_until_the_text_shows_otherwise():
    assert Typography.learn(language("fr"), []).gaps("?", "") == ("\u00a0", " ")
    assert Typography.learn(language("en"), []).gaps("?", "") == ("", " ")
    assert Typography.learn(language("fr"), ["Qui?", "Quoi?", "Où? Ici."]).gaps("?", "") == (
        "",
        " ",
    )


@pytest.mark.parametrize(
    ("sign", "before", "gaps"),
    [
        ('"', "he said", (" ", "")),
        ('"', 'he said "no', ("", " ")),
        ("“", "said", (" ", "")),
        ("“", "„nein", ("", " ")),
    ],
)
def test_a_quotation_mark_closes_if_one_is_open(sign, before, gaps):
    assert Typography.learn(language("de"), []).gaps(sign, before) == gaps


@pytest.mark.parametrize(
    ("source", "target", "number", "written"),
    [
        ("en", "fr", "1,234,567.25", "1\u00a0234\u00a0567,25"),
        ("en", "ru", "3.141", "3,141"),
        ("de", "en", "3.141", "3,141"),
        ("ru", "en", "200 000,5", "200,000.5"),
        ("en", "fr", "2019", "2019"),
        ("en", "fr", "2.10.4", "2.10.4"),
        ("de", "en", "24.12.2019", "24.12.2019"),
        ("en", "fr", "10:30", "10:30"),
    ],
)
def test_numbers_take_the_separators_of_the_target(source, target, number, written):
    assert Typography.learn(language(target), []).number(number, language(source)) == written


def test_separators_and_apostrophes_are_learned():
    typography = Typography.learn(language("de"), ["Es gibt’s 2.000 Mal."] * 3)
    assert (typography.number("12,000", language("en")), typography.apostrophe) == ("12.000", "’")


def test_capitals_are_forced_at_the_start_and_in_headings():
    assert [has_forced_case(before, False) for before in ("", "<b>« ", "Le ", "12 ")] == [
        True,
        True,
        False,
        False,
    ]
    assert [has_forced_case(before, True) for before in ("LE ", "Le ")] == [True, False]
    assert [in_capitals(text) for text in ("<b>THE BILL</b>", "NATO", "The bill")] == [
        True,
        False,
        False,
    ]
