import unicodedata

import pytest

from shared.errors import BadRequest
from shared.text import clean, fold, language


@pytest.mark.parametrize(
    ("code", "marked"),
    [
        ("en", "It's| a| well-known| U.S.| firm|,| worth| $|3.5| million|."),
        ("ru", "Кто-то| дал| «|исче\u0301рпывающий|»| от\u00adвет|."),
        ("fr", "L'|homme| qu’|il| voit| aujourd'hui"),
        ("de", "Die| CO2-Steuer| beträgt| 1.000,50| Euro"),
        ("nl", "Zo'n| auto's| zijn| duur|!"),
    ],
)
def test_tokens_keep_their_offsets(code, marked):
    text = marked.replace("|", "")
    tokens = language(code).tokenize(text)
    assert [token.text for token in tokens] == [piece.strip() for piece in marked.split("|")]
    assert all(text[token.start : token.end] == token.text for token in tokens)


@pytest.mark.parametrize(
    ("code", "marked"),
    [
        ("en", "Mr. Smith met J. Doe in the U.S. Senate.| He said “no.”| Why?| Nobody knows"),
        ("ru", "Он живёт в г. Омске, т. е. далеко.| — А ты?| «Нет», — сказал я."),
        ("de", "Am 3. Mai sprach Dr. Weber.| Dann ging er."),
        ("fr", "M. Durand est venu.| Pourquoi ?| Personne ne sait."),
        ("nl", "Dhr. Jansen kwam.| Hij ging weer."),
    ],
)
def test_sentences_do_not_end_at_abbreviations(code, marked):
    assert language(code).sentences(marked.replace("|", "")) == [
        piece.strip() for piece in marked.split("|")
    ]


@pytest.mark.parametrize(
    "tag",
    ["<b>", "</a>", '<a href="x y">', "{name}", "{{ user }}", "%s", "%1$d", "[X12X]", "&amp;"],
)
def test_inline_tags_and_placeholders_are_skipped_without_moving_the_words(tag):
    text = f"open {tag} file"
    assert [(t.text, t.start) for t in language("en").tokenize_segment(text)] == [
        ("open", 0),
        ("file", len(text) - 4),
    ]


def test_a_percentage_is_no_placeholder():
    assert [token.text for token in language("en").tokenize_segment("5% discount")] == [
        "5",
        "%",
        "discount",
    ]


@pytest.mark.parametrize(
    ("written", "folded"),
    [
        ("ЧЁТКИЙ", "четкий"),
        ("чё\u0301ткий", "четкий"),
        (unicodedata.normalize("NFD", "Чёткий"), "четкий"),
        ("реше\u0300ние", "решение"),
        ("от\u00adвет", "ответ"),
        ("Don’t", "don't"),
        (unicodedata.normalize("NFD", "Été"), "été"),
    ],
)
def test_folding_keeps_only_what_tells_words_apart(written, folded):
    assert fold(written) == folded


def test_clean_text_is_composed_and_on_one_line():
    assert clean(" e\u0301te\u0301\u00a0 chaud\u00ad\r\n\x1b[32mici\x00 ") == "été chaud ici"


def test_a_language_without_a_lemmatiser_is_refused_with_those_that_have_one():
    with pytest.raises(BadRequest, match="'xx' is no language code"):
        language("xx")
