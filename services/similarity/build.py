"""Write a language's vectors, with each word's neighbours."""

from pathlib import Path

import numpy as np
from scipy import sparse

from services.similarity import vectors as counting
from services.similarity.nearest import nearest, padded
from shared.arrays import BoolArray, FloatArray, IntArray, unit_rows
from shared.pack.corpus import CONTENT, NAME, Corpus
from shared.pack.vocabulary import Vocabulary

# Neighbours kept a word. More reaches remoter words, and slows every query.
NEIGHBOURS = 30
# Only the commonest words are offered as neighbours: rare ones have noisy vectors, and the search
# grows with this. A name is offered only if it is among the very commonest.
MOST_OFFERED = 20_000
MOST_OFFERED_NAMES = 2_500
# An imported form weighs the inverse square root of its rank in the file plus this, so that the
# first few do not drown the rest.
RANK_OFFSET = 100


def build(folder: Path, corpus: Corpus) -> None:
    words = counting.choose_words(corpus)
    meaning = counting.meaning_vectors(corpus, words)
    grammar = counting.grammar_vectors(corpus, words)
    _write_space(folder, words, meaning, grammar, names=corpus.flags[words] & NAME > 0)


def build_imported(
    folder: Path, corpus: Corpus, vocabulary: Vocabulary, forms: list[str], vectors: FloatArray
) -> None:
    """A lemma's vector is the mean of its forms', the commoner forms counting more."""
    ids = [vocabulary.id(vocabulary.readings(form)[0].lemma) for form in forms]
    lemmas = np.array(ids, np.int32)
    words = np.unique(lemmas[vocabulary.flags[lemmas] & CONTENT > 0])
    words = words[np.argsort(-vocabulary.zipf[words], kind="stable")[: counting.MOST_WORDS]]
    weights = np.arange(RANK_OFFSET, len(forms) + RANK_OFFSET, dtype=np.float32) ** -0.5
    cells = (lemmas, np.arange(len(forms)))
    forms_of = sparse.csr_array((weights, cells), shape=(len(vocabulary), len(forms)))
    meaning = unit_rows(forms_of[words] @ unit_rows(vectors))
    meaning = unit_rows(meaning - meaning.mean(0))
    grammar = np.zeros((len(words), counting.GRAMMAR_DIMENSIONS), np.float32)
    seen = vocabulary.counts[words] >= counting.LEAST_COUNT
    grammar[seen] = counting.grammar_vectors(corpus, words[seen])
    _write_space(folder, words, meaning, grammar, names=vocabulary.flags[words] & NAME > 0)


def _write_space(
    folder: Path, words: IntArray, meaning: FloatArray, grammar: FloatArray, names: BoolArray
) -> None:
    numbers = np.arange(len(words))
    offered = (~names | (numbers < MOST_OFFERED_NAMES)).nonzero()[0][:MOST_OFFERED]
    closest = nearest(meaning, meaning[offered], NEIGHBOURS + 1)
    neighbours = offered[closest.rows]
    # Leave out the word itself, or the farthest neighbour if the word is not among those offered.
    others = np.argsort(neighbours == numbers[:, None], axis=1, kind="stable")[:, :-1]
    rows = np.full(words.max(initial=0) + 2, len(words), np.int32)
    rows[words] = numbers
    tables = {
        "words": words.astype(np.int32),
        "rows": rows,
        "vectors": padded(meaning),
        "grammar": padded(grammar),
        "neighbours": padded(words[np.take_along_axis(neighbours, others, 1)].astype(np.int32)),
        "cosines": padded(np.take_along_axis(closest.products, others, 1)),
        "offered": offered.astype(np.int32),
    }
    for name, table in tables.items():
        np.save(folder / f"{name}.npy", table)
