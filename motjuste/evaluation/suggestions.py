"""Recall and rank, as in Babych, Sharoff and Hartley, "ASSIST" (2007), section 3."""

import itertools
import statistics
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gateway.client.answers import SuggestionsDict
from motjuste.client import Local, Remote
from motjuste.evaluation.problems import Problem
from shared.errors import MotJusteError
from shared.text import fold

DEPTH = 300  # suggestions asked for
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
# A query that is refused counts as a miss.
REFUSAL = SuggestionsDict(pack="", degraded=[], suggestions=[], confident=False, unknown=[])


@dataclass(frozen=True)
class ProblemResult:
    """Where the translator's words came among the suggestions for one problem."""

    indirect: bool
    rank: int | None  # of the first suggestion that is the translator's two words
    word_ranks: tuple[int | None, ...]  # of the first that holds each word
    scores: list[float]
    pack: str


def solve(client: Local | Remote, problem: Problem, fields: Mapping[str, Any]) -> ProblemResult:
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
        answer = REFUSAL
    suggestions = answer["suggestions"]
    lemmas = [suggestion["lemmas"] for suggestion in suggestions]
    return ProblemResult(
        indirect=problem.indirect,
        rank=_first(map(problem.is_solved_by, lemmas)),
        word_ranks=tuple(
            _first(not accepted.isdisjoint(map(fold, own)) for own in lemmas)
            for accepted in problem.words
        ),
        scores=[suggestion["score"] for suggestion in suggestions],
        pack=answer["pack"],
    )


def _first(marks: Iterable[bool]) -> int | None:
    return next((rank for rank, mark in enumerate(marks, 1) if mark), None)


def recall(ranks: Sequence[int | None]) -> dict[str, float | None]:
    """Percentages found within result cut, and the mean rank of those found."""
    solved = [rank for rank in ranks if rank]
    figures = {
        f"at{cut}": round(100 * sum(rank <= cut for rank in solved) / max(len(ranks), 1), 1)
        for cut in CUTS
    }
    return {
        **figures,
        "mean_rank": round(statistics.mean(solved), 1) if solved else None,
        "n": len(ranks),
    }


def tables(results: Sequence[ProblemResult]) -> dict[str, dict[str, float | None]]:
    indirect = [result for result in results if result.indirect]
    return {
        "two words, indirect": recall([result.rank for result in indirect]),
        "one word, indirect": recall([rank for result in indirect for rank in result.word_ranks]),
        "two words, all": recall([result.rank for result in results]),
        "one word, all": recall([rank for result in results for rank in result.word_ranks]),
    }


def calibration(results: Sequence[ProblemResult]) -> list[dict[str, float]]:
    """For result band of scores: how many suggestions, their mean score, and the share written."""
    bands = []
    for low, high in itertools.pairwise(SCORE_BANDS):
        scores = []
        written = 0
        for result in results:
            for rank, score in enumerate(result.scores, 1):
                if low <= score < high:
                    scores.append(score)
                    written += rank == result.rank
        if scores:
            band = {
                "from": low,
                "n": len(scores),
                "mean_score": round(statistics.fmean(scores), 3),
                "written": round(written / len(scores), 3),
            }
            bands.append(band)
    return bands
