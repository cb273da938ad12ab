"""The array code of the bigram and concordance builds, against loops over the sentences."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

from motjuste.build import shards
from services.bigrams.service import BigramsService
from services.bigrams.store import BigramStore
from services.concordance.service import ConcordanceService
from shared.contracts.bigrams import ADJACENT, FORWARD, TIGHT, Collocate, share
from shared.contracts.concordance import Concord
from shared.pack.vocabulary import vocabulary
from tests.support.packs import build_pack

CONTENT = ["apple", "river", "window", "tiger", "garden", "candle", "pencil"]
FORMS = {form: word for word in CONTENT for form in (word, f"{word}s")} | {
    "the": None,
    "of": None,
    "42": None,
}


class World:
    """Random sentences, as lists of (lemma or None, start, end, whether punctuation comes
    before)."""

    def __init__(self, folder, seed):
        chance, self.sentences, lines = random.Random(seed), {}, []
        for _ in range(120):
            line = [self._sentence(chance) for _ in range(chance.randint(1, 3))]
            lines += [" ".join(line)] * chance.randint(1, 2)  # a repeated sentence counts once
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(shards, "SHARD_CHARACTERS", 3000)
            # Little memory makes many blocks, so the seams between shards and between blocks are
            # both tested.
            self.home, self.pack = build_pack(
                folder, lines, memory=200_000, corpus_keys='format = "lines"'
            )

    def _sentence(self, chance):
        text, words = "", []
        for form in chance.choices(list(FORMS), k=chance.randint(1, 12)):
            comma = bool(text) and chance.random() < 0.15
            text += ", " if comma else " " * bool(text)
            words.append((FORMS[form], len(text), len(text) + len(form), comma, form))
            text += form
        text = text.capitalize() + "!"
        self.sentences.setdefault(text, words)
        return text

    def meetings(self, first, second):
        for text, words in self.sentences.items():
            for (i, left), (j, right) in itertools.combinations(enumerate(words), 2):
                if j - i <= 4 and (left[0], right[0]) in ((first, second), (second, first)):
                    yield text, words[i : j + 1]


@pytest.fixture(scope="module", params=[1, 2, 3])
def world(request, tmp_path_factory):
    return World(tmp_path_factory.mktemp("random"), request.param)


def test_class_against_class_equals_a_naive_count(world):
    pack = world.home.open(world.pack)
    ids = np.array([vocabulary(pack, "en").id(word) for word in CONTENT])
    matrix = BigramStore(pack, "en").cooccurrences(ids, ids[::-1])
    for (row, first), (column, second) in itertools.product(
        enumerate(CONTENT), enumerate(CONTENT[::-1])
    ):
        met = [words for _, words in world.meetings(first, second)]
        assert matrix.counts[row, column] == len(met) > 0
        traits = {
            FORWARD: [words[0][0] == first for words in met],
            ADJACENT: [len(words) == 2 for words in met],
            TIGHT: [
                not any(w[3] for w in words[1:]) and all(w[4] in ("the", "of") for w in words[1:-1])
                for words in met
            ],
        }
        for trait, marks in traits.items():
            assert share(matrix.shapes, trait)[row, column] == pytest.approx(
                np.mean(marks), abs=0.003
            )


def test_expressions_equal_a_naive_count(world):
    naive = Counter(
        tuple(word[0] or word[4] for word in run)
        for words in world.sentences.values()
        for length in (2, 3, 4)
        for run in (words[start : start + length] for start in range(len(words) - length + 1))
        if run[0][0] and run[-1][0] and not any(word[3] for word in run[1:])
    )
    for word in CONTENT:
        answer = (
            BigramsService(world.home)
            .collocates(Collocate(world.pack, "en", word, 1, 300))
            .expressions
        )
        expected = {
            lemmas: count for lemmas, count in naive.items() if count >= 3 and word in lemmas
        }
        assert {tuple(item.lemmas): item.frequency for item in answer} == expected != {}


def marked(line):
    return line.text, line.spans[0][0], line.spans[-1][1]


def test_concordance_hits_equal_a_naive_search(world):
    service = ConcordanceService(world.home)
    for word in CONTENT:
        answer = service.lines(Concord(world.pack, "en", f"{word}s", 10_000))
        expected = [
            (text, w[1], w[2])
            for text, words in world.sentences.items()
            for w in words
            if w[0] == word
        ]
        assert (answer.total, [marked(line) for line in answer.lines]) == (len(expected), expected)
    for first, second in itertools.combinations_with_replacement(CONTENT, 2):
        answer = service.lines(Concord(world.pack, "en", f"{first} {second}", 10_000))
        expected = [
            (text, words[0][1], words[-1][2]) for text, words in world.meetings(first, second)
        ]
        assert (answer.total, [marked(line) for line in answer.lines]) == (len(expected), expected)
