"""How often a suggestion, as it is shown, is a wording that translators used."""

import itertools
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from motjuste.client import Local, Remote
from motjuste.evaluation.problems import PhraseProblem
from motjuste.evaluation.sameness import judge
from motjuste.evaluation.suggestions import REFUSAL
from shared.errors import MotJusteError

DEPTH = 10  # suggestions asked for
TRAP_DEPTH = 3
SCORE_BANDS = (0, 0.03, 0.1, 0.2, 0.4, 0.6, 0.8, 1.01)


@dataclass(frozen=True)
class JudgedAnswer:
    """One problem's suggestions, and which are right."""

    problem: PhraseProblem
    pack: str
    texts: list[str]
    scores: list[float]
    right: list[bool]
    trapped: list[bool]
    confident: bool

    @property
    def is_written_right(self) -> bool:
        """Whether the first suggestion has even the endings of an accepted wording."""
        rules = judge(self.problem.target)
        return any(rules.is_written_as(text, self.problem.accepted) for text in self.texts[:1])


def ask(client: Local | Remote, problem: PhraseProblem, fields: Mapping[str, Any]) -> JudgedAnswer:
    asked: dict[str, Any] = {"context": problem.context, "limit": DEPTH, "examples": 0, **fields}
    try:
        answer = client.suggest(problem.query, problem.source, problem.target, **asked)
    except MotJusteError as error:
        if error.code not in ("too_many_words", "empty_query"):
            raise
        answer = REFUSAL
    rules = judge(problem.target)
    texts = [suggestion["text"] for suggestion in answer["suggestions"]]
    right = [rules.is_among(text, problem.accepted) for text in texts]
    return JudgedAnswer(
        problem=problem,
        pack=answer["pack"],
        texts=texts,
        scores=[suggestion["score"] for suggestion in answer["suggestions"]],
        right=right,
        trapped=[
            not is_right and rules.is_among(text, problem.traps)
            for text, is_right in zip(texts, right, strict=True)
        ],
        confident=answer.get("confident", False),
    )


def figures(answers: Sequence[JudgedAnswer]) -> dict[str, dict[str, float]]:
    """Percentages for all the problems, for each group, and by the answer's own confidence."""
    groups = {"all": list(answers)}
    for answer in sorted(answers, key=lambda answer: answer.problem.group):
        if answer.problem.group:
            groups.setdefault(answer.problem.group, []).append(answer)
    groups["confident"] = [answer for answer in answers if answer.confident]
    groups["not confident"] = [answer for answer in answers if not answer.confident]
    return {name: _percentages(own) for name, own in groups.items() if own}


def _percentages(answers: list[JudgedAnswer]) -> dict[str, float]:
    marks = {
        "at1": [any(answer.right[:1]) for answer in answers],
        "at5": [any(answer.right[:5]) for answer in answers],
        "at10": [any(answer.right) for answer in answers],
        "written_at1": [answer.is_written_right for answer in answers],
        "trap_in_3": [any(answer.trapped[:TRAP_DEPTH]) for answer in answers],
    }
    shares = {name: round(100 * statistics.fmean(own), 1) for name, own in marks.items()}
    return shares | {"n": len(answers)}


def calibration(answers: Sequence[JudgedAnswer]) -> list[dict[str, str | float]]:
    """For each group and band of scores: the mean score, and the share that was accepted."""
    bands: list[dict[str, str | float]] = []
    for group in sorted({answer.problem.group for answer in answers}):
        own = [answer for answer in answers if answer.problem.group == group]
        marked = [pair for answer in own for pair in zip(answer.scores, answer.right, strict=True)]
        for low, high in itertools.pairwise(SCORE_BANDS):
            if inside := [pair for pair in marked if low <= pair[0] < high]:
                score, accepted = map(statistics.fmean, zip(*inside, strict=True))
                band = {"mean_score": round(score, 3), "accepted": round(accepted, 3)}
                bands.append({"group": group, "from": low, "n": len(inside), **band})
    return bands
