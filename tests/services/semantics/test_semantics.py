import numpy as np

from services.semantics.build import Lexicons, build
from services.semantics.service import SemanticsService
from services.semantics.store import TagStore, atoms
from services.semantics.titles import title
from shared.contracts.query import SparseVector
from shared.contracts.semantics import OPPOSITE, SHARES_TAG, ClassToCompare, Compare, TagText
from shared.formats.records import WordNetLemma
from shared.pack.home import PackHome
from shared.pack.sparse import Links
from shared.pack.vocabulary import vocabulary


def tagging(small_pack, code, text):
    home = PackHome(small_pack)
    return SemanticsService(home).tag(TagText(home.live().id, code, text))


def test_tags_come_likeliest_first_with_titles(small_pack):
    (word,) = tagging(small_pack, "en", "answers").words
    assert [(item.tag, item.title) for item in word.tags] == [
        ("Q2.2", "communication"),
        ("X2.5+", "the mind (positive)"),
    ]


def test_the_tagsets_own_titles_are_used_where_the_pack_has_them():
    assert atoms("A5.1--/S2mf") == ["A5.1-", "S2"]
    assert title("A5.1--/S2mf", {"A5.1": "Quality"}) == "Quality (negative) / society"


def test_a_template_matches_inflected_words_across_its_gap(small_pack):
    answer = tagging(small_pack, "en", "She took active part.").expressions
    assert [(item.text, item.span, item.tags[0].tag) for item in answer] == [
        ("took active part", (4, 20), "S1.1.3+")
    ]


def test_a_language_without_a_lexicon_borrows_tags_through_the_dictionary(small_pack):
    assert [item.tag for item in tagging(small_pack, "de", "gut").words[0].tags] == ["A5.1+"]


def test_the_default_filter_keeps_the_same_pole_and_calls_the_other_opposite(small_pack):
    home = PackHome(small_pack)
    russian, english = (vocabulary(home.live(), code) for code in ("ru", "en"))
    word, translation = (
        SparseVector(np.array([lemma]), np.ones(1))
        for lemma in (russian.id("плохой"), english.id("bad"))
    )
    candidates = SparseVector(
        np.array([english.id(item) for item in ("poor", "good", "clear")]), np.zeros(3)
    )
    request = Compare(
        home.live().id, "ru", "en", "", [ClassToCompare(word, translation, candidates)], wanted=[]
    )
    relations = SemanticsService(home).compare(request).classes[0].relations
    assert (relations & (SHARES_TAG | OPPOSITE)).tolist() == [SHARES_TAG, OPPOSITE, 0]


def test_without_usas_wordnet_gives_fields_and_opposites_to_both_languages(small_pack, tmp_path):
    pack = PackHome(small_pack).live()
    words = {code: vocabulary(pack, code) for code in ("en", "ru")}
    links = {
        (a, b): Links(pack.root / "dictionary" / "en-ru" / f"{a}.links")
        for a, b in (("en", "ru"), ("ru", "en"))
    }
    lemmas = [
        WordNetLemma("good", ("adj.all",), ("bad",), (), ()),
        WordNetLemma("answer", ("noun.communication",), (), (), ()),
    ]
    (tmp_path / "semantics").mkdir()
    build(tmp_path / "semantics", words, Lexicons({}, {}, {"en": lemmas}), links)
    store, russian = TagStore(type("Built", (), {"root": tmp_path}), "ru"), words["ru"]
    assert (store.scheme, store.names[store.tags[russian.id("ответ"), 0]]) == (
        "wordnet",
        "noun.communication",
    )
    assert store.opposites.targets[store.opposites.row(russian.id("плохой"))].tolist() == [
        russian.id("хороший")
    ]
