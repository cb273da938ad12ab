"""What each group of features adds: refit the ranker without it, on the tune files alone, and score
held-out problems.

Candidates are gathered once. Without a group, both networks are fitted again with its features
unweighted, and its share of the word scores that the pair network sees is recomputed.
"""

from functools import partial

import numpy as np

from motjuste.evaluation.problems import read_problems
from motjuste.tuning import fitting, training
from motjuste.tuning.lists import pair_lists, word_lists
from services.ranking.features import PAIR_FEATURES, WORD_FEATURES
from tests.benchmarks.measuring import build, folders

GROUPS = {
    "nothing": "",
    "dictionary order and agreement": "reverse dictionaries prominence back_prominence source_translations",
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
_SCORES = [PAIR_FEATURES.index(f"{which}.score") for which in ("stronger", "weaker")]


def logits(network, names, features):
    rows = features.reshape(-1, len(names)).astype(np.float32)
    return network.reading(names).logits(rows).reshape(features.shape[:-1])


def rescored(lists, full, reduced):
    """The pair lists, with each word's score moved by what the reduced word network thinks
    differently of it."""
    features = lists.features.copy()
    for score in _SCORES:
        own = lists.features[..., score - len(WORD_FEATURES) : score]
        features[..., score] += logits(reduced, WORD_FEATURES, own) - logits(
            full, WORD_FEATURES, own
        )
    sums = np.where(lists.offsets < 0, -99, features[..., _SCORES].sum(-1))
    features[..., PAIR_FEATURES.index("lag")] = sums.max(1, keepdims=True) - sums
    return training.Lists(features, lists.offsets, lists.right)


def judge(network, lists):
    """Each list's log loss, and the rank of its right candidate."""
    scores = logits(network, PAIR_FEATURES, lists.features)
    odds, solved = np.exp(scores + lists.offsets), lists.right.any(1)
    loss = np.log(odds.sum(1) + 1) - np.log(np.where(solved, (odds * lists.right).sum(1), 1))
    best = np.where(lists.right, scores, -np.inf).max(1, keepdims=True)
    return loss, np.where(solved, 1 + ((scores > best) * np.exp(lists.offsets)).sum(1), np.inf)


def main():
    data, work = folders(__doc__)
    posed = [
        each
        for way in ("ru-en", "en-ru")
        for each in read_problems(data / f"data/problems/{way}.tune.jsonl")
    ]
    held, fitted = (
        posed[::HELD_OUT],
        [each for number, each in enumerate(posed) if number % HELD_OUT],
    )
    pack = work / "memory"
    if not (pack / "CURRENT").exists():
        build(data / "recipes/news-memory.toml", pack)

    def gather(make, problems):
        return fitting.gather(make, [(pack, problems[start::4]) for start in range(4)], None, 1)

    words = gather(word_lists, fitted)
    full = training.fit(words, WORD_FEATURES, fitting.WORD_UNITS)
    sets = (
        fitted,
        [each for each in held if each.indirect],
        [each for each in held if not each.indirect],
    )
    pairs = [gather(partial(pair_lists, words=full), problems) for problems in sets]
    print("Without | indirect at10 | all at1 | log loss | its rise ± standard error")
    for group, listed in GROUPS.items():
        reduced = training.fit(words, WORD_FEATURES, fitting.WORD_UNITS, listed.split())
        fit, *judged = (rescored(lists, full, reduced) for lists in pairs)
        network = training.fit(fit, PAIR_FEATURES, fitting.PAIR_UNITS, listed.split())
        (hard_loss, hard), (easy_loss, easy) = (judge(network, lists) for lists in judged)
        loss = np.append(hard_loss, easy_loss)
        if not listed:
            baseline = loss
        figures = 100 * np.mean(hard <= 10), 100 * np.mean(np.append(hard, easy) == 1), loss.mean()
        rise = f"{(loss - baseline).mean():+.3f} ± {(loss - baseline).std() / len(loss) ** 0.5:.3f}"
        print(group, "| {:.1f} | {:.1f} | {:.3f} |".format(*figures), rise, flush=True)


if __name__ == "__main__":
    main()
