"""The languages that need a segmenter, case rules of their own, or a fallback."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shared.errors import PackError
from shared.text import Language, language, language_as_built
from shared.text.unspaced import CHARACTERS, UnspacedLanguage
from shared.text.zh import Chinese


def content(code, text):
    rules = language(code)
    return " ".join(rules.lemma(form) for form in rules.forms(text) if rules.is_content(form))


@pytest.mark.parametrize(
    ("code", "marked"),
    [
        ("zh", "我们|今天|需要|红色|汽车|。"),
        ("zh-TW", "我們|今天|需要|紅色|汽車|。"),
        ("zh", "iPhone|销量|增长|3.5|%|，|𠀀|是|汉字"),
        ("ja", "昨日|赤い|車|を|見ました|。"),
        ("ja", "ＰＤＦ|ファイル|は|開け|ませんでした"),
        ("th", "ร|ถ|สี|แด|ง|อ|ยู่|ที่|ไห|น"),
        ("it", "dell'|acqua"),
    ],
)
def test_text_is_cut_into_words_and_joined_as_it_was(code, marked):
    rules = language(code)
    text = marked.replace("|", "")
    assert rules.forms(text) == marked.split("|")
    assert rules.join(marked.split("|")).replace(" ", "") == text


def test_only_foreign_words_are_spaced_in_chinese():
    assert (
        language("zh").join(["打开", "Mot", "Juste", "的", "文件", "。"]) == "打开Mot Juste的文件。"
    )


@settings(deadline=None, max_examples=40)
@given(st.text("车見まーｶﾞ𠀀々เกี่\u3099a1。 \u3000\u200b", max_size=12))
def test_offsets_are_true_and_no_letter_is_lost(text):
    for code in ("zh", "ja", "th"):
        rules = language(code)
        for tokens in (rules.tokenize(text), rules.term_tokens(text)):
            assert all(text[token.start : token.end] == token.text != "" for token in tokens)
            assert all(rules.lemma(token.text) for token in tokens)
            kept = "".join(token.text for token in tokens)
            assert list(filter(str.isalnum, kept)) == list(filter(str.isalnum, text))


@pytest.mark.parametrize(
    ("code", "text", "lemmas"),
    [
        ("es-MX", "Las casas del pueblo no son nuevas", "casa pueblo nuevo"),
        ("pt-BR", "Os arquivos da empresa", "arquivo empresa"),
        ("it", "Gli uomini dell'isola", "uomo isola"),
        ("tr", "IŞIK ve İşlemler için Ankara'da", "ışık işlem ankara"),
        ("sr-Cyrl", "у кућама", "кућа"),
        ("hr", "Otvorite datoteku", "otvoriti datoteka"),
        ("no", "bilene og huset", "bil hus"),
        ("he", "הַסְּפָרִים של", "ספר"),
        ("ja", "措置を講じたので勉強しています", "措置 講じる 勉強"),
        ("ko", "우리는 자동차가 학교에서는 책을 필요합니다", "자동차 학교 책 필요"),
        ("ko", "국가 회의", "국가 회의"),
        ("mi", "Whare nui", "whare nui"),
    ],
)
def test_content_words_get_their_lemmas(code, text, lemmas):
    assert content(code, text) == lemmas


def test_without_a_lemmatiser_a_stemmer_joins_the_forms():
    basque = language("eu")
    assert basque.lemma("etxeetan") == basque.lemma("etxeak") != basque.lemma("mendiak")


def test_a_listed_function_word_that_negates_is_known_to():
    assert "nie" in language("pl").negators
    assert "не" in language("sr").negators


def test_case_follows_the_language():
    turkish = language("tr")
    assert turkish.fold("Işık İRİ") == "ışık iri"
    assert turkish.upper("eski ılık") == "ESKİ ILIK"
    assert turkish.capitalise("iri ev") == "İri ev"
    assert language("az").fold("IŞIQ") == "ışıq"
    assert language("en").fold("IRIS") == "iris"


def test_japanese_spellings_of_one_word_share_a_reading():
    assert "サーバー" in [reading.lemma for reading in language("ja").readings("サーバ")]


def test_widths_are_folded():
    assert language("ja").fold("ＰＤＦ１ｶﾞｲﾄﾞ") == "pdf1ガイド"


def test_unspaced_sentences_end_at_their_own_stops():
    text = "他说：“好。”我们走吧！ 3.5 元"
    assert language("zh").sentences(text) == ["他说：“好。”", "我们走吧！", "3.5 元"]
    assert language("ja").sentences("「行く。」と言った。次") == ["「行く。」と言った。", "次"]


def test_a_placeholder_needs_no_space_after_it():
    assert [token.text for token in language("zh").term_tokens("删除%d个")] == list("删除个")


def test_japanese_is_cut_on_many_threads_and_at_any_length():
    text = "車を見ました" * 3000
    with ThreadPoolExecutor(3) as pool:
        cuts = list(pool.map(language("ja").forms, [text] * 3))
    assert ["".join(cut) for cut in cuts] == [text] * 3


def test_without_its_extra_a_language_goes_by_characters(monkeypatch):
    monkeypatch.setattr(Chinese, "modules", ("a_segmenter_that_is_not_installed",))
    rules = Chinese.if_installed("zh")
    assert (rules.forms("红色汽车"), rules.missing_extra) == (list("红色汽车"), "zh")
    monkeypatch.setattr("shared.text.language", lambda tag: rules)
    with pytest.raises(PackError, match="with its `zh` extra"):
        language_as_built("zh", "rjieba 0.0")


def test_a_pack_keeps_the_rules_that_it_was_built_with():
    assert type(language_as_built("zh", CHARACTERS)) is UnspacedLanguage
    assert type(language_as_built("it", None)) is Language
    assert language_as_built("ru", None) is language("ru")
    assert language_as_built("it", "simplemma 2.0.0") is language("it")
