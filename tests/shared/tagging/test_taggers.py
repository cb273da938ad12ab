import pytest

from shared.tagging import tagger


@pytest.mark.parametrize(
    ("code", "tagged"),
    [
        (
            "en",
            "They/PRON report/VERB the/DET confirmed/ADJ cases/NOUN "
            "in/ADP a/DET report/NOUN ./PUNCT",
        ),
        ("en", "The/DET zoonotic/ADJ glycosylation/NOUN worried/VERB Zyxwell/PROPN ./PUNCT"),
        ("de", "Das/DET drahtlose/ADJ Firmennetzwerk/NOUN funktioniert/VERB schnell/ADV ./PUNCT"),
        ("nl", "De/DET versplintering/NOUN van/ADP de/DET Europese/ADJ markt/NOUN groeit/VERB"),
        ("ru", "Цены/NOUN стали/VERB расти/VERB"),
        ("ru", "вирусы/NOUN ,/PUNCT вызывающие/VERB инфекции/NOUN"),
        ("ru", "Нож/NOUN из/ADP стали/NOUN"),
        ("ru", "Больные/ADJ дети/NOUN спят/VERB"),
        ("ru", "Больные/NOUN спят/VERB"),
    ],
)
def test_context_decides_the_tag(code, tagged):
    words, tags = zip(*(item.split("/") for item in tagged.split()), strict=True)
    assert tagger(code).tag(words) == list(tags)


@pytest.mark.parametrize("code", ["en", "de", "nl", "ru"])
def test_any_tokens_get_a_tag_each(code):
    tokens = ["😀", "_", "漢字", "3,5", "x" * 300, "’", "İ", "ſ", "%", "²", "X's"]
    assert len(tagger(code).tag(tokens)) == len(tokens)
    assert tagger(code).tag([]) == []


def test_a_language_without_a_model_has_no_tagger():
    assert tagger("fr") is None


def test_common_words_are_commoner():
    assert (
        tagger("en").commonness("people")
        > tagger("en").commonness("virus")
        > tagger("en").commonness("remdesivir")
    )
