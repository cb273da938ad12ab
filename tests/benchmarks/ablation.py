"""What each group of features adds: refit the ranker without it, on the tune files alone, and score
held-out problems.

Candidates are gathered once. Without a group, both networks are fitted again with its features
unweighted, and its share of the word scores that the pair network sees is recomputed.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from motjuste.evaluation.problems import read_problems
from motjuste.tuning import fitting
from motjuste.tuning.lists import pair_lists, word_lists
from services.ranking.features import WORD_FEATURES
from services.ranking.pairs import PAIR_FEATURES
from shared.learning.training import fit
from tests.benchmarks.measuring import build, folders

GROUPS = {
    "nothing": "",
    "dictionary order and agreement": (
        "reverse dictionaries prominence back_prominence source_translations"
    ),
    "dictionary phrases": "gloss entry listed flipped",
    "derivation": "source_family target_family memory_family",
    "synonyms": "round_trip",
    "similar words": "similar_source similar_target centroid nearest",
    "the shared space": "across across_rank across_lag hubness partner has_vector",
    "spelling": "cognate",
    "part of speech": "grammar",
    "word frequency": "frequency frequency_gap source_frequency corpus_size",
    "the sentence": "context surroundings",
    "pair counts": "count seen association tight_count class_fit class_mass",
    "pair shape": "adjacent same_order tight shape_agreement",
    "the memory's words": "memory memory_reverse memory_links source_memory",
    "the memory's pairs": "remembered remembered_share",
}
HELD_OUT = 3  # one problem in so many
MEMBERS = ("stronger", "weaker")


def logits(network, names, rows):
    return network.reading(names).logits(rows.astype(np.float32))


def rescored(lists, full, reduced):
    """The pair lists, with each word's score moved as the reduced word network would have it."""
    rows = lists.rows.copy()
    sums = np.zeros(len(rows))
    for member in MEMBERS:
        own = lists.rows[:, [PAIR_FEATURES.index(f"{member}.{name}") for name in WORD_FEATURES]]
        score = PAIR_FEATURES.index(f"{member}.score")
        rows[:, score] += logits(reduced, WORD_FEATURES, own) - logits(full, WORD_FEATURES, own)
        sums += rows[:, score]
    tops = np.maximum.reduceat(sums, lists.starts())
    rows[:, PAIR_FEATURES.index("lag")] = tops.repeat(lists.sizes) - sums
    return replace(lists, rows=rows)


def judge(network, lists):
    """Each list's log loss, and the rank of its right candidate."""
    starts = lists.starts()
    solved = lists.answered()
    scores = logits(network, PAIR_FEATURES, lists.rows)
    odds = np.exp(scores + lists.offsets)
    right_odds = np.where(solved, np.add.reduceat(odds * lists.merits, starts), 1)
    loss = np.log(np.add.reduceat(odds, starts) + 1) - np.log(right_odds)
    best = np.maximum.reduceat(np.where(lists.merits > 0, scores, -np.inf), starts)
    ahead = np.add.reduceat((scores > best.repeat(lists.sizes)) * np.exp(lists.offsets), starts)
    return loss, np.where(solved, 1 + ahead, np.inf)


def ablate(pack, problems):
    held = problems[::HELD_OUT]
    fitted = [problem for number, problem in enumerate(problems) if number % HELD_OUT]

    def gather(make, own):
        tasks = [fitting.TuningTask(pack, own[start::4]) for start in range(4)]
        return fitting.gather(make, tasks, workers=None, least=1)

    words = gather(word_lists, fitted)
    full = fit(words, WORD_FEATURES, fitting.WORD_TRAINING).network
    indirect = [problem for problem in held if problem.indirect]
    direct = [problem for problem in held if not problem.indirect]
    pairs = [gather(partial(pair_lists, words=full), own) for own in (fitted, indirect, direct)]
    print("Without | indirect at10 | all at1 | log loss | its rise ± standard error")
    for group, listed in GROUPS.items():
        without = listed.split()
        reduced = fit(words, WORD_FEATURES, fitting.WORD_TRAINING, without).network
        training, hard, easy = (rescored(lists, full, reduced) for lists in pairs)
        unwanted = [name for name in PAIR_FEATURES if name.rpartition(".")[2] in without]
        network = fit(training, PAIR_FEATURES, fitting.PAIR_TRAINING, unwanted).network
        hard_loss, hard_ranks = judge(network, hard)
        easy_loss, easy_ranks = judge(network, easy)
        loss = np.append(hard_loss, easy_loss)
        if not without:
            baseline = loss
        rise = loss - baseline
        print(
            f"{group} | {100 * np.mean(hard_ranks <= 10):.1f}",
            f"| {100 * np.mean(np.append(hard_ranks, easy_ranks) == 1):.1f} | {loss.mean():.3f}",
            f"| {rise.mean():+.3f} ± {rise.std() / len(rise) ** 0.5:.3f}",
            flush=True,
        )


def main():
    data, work = folders(__doc__)
    pack = work / "memory"
    if not (pack / "CURRENT").exists():
        build(data / "recipes/news-memory.toml", pack)
    paths = [data / f"data/problems/{way}.tune.jsonl" for way in ("ru-en", "en-ru")]
    ablate(pack, [problem for path in paths for problem in read_problems(path)])


if __name__ == "__main__":
    main()
