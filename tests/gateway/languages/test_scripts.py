"""Turkish, Chinese, Japanese, Korean and Thai, from the recipe to the answer."""

import pytest

RED_CAR = {"zh": "红色汽车", "ja": "赤い車", "ko": "빨간 자동차", "th": "รถสีแดง"}
SAW_IT = {
    "zh": "我昨天看到了红色汽车。",
    "ja": "昨日赤い車を見ました。",
    "ko": "어제 빨간 자동차를 보았습니다.",
    "th": "เมื่อวานฉันเห็นรถสีแดง",
}


def marked(unit, side):
    return [unit[side][start:end] for start, end in unit[f"{side}_spans"]]


def first_suggestion(served, source, target, text):
    return served.post("suggest", source, target, text=text)["suggestions"][0]["text"]


@pytest.mark.parametrize("text", ["Işık düğmesi", "İri ev", "Ilık su", "ESKİ KİTAP"])
def test_turkish_capitals_are_found_in_the_memory(serve, text):
    served = serve("lang/tr.toml")
    assert served.get("memory", source="tr", target="en", text=text)["total"] == 5
    assert served.post("suggest", "tr", "en", text=text)["unknown"] == []


def test_turkish_capitals_are_found_in_a_glossary(serve):
    served = serve("lang/tr.toml")
    entries = [{"source": "işlem", "target": "operation"}, {"source": "Işık", "target": "light"}]
    served.put_glossary("tr", "tr", "en", *entries)
    assert served.terms_found("tr", "en", "tr", "İşlem bitti, ışık yok.") == ["İşlem", "ışık"]


@pytest.mark.parametrize(
    ("text", "prefix", "expected"),
    [
        ("Where is the big house?", "", "İri ev nerede?"),
        ("Where is the big house?", "İ", "İri ev nerede?"),
        ("WE NEED THE OLD BOOK TODAY.", "BUGÜN ES", "ESKİ KİTAP"),
    ],
)
def test_turkish_is_completed_with_its_own_capitals(serve, text, prefix, expected):
    offers = serve("lang/tr.toml").post("complete", "en", "tr", text=text, prefix=prefix)
    assert any(offer["text"].startswith(expected) for offer in offers["completions"])


@pytest.mark.parametrize("code", RED_CAR)
def test_an_asian_language_has_matches(serve, code):
    served = serve(f"lang/{code}.toml")
    english = "I saw the red car yesterday."
    assert served.tmserver("en", code, english)[0] == (SAW_IT[code], 100)
    target, quality = served.tmserver(code, "en", SAW_IT[code][1:])[0]
    assert target == english
    assert 75 <= quality < 100


@pytest.mark.parametrize("code", RED_CAR)
def test_an_asian_language_has_a_concordance_with_true_offsets(serve, code):
    served = serve(f"lang/{code}.toml")
    answer = served.get("memory", source=code, target="en", text=RED_CAR[code])
    assert answer["total"] == 5
    assert all(marked(unit, "source")[0].startswith(RED_CAR[code]) for unit in answer["units"])
    assert served.get("concordance", language=code, text=RED_CAR[code])["total"] == 5


@pytest.mark.parametrize(
    ("code", "term", "segment", "expected"),
    [
        ("zh", "智能", "𠀀人工智能很重要。", ["智能"]),
        ("zh", "ＰＤＦ文件", "打开PDF文件。", ["PDF文件"]),
        ("zh", "和服", "产品和服务", []),
        ("ja", "取り扱う", "車を取り扱いました。", ["取り扱いました"]),
        ("ja", "公務", "国家公務員", ["公務"]),
        ("ko", "자동차", "자동차가 필요합니다.", ["자동차가"]),
        ("th", "สีแดง", "ฉันเห็นรถสีแดง", ["สีแดง"]),
    ],
)
def test_an_asian_language_has_glossaries(serve, code, term, segment, expected):
    served = serve(f"lang/{code}.toml")
    served.put_glossary("terms", code, "en", {"source": term, "target": "term"})
    assert served.terms_found(code, "en", "terms", segment) == expected


def test_a_concordance_finds_chinese_inside_a_longer_word(serve):
    answer = serve("lang/zh.toml").get("memory", source="zh", target="en", text="色汽")
    assert [marked(unit, "source") for unit in answer["units"]] == [["红色汽车"]] * 5
    assert serve("lang/zh.toml").get("concordance", language="zh", text="色汽")["total"] == 5


def test_a_chinese_term_is_offered_in_the_middle_of_a_run(serve):
    served = serve("lang/zh.toml")
    served.put_glossary("cars", "en", "zh", {"source": "car", "target": "小轿车"})
    typing = {"text": "She bought the car.", "prefix": "她买了小", "glossaries": ["cars"]}
    assert served.post("complete", "en", "zh", **typing)["completions"][0]["insert"] == "轿车"


def test_the_page_is_told_how_each_language_is_written(serve):
    described = serve("lang/ja.toml").get("languages")["languages"]
    assert described["ja"] == {
        "script": "Jpan",
        "right_to_left": False,
        "spaced": False,
        "warning": "",
    }


@pytest.mark.parametrize(
    ("source", "target", "text", "expected"),
    [
        ("tr", "en", "ılık su", "cold water"),
        ("en", "tr", "cold water", "ılık su"),
        ("zh", "en", "红色汽车", "red car"),
        ("en", "zh", "red car", "红色汽车"),
        ("ja", "en", "赤い車", "red car"),
        ("en", "ja", "red car", "赤い車"),
    ],
)
def test_a_small_memory_suggests_what_it_always_says(serve, source, target, text, expected):
    served = serve(f"lang/{target if source == 'en' else source}.toml")
    assert first_suggestion(served, source, target, text).removeprefix("the ") == expected


@pytest.mark.parametrize("code", ["zh", "ja"])
def test_chinese_and_japanese_are_completed_without_spaces(serve, code):
    served = serve(f"lang/{code}.toml")
    prefix = SAW_IT[code][:2]
    answer = served.post("complete", "en", code, text="I saw the red car yesterday.", prefix=prefix)
    assert SAW_IT[code] in [prefix + offer["insert"] for offer in answer["completions"]]
