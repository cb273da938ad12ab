import json
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from motjuste.build.pipeline import build as build_pack
from services.terminology.build import build
from services.terminology.service import TerminologyService
from shared.contracts.query import NO_WORDS, Channel, Seeds, SparseVector, Stretch
from shared.contracts.terminology import Match, Recall, Search, Segments, WordToRecall
from shared.errors import PackError
from shared.formats.records import Unit
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary
from tests.support.memories import computer_units, write_tsv


class Asking:
    def __init__(self, path):
        self.home = PackHome(path)
        self.pack, self.service = self.home.live(), TerminologyService(self.home)

    def __call__(self, method, kind, *fields, pair=("en", "ru")):
        return getattr(self.service, method)(kind(self.pack.id, *pair, *fields))

    def lemmas(self, ids, code="ru"):
        return [vocabulary(self.pack, code).lemma(item) for item in ids]

    def recall(self, *lemmas, pair=("en", "ru"), translations=NO_WORDS):
        source = vocabulary(self.pack, pair[0])
        words = [
            WordToRecall(
                Seeds(SparseVector.from_weights({source.id(lemma): 1}), translations), [lemma], []
            )
            for lemma in lemmas
        ]
        return self("recall", Recall, words, pair=pair)

    def match(self, text, limit=3, min_score=60):
        return self("match", Segments, [text], limit, min_score).segments[0]


def memory_pack(folder, units):
    write_tsv(folder / "memory.tsv", units)
    recipe = 'pairs = ["en-ru", "ru-en"]\n'
    recipe += '[[memory]]\nsource = "en"\ntarget = "ru"\npath = "memory.tsv"\n'
    (folder / "recipe.toml").write_text(recipe)
    build_pack(folder / "recipe.toml", folder / "pack", workers=1, quiet=True)
    return folder / "pack"


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    return Asking(memory_pack(tmp_path_factory.mktemp("memory"), computer_units("ru")))


def marked(unit):
    return [unit.source[a:b] for a, b in unit.source_spans], [
        unit.target[a:b] for a, b in unit.target_spans
    ]


def test_a_lemma_recalls_its_links_as_vocabulary_ids(ask):
    known, unknown = ask.recall("password", "zebra").words
    forward = known.evidence.only(Channel.MEMORY)
    likeliest = forward.weights.argmax()
    assert (known.count, ask.lemmas(forward.ids)[likeliest]) == (5, "пароль")
    links = known.evidence.only(Channel.MEMORY_LINKS).weights[likeliest]
    assert forward.weights[likeliest] == pytest.approx(links / 5)
    assert 0.8 < known.evidence.only(Channel.MEMORY_REVERSE).weights[likeliest] <= 1
    assert (unknown.count, len(unknown.evidence.ids)) == (0, 0)


def test_the_memory_weighs_against_the_dictionaries_by_how_often_it_has_the_word(ask):
    listed = SparseVector.from_weights({vocabulary(ask.pack, "ru").id("диск"): 1})
    (word,) = ask.recall("password", translations=listed).words
    weights = dict(zip(ask.lemmas(word.translations.ids), word.translations.weights, strict=True))
    forward = word.evidence.only(Channel.MEMORY).weights.max()
    # Five occurrences, against the eight that a dictionary counts for.
    assert weights["пароль"] / weights["диск"] == pytest.approx(forward * 5 / 8)


def phrases(ask, text, pair):
    source = vocabulary(ask.pack, pair[0])
    lemmas = [source.id(source.readings(form)[0].lemma) for form in text.split()]
    word = WordToRecall(Seeds(NO_WORDS, NO_WORDS), [], [])
    stretch = Stretch([0, 1], lemmas, opens=False, closes=False, text=text)
    return ask("recall", Recall, [word, word], [stretch], pair=pair).phrases


def test_a_phrase_is_remembered_in_any_inflection_with_its_evidence(ask):
    entry = phrases(ask, "беспроводными сетями", ("ru", "en"))[0]
    equivalent = entry.equivalent
    assert ask.lemmas(equivalent.ids, "en") == ["wireless", "network"]
    assert (equivalent.text, equivalent.count, equivalent.share) == ("wireless network", 5, 5 / 6)
    assert entry.sentence[slice(*entry.span)] == equivalent.text


def test_the_same_words_in_another_order_are_another_phrase(ask):
    assert phrases(ask, "wireless network", ("en", "ru"))
    assert phrases(ask, "network wireless", ("en", "ru")) == []


def test_the_concordance_marks_both_sides_in_any_inflection(ask):
    answer = ask("concord", Search, "Жёсткими дисками", 20, pair=("ru", "en"))
    assert answer.total == 6
    assert marked(answer.units[0]) == (["Жесткий диск"], ["hard disk"])
    assert marked(answer.units[-1]) == (["жестких диска"], ["hard disks"])
    assert [(item.text, item.count) for item in answer.translations] == [("hard disk", 6)]


def test_loose_matches_come_after_exact_ones_and_pages_do_not_overlap(ask):
    whole = ask("concord", Search, "wireless network", 20).units
    assert whole[-1].source == "The network is wireless and slow."
    assert [
        unit
        for offset in (0, 4, 8)
        for unit in ask("concord", Search, "wireless network", 4, offset).units
    ] == whole


@pytest.mark.parametrize(
    "text",
    ["zebra", "disk zebra", "missing hard works", "disk disk", "missing. The hard disk works"],
)
def test_what_no_single_unit_holds_is_not_found(ask, text):
    assert ask("concord", Search, text, 5).total == 0


def test_only_the_very_same_text_scores_100(ask):
    assert ask.match("The printer is missing.")[0] == Match(
        "The printer is missing.", "Принтер отсутствует.", 100
    )
    assert ask.match("the printer is missing.")[0].score == 99
    # One word of five differs, and 1 letter of 23: the mean of 80% and 95.7%.
    assert ask.match("The printer is hissing.")[0].score == 87
    assert ask.match("Elephants never forget anything.") == ask.match("  ") == []
    assert ask.match("%s") == [Match("%s", "«%s»", 100)]


def test_matches_are_sorted_limited_and_cut_off(ask):
    scores = [match.score for match in ask.match("The printer is missing.", limit=4, min_score=40)]
    assert len(scores) == 4
    assert scores == sorted(scores, reverse=True)
    assert len(ask.match("The printer is missing.", min_score=95)) == 1


@pytest.mark.parametrize(
    ("text", "target", "score"),
    [
        ("Delete %s from %d folders?", "Удалить %s из %d папок?", 100),
        ("Delete [X7X] from [X15X] folders?", "Удалить [X7X] из [X15X] папок?", 99),
        ("<i>Save</i> the file", "<i>Сохранить</i> файл", 99),
    ],
)
def test_a_match_carries_the_segments_placeholders(ask, text, target, score):
    assert (ask.match(text)[0].target, ask.match(text)[0].score) == (target, score)


@pytest.mark.parametrize("text", ["wirel", "NETWORKS wireless", "беспроводную"])
def test_terms_are_found_by_beginning_lemma_or_translation(ask, text):
    page = ask("terms", Search, text, 10)
    assert (page.terms[0].text, page.tagged) == ("wireless network", True)
    assert page.total < ask("terms", Search, "", 1).total


def test_a_direction_without_a_memory_answers_with_nothing(plain_pack):
    ask = Asking(plain_pack)
    ask.service.warm(ask.pack)
    assert ask.recall("plan").words[0].count == 0
    assert ask("concord", Search, "plan", 5).total == ask("terms", Search, "", 5).total == 0
    assert ask.match("A plan.") == []


def test_a_memory_of_five_units_works_and_a_later_format_is_refused(tmp_path):
    ask = Asking(memory_pack(tmp_path, computer_units("ru")[10:15]))
    assert ask("terms", Search, "password", 5).terms[0].translations[0].text == "пароль"
    facts = ask.pack.root / "terminology/en-ru/memory.json"
    facts.unlink()
    facts.write_text(json.dumps({"format": 99, "tagged": True}))
    with pytest.raises(PackError, match="format 99"):
        Asking(tmp_path / "pack").match("A password.")


def test_a_build_is_the_same_every_time(tmp_path):
    for name in "ab":
        build(tmp_path / name, "en", "ru", computer_units("ru"))
    files = [path.relative_to(tmp_path / "a") for path in (tmp_path / "a").rglob("*.*")]
    assert files
    assert all(
        (tmp_path / "a" / file).read_bytes() == (tmp_path / "b" / file).read_bytes()
        for file in files
    )


WORDS = """the of Big disk disks CoVs NEW der Haus alte жесткий диска Москве de le
    - ' 's . , %s <b> 12 😀 İ ß a-b x̂ 漢字"""
TEXTS = st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=7).map(" ".join)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(
    st.lists(st.builds(Unit, TEXTS, TEXTS), min_size=1, max_size=4),
    st.sampled_from(["en-ru", "de-en", "es-fr"]),
)
def test_any_memory_builds(units, pair):
    with tempfile.TemporaryDirectory() as folder:
        build(Path(folder), *pair.split("-"), units)
        assert json.loads((Path(folder) / "memory.json").read_text())["units"] == len(units)


@settings(max_examples=100, deadline=None, derandomize=True)
@given(TEXTS | st.text(max_size=12))
def test_any_text_is_answered(ask, text):
    assert all(0 < match.score <= 100 for match in ask.match(text, min_score=0))
    page = ask("terms", Search, text, 3)
    assert len(page.terms) == min(page.total, 3)
    answer = ask("concord", Search, f"disk {text}", 3)
    assert len(answer.units) == min(answer.total, 3)
