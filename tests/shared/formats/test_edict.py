import pytest

from shared.errors import FileError
from shared.formats.dictionaries import read_dictionary
from shared.formats.options import ReadOptions

CEDICT = """\
# CC-CEDICT
#! version=1
長安 长安 [Chang2 an1] /Chang'an, a former capital, near 西安[Xi1 an1]/
長安 长安 [chang2 an1] /lasting peace/
檢查 检查 [jian3 cha2] /(formal) to check; to look over (goods, papers etc)/inspection/CL:次[ci4]/
撿查 捡查 [jian3 cha2] /old variant of 檢查|检查[jian3 cha2]/
"""
EDICT = """\
　？？？ /EDICT Japanese-English sample/
生物 [なまもの] /(n) raw food/
生物 [せいぶつ] /(n) (1) living thing/organism/(n) (2) (arch) wight/(n) (3) biology/(P)/
拘る;拘わる(io) [こだわる(P)] /(v5r,vi) (uk) {food} to fuss over (e.g. details)/EntL1X/
"""


def read(tmp_path, text, source, target, encoding="utf-8"):
    (tmp_path / "words").write_text(text, encoding=encoding)
    entries = read_dictionary(tmp_path / "words", source, target, ReadOptions(encoding=encoding))
    return [f"{entry.source} {entry.target} {entry.sense} {entry.pos}".strip() for entry in entries]


def test_cedict_gives_bare_equivalents_with_names_last_and_variants_followed(tmp_path):
    assert read(tmp_path, CEDICT, "zh", "en") == [
        "长安 lasting peace 0",
        "检查 check 0 VERB",
        "检查 look over 0 VERB",
        "检查 inspection 1",
        "长安 Chang'an 1 PROPN",
        "捡查 check 0 VERB",
        "捡查 look over 0 VERB",
        "捡查 inspection 1",
    ]


def test_cedict_is_read_in_the_script_and_the_direction_asked_for(tmp_path):
    assert read(tmp_path, CEDICT, "en", "zh-TW")[0] == "lasting peace 長安 0"


@pytest.mark.parametrize("encoding", ["euc_jp", "utf-8"])
def test_edict_puts_the_common_word_first_and_adds_the_usual_kana(tmp_path, encoding):
    assert read(tmp_path, EDICT, "ja", "en", encoding) == [
        "生物 living thing 0 NOUN",
        "生物 organism 0 NOUN",
        "生物 biology 1 NOUN",
        "生物 raw food 2 NOUN",
        "拘る fuss over 0 VERB",
        "拘わる fuss over 0 VERB",
        "こだわる fuss over 0 VERB",
    ]


@pytest.mark.parametrize(("source", "target"), [("ja", "en"), ("zh", "de")])
def test_other_languages_are_refused(tmp_path, source, target):
    with pytest.raises(FileError, match="Its languages are: en, zh"):
        read(tmp_path, CEDICT, source, target)
