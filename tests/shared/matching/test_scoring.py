import numpy as np

from shared.matching.retrieval import rarest_first, shortlist
from shared.matching.scoring import FuzzyQuery
from shared.text import language


def query(text):
    return FuzzyQuery(text, language("en"))


def test_a_match_that_loses_a_placeholder_is_never_applied_unread():
    asked = query("Do you want to delete {0} files from the folder?")
    bare = ("Do you want to delete files from the folder?", "Dateien löschen?")
    coded = ("Do you want to delete %d files from one big folder?", "%d Dateien löschen?")
    assert asked.similarity(bare[0]) > asked.similarity(coded[0])
    first, second = asked.best_matches([bare, coded], limit=2, min_score=60)
    assert (first.target, first.score) == ("{0} Dateien löschen?", asked.similarity(coded[0]))
    assert (second.target, second.score) == ("Dateien löschen?", 74)
    assert asked.match(*bare, min_score=75) is None


def test_even_the_same_source_is_capped_if_its_target_lacks_the_placeholder():
    assert query("%d file").match("%d file", "Eine Datei", 60).score == 74


def test_no_break_spaces_are_kept_and_cost_nothing():
    match = query("Note: 5 kg!").match("Note: 5\u00a0kg!", "Note\u00a0: 5\u202fkg", 60)
    assert (match.target, match.score) == ("Note\u00a0: 5\u202fkg", 100)


def test_the_rarest_lists_are_read_within_the_budget():
    assert rarest_first(np.array([50, 5, 20]), budget=30).tolist() == [1, 2]
    assert rarest_first(np.array([50, 40]), budget=30).tolist() == [1]


def test_the_shortlist_prefers_overlap_then_like_length_then_the_later_unit():
    lengths = np.array([2, 2, 8, 2])
    postings = np.array([0, 1, 2, 3, 0, 1, 2])
    assert shortlist(postings, np.ones(7), lengths.take, 2, count=4).tolist() == [1, 0, 3, 2]
