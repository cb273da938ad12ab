import textwrap

import pytest

from shared.formats.delivery import SegmentEdit

TEXT = "# Notes\r\n\r\n  - Dr. Lee came.  He left.\r\n***\r\n\r\n2. Stay here\r\n"


def translated(document, *targets):
    return document.save(dict(enumerate(map(SegmentEdit, targets))))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_sentences_are_replaced_where_they_stand(opened, encoding):
    document = opened(TEXT.encode(encoding))
    sources = [segment.source for segment in document.segments]
    assert sources == ["Notes", "Dr. Lee came.", "He left.", "Stay here"]
    saved = translated(document, "Заметки", "Ли пришёл.", "", "Стой\nтут")
    expected = "# Заметки\r\n\r\n  - Ли пришёл.  He left.\r\n***\r\n\r\n2. Стой\r\nтут\r\n"
    assert saved == expected.encode(encoding)
    assert document.caveats == []


def test_a_wrapped_sentence_is_one_segment(opened):
    sentence = "The committee met in the town hall and talked of the harvest until it was dark."
    document = opened(textwrap.fill(f"{sentence} " * 3, 50) + "\n\nEnd.\n")
    assert [segment.source for segment in document.segments] == [sentence] * 3 + ["End."]
    assert (
        translated(document, "Раз.", "Два.", "Три.").split()
        == "Раз. Два. Три. End.".encode().split()
    )
    assert "Line breaks" in document.caveats[0]


def test_a_guessed_code_page_gives_way_to_utf8(opened):
    document = opened("Министр обещал план.\n".encode("cp1251"), source="ru", target="fr")
    assert translated(document, "Un plan a été promis.") == "Un plan a été promis.\n".encode()
    assert "UTF-8" in document.caveats[0]


def test_no_space_is_left_between_chinese_sentences(opened):
    document = opened("It rains. We stay.\n", target="zh")
    assert translated(document, "下雨了。", "我们留下。").decode() == "下雨了。我们留下。\n"
