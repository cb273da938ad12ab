"""Put problems to a pack, and keep what the ranker would see of each, with the translator's choice
marked."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from gateway.context import direction
from gateway.suggestions.pipeline import Question, SuggestionPipeline
from motjuste.evaluation.problems import Problem
from motjuste.wiring import local_services
from services.ranking.candidates import Candidates
from services.ranking.features import PAIR_FEATURES, WORD_FEATURES, pair_features, word_features
from services.ranking.filters import allowed_cells
from services.ranking.model import Weights
from services.ranking.service import RankingService
from shared.arrays import Array
from shared.errors import BadRequest
from shared.learning.lists import Lists, sample_negatives
from shared.learning.network import Network
from shared.pack.home import PackHome
from shared.pack.vocabulary import Vocabulary, vocabulary
from shared.text import fold

# One problem in so many is put without its sentence, as many users will ask.
WITHOUT_CONTEXT = 5

_EVIDENCE = [
    WORD_FEATURES.index(name) for name in ("direct", "gloss", "memory", "round_trip", "across_rank")
]
_PROMISE = [PAIR_FEATURES.index(name) for name in ("stronger.score", "weaker.score", "association")]


def word_lists(pack: Path, problems: Sequence[Problem]) -> Lists | None:
    found, random = [], np.random.default_rng(0)
    with threadpool_limits(1):
        for problem, inquiry, source, target in _inquiries(pack, problems):
            request = inquiry.gather()
            for number, word in enumerate(request.words):
                candidates = Candidates(request.evidence[number])
                measures = request.measures[number] if request.measures else None
                usable = candidates.usable(word, source, target)
                rows = word_features(
                    candidates, measures, word, request.memory_counts[number], source, target
                )[usable]
                right = _among(candidates.ids[usable], problem.words[number], target)
                found.append(sample_negatives(rows, right, rows[:, _EVIDENCE].sum(1), random))
    return Lists.join(found) if found else None


def pair_lists(pack: Path, problems: Sequence[Problem], words: Network) -> Lists | None:
    found, random = [], np.random.default_rng(0)
    # Only the word network chooses classes.
    ranking = RankingService(PackHome(pack), Weights(words, words))
    with threadpool_limits(1):
        for problem, inquiry, _, target in _inquiries(pack, problems):
            request = inquiry.verify(ranking.choose(inquiry.gather()))
            cells = pair_features(request, 0, allowed_cells(request, 0), target)
            rows, columns, features = cells.rows, cells.columns, cells.table()
            first, second = (
                [_among(each.ids, word, target) for word in problem.words]
                for each in request.chosen.classes
            )
            right = first[0][rows] & second[1][columns] | first[1][rows] & second[0][columns]
            found.append(sample_negatives(features, right, features[:, _PROMISE].sum(1), random))
    return Lists.join(found) if found else None


def _inquiries(
    pack: Path, problems: Sequence[Problem]
) -> Iterator[tuple[Problem, SuggestionPipeline, Vocabulary, Vocabulary]]:
    """The problems whose query the pack reads as two words."""
    services, live = local_services(pack), PackHome(pack).live()
    for number, problem in enumerate(problems):
        way = direction(problem.source, problem.target, live.summary)
        inquiry = SuggestionPipeline(
            services,
            live.id,
            way,
            Question(problem.query, problem.context if number % WITHOUT_CONTEXT else ""),
        )
        try:
            if len(inquiry.query.words) != 2:
                continue
        except BadRequest:
            continue
        yield problem, inquiry, vocabulary(live, way.source), vocabulary(live, way.target)


def _among(ids: Array, spellings: frozenset[str], target: Vocabulary) -> Array:
    particles = target.language.phrasal_particles
    lemmas = [
        fold(spelling) + ending
        for spelling in spellings
        for ending in ("", *(f" {each}" for each in particles))
    ]
    among: Array = (ids[:, None] == [target.id(lemma) for lemma in lemmas]).any(1)
    return among
