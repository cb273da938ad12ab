import pytest

from shared.languages import (
    Fit,
    base_language,
    canonical,
    closest,
    fit,
    is_language,
    is_right_to_left,
    is_unspaced,
    narrower,
)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("pt_br", "pt-BR"),
        ("por-BR", "pt-BR"),
        ("en_US.UTF-8", "en-US"),
        ("de_DE@euro", "de-DE"),
        ("sr_RS@latin", "sr-Latn-RS"),
        ("ca@valencia", "ca-valencia"),
        ("zh-CHS", "zh-Hans"),
        ("cmn", "zh"),
        ("ger", "de"),
        ("iw", "he"),
        ("hbs", "hbs"),
        ("sh_Latn", "hbs-Latn"),
        ("tl", "tl"),
        ("Not a tag", "not a tag"),
        ("", ""),
    ],
)
def test_a_tag_has_one_spelling(given, expected):
    assert canonical(given) == expected
    assert canonical(expected) == expected
    assert base_language(given) == expected.partition("-")[0]


def test_only_registered_tags_are_languages():
    assert all(map(is_language, ["en", "rus", "hbs", "es-419", "yue", "de-formal", "en-x-pirate"]))
    assert not any(map(is_language, ["", "xx", "und", "english", "br-EN", "en-rus", "x-own"]))


@pytest.mark.parametrize(
    ("wanted", "offered", "expected"),
    [
        ("pt_BR", "PT-br", Fit.EXACT),
        ("nb", "no", Fit.EXACT),
        ("he", "iw", Fit.EXACT),
        ("rus", "ru", Fit.EXACT),
        ("zh-CN", "zh-Hans-CN", Fit.EXACT),
        ("nb", "no-NO", Fit.BASE),
        ("pt-BR", "pt", Fit.BASE),
        ("pt", "pt-PT", Fit.BASE),
        ("zh-Hans", "zh-CN", Fit.BASE),
        ("zh-CN", "zh", Fit.BASE),
        ("es-MX", "es-419", Fit.BASE),
        ("hbs", "sr-Latn", Fit.BASE),
        ("hr", "hbs", Fit.BASE),
        ("pt-BR", "pt-PT", Fit.SIBLING),
        ("es-ES", "es-419", Fit.SIBLING),
        ("zh-HK", "zh-TW", Fit.SIBLING),
        ("zh", "zh-TW", Fit.SIBLING),
        ("zh-Hans", "zh-TW", Fit.NONE),
        ("zh-TW", "zh", Fit.NONE),
        ("sr-Latn", "sr-Cyrl", Fit.NONE),
        ("sr-Latn", "sr", Fit.NONE),
        ("hr", "sr-Latn", Fit.NONE),
        ("nn", "nb", Fit.NONE),
        ("en", "", Fit.NONE),
    ],
)
def test_fit(wanted, offered, expected):
    assert fit(wanted, offered) == expected


def test_the_exact_variant_wins_then_the_base_language_then_the_nearest_sibling():
    assert closest("pt-BR", ["pt-PT", "pt", "pt_br"]) == "pt_br"
    assert closest("pt-BR", ["pt-PT", "pt"]) == "pt"
    assert closest("en-AU", ["en-US", "en-GB"]) == "en-GB"
    assert closest("zh", ["zh-TW", "zh-CN"]) == "zh-CN"
    assert closest("zh-Hans", ["zh-TW", "en"]) is None


def test_the_narrower_tag_is_the_one_that_says_more():
    assert narrower("pt", "pt_BR") == narrower("pt_BR", "pt") == "pt-BR"
    assert narrower("zh-Hans", "zh-CN") == "zh-CN"
    assert narrower("pt-PT", "pt-BR") == "pt-PT"


def test_the_script_says_how_a_language_is_laid_out():
    tags = ["ar", "iw", "pa-PK", "pa", "zh-TW", "ja", "th", "ko", "ja-Latn"]
    assert list(filter(is_right_to_left, tags)) == ["ar", "iw", "pa-PK"]
    assert list(filter(is_unspaced, tags)) == ["zh-TW", "ja", "th"]
