"""What the ranker sees of a word.

No feature names a language or a word, so one set of weights serves every pair. Weights files store
the names, so a name never changes its meaning.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from services.ranking.evidence import EvidenceTable
from shared.arrays import BoolArray, FloatArray, IntArray
from shared.contracts.query import Channel
from shared.contracts.ranking import WordEvidence
from shared.contracts.similarity import MEASURES
from shared.contracts.syntax import Node, Relation, WordClass
from shared.grammar.base import Grammar
from shared.pack.corpus import NAME
from shared.pack.vocabulary import Vocabulary

# One value for each candidate, or one for all.
Feature = FloatArray | BoolArray | float

_STORED_NAMES = {Channel.NEGATED_ANTONYM: "flipped", Channel.CROSS_LINGUAL: "across_rank"}
_CHANNEL_NAMES = {channel: _STORED_NAMES.get(channel, channel.name.lower()) for channel in Channel}
_GRAMMAR_FEATURES = (
    *("same_class", "class_known", "is_modifier", "tense_fit", "name"),
    *(f"source_{word_class.name.lower()}" for word_class in WordClass),
    *(word_class.name.lower() for word_class in WordClass),
)
WORD_FEATURES = (
    *(name for channel, name in _CHANNEL_NAMES.items() if channel != Channel.CROSS_LINGUAL),
    "across_rank",
    *MEASURES,
    "across_lag",
    "frequency",
    "frequency_gap",
    "source_frequency",
    "source_translations",
    "source_memory",
    "corpus_size",
    *_GRAMMAR_FEATURES,
)

# A channel's weight w is seen as log(1 + scale × w): the scale is about one over the least weight
# that matters.
_USUAL_SCALE = 300
_SCALES = {
    Channel.DICTIONARIES: 1,
    Channel.PROMINENCE: 5,
    Channel.BACK_PROMINENCE: 5,
    Channel.NEGATED_ANTONYM: 5,
    Channel.ENTRY: 30,
    Channel.COGNATE: 1,
    Channel.MEMORY_LINKS: 3,
    Channel.ROUND_TRIP: 1000,
    Channel.SIMILAR_TARGET: 1000,
}
_SCALE_COLUMN = np.array([[_SCALES.get(channel, _USUAL_SCALE)] for channel in Channel], np.float32)

# What a word that absorbs the query's negation counts as, in the channels of a direct translation.
_AS_DIRECT = {
    Channel.DIRECT: 0.5,
    Channel.REVERSE: 0.5,
    Channel.DICTIONARIES: 3,
    Channel.PROMINENCE: 1,
}
# The share that the word's own translations lose, at most, to an entry that has the negation too.
ENTRY_PRECEDENCE = 0.9
_OWN_TRANSLATIONS = [*_AS_DIRECT, Channel.BACK_PROMINENCE, Channel.GLOSS]
# The ranges that the weights were fitted in; beyond them, a network would extrapolate.
LEAST_SOURCE_ZIPF = 1.5
LEAST_LOG_CORPUS = 5.5
MOST_LOG_CORPUS = 8


def stack_features(named: Mapping[str, Feature], names: Sequence[str], size: int) -> FloatArray:
    """A row for each name, and a column for each of `size` candidates."""
    table = np.empty((len(names), size), np.float32)
    for row, name in zip(table, names, strict=True):
        row[:] = named[name]
    return table


def word_features(
    table: EvidenceTable, word: WordEvidence, source: Vocabulary, grammar: Grammar
) -> FloatArray:
    """A row a candidate, and a column for each of WORD_FEATURES."""
    target = grammar.words
    weights = _with_negation_absorbed(table.weights) if word.word.negated else table.weights
    scaled = np.log1p(weights.T * _SCALE_COLUMN)
    measures = word.measures
    if measures is None:
        measures = np.zeros((len(table.ids), len(MEASURES)), np.float32)
    measured = dict(zip(MEASURES, measures.T, strict=True))
    zipf = target.zipf.take(table.ids)
    source_zipf = max([LEAST_SOURCE_ZIPF, *source.zipf.take(word.word.readings.ids).tolist()])
    named: dict[str, Feature] = {
        **{name: scaled[channel] for channel, name in _CHANNEL_NAMES.items()},
        **measured,
        "across_lag": measured["across"].max(initial=0) - measured["across"],
        "frequency": zipf,
        "frequency_gap": np.abs(zipf - source_zipf),
        "source_frequency": source_zipf,
        "source_translations": math.log1p(np.count_nonzero(weights[:, Channel.DIRECT])),
        "source_memory": math.log1p(word.memory_count),
        "corpus_size": min(max(math.log10(target.words + 1), LEAST_LOG_CORPUS), MOST_LOG_CORPUS),
        **_grammar_features(table.ids, word, grammar),
    }
    return stack_features(named, WORD_FEATURES, len(table.ids)).T


def _grammar_features(ids: IntArray, word: WordEvidence, grammar: Grammar) -> dict[str, Feature]:
    """Whether each candidate can stand where the query word does."""
    node = word.node or Node()
    shares = grammar.classes_of(ids)
    named: dict[str, Feature] = {
        "same_class": shares[:, node.word_class],
        "class_known": shares.max(1, initial=0) > 0,
        "is_modifier": node.relation in (Relation.ATTRIBUTE, Relation.COMPOUND, Relation.GENITIVE),
        "tense_fit": 0.0,
        "name": grammar.words.flags.take(ids) & NAME > 0,
    }
    if node.word_class == WordClass.VERB:
        named["tense_fit"] = grammar.suitabilities(ids, node.form, word.has_object) - 1
    for word_class in WordClass:
        named[f"source_{word_class.name.lower()}"] = node.word_class == word_class
        named[word_class.name.lower()] = shares[:, word_class]
    return named


def _with_negation_absorbed(weights: FloatArray) -> FloatArray:
    """For "не хватает", "lack" is as direct as any, and an entry of its own beats the word's."""
    weights = weights.copy()
    absorbing = np.sqrt(np.minimum(weights[:, Channel.NEGATED_ANTONYM], 1))
    in_entry = (absorbing * (weights[:, Channel.ENTRY] > 0)).max(initial=0)
    weights[:, _OWN_TRANSLATIONS] *= 1 - ENTRY_PRECEDENCE * in_entry
    for channel, weight in _AS_DIRECT.items():
        weights[:, channel] = np.maximum(weights[:, channel], absorbing * weight)
    return weights
