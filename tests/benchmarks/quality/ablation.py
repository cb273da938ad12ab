"""What each group of features adds: refit the last ranker without it, on the tune files alone, and
score held-out problems.

The phrases are drafted once, so this measures a feature's worth for ranking, not for finding.
"""

from fnmatch import fnmatch
from functools import partial

import numpy as np

from motjuste.evaluation.problems import read_phrase_problems
from motjuste.tuning import fitting
from motjuste.tuning.phrases import judge_drafts, phrase_lists, pose_phrases
from services.ranking.model import SHIPPED, read_weights
from services.ranking.phrases import PHRASE_FEATURES
from shared.contracts.phrases import DRAFT_MEASURES
from shared.learning.training import fit
from tests.benchmarks.measuring import folders, pack_of

GROUPS = {
    "nothing": [],
    "the target corpus's evidence for the phrase": list(DRAFT_MEASURES),
    "ready translations": ["whole.*", "part.*", "with_part", "best_dictionary", "best_memory"],
    "the shortlist's scores": ["choice*", "compatibility", "best_choice"],
    "the words' own features": ["mean.*", "weakest.*"],
    "how set the query is": ["source_count", "source_association"],
}
HELD_OUT = 5  # one problem in so many


def shares_found(network, judged):
    """The percentages with an accepted phrase first, and in the first five."""
    network = network.reading(PHRASE_FEATURES)
    ranked = [own.accepted[(-network.logits(own.features)).argsort()] for own in judged]
    return [100 * np.mean([own[:places].any() for own in ranked]) for places in (1, 5)]


def ablate(pack, problems):
    shipped = read_weights(SHIPPED)
    fitted = [problem for number, problem in enumerate(problems) if number % HELD_OUT]
    make = partial(phrase_lists, weights=shipped)
    lists = fitting.gather(make, fitting.tasks_for([pack], fitted), workers=None, least=1)
    held = map(judge_drafts, pose_phrases(pack, problems[::HELD_OUT], shipped))
    judged = [own for own in held if own]
    print("Without | first | first five")
    for group, patterns in GROUPS.items():
        without = [name for name in PHRASE_FEATURES if any(fnmatch(name, own) for own in patterns)]
        network = fit(lists, PHRASE_FEATURES, fitting.PHRASE_TRAINING, without).network
        first, five = shares_found(network, judged)
        print(f"{group} | {first:.1f} | {five:.1f}", flush=True)


def main():
    data, work = folders(__doc__)
    pack = pack_of("news-memory", data, work)
    paths = [data / f"data/problems/phrases.{way}.tune.jsonl" for way in ("ru-en", "en-ru")]
    ablate(pack, [problem for path in paths for problem in read_phrase_problems(path)])


if __name__ == "__main__":
    main()
