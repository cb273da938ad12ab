"""Russian, with pymorphy3's paradigms."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from shared.contracts.syntax import (
    DEGREES,
    DETERMINERS,
    FINITE,
    MODALS,
    NO_HEAD,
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
from shared.grammar import aspect_ru
from shared.grammar.base import AFTER, BEFORE, Construction, Grammar, Inflected, named
from shared.text.base import REMEMBERED_FORMS, words
from shared.text.ru import CITED_AS, LANGUAGE

# A word governs an unexpected case if this share of the nouns after it are in that case.
GOVERNS = 0.45
# pymorphy3 gives some real readings no weight, and their neighbours must still be able to win.
LEAST_WEIGHT = 0.02

# How well the imperfective and the perfective serve in each form, and an intransitive verb where
# the query's has an object or is passive. The ranker learns how much to make of these.
_BY_ASPECT = {
    Form.PLAIN: (0.6, 0.9),
    Form.PRESENT: (1.0, 0.0),
    Form.PAST: (0.5, 1.0),
    Form.ACTIVE_PARTICIPLE: (1.0, 0.3),
    Form.PASSIVE: (0.4, 1.0),
    Form.PASSIVE_PARTICIPLE: (0.4, 1.0),
}
INTRANSITIVE_WITH_OBJECT = 0.5
INTRANSITIVE_PASSIVE = 0.1
# Whether a verb is perfective, and whether it is transitive. Packs store a verb's place in this.
_VERB_KINDS = ((False, False), (False, True), (True, False), (True, True))

_CLASSES = {
    "NOUN": WordClass.NOUN,
    "NPRO": WordClass.NOUN,
    **dict.fromkeys(("VERB", "INFN", "PRTF", "PRTS", "GRND"), WordClass.VERB),
    **dict.fromkeys(("ADJF", "ADJS", "COMP", "NUMR"), WordClass.ADJECTIVE),
}
_CITED_POS = {
    WordClass.NOUN: ("NOUN",),
    WordClass.VERB: ("INFN",),
    WordClass.ADJECTIVE: ("ADJF", "PRTF", "NUMR"),
    WordClass.ADVERB: ("ADVB",),
}
_SECOND_CASES = {"gen2": "gent", "acc2": "accs", "loc2": "loct"}
# The cases that each preposition takes, the usual one first. Any other takes the genitive.
_GOVERNED = {
    **dict.fromkeys(("в", "на"), ("loct", "accs")),
    **dict.fromkeys(("про", "через", "сквозь", "спустя"), ("accs",)),
    **dict.fromkeys(("над", "перед", "между"), ("ablt",)),
    **dict.fromkeys(("о", "при"), ("loct",)),
    "к": ("datv",),
    "по": ("datv",),
    "за": ("accs", "ablt"),
    "под": ("ablt", "accs"),
    "с": ("ablt", "gent"),
}
# Where the corpus is silent, these prepositions of other languages ask for direction or origin.
_DIRECTIONAL = words("to into onto for from off against nach gegen für von aus")
_WORDS = {
    "this": "этот", "that": "тот", "all": "весь", "some": "некоторый", "every": "каждый",
    "any": "любой", "both": "оба", "such": "такой", "other": "другой", "own": "собственный",
    "my": "мой", "your": "ваш", "our": "наш", "one's": "свой", "his": "его", "her": "её",
    "its": "свой", "their": "их", "very": "очень", "too": "слишком", "so": "так",
    "just": "просто", "also": "также", "already": "уже", "still": "всё ещё", "only": "только",
    "even": "даже", "then": "затем", "here": "здесь", "more": "больше", "most": "больше всего",
    "can": "мочь", "must": "должен", "should": "должен",
}  # fmt: skip
_INVARIABLE = words("его ее их")
# The longer form of each preposition, and the beginnings of the words that call for it.
_LONGER = {
    "в": ("во", re.compile("[вф][^аеёиоуыэюяь]|мн|время$")),
    "с": ("со", re.compile("[сзшж][^аеёиоуыэюяь]|щ|вс|вр|мн|вт|дн")),
    "о": ("об", re.compile("[аиоуэ]")),
    "к": ("ко", re.compile("вс|вт|мн|дн")),
}


@lru_cache(REMEMBERED_FORMS)
def _parses(form: str) -> tuple[Any, ...]:
    return tuple(LANGUAGE.morphology.parse(form))


@lru_cache(REMEMBERED_FORMS)
def _citation(lemma: str, word_class: WordClass) -> Any:
    """The analysis of a lemma as a word of this class, or None if it is no such word."""
    parses = [parse for parse in _parses(lemma.lower()) if parse.tag.POS in _CITED_POS[word_class]]
    cited = [parse for parse in parses if parse.tag.case in ("nomn", None)]
    return next(iter(cited or parses), None)


@lru_cache(REMEMBERED_FORMS)
def _inflect(lemma: str, word_class: WordClass, grammemes: frozenset[str]) -> str:
    """Empty if the word has no such form."""
    parse = _citation(lemma, word_class)
    if parse is not None and not grammemes <= parse.tag.grammemes:
        parse = parse.inflect(grammemes)
    return str(parse.word) if parse else ""


def _case(tag: Any) -> str:
    return _SECOND_CASES.get(str(tag.case), str(tag.case or ""))


def _form(tag: Any) -> Form:
    if tag.POS == "PRTS":
        return Form.PASSIVE
    if tag.POS in ("PRTF", "GRND"):
        return Form.PASSIVE_PARTICIPLE if tag.voice == "pssv" else Form.ACTIVE_PARTICIPLE
    if tag.POS == "VERB":
        tense = Form.PAST if tag.tense == "past" else Form.PRESENT
        return Form.IMPERATIVE if tag.mood == "impr" else tense
    if tag.POS == "COMP":
        return Form.COMPARATIVE
    return Form.SUPERLATIVE if "Supr" in tag else Form.PLAIN


class RussianGrammar(Grammar):
    """Its endings tell what each word is, and must be chosen by what governs it."""

    inflects = True
    links_between = False
    modifiers = named(
        """this:этот,эта,это,эти,этого,этой,этому,этим,этих,эту,этом,этими
        that:тот,та,те,того,той,тому,тех,ту,том,теми all:весь,вся,все,всей,всему,всем,всех,всю,всеми
        such:такой,такая,такое,такие,такого,такому,таким,таких,такую,таком,такими
        my:мой,моя,мое,мои,моего,моей,моему,моим,моих,мою,моем,моими
        your:твой,твоя,твое,твои,ваш,ваша,ваше,ваши,вашего,вашей,вашему,вашим,ваших,вашу,вашем
        our:наш,наша,наше,наши,нашего,нашей,нашему,нашим,наших,нашу,нашем,нашими
        one's:свой,своя,свое,свои,своего,своей,своему,своим,своих,свою,своем,своими
        his:его her:ее their:их some:некоторый,несколько,какой-то every:каждый any:любой both:оба
        other:другой more:более most:самый very:очень so:так also:также,тоже already:уже
        still:еще only:только,лишь even:даже then:тогда here:здесь,тут can:мочь"""
    )
    auxiliaries = words("быть был была было были будет будут бы же ли")
    cases = ("gent", "datv", "accs", "ablt", "loct")
    case_links = ("", "в", "на", "за", "под", "с")

    def plural_chance(self, form: str, lemma: str) -> float:
        nouns = [parse for parse in _parses(form) if parse.tag.POS == "NOUN"]
        plural = sum(parse.score for parse in nouns if parse.tag.number == "plur")
        return float(plural / (sum(parse.score for parse in nouns) or 1))

    def case_chances(self, form: str) -> Sequence[float]:
        chances = dict.fromkeys(self.cases, 0.0)
        for parse in _parses(form):
            if parse.tag.POS in ("NOUN", "ADJF") and _case(parse.tag) in chances:
                chances[_case(parse.tag)] += parse.score
        return list(chances.values())

    def other_aspects(self, lemma: str) -> list[str]:
        return aspect_ru.other_aspects(lemma)

    def _analyses(self, form: str, guess: tuple[float, ...] = ()) -> list[Analysis]:
        weights: dict[Analysis, float] = defaultdict(float)
        for parse in _parses(self.language.fold(form)):
            tag = parse.tag
            foreign = tag.POS is None
            lemma = self.language.fold(parse.normal_form)
            analysis = Analysis(
                word_class=WordClass.NOUN if foreign else _CLASSES.get(tag.POS, WordClass.ADVERB),
                weight=0,
                lemma=CITED_AS.get(lemma, lemma),
                one_number=tag.POS == "NOUN" and ("Pltm" in tag or lemma in CITED_AS),
                form=_form(tag),
                plural=tag.number == "plur" or tag.person in ("1per", "2per"),
                case=_case(tag),
                gender=str(tag.gender or ""),
                predicative=tag.POS in ("ADJS", "COMP", "GRND"),
            )
            weights[analysis] += max(parse.score, LEAST_WEIGHT)
        return [replace(analysis, weight=weight) for analysis, weight in weights.items()]

    def fit(self, previous: Analysis | None, between: list[str], analysis: Analysis) -> float:
        link = self.link_among(between)
        if link in self.language.prepositions:
            return 1.0 if analysis.case in _GOVERNED.get(link, ("gent",)) else 0.02
        if previous is None:
            is_dictionary_form = analysis.case == "nomn" and not between
            return 3.0 if is_dictionary_form else 0.1 if analysis.case == "loct" else 1.0
        if not analysis.case:
            return 0.3 if is_attributive(previous) and previous.case else 1.5
        if is_attributive(previous) and previous.case and self.agrees(previous, analysis):
            return 6.0
        if previous.word_class == WordClass.NOUN:
            return 3.0 if analysis.case == "gent" else 0.5
        if previous.word_class == WordClass.VERB:
            return {"accs": 3.0, "loct": 0.05, "nomn": 0.7}.get(analysis.case, 1.0)
        return 0.3

    def agrees(self, attribute: Analysis, noun: Analysis) -> bool:
        if attribute.predicative:
            return False
        if not noun.case or (not attribute.gender and not attribute.plural):
            return True  # a foreign word, or a numeral
        same_gender = noun.plural or noun.gender in (attribute.gender, "")
        return (attribute.case, attribute.plural) == (noun.case, noun.plural) and same_gender

    def relation(
        self, head: Analysis, dependant: Analysis, preceding: list[str], before_head: bool
    ) -> Relation:
        if self.link_among(preceding):
            return Relation.PREPOSITIONAL
        if dependant.case == "datv":
            return Relation.INDIRECT_OBJECT
        if dependant.case == "ablt":
            return Relation.INSTRUMENT
        if head.word_class == WordClass.NOUN:
            return Relation.GENITIVE
        is_predicate = head.form in FINITE or head.predicative
        return Relation.SUBJECT if is_predicate and dependant.case == "nomn" else Relation.OBJECT

    def constructions(self, head: Node, dependant: Node) -> Sequence[Construction]:
        usual = super().constructions(head, dependant)
        if dependant.relation == Relation.INSTRUMENT:
            return (AFTER,)
        if dependant.relation == Relation.SUBJECT:
            return (BEFORE, AFTER)
        is_adjective = dependant.word_class == WordClass.ADJECTIVE
        return usual[:1] if dependant.relation == Relation.ATTRIBUTE and is_adjective else usual

    def carried_form(self, source: Node, word_class: WordClass) -> Form:
        form = super().carried_form(source, word_class)
        is_gerund = form == Form.ACTIVE_PARTICIPLE and source.relation != Relation.ATTRIBUTE
        return Form.PLAIN if is_gerund else form

    def verb_kind(self, lemma: str) -> int:
        verb = _citation(lemma, WordClass.VERB)
        if verb is None:
            return 0
        return 1 + _VERB_KINDS.index((verb.tag.aspect == "perf", verb.tag.transitivity == "tran"))

    def verb_fits(self, form: Form, has_object: bool) -> Sequence[float]:
        fits = [1.0]
        for perfective, transitive in _VERB_KINDS:
            fit = _BY_ASPECT.get(form, _BY_ASPECT[Form.PLAIN])[perfective]
            if not transitive and form in (Form.PASSIVE, Form.PASSIVE_PARTICIPLE):
                fit = INTRANSITIVE_PASSIVE
            fits.append(fit * (INTRANSITIVE_WITH_OBJECT if has_object and not transitive else 1))
        return fits

    def inflect(self, slots: list[WordSlot]) -> list[Inflected]:
        inflected = []
        for place, slot in enumerate(slots):
            agreement = self._agreement(slots, place)
            determiners = [_WORDS[name] for name in slot.modifiers if name in DETERMINERS]
            opening = [self._agreeing(word, agreement) for word in determiners]
            adverbs = [_WORDS[name] for name in slot.modifiers if name not in DETERMINERS | MODALS]
            own = self._word(slots, place, agreement)
            if slot.word_class == WordClass.NOUN:
                negation = "нет" if slot.negation == self.language.negation else slot.negation
                opening = [*adverbs, slot.link, negation, *opening, *slot.verbatim]
                inflected.append(Inflected(opening, own))
            else:
                opening = [slot.link, *opening, *slot.verbatim]
                inflected.append(Inflected(opening, [*adverbs, slot.negation, *own]))
        return inflected

    def _word(self, slots: list[WordSlot], place: int, agreement: frozenset[str]) -> list[str]:
        slot = slots[place]
        if slot.word_class == WordClass.NOUN:
            wanted = agreement & {"sing", "plur", "nomn", *self.cases}
            form = _inflect(slot.lemma, WordClass.NOUN, wanted)
            form = form or _inflect(slot.lemma, WordClass.NOUN, wanted - {"sing", "plur"})
            return [self.capitalised_like(form or slot.lemma, slot.lemma)]
        if slot.word_class == WordClass.VERB:
            return self._verb(slots, place, agreement)
        degree = next((name for name, form in DEGREES.items() if form == slot.form), "")
        if slot.word_class == WordClass.ADVERB:
            return [{"more": "более", "most": "наиболее"}.get(degree, ""), slot.lemma]
        if _subject(slots, place) is not None:
            wanted = agreement & {"plur", "masc", "femn", "neut"}
            if short := _inflect(slot.lemma, WordClass.ADJECTIVE, wanted | {"ADJS"}):
                return [short]
        if degree == "most" and (citation := _citation(slot.lemma, WordClass.ADJECTIVE)):
            degree = "" if "Supr" in citation.tag or slot.lemma.endswith("ший") else degree
        grade = {"more": "более", "most": self._agreeing("самый", agreement)}.get(degree, "")
        return [grade, self._agreeing(slot.lemma, agreement)]

    def _agreeing(self, lemma: str, agreement: frozenset[str]) -> str:
        if self.language.fold(lemma) in _INVARIABLE:
            return lemma
        form = _inflect(lemma, WordClass.ADJECTIVE, _for_attribute(agreement))
        return self.capitalised_like(form or lemma, lemma)

    def _verb(self, slots: list[WordSlot], place: int, agreement: frozenset[str]) -> list[str]:
        slot = slots[place]
        person = agreement & {"plur", "masc", "femn", "neut"}
        number = frozenset({"plur" if "plur" in person else "sing"})
        if "can" in slot.modifiers:
            return [_inflect("мочь", WordClass.VERB, number | {"3per"}), slot.lemma]
        if MODALS.intersection(slot.modifiers):
            return [_inflect("должный", WordClass.ADJECTIVE, person | {"ADJS"}), slot.lemma]
        choices: list[frozenset[str]] = []
        if slot.form in PARTICIPLES:
            wanted = _for_attribute(agreement) | {"PRTF"}
            perfective = "perf" in getattr(_citation(slot.lemma, WordClass.VERB), "tag", ())
            tense = "past" if perfective else "pres"
            choices = [wanted | {"actv", tense}]
            if slot.form == Form.PASSIVE_PARTICIPLE:
                choices = [wanted | {"pssv", tense}, wanted | {"pssv"}, *choices]
        elif slot.form == Form.PASSIVE:
            choices = [person | {"PRTS", "past"}, person | {"VERB", "past"}]
        elif slot.form == Form.PAST:
            choices = [person | {"VERB", "past"}]
        elif slot.form == Form.PRESENT:
            choices = [number | {"VERB", "3per"}]
        elif slot.form == Form.IMPERATIVE:
            choices = [frozenset({"impr", "excl", "plur"})]
        forms = (_inflect(slot.lemma, WordClass.VERB, wanted) for wanted in choices)
        return [next(filter(None, forms), slot.lemma)]

    def _agreement(self, slots: list[WordSlot], place: int) -> frozenset[str]:
        """The case, number, gender and animacy that a word has or agrees with."""
        slot = slots[place]
        if slot.word_class != WordClass.NOUN:
            subject = _subject(slots, place)
            if subject is not None:
                return self._agreement(slots, subject)
            if slot.head != NO_HEAD and is_attributive(slot):
                head = self._agreement(slots, slot.head)
                # "Два новых случая": the noun is singular after two to four, its adjective not.
                is_paucal = _count(slots[slot.head]) is not None and {"sing", "gent"} <= head
                return frozenset({"gent", "plur"}) if is_paucal else head
            number = "plur" if slot.number == Number.PLURAL else "masc"
            return frozenset({self._case_of(slots, place), number})
        noun = _citation(slot.lemma, WordClass.NOUN)
        case = self._case_of(slots, place)
        grammemes = noun.tag.grammemes if noun else frozenset({"masc"})
        plural = "plur" in grammemes or (slot.number == Number.PLURAL and "Sgtm" not in grammemes)
        if (count := _count(slot)) is not None:
            plural = not (count % 10 in (1, 2, 3, 4) and count % 100 // 10 != 1)
            case = "gent" if case in ("nomn", "accs") and (plural or count % 10 != 1) else case
        gender = grammemes & {"masc", "femn", "neut"} or {"masc"}
        animacy = "anim" if "anim" in grammemes else "inan"
        return frozenset({case, animacy, *(["plur"] if plural else ["sing", *gender])})

    def _case_of(self, slots: list[WordSlot], place: int) -> str:
        slot = slots[place]
        head = slots[slot.head] if slot.head != NO_HEAD else None
        if slot.relation == Relation.CONJUNCT and head is not None:
            return self._case_of(slots, slot.head)
        if slot.link:
            return self._case_after_link(slot, head)
        if slot.negation and slot.word_class == WordClass.NOUN:
            return "gent"
        if head is None or (
            slot.relation == Relation.SUBJECT and head.word_class != WordClass.NOUN
        ):
            return "nomn"
        if head.form in (Form.PASSIVE, Form.PASSIVE_PARTICIPLE):
            return "ablt"
        counted = self.usage.case_shares(head.lemma_id, 0)
        shares = dict(zip(self.cases, counted, strict=False))
        verb = _citation(head.lemma, WordClass.VERB) if head.word_class == WordClass.VERB else None
        if verb is not None and verb.tag.transitivity != "tran":
            others = {case: shares.get(case, 0) for case in ("ablt", "datv", "gent")}
            return max(others, key=others.__getitem__)
        if verb is not None and slot.relation == Relation.INDIRECT_OBJECT:
            return "datv"
        unexpected = ("ablt", "datv", "gent") if verb is not None else ("ablt", "datv")
        usual = "accs" if verb is not None else "gent"
        floor = max(GOVERNS, 3 * shares.get(usual, 0)) if verb is not None else GOVERNS
        return next((case for case in unexpected if shares.get(case, 0) > floor), usual)

    def _case_after_link(self, slot: WordSlot, head: WordSlot | None) -> str:
        cases = _GOVERNED.get(slot.link, ("gent",))
        if len(cases) == 1:
            return cases[0]
        if slot.case in cases:
            return slot.case
        link = self.case_links.index(slot.link)
        counted = self.usage.case_shares(head.lemma_id, link) if head else []
        if counted:
            return max(cases, key=lambda case: counted[self.cases.index(case)])
        return cases[slot.source_link in _DIRECTIONAL and slot.link != "за"]

    def likeliest_case(self, link: str, votes: list[float]) -> str:
        allowed = _GOVERNED.get(link, ())
        kept = [vote * (case in allowed) for case, vote in zip(self.cases, votes, strict=True)]
        return super().likeliest_case(link, kept)

    def polish(self, words: list[str]) -> list[str]:
        polished = list(words)
        for place, word in enumerate(words[:-1]):
            if word in _LONGER and _LONGER[word][1].match(words[place + 1].lower()):
                polished[place] = _LONGER[word][0]
        return polished


def _for_attribute(agreement: frozenset[str]) -> frozenset[str]:
    """An adjective shows animacy only in the masculine and the plural accusative."""
    shows_animacy = "accs" in agreement and agreement & {"plur", "masc"}
    return agreement - ({"sing"} if shows_animacy else {"sing", "anim", "inan"})


def _subject(slots: list[WordSlot], place: int) -> int | None:
    subjects = (
        other
        for other, slot in enumerate(slots)
        if slot.head == place and slot.relation == Relation.SUBJECT
    )
    return next((other for other in subjects if slots[other].word_class == WordClass.NOUN), None)


def _count(slot: WordSlot) -> int | None:
    """The whole number that counts a noun, if one does."""
    return (
        int(slot.verbatim[-1])
        if slot.verbatim and slot.verbatim[-1].isdecimal() and len(slot.verbatim[-1]) < 4
        else None
    )


GRAMMAR = RussianGrammar
