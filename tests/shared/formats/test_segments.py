import pytest

from shared.errors import FileError
from shared.formats.files.source import Report
from shared.formats.segments import read_segments
from tests.support.files import docx, po, put


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.txt", "Write to me @ home. Soon.\n", [("Write to me @ home.", ""), ("Soon.", "")]),
        ("a.txt", "1\tOpen it.\n2\tShut it.\n", [("1 Open it.", ""), ("2 Shut it.", "")]),
        (
            "a.docx",
            docx("<w:p><w:r><w:t>One. Two.</w:t></w:r></w:p>"),
            [("One.", ""), ("Two.", "")],
        ),
        (
            "a.po",
            po('msgid "One. Two."\nmsgstr ""\n\nmsgid "No"\nmsgstr "Нет"\n'),
            [("One. Two.", ""), ("No", "Нет")],
        ),
        ("a.csv", "en,ru\nday,день\nnight,\n", [("day", "день"), ("night", "")]),
    ],
)
def test_prose_is_split_and_bilingual_files_keep_their_units(tmp_path, name, content, expected):
    report = Report()
    assert list(read_segments(put(tmp_path, name, content), "en", "ru", report=report)) == expected
    assert report.read == 2


def test_what_cannot_be_read_is_named(tmp_path):
    with pytest.raises(FileError, match="it is RTF"):
        list(read_segments(put(tmp_path, "a.txt", "{\\rtf1"), "en", "ru"))
