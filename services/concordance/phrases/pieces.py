"""Each option as slots of the target language, with the grammar of the words that it translates."""

from copy import copy
from dataclasses import dataclass, field

from services.concordance.phrases.target import TargetLanguage
from shared.contracts.phrases import DraftPhrases, Option
from shared.contracts.query import PhraseEquivalent
from shared.contracts.syntax import (
    ARTICLE_LIKE,
    NO_HEAD,
    Form,
    Node,
    Number,
    Relation,
    WordClass,
    WordSlot,
    depth,
    has_object,
    is_attributive,
)
from shared.grammar.base import Grammar
from shared.grammar.phrases import ReadPhrase

# How much likelier a word is to be used in its query word's class than its shares alone say.
SAME_CLASS = 10.0
# What each class counts for where the corpus has not shown it.
UNSEEN_CLASS = 0.002
# A translation with fewer words than its source is no fragment if this share of its uses are for
# that source, as "agenda" is for "повестка дня".
OWN_TRANSLATION = 0.1
# Origins whose text is shown as it was written.
AS_WRITTEN = ("engine", "user")


@dataclass(slots=True)
class Piece:
    """An option's slots. They are shared between phrases, so each phrase takes copies."""

    slots: list[WordSlot]
    root: int  # among `slots`
    word: int  # the query word whose place in the tree it takes
    class_fit: float  # the share of its head's uses that are in that word's class
    suitability: float = 1.0
    opens: bool = False  # it has its own opening preposition, or needs none
    trailing: list[str] = field(default_factory=list)  # its own closing function words
    closes: bool = False  # it has taken in the query's closing preposition
    listed: bool = False  # a dictionary has these very words
    complete: bool = False  # it translates all of the query, numerals and function words too

    @property
    def head(self) -> WordSlot:
        return self.slots[self.root]


def make_piece(target: TargetLanguage, request: DraftPhrases, option: Option) -> Piece | None:
    """None for an option that cannot stand in this place."""
    grammar = target.grammar
    nodes = request.structure.nodes
    word = min(reversed(range(option.start, option.end)), key=lambda place: depth(nodes, place))
    if option.ready is None:
        piece = _word_piece(grammar, nodes[word], option.lemma, word)
        piece.head.negation = request.negation if option.negated else ""
        is_bare = len(nodes) == 1 and not (option.negated or nodes[0].link)
        if not is_bare and grammar.inflects and not _can_stand(nodes, word, piece.head):
            return None
        if _is_nominalised(grammar, piece.head):
            return None
    else:
        phrase = target.read(option.ready.text)
        if not phrase.slots or not _suits(grammar, nodes, word, option.ready, phrase):
            return None
        piece = _ready_piece(grammar, request, option.ready, phrase, word)
    if piece.head.word_class == WordClass.VERB and piece.head.lemma_id > 0:
        fits = grammar.verb_fits(nodes[word].form, has_object(nodes, word))
        piece.suitability = fits[grammar.usage.verb_kind(piece.head.lemma_id)]
    return piece


def _is_nominalised(grammar: Grammar, slot: WordSlot) -> bool:
    """A dictionary's "Großer" is a noun, though the corpus mostly has it as a form of "groß"."""
    if slot.word_class != WordClass.ADJECTIVE or not slot.lemma.istitle():
        return False
    lemma = grammar.token_lemma(slot.lemma.lower())
    return lemma > 0 and grammar.words.spellings[lemma].islower()


def _can_stand(nodes: list[Node], word: int, slot: WordSlot) -> bool:
    """An adjective may translate a noun that describes another, but no noun that is spoken of."""
    node = nodes[word]
    if node.relation == Relation.CONJUNCT or slot.negation:
        return (slot.word_class == WordClass.NOUN) == (node.word_class == WordClass.NOUN)
    if slot.word_class != WordClass.ADJECTIVE or node.word_class != WordClass.NOUN:
        return True
    return node.relation in (Relation.COMPOUND, Relation.GENITIVE)


def _suits(
    grammar: Grammar, nodes: list[Node], word: int, ready: PhraseEquivalent, phrase: ReadPhrase
) -> bool:
    """Whether a ready translation says all that its stretch does, and fits in with the rest."""
    if ready.origin in AS_WRITTEN:
        return True
    node = nodes[word]
    if ready.origin == "memory" and not _is_complete(grammar, nodes, word, ready, phrase):
        return False
    if len(ready.words) == len(nodes):
        return True
    preceding = phrase.slots[0].preceding
    is_modifier = node.relation in (Relation.ATTRIBUTE, Relation.COMPOUND)
    if (ready.opens or grammar.link_among(preceding)) and is_modifier:
        return False
    # "As a result" translates a noun that stands alone, and not the noun of "election result".
    is_bare_noun = node.word_class == WordClass.NOUN and not node.link and not ready.opens
    if is_bare_noun and node.head == NO_HEAD and grammar.link_among(preceding):
        return False
    usable = grammar.language.prepositions | grammar.language.negators | grammar.auxiliaries
    return all(form in usable or form in grammar.articles for form in preceding)


def _is_complete(
    grammar: Grammar, nodes: list[Node], word: int, ready: PhraseEquivalent, phrase: ReadPhrase
) -> bool:
    """Alignment also pairs a phrase with a part of its translation, or with its passive."""
    node = nodes[word]
    head = phrase.slots[phrase.root]
    is_verb = head.word_class == WordClass.VERB
    if len(phrase.slots) < len(ready.words):
        is_own = ready.reverse_share >= OWN_TRANSLATION
        if not (is_verb if node.word_class == WordClass.VERB else is_own):
            return False
    lost_link = ready.opens and node.link and not grammar.link_among(phrase.slots[0].preceding)
    if lost_link and head.word_class == WordClass.NOUN and grammar.inflects:
        return False
    has_subject = any(slot.relation == Relation.SUBJECT for slot in phrase.slots)
    if has_subject and node.word_class == WordClass.VERB and node.form == Form.PLAIN:
        return False
    is_compared = any(nodes[place].form == Form.COMPARATIVE for place in ready.words)
    is_plain = all(slot.form == Form.PLAIN for slot in phrase.slots)
    return not (is_compared and is_plain and grammar.inflects and not grammar.cases)


def _word_piece(grammar: Grammar, node: Node, lemma: int, word: int) -> Piece:
    shares = grammar.word_classes(lemma)
    word_class = _likeliest_class(shares, node)
    slot = WordSlot(
        word_class=word_class,
        form=grammar.carried_form(node, word_class),
        number=node.number if word_class == node.word_class else Number.SINGULAR,
        article=node.article,
        modifiers=node.modifiers,
        lemma=grammar.words.spellings[lemma],
        lemma_id=lemma,
        source_link=node.link,
    )
    return Piece([slot], root=0, word=word, class_fit=_class_fit(shares, node))


def _likeliest_class(shares: tuple[float, ...], node: Node) -> WordClass:
    return max(
        WordClass,
        key=lambda other: (shares[other] + UNSEEN_CLASS) * SAME_CLASS ** (other == node.word_class),
    )


def _class_fit(shares: tuple[float, ...], node: Node) -> float:
    if not any(shares):
        return 0.5
    # A participle and an adjective stand in for each other.
    return shares[node.word_class] + (
        0.5
        * shares[WordClass.ADJECTIVE]
        * (node.word_class == WordClass.VERB and is_attributive(node))
    )


def _ready_piece(
    grammar: Grammar, request: DraftPhrases, ready: PhraseEquivalent, phrase: ReadPhrase, word: int
) -> Piece:
    nodes = request.structure.nodes
    node = nodes[word]
    slots = list(map(copy, phrase.slots))
    head = slots[phrase.root]
    if len(slots) == 1 and head.lemma_id > 0 and head.text == head.lemma and not head.preceding:
        # A bare word has no neighbours to show its class.
        head.word_class = _likeliest_class(grammar.word_classes(head.lemma_id), node)
    same_class = head.word_class == node.word_class
    piece = Piece(slots, phrase.root, word, class_fit=float(same_class), closes=ready.closes)
    piece.trailing = phrase.trailing
    piece.listed = ready.origin in ("dictionary", "example") and len(slots) > 1
    piece.complete = ready.complete
    if ready.origin in AS_WRITTEN:
        piece.opens = True
        piece.closes = True
        head.inner = True
        return piece

    head.source_link = node.link
    # An entry with the query's very words has taken in those that stand between them.
    is_inside = ready.exact and word != ready.words[0]
    head.modifiers = [name for name in node.modifiers if name in ARTICLE_LIKE or not is_inside]
    if word != ready.words[0]:
        head.modifiers += nodes[ready.words[0]].modifiers
    if ready.opens or ready.complete:
        head.modifiers = [name for name in head.modifiers if name in ARTICLE_LIKE]
    link = grammar.link_among(slots[0].preceding)
    if link and slots[0].word_class == WordClass.VERB and not node.link:
        # An entry's "von etw. abhängen" names the preposition of an object that it leaves out.
        piece.trailing = [link] * (link != grammar.language.infinitive_marker) + phrase.trailing
        slots[0].preceding = [form for form in slots[0].preceding if form != link]
        link = ""
    is_whole = len(ready.words) == len(nodes)
    piece.opens = ready.opens or bool(link)
    if link:
        # What follows a preposition is already in its right case.
        head.inner = True
        return piece
    slots[0].preceding = [form for form in slots[0].preceding if form not in grammar.articles]
    is_cited = ready.origin != "memory" and node.form == Form.PLAIN and node.number != Number.PLURAL
    may_inflect = same_class or (head.word_class == WordClass.NOUN and bool(grammar.cases))
    if grammar.inflects and may_inflect and not (is_cited and is_whole and not node.link):
        _reinflect(grammar, slots, phrase.root, node, keep_number=ready.origin != "memory")
    return piece


def _reinflect(
    grammar: Grammar, slots: list[WordSlot], root: int, node: Node, keep_number: bool
) -> None:
    """Have the head, and what agrees with it, take the query's form."""
    head = slots[root]
    if (
        head.lemma_id <= 0
        or slots[0].preceding
        or (head.preceding and head.word_class == WordClass.VERB)
    ):
        return
    if head.word_class == WordClass.VERB:
        head.form = grammar.carried_form(node, head.word_class)
    head.article = node.article
    if node.number == Number.PLURAL or not (keep_number or node.number == Number.UNMARKED):
        head.number = node.number
    head.text = ""
    for slot in slots:
        agrees = slot.relation == Relation.ATTRIBUTE and slot.head == root
        if agrees and grammar.cases and slot.lemma_id > 0:
            slot.text = ""
