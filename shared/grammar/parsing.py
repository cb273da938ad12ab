"""A dependency parser for phrases of a few words: tags by Viterbi's algorithm, then rules."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from shared.contracts.syntax import (
    DEGREES,
    DETERMINERS,
    FINITE,
    NO_HEAD,
    Analysis,
    Form,
    Node,
    Relation,
    WordClass,
    is_attributive,
)
from shared.grammar.base import Grammar


@dataclass(frozen=True, slots=True)
class WrittenWord:
    """A content word as it was written, with the folded function words before it."""

    text: str
    preceding: list[str] = field(default_factory=list)
    in_compound: bool = False  # a part of a closed compound, other than the last
    # The share of each word class among its translations, for a language that cannot tell its own.
    guess: tuple[float, ...] = ()
    is_verb: bool = False  # as its particle shows


@dataclass(frozen=True, slots=True)
class PhraseContext:
    """The folded words on each side of a phrase."""

    before: list[str] = field(default_factory=list)
    after: str = ""


@dataclass(frozen=True, slots=True)
class _Path:
    weight: float
    analyses: list[Analysis]


class ParsedTerms(NamedTuple):
    """A node and an analysis for each term."""

    nodes: list[Node]
    analyses: list[Analysis]


def parse(grammar: Grammar, terms: list[WrittenWord], neighbours: PhraseContext) -> ParsedTerms:
    if not terms:
        return ParsedTerms([], [])
    analyses = _tag(grammar, terms, neighbours)
    # "Hat das Spiel gewonnen": the auxiliary stands far from its participle.
    opening = {*neighbours.before, *terms[0].preceding}
    is_perfect = analyses[-1].form in (Form.PASSIVE_PARTICIPLE, Form.PAST)
    is_perfect &= bool(opening & grammar.distant_auxiliaries)
    if is_perfect:
        # It follows its objects as an infinitive does.
        analyses[-1] = replace(analyses[-1], form=Form.PLAIN)
    tree = _Tree(grammar, terms, analyses)
    tree.attach_modifiers()
    tree.attach_phrases()
    tree.place_function_words()
    if is_perfect:
        tree.nodes[-1].form = Form.PAST
    return ParsedTerms(tree.nodes, analyses)


def _tag(grammar: Grammar, terms: list[WrittenWord], neighbours: PhraseContext) -> list[Analysis]:
    paths = [_Path(1.0, [])]
    for place, term in enumerate(terms):
        preceding = term.preceding if place else [*neighbours.before, *term.preceding]
        last = place == len(terms) - 1
        following = neighbours.after if last else "".join(terms[place + 1].preceding[:1])
        longer = []
        analyses = grammar.analyses(term.text, term.guess)
        verbs = [way for way in analyses if term.is_verb and way.word_class == WordClass.VERB]
        for analysis in verbs or analyses:
            analysis = grammar.in_context(analysis, preceding, following)
            weight = analysis.weight
            if last:
                weight *= grammar.fit_at_end(analysis, preceding, following)
            extended = [
                _Path(
                    path.weight * weight * _fit(grammar, path, preceding, analysis),
                    [*path.analyses, analysis],
                )
                for path in paths
            ]
            longer.append(max(extended, key=lambda path: path.weight))
        paths = longer
    return max(paths, key=lambda path: path.weight).analyses


def _fit(grammar: Grammar, path: _Path, preceding: list[str], analysis: Analysis) -> float:
    previous = path.analyses[-1] if path.analyses else None
    return grammar.fit(previous, preceding, analysis)


class _Tree:
    def __init__(
        self, grammar: Grammar, terms: list[WrittenWord], analyses: list[Analysis]
    ) -> None:
        self.grammar = grammar
        self.terms = terms
        self.analyses = analyses
        self.links = [grammar.link_among(term.preceding) for term in terms]
        self.nodes = [
            Node(analysis.word_class, analysis.form, grammar.number(analysis))
            for analysis in analyses
        ]

    def attach_modifiers(self) -> None:
        """From the right, give each noun, adjective and verb the words that stand before it."""
        for place in reversed(range(len(self.nodes) - 1)):
            analysis = self.analyses[place]
            following = self.nodes[place + 1]
            if self._is_coordinated(place + 1):
                self._coordinate_modifiers(place)
            elif self.links[place + 1] in self.grammar.modifier_links:
                noun = self._noun_from(place + 1)
                relation = Relation.ATTRIBUTE if is_attributive(analysis) else Relation.GENITIVE
                self._attach(place, place + 1 if noun is None else noun, relation)
                self.links[place + 1] = ""
            elif not self._is_adjacent(place + 1):
                continue
            elif analysis.word_class == WordClass.ADVERB:
                if following.word_class != WordClass.NOUN:
                    self._attach(place, place + 1, Relation.ADVERBIAL)
            elif (noun := self._noun_from(place + 1)) is not None:
                self._modify_noun(place, noun)

    def _modify_noun(self, place: int, noun: int) -> None:
        analysis = self.analyses[place]
        compounding = self.terms[place].in_compound or self.grammar.open_compounds
        if analysis.possessive:
            self._attach(place, noun, Relation.GENITIVE)
        elif is_attributive(analysis) and self.grammar.agrees(analysis, self.analyses[noun]):
            self._attach(place, noun, Relation.ATTRIBUTE)
        elif self.terms[place].in_compound or (compounding and self._is_noun(place)):
            head = place + 1 if self._is_noun(place + 1) else noun
            self._attach(place, head, Relation.COMPOUND)

    def _coordinate_modifiers(self, place: int) -> None:
        """In "free and fair elections", the first adjective stands for both."""
        following = self.nodes[place + 1]
        if following.relation == Relation.ATTRIBUTE and is_attributive(self.nodes[place]):
            self._attach(place, following.head, Relation.ATTRIBUTE)
            self._attach(place + 1, place, Relation.CONJUNCT)

    def attach_phrases(self) -> None:
        """Join what is left, around the main verb if there is one."""
        heads = [place for place, node in enumerate(self.nodes) if node.head == NO_HEAD]
        root = self._root(heads)
        for number, place in enumerate(heads):
            previous = heads[number - 1] if number else None
            if place == root:
                continue
            if previous is not None and self._continues(previous, place, root):
                self._attach(place, previous, self._relation(previous, place))
            else:
                verbs = [head for head in heads if root < head < place and self._is_verb(head)]
                governor = verbs[-1] if verbs else root
                self._attach(place, governor, self._relation(governor, place))

    def _root(self, heads: list[int]) -> int:
        verbs = [place for place in heads if self._is_verb(place) and not self._link_of(place)]
        finite = [place for place in verbs if self.nodes[place].form in FINITE]
        if self.grammar.verb_last and self._is_verb(heads[-1]) and not finite:
            return heads[-1]
        plain = [place for place in verbs if not is_attributive(self.nodes[place])]
        predicates = [place for place in heads if self._is_predicate(place)]
        others = [place for place in heads if self.nodes[place].word_class != WordClass.ADVERB]
        leading = finite or [place for place in plain if place == others[0]] or predicates
        return (leading or others or heads)[0]

    def _continues(self, previous: int, place: int, root: int) -> bool:
        """Whether a phrase belongs to the one just before it, and not to the verb."""
        if self._is_coordinated(self._start(place)):
            return True
        if not self._is_noun(previous) or self.nodes[place].word_class == WordClass.ADVERB:
            return False
        if not self._is_verb(root) and previous >= root and self._is_noun(place):
            return True
        relation = self._relation(previous, place)
        if relation == Relation.PREPOSITIONAL:
            return not self.grammar.verb_last or place > root
        return relation in (Relation.GENITIVE, Relation.ATTRIBUTE)

    def _relation(self, head: int, place: int) -> Relation:
        node = self.nodes[place]
        link = self._link_of(place)
        if self._is_coordinated(self._start(place)):
            return Relation.CONJUNCT
        if node.word_class == WordClass.ADVERB and not link:
            return Relation.ADVERBIAL
        if is_attributive(node) and self._is_noun(head) and not link:
            return Relation.ATTRIBUTE
        if self._is_verb(place) and link in ("", self.grammar.language.infinitive_marker):
            return Relation.COMPLEMENT
        preceding = self.terms[self._start(place)].preceding
        return self.grammar.relation(
            head=self.analyses[head],
            dependant=self.analyses[place],
            preceding=preceding,
            before_head=place < head,
        )

    def place_function_words(self) -> None:
        """A preposition or a determiner belongs to the head of the phrase that it opens."""
        for place, term in enumerate(self.terms):
            owner = self._owner(place)
            if self.links[place]:
                self.nodes[owner].link = self.links[place]
            for word in term.preceding:
                self.nodes[owner].article = self.grammar.articles.get(
                    word, self.nodes[owner].article
                )
                self._add_modifier(self.grammar.modifiers.get(word, ""), place, owner)

    def _add_modifier(self, modifier: str, place: int, owner: int) -> None:
        node = self.nodes[place]
        if modifier in DEGREES and node.word_class in (WordClass.ADJECTIVE, WordClass.ADVERB):
            node.form = DEGREES[modifier]
        elif modifier:
            self.nodes[owner if modifier in DETERMINERS else place].modifiers.append(modifier)

    def _owner(self, place: int) -> int:
        """The head of the largest noun phrase, or other modified word, that starts here."""
        modifiers = (Relation.ATTRIBUTE, Relation.COMPOUND, Relation.GENITIVE, Relation.ADVERBIAL)
        while self.nodes[place].head > place and self.nodes[place].relation in modifiers:
            head = self.nodes[place].head
            if self._is_verb(head) and self.nodes[head].relation != Relation.ATTRIBUTE:
                break
            place = head
        return place

    def _start(self, place: int) -> int:
        """The first word of the phrase that this word heads."""
        return min(
            other for other in range(place + 1) if other == place or self._owner(other) == place
        )

    def _link_of(self, place: int) -> str:
        link = self.links[self._start(place)]
        marks_infinitive = link == self.grammar.language.infinitive_marker and not self._start(
            place
        )
        return "" if marks_infinitive and self._is_verb(place) else link

    def _noun_from(self, place: int) -> int | None:
        noun = self._owner(place)
        return noun if self._is_noun(noun) else None

    def _is_adjacent(self, place: int) -> bool:
        preceding = self.terms[place].preceding
        modifiers = self.grammar.modifiers
        return all(word in modifiers and modifiers[word] not in DETERMINERS for word in preceding)

    def _is_coordinated(self, place: int) -> bool:
        return place > 0 and self.links[place] in self.grammar.language.conjunctions

    def _is_predicate(self, place: int) -> bool:
        analysis = self.analyses[place]
        return analysis.predicative and analysis.form != Form.ACTIVE_PARTICIPLE

    def _is_noun(self, place: int) -> bool:
        return self.nodes[place].word_class == WordClass.NOUN

    def _is_verb(self, place: int) -> bool:
        return self.nodes[place].word_class == WordClass.VERB

    def _attach(self, place: int, head: int, relation: Relation) -> None:
        self.nodes[place].head = head
        self.nodes[place].relation = relation
        if relation == Relation.COMPLEMENT and self.nodes[place].form == Form.PRESENT:
            self.nodes[place].form = Form.PLAIN
