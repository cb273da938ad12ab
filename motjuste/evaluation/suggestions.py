"""The tables of Babych, Sharoff and Hartley, "ASSIST" (2007), section 3: recall and rank of the
translator's words."""

import itertools
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from motjuste.client import Local, Remote
from motjuste.evaluation.problems import Problem
from shared.errors import MotJusteError
from shared.text import fold

DEPTH = 300
CUTS = (1, 10, 30, DEPTH)
# The rows of the tables, and the fields that each sends.
SETTINGS: dict[str, dict[str, Any]] = {
    "dictionary": {"method": "dictionary"},
    "frequency": {"method": "frequency"},
    "similarity": {"method": "similarity"},
    "similarity+filter": {"method": "similarity", "semantic_filter": True},
    "learned": {"method": "learned"},
}
SCORE_BANDS = (0.001, 0.01, 0.03, 0.1, 0.3, 1.01)


@dataclass(frozen=True)
class Outcome:
    indirect: bool
    rank: int | None  # of the first suggestion that is the translator's two words
    word_ranks: tuple[int | None, ...]  # of the first that holds each
    scores: list[float]
    pack: str


def solve(client: Local | Remote, problem: Problem, fields: Mapping[str, Any]) -> Outcome:
    try:
        answer = client.suggest(
            problem.query,
            problem.source,
            problem.target,
            context=problem.context,
            limit=DEPTH,
            examples=0,
            **fields,
        )
    except MotJusteError as error:
        if error.code not in ("too_many_words", "empty_query"):
            raise
        answer = {"pack": "", "suggestions": []}  # a refusal is a miss
    lemmas = [each["lemmas"] for each in answer["suggestions"]]
    words = tuple(
        _first(not word.isdisjoint(map(fold, each)) for each in lemmas) for word in problem.words
    )
    scores = [each["score"] for each in answer["suggestions"]]
    return Outcome(
        problem.indirect, _first(map(problem.is_solved_by, lemmas)), words, scores, answer["pack"]
    )


def _first(marks: Iterable[bool]) -> int | None:
    return next((rank for rank, mark in enumerate(marks, 1) if mark), None)


def recall(ranks: Sequence[int | None]) -> dict[str, float | None]:
    """Percentages found within each cut, and the mean rank of those found."""
    found = [rank for rank in ranks if rank]
    figures = {
        f"at{cut}": round(100 * sum(rank <= cut for rank in found) / max(len(ranks), 1), 1)
        for cut in CUTS
    }
    return {
        **figures,
        "mean_rank": round(statistics.mean(found), 1) if found else None,
        "n": len(ranks),
    }


def tables(outcomes: Sequence[Outcome]) -> dict[str, dict[str, float | None]]:
    indirect = [each for each in outcomes if each.indirect]
    return {
        "two words, indirect": recall([each.rank for each in indirect]),
        "one word, indirect": recall([rank for each in indirect for rank in each.word_ranks]),
        "two words, all": recall([each.rank for each in outcomes]),
        "one word, all": recall([rank for each in outcomes for rank in each.word_ranks]),
    }


def calibration(outcomes: Sequence[Outcome]) -> list[dict[str, float]]:
    """For each band of scores: how many suggestions, their mean score, and the share that the
    translator wrote."""
    marked = [
        (score, rank == each.rank) for each in outcomes for rank, score in enumerate(each.scores, 1)
    ]
    bands = []
    for low, high in itertools.pairwise(SCORE_BANDS):
        if inside := [pair for pair in marked if low <= pair[0] < high]:
            score, written = (
                round(statistics.fmean(column), 3) for column in zip(*inside, strict=True)
            )
            bands.append({"from": low, "n": len(inside), "mean_score": score, "written": written})
    return bands
