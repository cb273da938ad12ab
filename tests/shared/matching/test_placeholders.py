import pytest

from shared.matching.placeholders import carry_over, compare_placeholders, keeps_placeholders


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("{0} of {1}", "{1}: {0}"),
        ("%s has %d files", "%2$d Dateien hat %1$s"),
        ("Press <Enter> on a%2Fb", "Auf a/b <Eingabe> drücken"),
        ("Size: %1x%2", "Размер: %1×%2"),
        ("Tom &amp; Jerry", "Tom und Jerry"),
        ('<a href="/x" title="Help">Go</a><br />', '<a href="/x" title="Hilfe">Los</a><br/>'),
        ("Hello {{ name }}", "Hallo {{name}}"),
        (
            "{n, plural, one {file} other {files}} in {place}",
            "{n, plural, one {файл} few {файла} other {файлов}} в {place}",
        ),
    ],
)
def test_these_translations_keep_their_placeholders(source, target):
    assert keeps_placeholders(source, target)


@pytest.mark.parametrize(
    ("source", "target", "lost", "added"),
    [
        ("Hello {name}", "Hallo {Name}", ["{name}"], ["{Name}"]),
        ("<b>Go</b>", "<b>Los", ["</b>"], []),
        ("%s and %s", "%s", ["%s"], []),
        ("%s has %d", "%d hat %s", ["%s", "%d"], ["%d", "%s"]),
        ('<a href="/x">Go</a>', '<a href="/y">Los</a>', ['<a href="/x">'], ['<a href="/y">']),
    ],
)
def test_lost_and_added_placeholders_are_named(source, target, lost, added):
    changes = compare_placeholders(source, target)
    assert [placeholder.text for placeholder in changes.lost] == lost
    assert [placeholder.text for placeholder in changes.added] == added


@pytest.mark.parametrize(
    ("segment", "source", "target", "expected"),
    [
        ("Copy {a} to {b}", "Copy {0} to {1}", "Nach {1}: {0}", "Nach {b}: {a}"),
        ("Copy {1} to {2}", "Copy {0} to {1}", "{0} nach {1}", "{1} nach {2}"),
        ("Copy [X5X] to [X9X]", "Copy %s to %s", "Nach %2$s: %1$s", "Nach [X9X]: [X5X]"),
        ("Copy %s to %s", "Copy {0} to {1}", "Nach {1}: {0}", "Nach %2$s: %1$s"),
        ("[X0X]Save[X7X] it", "<b>Save</b> it", "Es <b>sichern</b>", "Es [X0X]sichern[X7X]"),
        ("Save {n} files", "<b>Save</b> %d files", "%d <b>sichern</b>", "{n} sichern"),
        ("<p><i>Save it</i></p>", "Save it", "Sichern", "<p><i>Sichern</i></p>"),
    ],
)
def test_a_target_gets_the_segments_placeholders(segment, source, target, expected):
    assert carry_over(segment, source, target) == expected
    assert keeps_placeholders(segment, expected)


@pytest.mark.parametrize(
    ("segment", "source", "target"),
    [
        ("Delete {0} files", "Delete files", "Dateien löschen"),
        ("Delete files", "Delete {0} files", "{0} Dateien löschen"),
        ("<b>Save</b> or <b>quit</b>", "Save or quit", "Sichern oder beenden"),
    ],
)
def test_a_placeholder_with_no_sure_place_is_not_guessed(segment, source, target):
    assert carry_over(segment, source, target) == target
    assert not keeps_placeholders(segment, target)
