import random
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse

from services.similarity import vectors
from services.similarity.nearest import largest
from services.similarity.service import SimilarityService
from services.similarity.widening import consistent
from shared.contracts.query import NO_WORDS, Channel, Evidence, Seeds, SparseVector
from shared.contracts.similarity import MEASURES, FindNeighbours, Measure, WordToMeasure
from shared.pack.vocabulary import vocabulary
from tests.support.packs import build_pack

# Each kind of thing has its own verbs and adjectives. The last thing of each kind is in no
# dictionary.
KINDS = {
    "кошка:cat собака:dog лошадь:horse лиса:fox": "feed chase hungry wild",
    "машина:car автобус:bus поезд:train трамвай:tram": "drive repair fast noisy",
    "яблоко:apple груша:pear слива:plum вишня:cherry": "eat peel ripe sweet",
    "закон:law указ:decree договор:treaty кодекс:charter": "sign obey strict valid",
}
THINGS = [[tuple(pair.split(":")) for pair in kind.split()] for kind in KINDS]


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    """English vectors come from a corpus, and Russian ones from a word2vec file."""
    folder, chance = tmp_path_factory.mktemp("vectors"), random.Random(0)
    english = [
        f"{number} {chance.choice(company.split()[:2])} "
        f"{chance.choice(company.split()[2:])} {word}."
        for kind, company in zip(THINGS, KINDS.values(), strict=True)
        for _, word in kind
        for number in range(40)
    ]
    rows = [
        f"{word} {' '.join(str((axis == number) + chance.gauss(0, 0.05)) for axis in range(6))}"
        for number, kind in enumerate(THINGS)
        for word, _ in kind
    ]
    (folder / "ru.vec").write_text("\n".join([f"{len(rows)} 6", *rows]) + "\n", encoding="utf-8")
    dictionary = "".join(f"{russian}\t{word}\n" for kind in THINGS for russian, word in kind[:-1])
    return build_pack(
        folder,
        english,
        dictionary=dictionary,
        more='[[vectors]]\nlanguage = "ru"\npath = "ru.vec"\n',
    )


@pytest.mark.parametrize(
    ("code", "text", "kin"),
    [("en", "dogs", "cat horse fox"), ("ru", "грушами", "яблоко слива вишня")],
)
def test_the_nearest_words_are_of_the_same_kind(world, code, text, kin):
    answer = SimilarityService(world[0]).neighbours(FindNeighbours(world[1], code, text))
    assert {item.lemma for item in answer.similar[:3]} == set(kin.split())


def test_the_mapping_carries_a_word_that_no_dictionary_has(world):
    russian, english = (vocabulary(world[0].live(), code) for code in ("ru", "en"))
    unlisted = np.array([english.id(kind[-1][1]) for kind in THINGS], np.int32)
    for number, kind in enumerate(THINGS):
        word = SparseVector(np.array([russian.id(kind[-1][0])], np.int32), np.ones(1, np.float32))
        evidence = Evidence.from_channels(
            {Channel.DIRECT: SparseVector(unlisted, np.ones(len(unlisted)))}
        )
        request = Measure(
            world[1], "ru", "en", [WordToMeasure(Seeds(word, NO_WORDS), evidence)], NO_WORDS
        )
        (measured,) = SimilarityService(world[0]).measure(request).words
        rows = np.unique(measured.evidence.ids).searchsorted(unlisted)
        assert measured.measures[rows, MEASURES.index("across")].argmax() == number


def test_a_similarity_class_drops_a_neighbour_that_no_other_neighbour_has():
    # Word 1 has 2, 3 and 4 as neighbours. 2 and 3 have each other; nobody but 1 has 4.
    neighbours = np.array(
        [[0, 0, 0], [2, 3, 4], [1, 3, 5], [1, 2, 5], [5, 6, 1], [1, 2, 3], [1, 2, 3]]
    )
    space = SimpleNamespace(neighbours=neighbours, rows=lambda lemmas: lemmas)
    assert consistent(space, np.array([1])).tolist() == [[True, True, False]]


def test_positive_pmi_worked_by_hand():
    # Contexts occur 16 times and once; to the power 0.75 they weigh 8 and 1. Each row's counts sum
    # to 9 and 8.
    weighted = vectors._positive_pmi(
        sparse.csr_array(np.array([[8, 1], [8, 0]], np.float32))
    ).toarray()
    assert weighted == pytest.approx(np.array([[0, 0], [np.log(8 / (8 * 8 / 9)), 0]]), abs=1e-6)


def test_the_grouped_search_finds_what_a_full_sort_finds():
    rows = np.random.default_rng(0).standard_normal((20, 1003))
    assert (np.sort(largest(rows, 7)) == np.sort(np.argsort(-rows)[:, :7])).all()
