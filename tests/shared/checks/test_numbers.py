import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shared.checks.numbers import number_problems
from shared.contracts.checks import TranslatedSegment


def check(language, source, target):
    return number_problems(TranslatedSegment(source, target), "en", language)


@pytest.mark.parametrize(
    ("language", "source", "target"),
    [
        ("de", "1,234.50 in 2019", "2019 waren es 1.234,5"),
        ("fr", "1,234.5 kg", "1\u202f234,5 kg"),
        ("de-CH", "1,234.5", "1’234.5"),
        ("es-MX", "1,500", "1,500"),
        ("hi", "1,234,567", "१२,३४,५६७"),
        ("ar", "1,234.5", "١٬٢٣٤٫٥"),
        ("tlh", "1,234.5", "1.234,5"),
        ("de", "Version 2.5, build 1.2.3", "Version 2.5, Build 1.2.3"),
        ("de", "twelve cats and an 11-year-old", "12 Katzen und ein Elfjähriger"),
        ("ru", "with 2 cats in the 21st century", "с двумя кошками в XXI веке"),
        ("de", "a thousand of 1,500,000", "1.000 von 1,5 Millionen"),
        ("de", "$2.8bn, or 60 thousand million", "2,8 Mrd. $ oder 60 Milliarden"),
        ("zh", "2.5 billion on March 3", "3月3日25亿"),
        ("ja", "12,000 people in May", "５月に１万２千人"),
        ("de", "on March 5, 2020 at 3:30 p.m.", "am 05.03.2020 um 15.30 Uhr"),
        ("fr", "at 10:00 in the 1990s", "à 10h00 dans les années 90"),
        ("de", "2019-20, 2-1, 5 m²", "2019/2020, 2:1, 5 m2"),
        ("de", "1.5 hours for {0}", "1½ Stunden für {1}"),
        ("tr", "50% off", "%50 indirim"),
    ],
)
def test_the_same_numbers_pass_however_they_are_written(language, source, target):
    assert check(language, source, target) == []


@pytest.mark.parametrize(
    ("language", "source", "target", "wrong", "remedy"),
    [
        ("de", "Pay 1,250.5 now", "Zahle 1.205,5 jetzt", "1.205,5", "1.250,5"),
        ("de", "Pay 1,500", "Zahle 1,500", "1,500", "1.500"),
        ("de", "Take 2.5 mg", "Nimm 25 mg", "25", "2,5"),
        ("de", "Take 2.5 mg", "Nimm 5,2 mg", "5,2", "2,5"),
        ("de", "26 billion", "26 Billionen", "26 Billionen", None),
        ("de", "2.5 million", "3,5 Millionen", "3,5 Millionen", "2,5 Millionen"),
        ("zh", "5 million", "5亿", "5亿", None),
        ("de", "At 9:15", "Um 9:45", "9:45", "9:15"),
        ("de", "Wait 5 minutes", "Warte drei Minuten", None, "5"),
        ("de", "Wait", "Warte 5 Minuten", "5", None),
    ],
)
def test_a_differing_number_is_marked_with_its_remedy(language, source, target, wrong, remedy):
    (problem,) = check(language, source, target)
    assert [target[start:end] for start, end in problem.target_spans] == [wrong] * bool(wrong)
    assert (problem.code, problem.remedy) == ("number", remedy)


def test_a_changed_number_is_paired_with_the_one_most_like_it():
    lost, changed = check("de", "The CAC 40 ended at 3,064", "Der CAC schloss bei 3.046")
    assert (lost.remedy, lost.target_spans) == ("40", [])
    assert (changed.remedy, changed.target_spans) == ("3.064", [(20, 25)])


def test_two_unrelated_tables_are_one_problem():
    (problem,) = check("ru", ", ".join(map(str, range(100))), "9" * 9000)
    assert len(problem.source_spans) == 100


PIECES = [*"0159.,:' h½²٣٫万k-", "000", " million", " p.m.", "%1", "\u00a0"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(TEXTS, TEXTS, st.sampled_from(["de", "zh", "tr", "tlh"]))
def test_any_text_is_checked_and_agrees_with_itself(source, target, language):
    for problem in check(language, source, target):
        assert problem.source_spans or problem.target_spans
    assert number_problems(TranslatedSegment(target, target), language, language) == []
