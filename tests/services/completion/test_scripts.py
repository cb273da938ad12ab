"""Turkish capitals, and the languages that are written without spaces."""

from itertools import product

import pytest

from motjuste.evaluation.typing import simulate
from shared.contracts.completion import KeyPress
from shared.formats.records import Unit
from tests.support.completion import built, inserts

SUBJECTS = {
    "en": ["The minister", "The committee", "Our neighbour", "The union"],
    "zh": ["部长", "委员会", "我们的邻居", "工会"],
    "ja": ["大臣は", "委員会は", "私たちの隣人は", "組合は"],
    "th": ["รัฐมนตรี", "คณะกรรมการ", "เพื่อนบ้านของเรา", "สหภาพ"],
}
VERBS = {
    "en": ["supports", "rejects", "publishes"],
    "zh": ["支持", "拒绝", "公布"],
    "ja": ["支持する", "拒否する", "公表する"],
    "th": ["สนับสนุน", "ปฏิเสธ", "เผยแพร่"],
}
OBJECTS = {
    "en": ["the report", "the annual budget", "the agreement", "the plan"],
    "zh": ["报告", "年度预算", "协议", "计划"],
    "ja": ["報告書を", "年間予算を", "協定を", "計画を"],
    "th": ["รายงาน", "งบประมาณประจำปี", "ข้อตกลง", "แผน"],
}
SENTENCES = {"en": "{0} {1} {2}.", "zh": "{0}{1}{2}。", "ja": "{0}{2}{1}。", "th": "{0}{1}{2}"}
UNSPACED = ["zh", "ja", "th"]


def sentences(code):
    parts = product(SUBJECTS[code], VERBS[code], OBJECTS[code])
    return [SENTENCES[code].format(*words) for words in parts]


def pairs(source, target):
    return [Unit(*pair) for pair in zip(sentences(source), sentences(target), strict=True)]


@pytest.fixture(scope="module")
def direction(tmp_path_factory):
    """Every seventh pair is left out of the memory."""
    made = {}

    def get(source, target):
        if (source, target) not in made:
            memory = [unit for number, unit in enumerate(pairs(source, target)) if number % 7]
            folder = tmp_path_factory.mktemp(source + target)
            made[source, target] = built(folder, memory, source=source, target=target)
        return made[source, target]

    return get


@pytest.mark.parametrize("method", ["learned", "transtype"])
@pytest.mark.parametrize("code", UNSPACED)
def test_no_space_is_put_between_words_and_there_is_an_offer_after_every_letter(
    direction, code, method
):
    text, translation = pairs("en", code)[21]
    for end in range(len(translation)):
        offered = inserts(direction("en", code), text, translation[:end], 5, method=method)
        assert offered, translation[:end]
        assert " " not in "".join(offered)


@pytest.mark.parametrize("code", UNSPACED)
def test_unseen_sentences_take_few_keys_in_both_directions(direction, code):
    for source, target, least in (("en", code, 45), (code, "en", 75)):
        request = KeyPress("", source, target, "", "")
        tally = simulate(direction(source, target).complete, request, pairs(source, target)[::7])
        assert tally.saved > least


@pytest.mark.parametrize(
    ("prefix", "start"), [("委员会", "公布"), ("委", "员会"), ("委员会公布年", "度"), ("老王", "")]
)
def test_a_word_is_finished_or_followed_as_the_prefix_asks(direction, prefix, start):
    text = "The committee publishes the annual budget."
    (first,) = inserts(direction("en", "zh"), text, prefix, steady=True)
    assert first.startswith(start)


def test_latin_words_and_placeholders_end_where_the_chinese_begins(direction):
    to_english = direction("zh", "en")
    text = "部长支持setup.py和{name}，见https://example.org/a报告"
    assert inserts(to_english, text, "The minister supports set", steady=True)[0].startswith(
        "up.py"
    )
    offered = inserts(to_english, text, "The minister supports", 20)
    assert " {name}" in offered
    assert "".join(offered).isascii()
    to_chinese = inserts(direction("en", "zh"), "The minister supports {name}.", "部长支持", 5)
    assert any(insert.startswith("{name}") for insert in to_chinese)


def test_a_name_in_capitals_does_not_make_chinese_a_heading(direction):
    assert inserts(direction("zh", "en"), "部长支持UNESCO。", "")[0].startswith("The minister")


@pytest.mark.parametrize(
    ("text", "prefix", "start"),
    [
        ("Big house is here.", "", "İri ev"),
        ("Big house is here.", "İ", "ri ev"),
        ("Warm water is here.", "", "Ilık su"),
        ("Warm water is here.", "I", "lık su"),
        ("WE NEED THE OLD BOOK TODAY.", "BUGÜN ES", "Kİ KİTAP"),
    ],
)
def test_turkish_keeps_its_two_letters_i_apart(tmp_path, text, prefix, start):
    things = {"big house": "iri ev", "warm water": "ılık su", "old book": "eski kitap"}
    memory = []
    for english, turkish in things.items():
        memory += [
            Unit(f"We need the {english} today.", f"Bugün {turkish} lazım."),
            Unit(f"Yesterday the {english} was here.", f"Dün {turkish} buradaydı."),
            Unit(f"This {english} is good.", f"Bu {turkish} iyi."),
        ]
    turkish = built(tmp_path, memory, target="tr")
    assert inserts(turkish, text, prefix, steady=True)[0].startswith(start)
