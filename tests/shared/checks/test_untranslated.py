import pytest

from shared.checks.untranslated import untranslated_problems
from shared.contracts.checks import TranslatedSegment


def left(source, target, languages=("en", "de")):
    problems = untranslated_problems(TranslatedSegment(source, target), *languages)
    return [target[start:end] for problem in problems for start, end in problem.target_spans]


@pytest.mark.parametrize("text", ["Cancel", "Delete %d files?", "<b>Save the file</b>"])
def test_a_copy_of_the_source_is_untranslated(text):
    assert left(text, text) == [text]
    assert left(text, text, ("en-US", "en-GB")) == []


@pytest.mark.parametrize(
    "text", ["OK", "Status", "iPhone", "%s: %d", "5 kg", "https://example.org/help", "config.toml"]
)
def test_what_has_nothing_to_translate_may_be_copied(text):
    assert left(text, text) == []


@pytest.mark.parametrize("text", ["Microsoft", "libtranslate", "printf()"])
def test_a_name_may_be_copied_into_another_script(text):
    assert left(text, text, ("en", "ru")) == []


def test_a_part_left_over_is_marked_unless_it_is_a_name_or_quoted():
    source = "Close the lid and wait for the light."
    assert left(source, "Deckel schließen and wait for the light.") == ["and wait for the light"]
    assert left(source, "Deckel schließen: „and wait for the light“.") == []
    assert left("Read The Lord of the Rings.", "Lies The Lord of the Rings.") == []


def test_characters_left_over_from_a_script_without_spaces_are_marked():
    assert left("请关闭盖子，然后等待。", "Close the lid, 然后等待.", ("zh", "en")) == ["然后等待"]
