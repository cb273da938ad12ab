"""The records in which a phrase's structure passes from one language to another."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum


class WordClass(IntEnum):
    """The part of speech of a content word."""

    NOUN = 0
    VERB = 1
    ADJECTIVE = 2
    ADVERB = 3


class Form(IntEnum):
    """A word's inflection, apart from its number and case."""

    PLAIN = 0  # a noun, an infinitive, or the positive degree
    PRESENT = 1
    PAST = 2
    IMPERATIVE = 3
    PASSIVE = 4  # as a predicate: "was signed"
    ACTIVE_PARTICIPLE = 5  # and the English gerund
    PASSIVE_PARTICIPLE = 6
    COMPARATIVE = 7
    SUPERLATIVE = 8


FINITE = (Form.PRESENT, Form.PAST, Form.PASSIVE)
PARTICIPLES = (Form.ACTIVE_PARTICIPLE, Form.PASSIVE_PARTICIPLE)


class Number(IntEnum):
    """Grammatical number."""

    SINGULAR = 0
    PLURAL = 1
    UNMARKED = 2  # the word has only one number, as "evidence" and "scissors" do


class Relation(IntEnum):
    """What a word is to its head. Dependants on the right of a head stand in this order."""

    ROOT = 0
    ATTRIBUTE = 1  # "heavy rain"
    COMPOUND = 2  # "oil price"
    GENITIVE = 3  # "price of oil", "the coach's decision"
    SUBJECT = 4
    INDIRECT_OBJECT = 5
    OBJECT = 6
    ADVERBIAL = 7
    INSTRUMENT = 8  # or the agent of a passive
    COMPLEMENT = 9  # "decide to leave"
    PREPOSITIONAL = 10
    CONJUNCT = 11


# Function words that a translation must not lose. Each grammar maps its own words to these names.
POSSESSIVES = frozenset({"my", "your", "his", "her", "its", "our", "their", "one's"})
DEMONSTRATIVES = frozenset({"this", "that"})
QUANTIFIERS = frozenset({"all", "some", "every", "any", "both", "such", "other", "own"})
ARTICLE_LIKE = POSSESSIVES | DEMONSTRATIVES  # with these, a phrase stays the same phrase
DETERMINERS = ARTICLE_LIKE | QUANTIFIERS
DEGREES = {"more": Form.COMPARATIVE, "most": Form.SUPERLATIVE}
MODALS = frozenset({"can", "must", "should"})

NO_HEAD = -1


@dataclass(frozen=True, slots=True)
class Analysis:
    """One way to read a word form."""

    word_class: WordClass
    weight: float
    lemma: str = ""
    form: Form = Form.PLAIN
    plural: bool = False
    case: str = ""
    gender: str = ""
    possessive: bool = False
    one_number: bool = False  # a noun that has no other
    predicative: bool = False  # an adjective in a form that cannot stand before a noun


@dataclass(slots=True)
class Node:
    """A content word in a phrase's dependency tree."""

    word_class: WordClass = WordClass.NOUN
    form: Form = Form.PLAIN
    number: Number = Number.SINGULAR
    head: int = NO_HEAD
    relation: Relation = Relation.ROOT
    link: str = ""  # the preposition or conjunction that opens its phrase
    article: str = ""  # "definite", "indefinite" or "none"; empty if nothing tells
    # Determiners, modals and adverbs such as "very", by their names in this module.
    modifiers: list[str] = field(default_factory=list)


@dataclass(slots=True)
class WordSlot(Node):
    """A word of a phrase that is being put into the target language. Heads count among slots."""

    lemma: str = ""  # as the corpus spells it
    lemma_id: int = 0
    negation: str = ""
    case: str = ""  # after its link, where the corpus shows which
    source_link: str = ""  # the query's own preposition here, if any
    verbatim: list[str] = field(default_factory=list)  # names and numbers that stand before it
    # A word inside a ready translation keeps its text, and the function words before it.
    text: str = ""
    preceding: list[str] = field(default_factory=list)
    inner: bool = False  # it is inside a ready translation, and is not its head


def is_attributive(node: Node | Analysis) -> bool:
    """Whether the word can agree with a noun."""
    return node.word_class == WordClass.ADJECTIVE or node.form in PARTICIPLES


def depth(nodes: Sequence[Node], place: int) -> int:
    """The number of steps from a word up to the root."""
    steps = 0
    while nodes[place].head != NO_HEAD:
        place = nodes[place].head
        steps += 1
    return steps


def has_object(nodes: Sequence[Node], place: int) -> bool:
    return any(node.head == place and node.relation == Relation.OBJECT for node in nodes)
