"""On which side of its head each word stands, and with which preposition.

A joint is a head and a dependant as one choice of words has them. A small network weighs a few ways
to join the two, by what the corpus does with that pair, with each word alone, and by what the query
has there. No feature names a language or a word.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import BoolArray, FloatArray, IntArray
from shared.contracts.syntax import PARTICIPLES, Form, Node, Relation, WordClass
from shared.learning.network import Network
from shared.learning.weights import read_networks

SHIPPED = Path(__file__).with_name("weights.json")
# The ways that are weighed: no link, and each of the likeliest links, on either side of the head.
LINKS_TRIED = 4
WAY_IS_BEFORE = np.array([False, True] * (1 + LINKS_TRIED))
_IMPOSSIBLE = -1e4

JOINT_FEATURES = (
    *(
        "before",
        "same_side",
        "linked",
        "genitive_link",
        "infinitive_link",
        "usual",
        "usual_side",
        "link_count",
        "suggested",
    ),
    *("count", "seen", "share", "side_share", "pair_count", "closed"),
    *("first_profile", "second_profile", "first_prior", "second_prior"),
    *("dictionary", "memory", "source_linked", "head_finite", "dependant_participle"),
    *(f"relation.{relation.name.lower()}" for relation in Relation),
    *(f"head.{word_class.name.lower()}" for word_class in WordClass),
    *(f"dependant.{word_class.name.lower()}" for word_class in WordClass),
)


class Joint(NamedTuple):
    """Two target words, one of which depends on the other."""

    head: int
    head_class: WordClass
    head_form: Form
    dependant: int
    dependant_class: WordClass
    dependant_form: Form
    word: int  # the query word that the dependant translates
    source_before: bool  # whether that stands before its head
    suggested: int  # the link that a dictionary gives with the head, by its number; or 0
    linkless: bool  # the dependant has its own preposition already
    compound_count: int  # of the two as one word; -1 if they cannot be one


@dataclass(frozen=True)
class Ways:
    """The ways of each joint: a row a joint, a column a way."""

    links: IntArray  # by their numbers; 0 for none
    possible: BoolArray
    features: FloatArray  # a further axis, for JOINT_FEATURES

    def feature(self, name: str) -> FloatArray:
        return self.features[..., JOINT_FEATURES.index(name)]

    def log_probabilities(self, network: Network) -> FloatArray:
        logits = network.logits(self.features.reshape(-1, len(JOINT_FEATURES)))
        logits = np.where(self.possible, logits.reshape(self.links.shape), _IMPOSSIBLE)
        logits -= logits.max(1, keepdims=True)
        shifted: FloatArray = logits - np.log(np.exp(logits).sum(1, keepdims=True))
        return shifted


@cache
def shipped_network() -> Network:
    return read_networks(SHIPPED, required=("joints",))["joints"].reading(JOINT_FEATURES)


def target_relation(source: Relation, head: WordClass, dependant: Node) -> Relation:
    """What a relation becomes when its words have changed their classes."""
    if source in (Relation.PREPOSITIONAL, Relation.CONJUNCT):
        return source
    if dependant.word_class == WordClass.ADVERB:
        return Relation.ADVERBIAL
    if head == WordClass.NOUN:
        if dependant.word_class == WordClass.ADJECTIVE or dependant.form in PARTICIPLES:
            return Relation.ATTRIBUTE
        if source in (Relation.SUBJECT, Relation.OBJECT):
            return Relation.GENITIVE
        return Relation.COMPOUND if source == Relation.ADVERBIAL else source
    modifiers = (Relation.GENITIVE, Relation.COMPOUND, Relation.ATTRIBUTE)
    return Relation.OBJECT if source in modifiers else source
