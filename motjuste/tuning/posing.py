"""Take problems through the pipeline as far as the first network."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from gateway.context import direction
from gateway.suggestions.candidates import analyse, measure
from gateway.suggestions.memory import consult_memory
from gateway.suggestions.proposals import with_proposals
from gateway.suggestions.question import Question, SuggestionRequest
from motjuste.evaluation.problems import PhraseProblem, Problem
from motjuste.wiring import local_services
from services.ranking.service import RankingService
from shared.contracts.dictionary import Query
from shared.contracts.ranking import Choose, Chosen, WordEvidence
from shared.errors import BadRequest
from shared.grammar import grammar
from shared.grammar.base import Grammar
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import Vocabulary, vocabulary

# One problem in so many is put without its sentence, as many users will ask.
WITHOUT_CONTEXT = 5


@dataclass(frozen=True)
class PosedProblem:
    """A problem, with the candidates of each of its words."""

    problem: Problem | PhraseProblem
    pack: Pack
    request: SuggestionRequest
    query: Query
    words: list[WordEvidence]
    source: Vocabulary
    target: Grammar

    def choose(self, ranking: RankingService) -> Chosen:
        """The classes, by the weights that are being fitted and not by the pack's."""
        choose = Choose(**self.request.pair, method="learned", words=self.words, required=[])
        return ranking.choose(choose)


def pose(pack: Path, problems: Sequence[Problem | PhraseProblem]) -> Iterator[PosedProblem]:
    """The problems in whose query the pack knows a word."""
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
        if not query.lookups:
            continue
        memory = consult_memory(request, query)
        proposals = list(problem.proposals) if isinstance(problem, PhraseProblem) else []
        yield PosedProblem(
            problem=problem,
            pack=live,
            request=request,
            query=with_proposals(request, memory.query, proposals),
            words=measure(request, memory),
            source=vocabulary(live, way.source),
            target=grammar(live, way.target),
        )
