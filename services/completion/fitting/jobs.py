"""The jobs of plan.toml: documents translated in order, with a live memory that grows meanwhile."""

import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from services.completion.fitting.examples import mark_right, next_words, sampled_beginnings
from services.completion.fitting.tasks import PLAN, planned_model, read_pairs, with_markup
from services.completion.live.mixture import MixtureShortlists
from services.completion.live.model import learn
from services.completion.predictor import ModelPredictor, Networks
from services.completion.sentence import SourceSentence
from services.completion.stores.model import CompletionModel
from shared.contracts.completion import RecentUnit
from shared.formats.records import Unit
from shared.learning.lists import Lists


@dataclass(frozen=True)
class FittingJob:
    """A pack's model, and consecutive pairs that it lacks."""

    name: str
    model: CompletionModel
    pairs: list[Unit]
    every: int  # one pair in so many is learned from


class JobSentence(NamedTuple):
    """A pair, and what the live memory had to offer just before it was translated."""

    pair: Unit
    related: list[RecentUnit]


def load_jobs(data: Path, work: Path, plan: Path = PLAN) -> Iterator[FittingJob]:
    for planned in tomllib.loads(plan.read_text()).get("job", []):
        start, end = planned["memory"]
        model = planned_model(data, work, planned, read_pairs(data, planned)[start:end])
        pairs = read_pairs(data, planned | planned.get("document", {}))
        for start, end in planned["translated"]:
            name = f"{planned['name']}, from pair {start:,}"
            yield FittingJob(name, model, with_markup(pairs[start:end]), planned["every"])


def mixture_choices(
    model: CompletionModel, sentences: Iterable[JobSentence], networks: Networks
) -> Lists:
    """Which of the words that the two models put forward was typed."""
    random = np.random.default_rng(0)
    examples = []
    for pair, related in sentences:
        if not related:
            continue
        live = learn(model.source.code, model.target.code, related)
        shortlists = MixtureShortlists(
            pack=ModelPredictor(SourceSentence(model, pair.source), networks),
            live=ModelPredictor(SourceSentence(live, pair.source), networks),
        )
        vocabulary = shortlists.vocabulary
        typed: list[int] = []
        for word in next_words(shortlists.pack.sentence, vocabulary, pair.target):
            for partial in sampled_beginnings(word.form, random):
                words, features = shortlists.shortlist(tuple(typed), partial, word.any_case)
                if len(words):
                    right = mark_right(model.target, vocabulary, words, word, partial)
                    examples.append(Lists.one(features.rows, right, features.shared))
            typed.append(word.id)
    return Lists.join(examples)
