import pytest

from shared.checks.markup import placeholder_problems
from shared.contracts.checks import TranslatedSegment


def check(source, target, language="de"):
    problems = placeholder_problems(TranslatedSegment(source, target), "en", language)
    return [(problem.source_spans, problem.target_spans, problem.remedy) for problem in problems]


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("Hi {name}", "Hallo", [([(3, 9)], [], "{name}")]),
        ("Hi {name}", "Hallo {Name}", [([(3, 9)], [(6, 12)], "{name}")]),
        ("Hi", "Hallo<br/>", [([], [(5, 10)], "")]),
        ("<b>Hi</b>", "</b>Hallo<b>", [([], [(0, 4)], None)]),
        ("%s: %d", "%d: %s", [([(0, 2)], [(0, 2)], None), ([(4, 6)], [(4, 6)], None)]),
        ("<b>Hi</b> <i>you</i>", "<i>Du</i>, <b>hallo</b>", []),
        ("end</b> and <b>start", "Ende</b> und <b>Anfang", []),
    ],
)
def test_each_fault_has_its_spans_and_remedy(source, target, expected):
    assert check(source, target) == expected


def test_a_percentage_is_no_placeholder_where_the_sign_comes_first():
    assert check("50% of %1", "%1 içinde %50", "tr") == []
    assert check("50% of %1", "%50 von %1") == [([], [(0, 3)], "")]
