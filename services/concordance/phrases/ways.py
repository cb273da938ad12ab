"""Finds the ways that a joint may take, and gives each its features."""

import numpy as np

from services.concordance.index import PositionalIndex
from services.concordance.phrases.joint_table import JointTable
from services.concordance.phrases.joints import (
    JOINT_FEATURES,
    WAY_IS_BEFORE,
    Joint,
    Ways,
    target_relation,
)
from shared.arrays import FloatArray, IntArray
from shared.contracts.phrases import Structure
from shared.contracts.syntax import Node, WordClass
from shared.grammar.base import Construction, Grammar, Linking

# Where words have no cases, a side that the grammar does not list needs this many occurrences.
LEAST_UNUSUAL = 3
# What a grammar's first, second and third construction count for.
USUAL = (1.0, 0.6, 0.3)


def find_ways(
    index: PositionalIndex, grammar: Grammar, structure: Structure, joints: list[Joint]
) -> Ways:
    columns = Joint(*np.array(joints, np.intp).T)
    table = JointTable(index, grammar, structure, columns)
    links = table.likely_links()
    possible = (links > 0) | (np.arange(links.shape[1]) < 2)
    possible &= ~((links > 0) & (np.array(columns.linkless)[:, None] > 0))
    named = table.features(links) | _usual(grammar, structure, joints, table.linking(links))
    head_class = np.array(columns.head_class)[:, None]
    is_seen = named["count"] >= np.log1p(LEAST_UNUSUAL)
    if grammar.inflects:
        is_listed = named["usual_side"] > 0
        # The corpus's "measures taken" is no ground for "measures take".
        is_common = is_seen & ~table.has_active_transitive_head() & (not grammar.cases)
        is_free = np.array(columns.dependant_class)[:, None] == WordClass.ADVERB
        possible &= is_listed | is_common | is_free
    if grammar.inflects and not grammar.cases:
        # With no case to show it, only a verb takes a noun after it without a link, and the few
        # adjectives that are seen to: "enough money".
        is_taken = is_seen & (head_class != WordClass.NOUN) & ~named["source_linked"].astype(bool)
        is_bare = (links == 0) & ~WAY_IS_BEFORE & (np.array(columns.linkless)[:, None] == 0)
        is_noun = np.array(columns.dependant_class)[:, None] == WordClass.NOUN
        possible &= ~(is_bare & is_noun & (head_class != WordClass.VERB) & ~is_taken)
    # A language with no prepositions in the pack must still get a phrase.
    possible[~possible.any(1), 0] = True
    features = np.empty((len(JOINT_FEATURES), *links.shape), np.float32)
    for plane, name in zip(features, JOINT_FEATURES, strict=True):
        plane[:] = named[name]
    return Ways(links, possible, features.transpose(1, 2, 0))


def _usual(
    grammar: Grammar, structure: Structure, joints: list[Joint], linking: IntArray
) -> dict[str, FloatArray]:
    """How usual the grammar finds each way."""
    kinds: dict[tuple[int, ...], int] = {}
    tables: list[list[list[float]]] = []
    numbers = []
    for joint in joints:
        kind = (joint.word, joint.head_class, joint.head_form, joint.dependant_class)
        if kind not in kinds:
            kinds[kind] = len(tables)
            tables.append(_usual_table(grammar, structure.nodes[joint.word], joint))
        numbers.append(kinds[kind])
    table = np.array(tables, np.float32).take(numbers, 0)
    sides = WAY_IS_BEFORE * 1
    return {
        "usual": table[np.arange(len(table))[:, None], sides, linking],
        "usual_side": table.max(2)[:, sides],
    }


def _usual_table(grammar: Grammar, source: Node, joint: Joint) -> list[list[float]]:
    """By side and kind of link."""
    dependant = Node(joint.dependant_class, joint.dependant_form)
    dependant.relation = target_relation(source.relation, joint.head_class, dependant)
    listed = grammar.constructions(Node(joint.head_class, joint.head_form), dependant)
    usual = dict(zip(listed, USUAL, strict=False))
    table = []
    for before in (False, True):
        # Any link will do where some link is wanted.
        some = usual.get(Construction(before, Linking.OTHER), 0.0)
        table.append(
            [
                usual.get(Construction(before, kind), some if kind != Linking.NONE else 0.0)
                for kind in Linking
            ]
        )
    return table
