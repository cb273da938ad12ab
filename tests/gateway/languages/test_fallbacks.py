"""Languages that lack a segmenter, a lemmatiser or a list of function words."""

import itertools

import pytest

import shared.text
from shared.pack.corpus import CONTENT
from shared.pack.vocabulary import vocabulary
from shared.text import zh


def forget_rules():
    shared.text._rules.cache_clear()
    shared.text.language_as_built.cache_clear()


@pytest.fixture
def without_extra(monkeypatch):
    """Yields the function that brings the Chinese segmenter back."""

    def install():
        monkeypatch.undo()
        forget_rules()

    monkeypatch.setattr(zh.Chinese, "modules", ("a_segmenter_that_is_not_installed",))
    monkeypatch.setattr(zh, "LANGUAGE", zh.Chinese.if_installed("zh"))
    forget_rules()
    yield install
    install()


def write_recipe(folder, code, memory, more=""):
    (folder / "memory.tsv").write_text(f"{code}\ten\n{memory}")
    (folder / "recipe.toml").write_text(
        f'pairs = ["{code}-en"]\nwordnet = false\n'
        f'[[memory]]\nsource = "{code}"\ntarget = "en"\npath = "memory.tsv"\n{more}'
    )
    return folder / "recipe.toml"


def test_chinese_without_its_extra_works_by_characters_and_says_what_to_install(
    serve, tmp_path, without_extra
):
    memory = "她买了红色汽车。\tShe bought the red car.\n汽车是红色的。\tThe car is red.\n"
    served = serve(write_recipe(tmp_path, "zh", memory))
    assert served.pack.manifest["lemmatisers"]["zh"] == "characters"
    served.put_glossary("cars", "zh", "en", {"source": "汽车", "target": "car"})
    assert served.terms_found("zh", "en", "cars", "我的汽车坏了") == ["汽车"]
    assert "`zh` extra" in served.get("languages")["languages"]["zh"]["warning"]

    without_extra()
    served.restart()
    assert served.tmserver("zh", "en", "他买了红色汽车。")[0] == ("She bought the red car.", 87)
    answer = served.get("memory", source="zh", target="en", text="红色汽车")
    assert [unit["source_spans"] for unit in answer["units"]] == [[[3, 7]]]
    assert "`zh` extra" in answer["warnings"][0]


def test_function_words_are_derived_from_a_corpus_where_no_list_has_them(serve, tmp_path):
    nouns = ["".join(letters) for letters in itertools.product("hkmnp", "aeiou", repeat=3)]
    (tmp_path / "text.txt").write_text("".join(f"Ko te {noun} o ia.\n" for noun in nouns[:2500]))
    corpus = '[[corpus]]\nlanguage = "mi"\npath = "text.txt"\n'
    served = serve(write_recipe(tmp_path, "mi", "te whare\tthe house\n", corpus))
    words = vocabulary(served.pack, "mi")
    assert words.language.stop_words == {"ko", "te", "o", "ia"}
    assert [bool(words.flags[words.id(word)] & CONTENT) for word in ("te", "whare")] == [
        False,
        True,
    ]


def test_a_stem_is_found_by_any_form_and_shown_as_a_word(serve, tmp_path):
    served = serve(write_recipe(tmp_path, "eu", "etxeak\thouses\n"))
    assert served.get("memory", source="eu", target="en", text="etxeetan")["total"] == 1
    words = vocabulary(served.pack, "eu")
    assert words.spellings[words.id("etxe")] == "etxeak"
