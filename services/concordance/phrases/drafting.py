"""From choices of words to distinct phrases, each with what the corpus says of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from services.concordance.phrases.arrangement import Tree, Way, arrange, closed_compound, tree_of
from services.concordance.phrases.edges import closing_link, opening_link
from services.concordance.phrases.joints import WAY_IS_BEFORE, Joint, Ways
from services.concordance.phrases.measures import Assembly, MeasuredDraft, measure_drafts
from services.concordance.phrases.merging import merge
from services.concordance.phrases.occurrences import Pattern
from services.concordance.phrases.pieces import Piece, make_piece
from services.concordance.phrases.target import TargetLanguage
from services.concordance.phrases.ways import find_ways
from shared.contracts.phrases import DraftPhrases, Option, OwnWording, PhraseDraft, PhraseDrafts
from shared.contracts.query import PhraseEquivalent
from shared.contracts.syntax import NO_HEAD, Form, Relation, WordClass, WordSlot, has_object
from shared.grammar.base import Grammar
from shared.grammar.phrases import skeleton
from shared.learning.network import Network
from shared.pack.vocabulary import UNKNOWN

# Wordings kept of each choice, by how early it comes. More gives the ranker more to choose from,
# and costs time.
WORDINGS_BY_RANK = ((8, 4), (24, 2))
# A wording this many nats less likely than its choice's best is not kept.
WORDING_BEAM = 3.0


class _Wording(NamedTuple):
    log_probability: float
    ways: dict[int, Way]  # by piece


@dataclass
class Drafting:
    """One request's trees and joints. The wording network is fitted on these."""

    target: TargetLanguage
    request: DraftPhrases
    trees: dict[int, Tree] = field(default_factory=dict)  # by choice
    joints: dict[Joint, int] = field(default_factory=dict)  # each with its number
    joint_of: dict[tuple[int, int], int] = field(default_factory=dict)  # by choice and piece

    def __post_init__(self) -> None:
        self.grammar = self.target.grammar
        options = self.request.choices.options
        pieces = [self.piece(option) for option in options]
        for number, choice in enumerate(self.request.choices.choices):
            own = [piece for option in choice.options if (piece := pieces[option])]
            if len(own) == len(choice.options):
                spans = [options[option] for option in choice.options]
                owners = [at for at, span in enumerate(spans) for _ in range(span.start, span.end)]
                tree = self._headed_by_noun(tree_of(self.request.structure.nodes, own, owners))
                if self._is_well_formed(tree):
                    self.trees[number] = tree
                    self._add_joints(number)

    def piece(self, option: Option) -> Piece | None:
        piece = make_piece(self.target, self.request, option)
        if piece is not None and not (piece.head.inner or piece.complete):
            words = range(option.start, option.end)
            passed = self.request.verbatim
            piece.head.verbatim = [own.text for own in passed if self._counted(own.before) in words]
        return piece

    def _headed_by_noun(self, tree: Tree) -> Tree:
        """If "informed decision" was read as a verb and its object, an adjective sets it right."""
        nodes = self.request.structure.nodes
        root = tree.pieces[tree.root]
        if len(tree.pieces) != 2 or len(root.slots) > 1 or nodes[root.word].form == Form.PLAIN:
            return tree
        other = 1 - tree.root
        if not (self.grammar.cases and self._is_adjective_with_object(root, tree.pieces[other])):
            return tree
        heads = [NO_HEAD if number == other else other for number in range(2)]
        return Tree(tree.pieces, heads, root=other)

    def _is_adjective_with_object(self, governor: Piece, piece: Piece) -> bool:
        node = self.request.structure.nodes[piece.word]
        return (
            governor.head.word_class == WordClass.ADJECTIVE
            and piece.head.word_class == WordClass.NOUN
            and node.relation == Relation.OBJECT
        )

    def _loses_its_verb(self, tree: Tree) -> bool:
        """Only a sentence can call for "the easing of tensions" in place of "ease tensions"."""
        nodes = self.request.structure.nodes
        root = tree.pieces[tree.root]
        node = nodes[root.word]
        is_cited = node.word_class == WordClass.VERB and node.form == Form.PLAIN
        if self.request.has_context or not is_cited or not has_object(nodes, root.word):
            return False
        is_noun = root.head.word_class == WordClass.NOUN
        return is_noun and len(tree.pieces) > 1 and self.grammar.inflects

    def _is_well_formed(self, tree: Tree) -> bool:
        """No word stands where its class cannot, and no ready part repeats its neighbour."""
        nodes = self.request.structure.nodes
        if self._loses_its_verb(tree):
            return False
        for piece, head in zip(tree.pieces, tree.heads, strict=True):
            if head == NO_HEAD:
                continue
            governor = tree.pieces[head]
            is_shifted = nodes[piece.word].word_class != piece.head.word_class == WordClass.ADVERB
            if is_shifted and governor.head.word_class == WordClass.NOUN and self.grammar.inflects:
                return False
            if self.grammar.cases and self._is_adjective_with_object(governor, piece):
                return False
            if len(piece.slots) + len(governor.slots) > 2:
                lemmas = {slot.lemma for slot in governor.slots}
                if any(slot.lemma in lemmas for slot in piece.slots):
                    return False
        return True

    def _counted(self, word: int) -> int:
        """A name or number before "new cases" belongs to the whole of it."""
        nodes = self.request.structure.nodes
        modifiers = (Relation.ATTRIBUTE, Relation.COMPOUND)
        while word < len(nodes) and nodes[word].head > word and nodes[word].relation in modifiers:
            word = nodes[word].head
        return word

    def _add_joints(self, choice: int) -> None:
        tree = self.trees[choice]
        for number, head in enumerate(tree.heads):
            if head != NO_HEAD and self._fixed_way(tree, number) is None:
                joint = self._joint(tree.pieces[head], tree.pieces[number])
                self.joint_of[choice, number] = self.joints.setdefault(joint, len(self.joints))

    def _joint(self, head: Piece, dependant: Piece) -> Joint:
        grammar = self.grammar
        suggested = grammar.link_among(head.trailing)
        may_close = grammar.closes_compounds and not dependant.opens
        compound = closed_compound(grammar, dependant.head, head.head) if may_close else None
        return Joint(
            head=head.head.lemma_id,
            head_class=head.head.word_class,
            head_form=head.head.form,
            dependant=dependant.head.lemma_id,
            dependant_class=dependant.head.word_class,
            dependant_form=dependant.head.form,
            word=dependant.word,
            source_before=self._stands_before(dependant, head),
            suggested=grammar.link_numbers.item(grammar.words.id(suggested)) if suggested else 0,
            linkless=dependant.opens,
            compound_count=compound.frequency if compound else -1,
        )

    def _stands_before(self, dependant: Piece, head: Piece) -> bool:
        """Whether the query speaks for putting a piece before its head."""
        structure = self.request.structure
        if structure.head_final and structure.nodes[dependant.word].relation == Relation.OBJECT:
            return False
        return dependant.word < head.word

    def _fixed_way(self, tree: Tree, number: int) -> Way | None:
        """A conjunct, and a phrase under "without" or "despite", leave nothing to choose."""
        piece = tree.pieces[number]
        node = self.request.structure.nodes[piece.word]
        if node.relation == Relation.CONJUNCT:
            conjunctions = self.request.structure.conjunctions
            return Way(False, conjunctions.get(node.link) or self.grammar.language.conjunction)
        if self._follows_preposition(tree, number + 1) and tree.heads[number] > number:
            return Way(True, "")
        is_negated = piece.head.negation in self.grammar.language.prepositions
        return Way(False, "") if is_negated or self._follows_preposition(tree, number) else None

    def _follows_preposition(self, tree: Tree, number: int) -> bool:
        """A content word, such as "несмотря", may be translated by a preposition."""
        if not 0 < number < len(tree.pieces):
            return False
        return tree.pieces[number - 1].slots[-1].lemma in self.grammar.language.prepositions

    def ways(self) -> Ways:
        return find_ways(self.target.index, self.grammar, self.request.structure, list(self.joints))

    def wordings(self, choice: int, by_joint: list[list[Way]], most: int) -> list[_Wording]:
        """The likeliest combinations of its joints' ways."""
        tree = self.trees[choice]
        root = tree.pieces[tree.root]
        opening = ""
        if not self._follows_preposition(tree, tree.root):
            opening = opening_link(self.grammar, self.request.structure, root)
        wordings = [_Wording(0.0, {tree.root: Way(False, opening)})]
        for number in range(len(tree.pieces)):
            if number == tree.root:
                continue
            fixed = self._fixed_way(tree, number)
            ways = [fixed] if fixed else by_joint[self.joint_of[choice, number]][:most]
            longer = [
                _Wording(
                    wording.log_probability + way.log_probability, wording.ways | {number: way}
                )
                for wording in wordings
                for way in ways
            ]
            longer.sort(key=lambda wording: -wording.log_probability)
            floor = longer[0].log_probability - WORDING_BEAM
            wordings = [wording for wording in longer[:most] if wording.log_probability >= floor]
        return wordings

    def draft(self, tree: Tree, wording: _Wording, best: float) -> MeasuredDraft:
        grammar = self.grammar
        structure = self.request.structure
        slots = arrange(grammar, structure.nodes, tree, wording.ways)
        closing = closing_link(grammar, structure, tree)
        root = tree.pieces[tree.root]
        passed = [v.text for v in self.request.verbatim if v.before >= len(structure.nodes)]
        has_all = root.complete or (root.closes and root.head.inner)
        own = [slot for piece in tree.pieces for slot in piece.slots]
        listed = own if len(own) == len(slots) else slots
        draft = PhraseDraft(
            slots=slots,
            trailing=[*closing.words, *([] if has_all else passed)],
            ids=[slot.lemma_id for slot in own],
            lemmas=[slot.lemma.partition(" ")[0] for slot in listed],
            choices=[],
            composed=not root.opens,
        )
        words = skeleton(grammar, slots, with_opening=True)
        spellings = tuple(
            grammar.words.standard_spelling(word.lemma)
            if word.lemma > 0
            else slots[word.slot].lemma
            for word in words
            if word.slot
            or word.is_content
            or not grammar.link_numbers[word.lemma]
            or word is not words[0]
        )
        # "At once" is not "once", but a query's own preposition has only one right translation.
        own_opening = (
            "" if structure.nodes[root.word].link else grammar.link_among(slots[0].preceding)
        )
        joints = [way for number, way in wording.ways.items() if number != tree.root]
        assembly = Assembly(
            wording=wording.log_probability,
            wording_lag=best - wording.log_probability,
            joint_counts=[way.log_count for way in joints],
            least_usual=min((way.usual for way in joints), default=0),
            reordered=sum(
                way.before
                != self._stands_before(tree.pieces[number], tree.pieces[tree.heads[number]])
                for number, way in wording.ways.items()
                if number != tree.root
            ),
            closed_compound=len(own) > len(slots),
        )
        return MeasuredDraft(
            draft=draft,
            key=(own_opening, *spellings, *closing.distinctive),
            pattern=Pattern.of(grammar, slots, words),
            assembly=assembly,
            tree=tree,
        )


def draft_phrases(target: TargetLanguage, network: Network, request: DraftPhrases) -> PhraseDrafts:
    grammar = target.grammar
    drafting = Drafting(target, request)
    by_joint = _best_ways(grammar, drafting.ways(), network) if drafting.joints else []
    distinct: dict[tuple[str, ...], MeasuredDraft] = {}
    for choice, tree in drafting.trees.items():
        most = next((most for rank, most in WORDINGS_BY_RANK if choice < rank), 1)
        wordings = drafting.wordings(choice, by_joint, most)
        for wording in wordings:
            drafted = drafting.draft(tree, wording, best=wordings[0].log_probability)
            kept = distinct.get(drafted.key, drafted)
            distinct[drafted.key] = merge(grammar, kept, drafted, choice)
    own = [_own_wording(drafting, text) for text in request.wordings]
    for drafted in own:
        distinct.setdefault(drafted.key, drafted)
    numbers = {key: number for number, key in enumerate(distinct)}
    drafts = list(distinct.values())
    return PhraseDrafts(
        measures=measure_drafts(target.index, grammar, drafts),
        drafts=[drafted.draft for drafted in drafts],
        wordings=[OwnWording(drafted.draft, numbers[drafted.key]) for drafted in own],
    )


def _own_wording(drafting: Drafting, text: str) -> MeasuredDraft:
    nodes = drafting.request.structure.nodes
    whole = list(range(len(nodes)))
    ready = PhraseEquivalent(whole, text, ids=[], share=0, origin="user", via="")
    piece = drafting.piece(Option(0, len(nodes), ready=ready))
    if piece is None:
        slot = WordSlot(lemma=text, lemma_id=UNKNOWN, text=text, inner=True)
        root = next(place for place, node in enumerate(nodes) if node.head == NO_HEAD)
        piece = Piece([slot], root=0, word=root, class_fit=0, opens=True, closes=True)
    tree = tree_of(nodes, [piece], owners=[0] * len(nodes))
    return drafting.draft(tree, _Wording(0.0, {0: Way(False, "")}), best=0.0)


def _best_ways(grammar: Grammar, ways: Ways, network: Network) -> list[list[Way]]:
    """For each joint, the ways that are worth trying, the best first."""
    scores = ways.log_probabilities(network)
    order = (-scores).argsort(1)[:, : WORDINGS_BY_RANK[0][1]]
    rows = np.arange(len(order))[:, None]
    spellings = ["", *map(grammar.words.lemma, grammar.links)]
    columns = zip(
        WAY_IS_BEFORE.take(order).tolist(),
        ways.links[rows, order].tolist(),
        scores[rows, order].tolist(),
        ways.feature("count")[rows, order].tolist(),
        ways.feature("usual")[rows, order].tolist(),
        strict=True,
    )
    return [
        [
            Way(before, spellings[link], score, count, usual)
            for before, link, score, count, usual in zip(*joint, strict=True)
            if score >= joint[2][0] - WORDING_BEAM
        ]
        for joint in columns
    ]
