"""A build beside the do-it-yourself route: gensim's skip-gram and an SQLite FTS5 index."""

import os
import shutil
import sqlite3
import time

import numpy as np
from gensim.models import Word2Vec
from scipy.stats import spearmanr

from services.similarity.store import open_space
from shared.pack.corpus import BOUNDARY, Corpus
from shared.pack.home import PackHome
from shared.pack.vocabulary import vocabulary
from tests.benchmarks.measuring import build, folders


def english_half(data, work):
    """All that a pack holds for English. A pair needs a dictionary, so it gets one of a single
    line."""
    (work / "one.tsv").write_text("ответ\tanswer\n")
    corpora = "".join(
        f'[[corpus]]\nlanguage = "en"\npath = "{path}"\n'
        for path in sorted(data.glob("data/corpora/en-*"))
    )
    dictionary = '[[dictionary]]\nsource = "ru"\ntarget = "en"\npath = "one.tsv"\n'
    (work / "english.toml").write_text(f'pairs = ["ru-en"]\nwordnet = false\n{corpora}{dictionary}')
    return build(work / "english.toml", work / "english")


def write_lemmas(pack, path):
    """The peers get the pack's own sentences, already lemmatised, and are not charged for that."""
    corpus, strings = Corpus(pack.root / "concordance/en"), vocabulary(pack, "en").lemmas.all()
    spelled = np.array([lemma.replace(" ", "_") for lemma in strings], object)
    spelled[BOUNDARY] = "\n"
    with path.open("w") as file:
        for start in range(0, len(corpus.forms), 1_000_000):
            file.write(
                " ".join(spelled[corpus.form_lemmas[corpus.forms[start : start + 1_000_000]]]) + " "
            )


def full_text_index(lemmas, path):
    path.unlink(missing_ok=True)
    started, database = time.perf_counter(), sqlite3.connect(path)
    with database, lemmas.open() as lines:
        database.execute("create virtual table sentences using fts5(lemmas)")
        database.executemany("insert into sentences values (?)", ((line,) for line in lines))
    database.close()
    return time.perf_counter() - started


def simlex(data, pack, theirs):
    words, space = vocabulary(pack, "en"), open_space(pack, "en")
    rows = [
        line.split("\t")
        for line in (data / "data/wordsim/simlex-english.txt").read_text().splitlines()[1:]
    ]
    scores = []
    for first, second, rating in rows:
        lemmas = [words.cited(first), words.cited(second)]
        ids = np.array([words.id(lemma) for lemma in lemmas])
        if space.has(ids).all() and all(lemma in theirs for lemma in lemmas):
            scores.append(
                (float(rating), np.dot(*space.vectors[space.rows(ids)]), theirs.similarity(*lemmas))
            )
    human, ours, gensim = zip(*scores, strict=True)
    print(
        f"SimLex-999, {len(scores)} pairs: {spearmanr(human, ours)[0]:.3f}; "
        f"gensim {spearmanr(human, gensim)[0]:.3f}"
    )


def main():
    data, work = folders(__doc__)
    print("English half:", half := english_half(data, work))
    pack, lemmas = PackHome(work / "english").live(), work / "lemmas.txt"
    write_lemmas(pack, lemmas)
    indexing, started = full_text_index(lemmas, work / "fts5.sqlite"), time.perf_counter()
    model = Word2Vec(
        corpus_file=str(lemmas), sg=1, vector_size=300, window=2, epochs=5, workers=os.cpu_count()
    )
    training = time.perf_counter() - started
    print(
        f"gensim {training:.0f} s and FTS5 {indexing:.0f} s: "
        f"{(training + indexing) / half.seconds:.1f} times as long"
    )
    simlex(data, pack, model.wv)
    shutil.rmtree(work / "english")


if __name__ == "__main__":
    main()
