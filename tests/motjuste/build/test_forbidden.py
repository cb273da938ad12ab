import pytest

from motjuste.build.forbidden import ForbiddenPairs, prohibitions_in
from shared.formats.records import Term

TERMS = [
    Term("drive", "жёсткий диск"),
    Term("drive", "диск", forbidden=True),
    Term("", "кликнуть", forbidden=True),
]


@pytest.mark.parametrize(
    ("english", "russian", "expected"),
    [
        ("Format both drives.", "Отформатируйте оба диска.", True),
        ("Format the drive.", "Отформатируйте жёсткий диск.", False),
        ("Insert the disc.", "Вставьте диск.", False),
        ("Press here.", "Кликните здесь.", True),
    ],
)
def test_a_wording_is_forbidden_for_its_term_in_any_inflection(english, russian, expected):
    prohibitions = prohibitions_in(TERMS, "ru")
    assert ForbiddenPairs(prohibitions, ("en", "ru")).is_forbidden(english, russian) == expected
    assert ForbiddenPairs(prohibitions, ("ru", "en")).is_forbidden(russian, english) == expected
