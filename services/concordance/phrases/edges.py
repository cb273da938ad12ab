"""The prepositions at a phrase's two ends."""

from typing import NamedTuple

import numpy as np

from services.concordance.phrases.arrangement import Tree
from services.concordance.phrases.joint_table import link_weights
from services.concordance.phrases.pieces import Piece
from shared.arrays import FloatArray
from shared.contracts.phrases import Structure
from shared.contracts.syntax import WordClass
from shared.grammar.base import Grammar
from shared.pack.usage import FIRST_LINK_COLUMN

# A preposition is a word's own, as in "depend on", if it follows this share of its occurrences.
GOVERNED_SHARE = 0.2
# What a link counts for that the corpus never has beside the word, or that no dictionary gives.
UNSEEN_SHARE = 0.003
UNLISTED = 0.01


class Closing(NamedTuple):
    """The function words that end a phrase."""

    words: list[str]
    distinctive: list[str]  # those that make it another phrase: "give in" is not "give"


def opening_link(grammar: Grammar, structure: Structure, piece: Piece) -> str:
    """The translation of a preposition that opens the query, where the piece needs one."""
    link = structure.nodes[piece.word].link
    needs_one = piece.head.word_class == WordClass.NOUN and not piece.head.negation
    if piece.opens or not needs_one or link not in structure.dictionary_links:
        return ""
    return _likeliest(grammar, structure, link, _shares(grammar.usage.before, piece.head.lemma_id))


def closing_link(grammar: Grammar, structure: Structure, tree: Tree) -> Closing:
    """A phrase ends in a preposition only if the query does, or if its dictionary entry does."""
    last = tree.pieces[-1]
    shares = _shares(grammar.usage.after, last.slots[-1].lemma_id)
    own = last.trailing if len(tree.pieces) == 1 or last.closes else []
    link = grammar.link_among(own)
    if own or last.closes or not structure.trailing_link:
        number = grammar.link_numbers.item(grammar.words.id(link)) if link else 0
        is_usual = bool(structure.trailing_link) or (number and shares[number] >= GOVERNED_SHARE)
        return Closing(own, [] if is_usual else own)
    link = _likeliest(grammar, structure, structure.trailing_link, shares)
    number = grammar.link_numbers.item(grammar.words.id(link)) if link else 0
    # A verb's object needs no link, nor does a noun's where a case can stand for it.
    may_go_without = last.slots[-1].word_class == WordClass.VERB or bool(grammar.cases)
    least_share = GOVERNED_SHARE / 2 if may_go_without else UNSEEN_SHARE
    takes_it = shares[number] >= least_share or not shares.any()
    return Closing([link] if link and takes_it else [], [])


def _shares(profiles: FloatArray, lemma: int) -> FloatArray:
    """By link number, with nothing at 0."""
    row = profiles[lemma if 0 < lemma < len(profiles) else -1]
    shares: FloatArray = row[FIRST_LINK_COLUMN - 1 :].astype(np.float32)
    shares[0] = 0
    return shares


def _likeliest(grammar: Grammar, structure: Structure, link: str, shares: FloatArray) -> str:
    listed = link_weights(grammar, structure.dictionary_links.get(link))
    listed += link_weights(grammar, structure.memory_links.get(link))
    if not listed[1:].any() and shares.max() < GOVERNED_SHARE:
        return ""
    merits = (listed + UNLISTED) * (shares[: len(listed)] + UNSEEN_SHARE)
    return grammar.words.lemma(grammar.links[int(merits[1:].argmax())])
