"""Put problems to a pack, and keep what the ranker sees of each, with the right choice marked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from gateway.context import direction
from gateway.suggestions.candidates import analyse, measure
from gateway.suggestions.memory import consult_memory
from gateway.suggestions.question import Question, SuggestionRequest
from gateway.suggestions.ranking import rank_message, verify
from motjuste.evaluation.problems import Problem
from motjuste.wiring import local_services
from services.ranking.evidence import EvidenceTable
from services.ranking.features import WORD_FEATURES, word_features
from services.ranking.filters import allowed_cells
from services.ranking.model import SHIPPED, read_weights
from services.ranking.pairs import pair_features
from services.ranking.service import RankingService
from shared.arrays import BoolArray, IntArray
from shared.contracts.dictionary import Query
from shared.contracts.ranking import Choose, WordEvidence
from shared.errors import BadRequest
from shared.learning.lists import Lists, sample_negatives
from shared.learning.network import Network
from shared.pack.home import PackHome
from shared.pack.vocabulary import Vocabulary, vocabulary
from shared.text import fold

# One problem in so many is put without its sentence, as many users will ask.
WITHOUT_CONTEXT = 5

# The features whose sum tells negative sampling which candidates are promising.
_WORD_PROMISE = ("direct", "gloss", "memory", "round_trip", "across_rank")
_PAIR_PROMISE = ("stronger.score", "weaker.score", "association")


@dataclass(frozen=True)
class _PosedProblem:
    """A problem, taken through the pipeline as far as the first network."""

    problem: Problem
    request: SuggestionRequest
    query: Query
    words: list[WordEvidence]
    source: Vocabulary
    target: Vocabulary


def word_lists(pack: Path, problems: Sequence[Problem]) -> Lists | None:
    """A list for each query word."""
    lists = []
    random = np.random.default_rng(0)
    promising = [WORD_FEATURES.index(name) for name in _WORD_PROMISE]
    with threadpool_limits(1):
        for posed in _pose(pack, problems):
            for word, accepted in zip(posed.words, posed.problem.words, strict=True):
                table = EvidenceTable(word.evidence)
                usable = table.usable(word.word, posed.source, posed.target)
                rows = word_features(table, word, posed.source, posed.target)[usable]
                right = _among(table.ids[usable], accepted, posed.target)
                lists.append(sample_negatives(rows, right, rows[:, promising].sum(1), random))
    return Lists.join(lists) if lists else None


def pair_lists(pack: Path, problems: Sequence[Problem], words: Network) -> Lists | None:
    """A list for each problem, of pairs from the classes that the `words` network chooses."""
    lists = []
    random = np.random.default_rng(0)
    ranking = RankingService(PackHome(pack), replace(read_weights(SHIPPED), words=words))
    with threadpool_limits(1):
        for posed in _pose(pack, problems):
            request = posed.request
            choose = Choose(**request.pair, method="learned", words=posed.words, required=[])
            chosen = ranking.choose(choose)
            message = rank_message(
                request, posed.query, chosen, verify(request, posed.query, chosen)
            )
            cells = pair_features(message, 0, allowed_cells(message, 0), posed.target)
            firsts = chosen.classes[0].ids[cells.rows]
            seconds = chosen.classes[1].ids[cells.columns]
            right = _is_answer(posed, firsts, seconds) | _is_answer(posed, seconds, firsts)
            promise = np.sum([cells.feature(name) for name in _PAIR_PROMISE], axis=0)
            lists.append(sample_negatives(cells.table(), right, promise, random))
    return Lists.join(lists) if lists else None


def _pose(pack: Path, problems: Sequence[Problem]) -> Iterator[_PosedProblem]:
    """The problems whose query the pack reads as two words."""
    services = local_services(pack)
    live = PackHome(pack).live()
    for number, problem in enumerate(problems):
        way = direction(problem.source, problem.target, live.summary)
        context = problem.context if number % WITHOUT_CONTEXT else ""
        request = SuggestionRequest(services, live.id, way, Question(problem.query, context))
        try:
            query = analyse(request)
        except BadRequest:
            continue
        if len(query.lookups) != 2:
            continue
        memory = consult_memory(request, query)
        yield _PosedProblem(
            problem=problem,
            request=request,
            query=memory.query,
            words=measure(request, memory),
            source=vocabulary(live, way.source),
            target=vocabulary(live, way.target),
        )


def _is_answer(posed: _PosedProblem, firsts: IntArray, seconds: IntArray) -> BoolArray:
    first, second = posed.problem.words
    return _among(firsts, first, posed.target) & _among(seconds, second, posed.target)


def _among(ids: IntArray, spellings: frozenset[str], target: Vocabulary) -> BoolArray:
    """A phrasal verb counts as its verb."""
    endings = ["", *(f" {particle}" for particle in target.language.phrasal_particles)]
    lemmas = [target.id(fold(spelling) + ending) for spelling in spellings for ending in endings]
    return np.isin(ids, lemmas)
