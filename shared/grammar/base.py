"""What every grammar has. Subclasses add their language's morphology and word order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache
from types import MappingProxyType

import numpy as np

from shared.arrays import BoolArray, FloatArray, IntArray
from shared.contracts.syntax import (
    ARTICLE_LIKE,
    FINITE,
    PARTICIPLES,
    Analysis,
    Form,
    Node,
    Number,
    Relation,
    WordClass,
    WordSlot,
    is_attributive,
)
from shared.pack.corpus import CONTENT, NUMBER
from shared.pack.usage import MOST_LINKS, WHOLE, Usage
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.tagging import tagger
from shared.text.base import REMEMBERED_FORMS

# A noun has one number only if the other makes up less than this share of its uses.
ONE_NUMBER = 0.03
# Among how many of the commonest lemmas links are sought, if the language lists no prepositions.
COMMON_LEMMAS = 200

_CLASS_OF_TAG = {
    "NOUN": WordClass.NOUN,
    "PROPN": WordClass.NOUN,
    "VERB": WordClass.VERB,
    "GERUND": WordClass.VERB,
    "PARTICIPLE": WordClass.VERB,
    "ADJ": WordClass.ADJECTIVE,
    "NUM": WordClass.ADJECTIVE,
    "DET": WordClass.ADJECTIVE,
    "ADV": WordClass.ADVERB,
}


class Linking(IntEnum):
    """The kind of word between a head and its dependant."""

    NONE = 0
    GENITIVE = 1  # "of"
    INFINITIVE = 2  # "to"
    OTHER = 3


@dataclass(frozen=True, slots=True)
class Construction:
    """One way to join a dependant to its head."""

    before: bool
    linking: Linking = Linking.NONE


BEFORE = Construction(before=True)
AFTER = Construction(before=False)
AFTER_GENITIVE = Construction(before=False, linking=Linking.GENITIVE)
AFTER_INFINITIVE = Construction(before=False, linking=Linking.INFINITIVE)
AFTER_LINK = Construction(before=False, linking=Linking.OTHER)
BEFORE_LINK = Construction(before=True, linking=Linking.OTHER)


@dataclass(frozen=True, slots=True)
class Inflected:
    """A slot's words: those that open its whole phrase, and its own."""

    opening: list[str]
    own: list[str]


def named(listed: str) -> Mapping[str, str]:
    """A table from `name:form,form name:form`, by form."""
    entries = (entry.split(":") for entry in listed.split())
    return MappingProxyType({form: name for name, forms in entries for form in forms.split(",")})


class Grammar:
    """The rules that hold for most languages. Word lists hold folded forms."""

    inflects = False  # whether `inflect` knows the language's endings
    verb_last = False  # whether an infinitive follows its objects
    # Those of the perfect tense, where its participle ends the clause.
    distant_auxiliaries: frozenset[str] = frozenset()
    # Whether a link stands between two words even when the dependant is first, as "を" does.
    links_between = True
    closes_compounds = False  # whether a noun before another makes one word with it
    # The prepositions that do the work of another language's cases.
    relation_links: Mapping[Relation, tuple[str, ...]] = MappingProxyType({})
    article_genitive = False  # whether a noun may depend on another by its article alone
    articles: Mapping[str, str] = named("")  # "definite" or "indefinite", by form
    modifiers: Mapping[str, str] = named("")  # by form, their names in `syntax`
    modifier_links: frozenset[str] = frozenset()  # these follow a modifier, as Chinese "的" does
    contractions: Mapping[str, str] = named("")  # the preposition in "im", by form
    auxiliaries: frozenset[str] = frozenset()  # and reflexives: they make no phrase another
    # What a build counts for this grammar: the words before a noun that tell of its article or its
    # gender, and the cases that follow each of some links. The empty link is the word itself.
    cues: tuple[frozenset[str], ...] = ()
    cases: tuple[str, ...] = ()
    case_links: tuple[str, ...] = ()

    def __init__(self, words: Vocabulary, usage: Usage) -> None:
        self.words = words
        self.language = words.language
        self.usage = usage
        self.open_compounds = self.language.compounds_end_in_head
        self.word_classes = lru_cache(REMEMBERED_FORMS)(self._word_classes)
        self.analyses = lru_cache(REMEMBERED_FORMS)(self._analyses)
        self.token_lemma = lru_cache(REMEMBERED_FORMS)(self._token_lemma)

    def warm(self) -> None:
        """Make the tables that the first request would wait for."""
        _ = (self.link_numbers, self.transparent, self.is_adjective, self.analyses("warm"))

    # Words

    def form_classes(self, form: str, lemma: str) -> list[float]:
        """The share of each word class where a form stands for a lemma.

        It comes from the lemmatiser, or else from the tagger.
        """
        readings = self.words.readings(form)
        tags = [(reading.pos, 1.0) for reading in readings if reading.lemma == lemma]
        if not readings[0].pos and (model := tagger(self.language.code)):
            tags = list(model.tag_shares(form).items())
        shares = [0.0] * len(WordClass)
        for tag, share in tags:
            if tag in _CLASS_OF_TAG:
                shares[_CLASS_OF_TAG[tag]] += share
        return shares

    def classes_of(self, lemmas: IntArray) -> FloatArray:
        """A row for each lemma, with the share of each word class. All are 0 if it is not known."""
        table = self.usage.classes
        if not len(table):
            rows = [self.word_classes(lemma) for lemma in lemmas.tolist()]
            return np.array(rows, np.float32).reshape(-1, len(WordClass))
        scale = ((lemmas < len(table)) / WHOLE).astype(np.float32)
        shares: FloatArray = table.take(lemmas, 0, mode="clip") * scale[:, None]
        return shares

    def _word_classes(self, lemma: int) -> tuple[float, ...]:
        if lemma <= 0:
            return (0.0,) * len(WordClass)
        if lemma < len(self.usage.classes):
            return tuple(share / WHOLE for share in self.usage.classes[lemma].tolist())
        spelling = self.words.spellings[lemma].partition(" ")[0]
        if len(self.usage.classes) and not self.words.readings(spelling)[0].pos:
            return (0.0,) * len(WordClass)  # not worth loading a tagger for
        return tuple(self.form_classes(spelling, self.words.lemma(lemma)))

    def plural_chance(self, form: str, lemma: str) -> float:
        """How likely a noun's form is to be a plural."""
        return 0.0

    def case_chances(self, form: str) -> Sequence[float]:
        """How likely a noun phrase that opens with this form is to be in each of `cases`."""
        return [0.0] * len(self.cases)

    @cached_property
    def links(self) -> list[int]:
        """The lemmas that may join two content words, the commonest first."""
        if self.usage.links:
            return self.usage.links
        listed = self.language.prepositions | {self.language.infinitive_marker}
        lemmas = {self.words.id(self.plain_link(form)) for form in listed if form} - {UNKNOWN}
        if not lemmas:
            flags = self.words.flags[:COMMON_LEMMAS]
            lemmas = set((flags & (CONTENT | NUMBER) == 0).nonzero()[0].tolist()) - {0}
            lemmas -= set(map(self.token_lemma, self.language.articles))
        return sorted(lemmas)[:MOST_LINKS]

    @cached_property
    def link_numbers(self) -> IntArray:
        """By lemma, its place among `links`, counted from 1. Any other lemma has 0."""
        numbers = np.zeros(len(self.words) + 1, np.int8)
        numbers[self.links] = np.arange(1, len(self.links) + 1)
        return numbers.take(self.canonical)

    @cached_property
    def canonical(self) -> IntArray:
        """By lemma, the one that it counts as in a phrase: "im" as "in", "didn't" as "not"."""
        language = self.language
        negators = language.negators - language.prepositions - language.modal_negators
        same = {**self.contractions, **dict.fromkeys(negators, language.negation)}
        lemmas = np.arange(len(self.words) + 1, dtype=np.int32)
        for form, plain in same.items():
            if UNKNOWN not in (self.words.id(form), self.words.id(plain)):
                lemmas[self.words.id(form)] = self.words.id(plain)
        lemmas[UNKNOWN] = UNKNOWN
        return lemmas

    @cached_property
    def transparent(self) -> BoolArray:
        """By lemma, whether it is an article or the like, with which a phrase stays itself."""
        determiners = [form for form, name in self.modifiers.items() if name in ARTICLE_LIKE]
        forms = [*self.language.articles, *determiners]
        flags = np.zeros(len(self.words) + 1, bool)
        flags[[self.words.id(self.words.readings(form)[0].lemma) for form in forms]] = True
        flags[UNKNOWN] = False
        return flags

    @cached_property
    def is_adjective(self) -> BoolArray:
        """By lemma, whether it is mostly one."""
        flags = np.zeros(len(self.words) + 1, bool)
        flags[: len(self.usage.classes)] = self.usage.classes[:, WordClass.ADJECTIVE] > WHOLE / 2
        return flags

    def _token_lemma(self, form: str) -> int:
        """The lemma under which a form is compared with others in a phrase."""
        return int(self.canonical[self.words.id(self.words.readings(form)[0].lemma)])

    def plain_link(self, form: str) -> str:
        return self.contractions.get(form) or self.words.readings(form)[0].lemma

    # Parsing

    def _analyses(self, form: str, guess: tuple[float, ...] = ()) -> list[Analysis]:
        """The ways to read a form. There is at least one."""
        lemma = self.words.readings(form)[0].lemma
        shares = self.word_classes(self.words.id(lemma))
        shares = shares if any(shares) else guess
        analyses = [
            Analysis(WordClass(number), share, lemma)
            for number, share in enumerate(shares)
            if share
        ]
        return analyses or [Analysis(WordClass.NOUN, 1.0, lemma)]

    def in_context(self, analysis: Analysis, preceding: list[str], following: str) -> Analysis:
        """An analysis, as the function words around it change its form or its weight."""
        return analysis

    def fit(self, previous: Analysis | None, between: list[str], analysis: Analysis) -> float:
        """How well an analysis follows that of the content word before it."""
        after_article = bool(between) and between[-1] in self.language.articles
        return 0.1 if after_article and analysis.word_class == WordClass.VERB else 1.0

    def other_aspects(self, lemma: str) -> list[str]:
        """Spellings that may be the same verb in its other aspect."""
        return []

    def fit_at_end(self, analysis: Analysis, preceding: list[str], following: str) -> float:
        """How well an analysis ends a phrase."""
        return 1.0

    def agrees(self, attribute: Analysis, noun: Analysis) -> bool:
        return True

    def number(self, analysis: Analysis) -> Number:
        if analysis.one_number:
            return Number.UNMARKED
        if analysis.word_class == WordClass.NOUN:
            share = self.usage.plural_share(self.words.id(analysis.lemma))
            if share is not None and (1 - share if analysis.plural else share) < ONE_NUMBER:
                return Number.UNMARKED
        if analysis.plural:
            return Number.PLURAL
        return Number.SINGULAR if self.inflects else Number.UNMARKED

    def link_among(self, function_words: list[str]) -> str:
        """The preposition, or else the conjunction, among the words between two content words."""
        prepositions = self.language.prepositions | self.modifier_links
        for kind in (prepositions, self.language.conjunctions):
            for word in reversed(function_words):
                if word in kind and word not in self.modifiers:
                    return self.plain_link(word)
        return ""

    def relation(
        self, head: Analysis, dependant: Analysis, preceding: list[str], before_head: bool
    ) -> Relation:
        """What a noun phrase is to its head. `preceding` are the function words that open it."""
        link = self.link_among(preceding)
        if head.word_class == WordClass.NOUN and (not link or link in self.language.genitive_links):
            return Relation.GENITIVE
        if link:
            return Relation.PREPOSITIONAL
        if before_head and (head.form in FINITE or not self.verb_last):
            return Relation.SUBJECT
        return Relation.OBJECT

    # Wording

    def constructions(self, head: Node, dependant: Node) -> Sequence[Construction]:
        """The usual ways to join two words of these classes, the most usual first."""
        relation = dependant.relation
        if dependant.word_class == WordClass.ADVERB:
            return (BEFORE, AFTER) if head.word_class == WordClass.VERB else (BEFORE,)
        if head.word_class == WordClass.NOUN:
            return self._after_noun(dependant)
        if relation == Relation.SUBJECT:
            return (BEFORE,)
        if dependant.word_class == WordClass.VERB and relation != Relation.PREPOSITIONAL:
            return (AFTER_INFINITIVE if self.language.infinitive_marker else AFTER,)
        if relation == Relation.PREPOSITIONAL or head.word_class != WordClass.VERB:
            return (AFTER_LINK, AFTER)
        return (AFTER, AFTER_LINK)

    def _after_noun(self, dependant: Node) -> Sequence[Construction]:
        relation = dependant.relation
        if relation == Relation.PREPOSITIONAL:
            return (AFTER_LINK,)
        if is_attributive(dependant):
            return (BEFORE,) if self.open_compounds else (BEFORE, AFTER)
        if dependant.word_class == WordClass.VERB:
            return (AFTER_INFINITIVE if self.language.infinitive_marker else AFTER,)
        genitive = AFTER_GENITIVE if self.language.genitive_links else AFTER
        if not self.open_compounds:
            return (genitive,)
        premodifies = relation in (Relation.COMPOUND, Relation.ATTRIBUTE)
        return (BEFORE, genitive) if premodifies else (genitive, BEFORE)

    def carried_form(self, source: Node, word_class: WordClass) -> Form:
        """The form in which a word of this class translates a word of the query."""
        if word_class == WordClass.NOUN:
            return Form.PLAIN
        if word_class != WordClass.VERB:
            graded = source.form in (Form.COMPARATIVE, Form.SUPERLATIVE)
            return source.form if graded else Form.PLAIN
        if source.word_class == WordClass.VERB or source.form in PARTICIPLES:
            return source.form
        if source.word_class == WordClass.ADJECTIVE or source.relation == Relation.COMPOUND:
            return Form.PASSIVE_PARTICIPLE
        return Form.PLAIN

    def verb_kind(self, lemma: str) -> int:
        """The row of `verb_fits` for a verb, where kinds of verb serve in different forms; or 0."""
        return 0

    def verb_fits(self, form: Form, has_object: bool) -> Sequence[float]:
        """From 0 to 1, how well each kind of verb serves in a form."""
        return (1.0,)

    def suitabilities(self, lemmas: IntArray, form: Form, has_object: bool) -> FloatArray:
        """The same for each of some words. Any that is no verb, or of no known kind, has 1."""
        table = self.usage.verb_kinds
        kinds = table.take(lemmas, mode="clip") * (lemmas < len(table))
        return np.array(self.verb_fits(form, has_object), np.float32).take(kinds)

    def needs_article(self, slot: WordSlot) -> bool:
        """Whether a noun cannot stand bare inside a phrase, unless the phrase is a set one."""
        return False

    def is_owner(self, slot: WordSlot) -> bool:
        """Whether a noun before its head takes a possessive ending, and comes before adjectives."""
        return False

    def likeliest_case(self, link: str, votes: list[float]) -> str:
        """Of the cases that a link may take, that with most votes; empty if none has any."""
        most = max(votes, default=0)
        return self.cases[votes.index(most)] if most else ""

    def compounds(self, modifier: str, head: str) -> list[str]:
        """The spellings that two nouns may have as one word, the likeliest first."""
        return []

    def inflect(self, slots: list[WordSlot]) -> list[Inflected]:
        """The words of each slot, in the slots' order."""
        return [
            Inflected(
                opening=[slot.link, *slot.verbatim],
                own=[slot.negation, slot.lemma],
            )
            for slot in slots
        ]

    def polish(self, words: list[str]) -> list[str]:
        """Change the words that depend on the sound of the next, as "a" becomes "an"."""
        return words

    def capitalised_like(self, form: str, model: str) -> str:
        """An inflected form, with the capitals that the corpus gives its lemma."""
        if model.islower():
            return form
        if form.lower().startswith(model.lower()):
            return model + form[len(model) :]
        return model if model.isupper() else self.language.capitalise(form)
