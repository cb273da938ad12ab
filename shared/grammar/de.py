"""German. Endings come from rules, and the corpus says which of several a word takes."""

import re
from collections.abc import Sequence
from dataclasses import replace
from types import MappingProxyType

from shared.contracts.syntax import (
    DETERMINERS,
    MODALS,
    NO_HEAD,
    Analysis,
    Form,
    Node,
    Number,
    Relation,
    WordClass,
    WordSlot,
    is_attributive,
)
from shared.grammar.base import (
    AFTER,
    AFTER_GENITIVE,
    AFTER_INFINITIVE,
    AFTER_LINK,
    BEFORE,
    BEFORE_LINK,
    Construction,
    Grammar,
    Inflected,
    named,
)
from shared.grammar.morphology_de import (
    DEFINITE_ARTICLES,
    FEMININE,
    GENDERS,
    MASCULINE,
    PLURAL,
    adjective_ending,
    conjugate,
    determiner_ending,
    gender_by_ending,
    plural_candidates,
    separable_prefix,
)
from shared.text.base import words

# A singular noun inside a phrase takes an article if the corpus has it with one this often.
TAKES_ARTICLE = 0.2
# A verb takes the dative if this share of the articles after it are in the dative.
GOVERNS_DATIVE = 0.7
# The shortest end of a compound that may lend it a gender or a plural.
SHORTEST_HEAD = 4

_ACCUSATIVE = words("durch für gegen ohne um bis")
_GENITIVE = words("trotz während wegen")
_TWO_WAY = ("an", "auf", "in", "über", "unter", "vor")
_DIRECTIONAL = words("to into onto for about")
_CONTRACTED = {"in dem": "im", "an dem": "am", "von dem": "vom", "zu dem": "zum", "zu der": "zur"}
_CONTRACTED |= {"bei dem": "beim", "in das": "ins"}
_STEMS = {
    "this": "dies", "that": "jen", "all": "all", "some": "einig", "every": "jed", "any": "jed",
    "both": "beid", "such": "solch", "other": "ander", "own": "eigen",
}  # fmt: skip
_POSSESSIVES = {
    "my": "mein", "your": "Ihr", "his": "sein", "her": "ihr", "its": "sein", "our": "unser",
    "their": "ihr", "one's": "sein",
}  # fmt: skip
_WORDS = {
    "very": "sehr", "too": "zu", "so": "so", "just": "nur", "also": "auch", "already": "schon",
    "still": "noch", "only": "nur", "even": "sogar", "then": "dann", "here": "hier",
    "more": "mehr", "most": "am meisten", "can": "können", "must": "müssen", "should": "sollen",
}  # fmt: skip
_ARTICLE_CASES = named(
    "accs:den,die,das,einen,eine,ein,ins,ans,aufs datv:dem,der,einem,einer,im,am"
)
_ADJECTIVE_ENDING = re.compile("e[mnrs]?$")
_LINKING_S = re.compile("(?:ung|heit|keit|schaft|ion|tät|ling|tum|arbeit)$")


class GermanGrammar(Grammar):
    """Nouns show by their capitals, verbs stand last, and two nouns make one word."""

    inflects = True
    verb_last = True
    distant_auxiliaries = frozenset({"habe", "hast", "hat", "haben", "habt", "hatte", "hatten"})
    links_between = False
    article_genitive = True
    closes_compounds = True
    relation_links = MappingProxyType({Relation.INSTRUMENT: ("von", "mit", "durch")})
    articles = named("definite:der,die,das,den,dem,des indefinite:ein,eine,einen,einem,einer,eines")
    modifiers = named(
        """this:dieser,diese,dieses,diesen,diesem that:jener,jene all:alle,allen,aller
        every:jeder,jede,jedes,jeden,jedem some:einige other:ander own:eigen
        my:mein,meine,meinen,meinem,meiner,meines his:seine,seinen,seinem,seiner,seines
        their:ihre,ihren,ihrem,ihrer,ihres our:unser,unsere,unseren,unserem,unserer,unseres
        very:sehr so:so also:auch already:schon still:noch only:nur then:dann here:hier more:mehr
        can:kann,können must:muss,müssen should:soll,sollen,sollte,sollten"""
    )
    contractions = named("in:im,ins an:am,ans von:vom zu:zum,zur bei:beim auf:aufs für:fürs")
    auxiliaries = words("zu sich sein ist sind war waren wird werden wurde wurden worden")
    # Words that only a masculine, a feminine or a neuter noun follows, and those that fit two.
    cues = (
        words("den einen keinen diesen jeden"),
        words("die eine einer zur keine diese jede"),
        words("das ins dieses jedes"),
        words("ein dem einem im zum vom beim am kein"),
    )
    cases = ("accs", "datv")
    case_links = ("", *_TWO_WAY)

    def form_classes(self, form: str, lemma: str) -> list[float]:
        """An adjective without its ending is tagged as an adverb."""
        shares = super().form_classes(form, lemma)
        if shares[WordClass.ADVERB] and self.language.lemma(f"{lemma}em") == lemma:
            shares[WordClass.ADVERB] /= 2
            shares[WordClass.ADJECTIVE] += shares[WordClass.ADVERB]
        return shares

    def plural_chance(self, form: str, lemma: str) -> float:
        return float(form != lemma and not form.endswith("s"))

    def case_chances(self, form: str) -> Sequence[float]:
        return [float(_ARTICLE_CASES.get(form) == case) for case in self.cases]

    def _analyses(self, form: str, guess: tuple[float, ...] = ()) -> list[Analysis]:
        folded = self.language.fold(form)
        analyses = []
        for reading in self.words.readings(form):
            shares = self.word_classes(self.words.id(reading.lemma))
            for analysis in _readings_of(folded, reading.lemma):
                is_noun = analysis.word_class == WordClass.NOUN
                by_capital = 1 if is_noun == form[0].isupper() else 0.1
                share = shares[analysis.word_class] + 0.01
                weight = analysis.weight * share * reading.weight * by_capital
                plural = analysis.plural or (is_noun and self._is_plural(folded, reading.lemma))
                analyses.append(replace(analysis, weight=weight, plural=plural))
        return analyses

    def _is_plural(self, form: str, lemma: str) -> bool:
        return form != lemma and form.removesuffix("n") in self._plural(lemma.capitalize()).lower()

    def fit(self, previous: Analysis | None, between: list[str], analysis: Analysis) -> float:
        if between[-1:] == ["zu"] and analysis.word_class == WordClass.VERB:
            return 5.0 if analysis.form == Form.PLAIN else 0.5
        if previous is not None and is_attributive(previous) and not between:
            is_noun = analysis.word_class == WordClass.NOUN
            return 4.0 if is_noun and not previous.predicative else 0.5 if not is_noun else 0.2
        return super().fit(previous, between, analysis)

    def agrees(self, attribute: Analysis, noun: Analysis) -> bool:
        return not attribute.predicative

    def link_among(self, function_words: list[str]) -> str:
        return super().link_among([word for word in function_words if word != "sich"])

    def constructions(self, head: Node, dependant: Node) -> Sequence[Construction]:
        if head.word_class == WordClass.NOUN:
            if dependant.word_class != WordClass.NOUN:
                return super().constructions(head, dependant)
            if dependant.relation == Relation.PREPOSITIONAL:
                return (AFTER_LINK, BEFORE)
            premodifies = dependant.relation in (Relation.COMPOUND, Relation.ATTRIBUTE)
            return (BEFORE, AFTER) if premodifies else (AFTER, AFTER_GENITIVE, BEFORE)
        if dependant.relation == Relation.SUBJECT:
            return (BEFORE,)
        if dependant.relation == Relation.COMPLEMENT:
            return (BEFORE, AFTER_INFINITIVE)
        linked = dependant.relation in (Relation.PREPOSITIONAL, Relation.INSTRUMENT)
        ways = (BEFORE_LINK, AFTER_LINK) if linked else (BEFORE, AFTER)
        return ways[::-1] if head.form in (Form.PRESENT, Form.PAST, Form.IMPERATIVE) else ways[:1]

    def carried_form(self, source: Node, word_class: WordClass) -> Form:
        form = super().carried_form(source, word_class)
        is_gerund = form == Form.ACTIVE_PARTICIPLE and source.relation != Relation.ATTRIBUTE
        return Form.PLAIN if is_gerund else form

    def compounds(self, modifier: str, head: str) -> list[str]:
        if not modifier[1:].islower() or not head[1:].islower():
            return [f"{modifier}-{head}"]
        usual = "s" if _LINKING_S.search(modifier) else "n" if modifier.endswith("e") else ""
        stems = [modifier + link for link in dict.fromkeys((usual, *self.language.compound_links))]
        stems += [self._plural(modifier), modifier.removesuffix("e")]
        return [self.language.capitalise(stem) + head.lower() for stem in dict.fromkeys(stems)]

    def inflect(self, slots: list[WordSlot]) -> list[Inflected]:
        inflected = [self._inflect(slots, place) for place in range(len(slots))]
        for place, slot in enumerate(slots):
            is_finite = slot.form in (Form.PRESENT, Form.PAST) and slot.word_class == WordClass.VERB
            prefix = separable_prefix(slot.lemma, self.language.particles) if is_finite else ""
            has_right_dependant = any(other.head == place for other in slots[place + 1 :])
            if prefix and has_right_dependant and not slots[-1].text:
                own = inflected[place].own
                own[:] = [word.removeprefix(prefix) for word in own]
                inflected[-1].own.append(prefix)
        return inflected

    def _inflect(self, slots: list[WordSlot], place: int) -> Inflected:
        slot = slots[place]
        adverbs = [_WORDS[name] for name in slot.modifiers if name not in DETERMINERS | MODALS]
        if slot.word_class == WordClass.NOUN:
            case = self._case_of(slots, place)
            opening = [*adverbs, slot.link, self._determiner(slots, place, case), *slot.verbatim]
            return Inflected(opening, [self._noun(slot, case)])
        word = slot.lemma if slot.word_class != WordClass.VERB else self._verb(slots, place)
        word = self._graded(word, slot.form)
        noun = slot.head if slot.relation != Relation.CONJUNCT else slots[slot.head].head
        if is_attributive(slot) and place < noun and slots[noun].word_class == WordClass.NOUN:
            case = self._case_of(slots, noun)
            determiner = self._determiner(slots, noun, case)
            word = _adjective_stem(word) + adjective_ending(
                determiner, case, self._gender(slots[noun])
            )
        elif slot.form == Form.SUPERLATIVE:
            word = f"am {word}en"
        modals = [_WORDS[name] for name in slot.modifiers if name in MODALS]
        if slot.link == "zu" and slot.word_class == WordClass.VERB:
            prefix = separable_prefix(word, self.language.particles)
            own = [f"{prefix}zu{word[len(prefix) :]}"] if prefix else ["zu", word]
            return Inflected(list(slot.verbatim), [*adverbs, slot.negation, *own])
        return Inflected([slot.link, *slot.verbatim], [*adverbs, slot.negation, word, *modals])

    def _graded(self, word: str, form: Form) -> str:
        if form not in (Form.COMPARATIVE, Form.SUPERLATIVE):
            return word
        stems = {"gut": ("besser", "best"), "viel": ("mehr", "meist"), "hoch": ("höher", "höchst")}
        stems |= {"groß": ("größer", "größt"), "nah": ("näher", "nächst")}
        if word in stems:
            return stems[word][form == Form.SUPERLATIVE]
        mutated = re.sub("[aou](?=[^aeiou]+$)", lambda m: "äöü"["aou".index(m[0])], word)
        stem = mutated if self.words.has_form(f"{mutated}er") and len(word) < 7 else word
        if form == Form.COMPARATIVE:
            return f"{_adjective_stem(stem)}er"
        return f"{stem}est" if stem.endswith(("t", "s", "ß", "z")) else f"{stem}st"

    def _verb(self, slots: list[WordSlot], place: int) -> str:
        slot = slots[place]
        subjects = [s for s in slots if s.head == place and s.relation == Relation.SUBJECT]
        plural = (subjects[0] if subjects else slot).number == Number.PLURAL
        form = Form.PLAIN if slot.link or MODALS.intersection(slot.modifiers) else slot.form
        return conjugate(slot.lemma.lower(), form, plural, self.language.particles)

    def _noun(self, slot: WordSlot, case: str) -> str:
        noun = self.language.capitalise(slot.lemma)
        if slot.number == Number.PLURAL:
            plural = self._plural(noun)
            return f"{plural}n" if case == "datv" and not plural.endswith(("n", "s")) else plural
        gender = self._gender(slot)
        if gender == FEMININE or case == "nomn":
            return noun
        plural = self._plural(noun)
        has_genitive_s = any(self.words.has_form(noun + ending) for ending in ("s", "es"))
        if gender == MASCULINE and plural in (f"{noun}n", f"{noun}en") and not has_genitive_s:
            return plural  # a weak noun: "den Präsidenten"
        if case != "gent" or (noun.endswith("en") and not has_genitive_s):
            return noun
        forms = self.usage.forms(slot.lemma_id)
        prefers_es = forms.get(f"{noun.lower()}es", 0) > forms.get(f"{noun.lower()}s", 0)
        if noun.endswith(("us", "nis")):
            return f"{noun}ses" if noun.endswith("nis") else noun
        return f"{noun}es" if prefers_es or noun.endswith(("s", "ß", "z", "x")) else f"{noun}s"

    def _head_of(self, noun: str) -> list[str]:
        """A noun, then the shorter nouns that it ends in, for what the corpus says of those."""
        ends = (noun[start:].lower() for start in range(max(len(noun) - SHORTEST_HEAD + 1, 1)))
        return [end for end in ends if self.word_classes(self.words.id(end))[WordClass.NOUN] > 0.3]

    def _plural(self, noun: str) -> str:
        gender = self._gender_of(noun)
        for head in self._head_of(noun):
            forms = self.usage.forms(self.words.id(head))
            candidates = plural_candidates(head, gender)
            counted = [form for form in candidates if form in forms or f"{form}n" in forms]
            # "Tagen" is only the dative of "Tage", but "Staaten" has no "Staate" beside it.
            seen = [form for form in counted if forms.get(form, 0) * 8 >= forms.get(f"{form}n", 0)]
            if seen:
                return self.capitalised_like(noun.lower().removesuffix(head) + seen[0], noun)
        candidates = plural_candidates(noun.lower(), gender)
        known = (form for form in candidates if self.words.has_form(form.capitalize()))
        usual = "e" if gender != FEMININE and not noun.endswith(("e", "el", "er", "en")) else ""
        return self.capitalised_like(next(known, noun + usual if usual else candidates[0]), noun)

    def _gender(self, slot: WordSlot) -> int:
        return PLURAL if slot.number == Number.PLURAL else self._gender_of(slot.lemma)

    def _gender_of(self, noun: str) -> int:
        sure = gender_by_ending(noun.lower())
        for head in self._head_of(noun) if sure is None else ():
            *votes, not_feminine = self.usage.cue_shares(self.words.id(head)) or [0, 0, 0, 0]
            votes[FEMININE] -= 3 * not_feminine
            if max(votes) > 0 or not_feminine:
                return max(GENDERS, key=votes.__getitem__)
        return sure if sure is not None else FEMININE if noun.endswith("e") else MASCULINE

    def _determiner(self, slots: list[WordSlot], place: int, case: str) -> str:
        slot = slots[place]
        gender = self._gender(slot)
        for name in slot.modifiers:
            if name in _POSSESSIVES:
                return _POSSESSIVES[name] + determiner_ending(case, gender, like_ein=True)
            if name in _STEMS:
                return _STEMS[name] + determiner_ending(case, gender, like_ein=False)
        if slot.negation:
            negated = "kein" + determiner_ending(case, gender, like_ein=True)
            return negated if slot.negation == self.language.negation else slot.negation
        is_inner = slot.link or (slot.head != NO_HEAD and slot.relation != Relation.SUBJECT)
        if not is_inner or slot.verbatim:
            return ""
        article = slot.article or self._usual_article(slot)
        if article == "indefinite" and gender != PLURAL:
            return "ein" + determiner_ending(case, gender, like_ein=True)
        needs_one = case == "gent" and not slot.link
        return DEFINITE_ARTICLES[case][gender] if article == "definite" or needs_one else ""

    def _usual_article(self, slot: WordSlot) -> str:
        is_usual = sum(self.usage.cue_shares(slot.lemma_id)) >= TAKES_ARTICLE
        return "definite" if is_usual and slot.number != Number.PLURAL else ""

    def _case_of(self, slots: list[WordSlot], place: int) -> str:
        slot = slots[place]
        head = slots[slot.head] if slot.head != NO_HEAD else None
        if slot.relation == Relation.CONJUNCT and head is not None:
            return self._case_of(slots, slot.head)
        if slot.link in _TWO_WAY:
            link = self.case_links.index(slot.link)
            counted = self.usage.case_shares(head.lemma_id, link) if head else []
            if slot.case or counted:
                return slot.case or self.cases[counted[1] > counted[0]]
            return "accs" if slot.source_link in _DIRECTIONAL or slot.link == "über" else "datv"
        if slot.link:
            return (
                "accs" if slot.link in _ACCUSATIVE else "gent" if slot.link in _GENITIVE else "datv"
            )
        if head is None or slot.relation == Relation.SUBJECT:
            return "nomn"
        if head.word_class == WordClass.NOUN:
            return "gent"
        dative = (self.usage.case_shares(head.lemma_id, 0) or [0, 0])[1] > GOVERNS_DATIVE
        return "datv" if dative or slot.relation == Relation.INDIRECT_OBJECT else "accs"

    def polish(self, words: list[str]) -> list[str]:
        polished: list[str] = []
        for word in words:
            if polished and (contracted := _CONTRACTED.get(f"{polished[-1]} {word}")):
                polished[-1] = contracted
            else:
                polished.append(word)
        return polished


def _readings_of(form: str, lemma: str) -> list[Analysis]:
    readings = [Analysis(WordClass.NOUN, 1, lemma)]
    stem = _ADJECTIVE_ENDING.sub("", form)
    if form == lemma or stem == form:
        readings.append(Analysis(WordClass.ADVERB, 1, lemma))
        readings.append(Analysis(WordClass.ADJECTIVE, 0.5, lemma, predicative=True))
    if stem != form and form != lemma:
        degree = Form.PLAIN
        if len(stem) > len(lemma) or stem in ("besser", "best"):
            degree = Form.SUPERLATIVE if stem.endswith(("st", "ßt")) else Form.COMPARATIVE
        readings.append(Analysis(WordClass.ADJECTIVE, 1, lemma, degree))
    if lemma.endswith("n"):
        readings.append(_verb_reading(form, stem, lemma))
    return readings


def _verb_reading(form: str, stem: str, lemma: str) -> Analysis:
    if form == lemma or form.replace("zu", "", 1) == lemma:
        return Analysis(WordClass.VERB, 1, lemma)
    if stem.endswith("nd"):
        return Analysis(WordClass.VERB, 1, lemma, Form.ACTIVE_PARTICIPLE)
    if form.count("ge") > lemma.count("ge") or (stem != form and stem.endswith("en")):
        declined = stem != form and stem.endswith(("t", "en"))
        participle = Form.PASSIVE_PARTICIPLE
        return Analysis(WordClass.VERB, 1, lemma, participle, predicative=not declined)
    is_present = form.endswith("t") and not form.endswith("ht")
    tense = (
        Form.PRESENT
        if is_present or (form.startswith(lemma[:-2] + "t") and stem == form)
        else Form.PAST
    )
    return Analysis(WordClass.VERB, 1, lemma, tense, plural=form.endswith("n"))


def _adjective_stem(word: str) -> str:
    """Without what an ending would double or push out: "leise", "dunkel", "teuer", "hoch"."""
    if word == "hoch":
        return "hoh"
    return re.sub("(?<=[^i])e(?=l$)|(?<=[ae]u)e(?=r$)|e$", "", word)


GRAMMAR = GermanGrammar
