"""Put phrase problems to a pack, and keep what the last ranker sees, with what is accepted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from gateway.suggestions.phrases import draft_message, rank_phrases_message
from gateway.suggestions.question import SuggestionRequest
from gateway.suggestions.ranking import Verification, rank_message, verify
from motjuste.evaluation.problems import PhraseProblem
from motjuste.evaluation.sameness import judge
from motjuste.tuning.posing import pose
from services.concordance.phrases.finishing import phrase_texts
from services.concordance.phrases.target import TargetLanguage
from services.ranking.model import Weights
from services.ranking.phrases import ORIGIN_FEATURES, PHRASE_FEATURES, phrase_features
from services.ranking.service import RankingService
from shared.arrays import BoolArray, FloatArray
from shared.contracts.dictionary import Query
from shared.contracts.phrases import ASSEMBLY_MEASURES, Choices
from shared.contracts.ranking import Chosen
from shared.learning.lists import Lists
from shared.pack.home import PackHome

# This share of the phrases is shown a second time with no sign of where it came from, as a caller's
# own wording is. Without them, the network would not know what to make of one.
WITHOUT_ORIGIN = 0.06

_ORIGIN_COLUMNS = [PHRASE_FEATURES.index(name) for name in (*ORIGIN_FEATURES, *ASSEMBLY_MEASURES)]


@dataclass(frozen=True)
class PosedPhrase:
    """A problem, taken through the pipeline as far as the choices of words."""

    problem: PhraseProblem
    request: SuggestionRequest
    query: Query
    chosen: Chosen
    verification: Verification
    choices: Choices
    target: TargetLanguage


@dataclass(frozen=True)
class JudgedDrafts:
    """One problem's phrases."""

    texts: list[str]
    features: FloatArray
    accepted: BoolArray


def pose_phrases(
    pack: Path, problems: Sequence[PhraseProblem], weights: Weights
) -> Iterator[PosedPhrase]:
    """`weights` make the shortlist."""
    ranking = RankingService(PackHome(pack), weights)
    for posed in pose(pack, problems):
        request = posed.request
        query = posed.query
        chosen = posed.choose(ranking)
        verification = verify(request, query, chosen)
        choices = ranking.combine(rank_message(request, query, chosen, verification))
        target = posed.pack.store(TargetLanguage, request.direction.target)
        if isinstance(posed.problem, PhraseProblem):
            yield PosedPhrase(posed.problem, request, query, chosen, verification, choices, target)


def judge_drafts(posed: PosedPhrase) -> JudgedDrafts | None:
    """None if there is no phrase to judge."""
    request = posed.request
    drafts = request.services.concordance.draft(draft_message(request, posed.query, posed.choices))
    if not drafts.drafts:
        return None
    message = rank_phrases_message(
        request, posed.query, posed.chosen, posed.verification, posed.choices, drafts
    )
    texts = phrase_texts(posed.target.index, posed.target.grammar, drafts.drafts)
    rules = judge(posed.problem.target)
    accepted = np.array([rules.is_among(text, posed.problem.accepted) for text in texts])
    return JudgedDrafts(texts, phrase_features(message, posed.target.grammar.words), accepted)


def phrase_lists(pack: Path, problems: Sequence[PhraseProblem], weights: Weights) -> Lists | None:
    """A list of one for each phrase: a softmax against "none" is then its chance to be right."""
    random = np.random.default_rng(0)
    lists = []
    with threadpool_limits(1):
        for posed in pose_phrases(pack, problems, weights):
            if judged := judge_drafts(posed):
                lists.append(as_lists(judged, random))
    return Lists.join(lists) if lists else None


def as_lists(judged: JudgedDrafts, random: np.random.Generator) -> Lists:
    repeated = random.random(len(judged.accepted)) < WITHOUT_ORIGIN
    anonymous = judged.features[repeated]
    anonymous[:, _ORIGIN_COLUMNS] = 0
    rows = np.vstack([judged.features, anonymous])
    return Lists(
        rows=rows.astype(np.float16),
        merits=np.append(judged.accepted, judged.accepted[repeated]).astype(np.float32),
        offsets=np.zeros(len(rows), np.float32),
        shared=np.zeros((len(rows), 0), np.float32),
        sizes=np.ones(len(rows), np.intp),
    )
