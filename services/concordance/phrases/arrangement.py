"""Put a choice's pieces in a row, given how each is joined to its head."""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

from services.concordance.phrases.joints import target_relation
from services.concordance.phrases.pieces import Piece
from shared.contracts.syntax import NO_HEAD, Node, Relation, WordClass, WordSlot
from shared.grammar.base import Grammar
from shared.pack.vocabulary import UNKNOWN

# Dependants before a head stand in this order; any that is not listed, right after the subject.
_ORDER_BEFORE = {
    Relation.SUBJECT: 0,
    Relation.ADVERBIAL: 2,
    Relation.ATTRIBUTE: 3,
    Relation.GENITIVE: 4,
    Relation.COMPOUND: 4,
}
_OTHERS_BEFORE = 1
_OWNER_BEFORE = 2


class Way(NamedTuple):
    """How a piece is joined to its head."""

    before: bool
    link: str
    log_probability: float = 0.0
    log_count: float = 0.0  # of how often the corpus joins the two so
    usual: float = 1.0


class Compound(NamedTuple):
    """Two nouns as one word."""

    spelling: str
    lemma: int  # UNKNOWN if the pack does not have it
    frequency: int


@dataclass(frozen=True, slots=True)
class Tree:
    """A choice's pieces, in the query's order."""

    pieces: list[Piece]
    heads: list[int]  # the piece that each depends on
    root: int


def tree_of(nodes: list[Node], pieces: list[Piece], owners: list[int]) -> Tree:
    """`owners` has the piece of each query word."""
    heads = [
        NO_HEAD if nodes[piece.word].head == NO_HEAD else owners[nodes[piece.word].head]
        for piece in pieces
    ]
    return Tree(pieces, heads, heads.index(NO_HEAD))


def closed_compound(grammar: Grammar, modifier: WordSlot, head: WordSlot) -> Compound | None:
    """The commonest spelling that the pack has, or else the likeliest."""
    if not modifier.word_class == head.word_class == WordClass.NOUN:
        return None
    words = grammar.words
    compounds = []
    for spelling in grammar.compounds(modifier.lemma, head.lemma):
        lemma = words.id(grammar.language.fold(spelling))
        compounds.append(
            Compound(spelling, lemma, 0 if lemma == UNKNOWN else words.counts.item(lemma))
        )
    return max(compounds, key=lambda word: (word.frequency, word.lemma != UNKNOWN), default=None)


def arrange(
    grammar: Grammar, nodes: list[Node], tree: Tree, ways: dict[int, Way]
) -> list[WordSlot]:
    """The slots in their order. `ways` has one for each piece, by its number."""
    relations = {
        number: target_relation(
            nodes[piece.word].relation, tree.pieces[head].head.word_class, piece.head
        )
        for number, (piece, head) in enumerate(zip(tree.pieces, tree.heads, strict=True))
        if head != NO_HEAD
    }
    order = _order(grammar, tree, ways, relations, tree.root)
    offsets = {}
    slots: list[WordSlot] = []
    for number in order:
        offsets[number] = len(slots)
        for slot in map(copy, tree.pieces[number].slots):
            slot.head += offsets[number] * (slot.head != NO_HEAD)
            slots.append(slot)
    for number in order:
        slot = slots[offsets[number] + tree.pieces[number].root]
        way = ways[number]
        head = tree.heads[number]
        if head != NO_HEAD:
            slot.head = offsets[head] + tree.pieces[head].root
            slot.relation = relations[number]
        if way.link and way.before and grammar.links_between:
            following = slots[offsets[number] + len(tree.pieces[number].slots)]
            following.preceding = [way.link, *following.preceding]
        elif way.link:
            slot.link = way.link
    return _close_compounds(grammar, slots) if grammar.closes_compounds else slots


def _order(
    grammar: Grammar, tree: Tree, ways: dict[int, Way], relations: dict[int, Relation], head: int
) -> list[int]:
    dependants = [number for number, own in enumerate(tree.heads) if own == head]
    if not dependants:
        return [head]

    def rank_before(number: int) -> int:
        slot = tree.pieces[number].head
        if relations[number] == Relation.GENITIVE and grammar.is_owner(slot):
            return _OWNER_BEFORE
        return _ORDER_BEFORE.get(relations[number], _OTHERS_BEFORE)

    def rank_after(number: int) -> int:
        is_linked = ways[number].link and relations[number] != Relation.CONJUNCT
        is_genitive = ways[number].link in grammar.language.genitive_links
        return Relation.PREPOSITIONAL if is_linked and not is_genitive else relations[number]

    before = sorted((number for number in dependants if ways[number].before), key=rank_before)
    after = sorted((number for number in dependants if not ways[number].before), key=rank_after)
    order: list[int] = []
    for number in (*before, head, *after):
        order += [head] if number == head else _order(grammar, tree, ways, relations, number)
    return order


def _close_compounds(grammar: Grammar, slots: list[WordSlot]) -> list[WordSlot]:
    """A noun straight before the noun that it depends on becomes part of that word."""
    place = 0
    while place < len(slots) - 1:
        modifier = slots[place]
        head = slots[place + 1]
        is_free = modifier.head == place + 1 and not (modifier.link or modifier.inner or head.inner)
        compound = closed_compound(grammar, modifier, head) if is_free else None
        if compound is None:
            place += 1
            continue
        head.lemma = compound.spelling
        head.lemma_id = compound.lemma
        head.text = ""
        head.verbatim = [*modifier.verbatim, *head.verbatim]
        del slots[place]
        for slot in slots:
            slot.head -= slot.head > place
    return slots
