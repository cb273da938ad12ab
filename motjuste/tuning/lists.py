"""What the word and pair networks see of each problem, with the translators' choices marked."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from gateway.suggestions.ranking import rank_message, verify
from motjuste.evaluation.problems import PhraseProblem, Problem
from motjuste.tuning.posing import PosedProblem, pose
from services.ranking.evidence import EvidenceTable
from services.ranking.features import WORD_FEATURES, word_features
from services.ranking.filters import allowed_cells
from services.ranking.model import SHIPPED, read_weights
from services.ranking.pairs import pair_features
from services.ranking.service import RankingService
from shared.learning.lists import Lists, sample_negatives
from shared.learning.network import Network
from shared.pack.home import PackHome
from shared.pack.vocabulary import Vocabulary

# The features whose sum tells negative sampling which candidates are promising.
_WORD_PROMISE = ("direct", "gloss", "memory", "round_trip", "across_rank")
_PAIR_PROMISE = ("stronger.score", "weaker.score", "association")
# Accepted wordings of a phrase problem that are learned from. The later ones are mostly misaligned.
MOST_WORDINGS = 2

Wording = list[set[int]]  # for each query word, the target lemmas that may be its translation


def word_lists(pack: Path, problems: Sequence[Problem | PhraseProblem]) -> Lists | None:
    """A list for each query word and accepted wording."""
    lists = []
    random = np.random.default_rng(0)
    promising = [WORD_FEATURES.index(name) for name in _WORD_PROMISE]
    with threadpool_limits(1):
        for posed in pose(pack, problems):
            wordings = _wordings(posed)
            for number, word in enumerate(posed.words if wordings else ()):
                table = EvidenceTable(word.evidence)
                usable = table.usable(word.word, posed.source, posed.target.words)
                rows = word_features(table, word, posed.source, posed.target)[usable]
                promise = rows[:, promising].sum(1)
                for wording in wordings:
                    right = np.isin(table.ids[usable], list(wording[number]))
                    lists.append(sample_negatives(rows, right, promise, random))
    return Lists.join(lists) if lists else None


def pair_lists(
    pack: Path, problems: Sequence[Problem | PhraseProblem], words: Network
) -> Lists | None:
    """A list for each head, dependant and wording, from the classes that `words` chooses."""
    lists = []
    random = np.random.default_rng(0)
    ranking = RankingService(PackHome(pack), replace(read_weights(SHIPPED), words=words))
    with threadpool_limits(1):
        for posed in pose(pack, problems):
            wordings = _wordings(posed)
            if len(posed.words) < 2 or not wordings:
                continue
            request = posed.request
            chosen = posed.choose(ranking)
            message = rank_message(
                request, posed.query, chosen, verify(request, posed.query, chosen)
            )
            for number, (left, right) in enumerate(chosen.pairs):
                cells = pair_features(
                    message, number, allowed_cells(message, number), posed.target.words
                )
                firsts = chosen.classes[left].ids[cells.rows]
                seconds = chosen.classes[right].ids[cells.columns]
                table = cells.table()
                promise = np.sum([cells.feature(name) for name in _PAIR_PROMISE], axis=0)
                for wording in wordings:
                    one = list(wording[left])
                    other = list(wording[right])
                    is_answer = np.isin(firsts, one) & np.isin(seconds, other)
                    is_answer |= np.isin(firsts, other) & np.isin(seconds, one)
                    lists.append(sample_negatives(table, is_answer, promise, random))
    return Lists.join(lists) if lists else None


def _wordings(posed: PosedProblem) -> list[Wording]:
    """A phrase problem does not say which word translates which, so any of its words may."""
    problem = posed.problem
    target = posed.target.words
    if isinstance(problem, Problem):
        pair = [_lemmas(spellings, target) for spellings in problem.words]
        return [pair] if len(posed.words) == len(pair) else []
    wordings = []
    for text in problem.accepted[:MOST_WORDINGS]:
        forms = filter(target.language.is_content, target.language.forms(text))
        lemmas = {reading.lemma for form in forms for reading in target.readings(form)}
        wordings.append([_lemmas(frozenset(lemmas), target)] * len(posed.words))
    return wordings


def _lemmas(spellings: frozenset[str], target: Vocabulary) -> set[int]:
    """A phrasal verb counts as its verb."""
    language = target.language
    endings = ["", *(f" {particle}" for particle in language.phrasal_particles)]
    return {target.id(language.fold(word) + ending) for word in spellings for ending in endings}
