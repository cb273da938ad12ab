"""English."""

import re
from dataclasses import replace
from types import MappingProxyType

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
from shared.grammar.base import Grammar, Inflected, named
from shared.grammar.irregular_en import PLURALS, VERBS
from shared.pack.usage import ARTICLE_COLUMN
from shared.text.base import words

# The share of a lemma's uses in one class that each kind of form makes up.
SINGULAR_SHARE = 0.75
PLAIN_VERB_SHARE = 0.35
THIRD_PERSON_SHARE = 0.06
PARTICIPLE_SHARE = 0.2
GRADED_SHARE = 0.1
# A noun is countable if it has "a" this often, and is plural this often. Any other takes "the" only
# if it usually does.
COUNTABLE = 0.03
COUNTABLE_PLURAL = 0.08
TAKES_THE = 0.45
# A verb takes an object if an article follows this share of its uses.
TRANSITIVE = 0.13
# An adjective can be compared if an adverb comes before this share of its uses.
GRADABLE = 0.02
# A noun is an owner, and takes "'s", if this share of its uses have that ending.
OWNER_SHARE = 0.012

_BE = words("be is are was were been being am get gets got")
_HAVE = words("have has had having i've we've you've they've")
_BEFORE_INFINITIVE = words(
    "will would shall should can could may might must do does did don't didn't"
)
_SUBJECTS = words("i we you he she they it who which")
_OBJECTS = words("a an the its their our your my his him them us me it this these")
_IRREGULAR_DEGREES = {
    "good": ("better", "best"),
    "well": ("better", "best"),
    "bad": ("worse", "worst"),
    "badly": ("worse", "worst"),
    "far": ("further", "furthest"),
    "little": ("less", "least"),
    "many": ("more", "most"),
    "much": ("more", "most"),
}
_SIBILANT = re.compile("(?:s|x|z|ch|sh)$")
_CONSONANT_Y = re.compile("[^aeiou]y$")
_SHORT_SYLLABLE = re.compile("(?:^|[^aeiou]|qu)[aeiou][bdglmnprt]$")
_ONE_SYLLABLE = re.compile("[^aeiou]*(?:qu)?[aeiou][^aeiou]")
_VOWEL_SOUND = re.compile("(?!eu|one|uni[^mn]|us[eu]|ut[io]|uk|u\\.)[aeiou]|hour|honest|hono|heir")


class EnglishGrammar(Grammar):
    """Its words hardly show their class, so their neighbours decide."""

    inflects = True
    links_between = False
    articles = named("definite:the indefinite:a,an")
    modifiers = named(
        """this:this,these that:those all:all some:some every:every,each any:any both:both such:such
        other:other,another own:own my:my your:your his:his her:her its:its our:our their:their
        one's:one's more:more most:most very:very too:too so:so just:just also:also still:still
        only:only even:even then:then here:here can:can,could must:must should:should"""
    )
    auxiliaries = words("be is are was were been being am will would s")
    relation_links = MappingProxyType(
        {Relation.INSTRUMENT: ("by", "with"), Relation.INDIRECT_OBJECT: ("to", "for")}
    )
    cues = (words("a an"), words("the"))

    def form_classes(self, form: str, lemma: str) -> list[float]:
        shares = super().form_classes(form, lemma)
        if form.endswith(("ed", "ing")) and form.lower() != lemma:
            return [float(word_class == WordClass.VERB) for word_class in WordClass]
        if form.endswith(("ed", "ing")) and len(self.words.readings(form)) > 1:
            # As a lemma of its own, "building" or "advanced" is no verb.
            other = WordClass.NOUN if form.endswith("ing") else WordClass.ADJECTIVE
            shares[other] += shares[WordClass.VERB] * 0.2
            shares[WordClass.VERB] = 0
        total = sum(shares) or 1
        return [share / total for share in shares]

    def plural_chance(self, form: str, lemma: str) -> float:
        regular = form != lemma and form.endswith("s") and not form.endswith("'s")
        return float(regular or PLURALS.get(lemma) == form)

    def _analyses(self, form: str, guess: tuple[float, ...] = ()) -> list[Analysis]:
        folded = self.language.fold(form)
        bare = folded.removesuffix("'s")
        analyses = []
        for reading in self.words.readings(form):
            shares = self.word_classes(self.words.id(reading.lemma))
            for analysis in self._readings_of(bare, reading.lemma):
                weight = analysis.weight * shares[analysis.word_class] * reading.weight
                if weight and (bare == folded or analysis.word_class == WordClass.NOUN):
                    analyses.append(replace(analysis, weight=weight, possessive=bare != folded))
        return analyses or self._readings_of(bare, self.words.readings(form)[0].lemma)[:1]

    def _readings_of(self, form: str, lemma: str) -> list[Analysis]:
        if form == lemma:
            return [
                Analysis(WordClass.NOUN, SINGULAR_SHARE, lemma),
                Analysis(WordClass.VERB, PLAIN_VERB_SHARE, lemma),
                Analysis(
                    WordClass.ADJECTIVE,
                    1,
                    lemma,
                    Form.ACTIVE_PARTICIPLE if form.endswith("ing") else Form.PLAIN,
                ),
                Analysis(WordClass.ADVERB, 1, lemma),
            ]
        if self.plural_chance(form, lemma):
            return [
                Analysis(WordClass.NOUN, 1 - SINGULAR_SHARE, lemma, plural=True),
                Analysis(WordClass.VERB, THIRD_PERSON_SHARE, lemma, Form.PRESENT),
            ]
        if form.endswith("ing"):
            return [Analysis(WordClass.VERB, 1, lemma, Form.ACTIVE_PARTICIPLE)]
        if form.endswith(("er", "est")) or form in _IRREGULAR_DEGREES.get(lemma, ()):
            degree = Form.SUPERLATIVE if form.endswith("st") else Form.COMPARATIVE
            return [
                Analysis(WordClass.ADJECTIVE, 1, lemma, degree),
                Analysis(WordClass.ADVERB, GRADED_SHARE, lemma, degree),
            ]
        verb = VERBS.get(lemma)
        past = float(verb is None or form == verb.past)
        participle = float(verb is None or form == verb.participle)
        return [
            Analysis(WordClass.VERB, max(past, 0.01), lemma, Form.PAST),
            Analysis(WordClass.VERB, participle * 0.6, lemma, Form.PASSIVE_PARTICIPLE),
            Analysis(WordClass.NOUN, PARTICIPLE_SHARE * 0.1, lemma, plural=True),
        ]

    def in_context(self, analysis: Analysis, preceding: list[str], following: str) -> Analysis:
        near = set(preceding[-2:])
        if analysis.word_class != WordClass.VERB:
            return analysis
        if analysis.form == Form.PASSIVE_PARTICIPLE:
            if near & _HAVE and not near & _BE:
                return replace(analysis, form=Form.PAST, weight=analysis.weight * 5)
            if near & _BE:
                return replace(analysis, form=Form.PASSIVE, weight=analysis.weight * 5)
            return replace(analysis, weight=analysis.weight * (5 if following == "by" else 1))
        if analysis.form == Form.ACTIVE_PARTICIPLE and near & _BE:
            return replace(analysis, form=Form.PRESENT, weight=analysis.weight * 2)
        if analysis.form == Form.ACTIVE_PARTICIPLE and not near & _OBJECTS:
            # "Fleeing war" is a verb with its object, and "growing demand" is not.
            return replace(analysis, predicative=self._is_transitive(analysis.lemma))
        if analysis.form == Form.PLAIN and near & {"did", "didn't"}:
            return replace(analysis, form=Form.PAST)
        if analysis.form == Form.PLAIN and near & _SUBJECTS and not near & _BEFORE_INFINITIVE:
            return replace(analysis, form=Form.PRESENT, plural=True)
        return analysis

    def _is_transitive(self, lemma: str) -> bool:
        profiles = self.usage.after
        lemma_id = self.words.id(lemma)
        is_profiled = 0 < lemma_id < len(profiles) - 1
        return is_profiled and bool(profiles[lemma_id, ARTICLE_COLUMN] >= TRANSITIVE)

    def agrees(self, attribute: Analysis, noun: Analysis) -> bool:
        return not attribute.predicative

    def fit(self, previous: Analysis | None, between: list[str], analysis: Analysis) -> float:
        is_verb = analysis.word_class == WordClass.VERB and analysis.form not in PARTICIPLES
        if between and not self.language.is_content(between[-1]):
            weight = self._fit_after_word(between[-1], analysis, is_verb)
            if previous is not None and between[0] in _OBJECTS:
                is_governed = previous.word_class == WordClass.VERB
                weight *= (
                    1 if is_governed else 0.1 if previous.word_class == WordClass.ADVERB else 0.005
                )
            if previous is not None and between[0] == "of":
                weight *= 3 if previous.word_class == WordClass.NOUN else 1
            return weight
        if previous is None:
            return 1.0
        if is_attributive(previous) or previous.possessive:
            table = {WordClass.NOUN: 2, WordClass.VERB: 0.1, WordClass.ADVERB: 0.3}
            return table.get(analysis.word_class, 1)
        if previous.word_class == WordClass.NOUN:
            if is_verb:
                disagrees = analysis.form == Form.PLAIN and not previous.plural
                return 0.15 if disagrees else 1
            return (0.15 if previous.plural else 0.8) * (0.3 if is_attributive(analysis) else 1)
        if previous.word_class == WordClass.ADVERB:
            return 0.03 if analysis.word_class == WordClass.NOUN else 2
        return 0.1 if is_verb else 1.5

    def _fit_after_word(self, word: str, analysis: Analysis, is_verb: bool) -> float:
        if word in _BEFORE_INFINITIVE or word in _SUBJECTS:
            return 15 if is_verb else 1
        if word == "to":
            return (6 if analysis.form == Form.PLAIN else 0.05) if is_verb else 1
        if word in self.articles or self.modifiers.get(word) in DETERMINERS:
            return 0.01 if is_verb or analysis.word_class == WordClass.ADVERB else 1
        if word in self.language.prepositions:
            return 0.02 if is_verb else 1
        if word in ("very", "too", "so", "more", "most"):
            return 3 if analysis.word_class in (WordClass.ADJECTIVE, WordClass.ADVERB) else 1
        return 1.0

    def fit_at_end(self, analysis: Analysis, preceding: list[str], following: str) -> float:
        if following in _OBJECTS:
            return 5 if analysis.word_class == WordClass.VERB else 1
        if following == "of":
            return 3 if analysis.word_class == WordClass.NOUN else 1
        if analysis.word_class != WordClass.ADJECTIVE:
            return 1.0
        if following and self.language.is_content(following):
            return 1.5
        # "Pay a fine" ends in a noun, however seldom the word is one.
        return 0.01 if preceding[-1:] in (["a"], ["an"]) else 0.5

    def relation(
        self, head: Analysis, dependant: Analysis, preceding: list[str], before_head: bool
    ) -> Relation:
        if "by" in preceding and head.form in (Form.PASSIVE, Form.PASSIVE_PARTICIPLE):
            return Relation.INSTRUMENT
        return super().relation(head, dependant, preceding, before_head)

    def carried_form(self, source: Node, word_class: WordClass) -> Form:
        is_gerund = source.word_class == WordClass.NOUN and source.relation != Relation.COMPOUND
        if word_class == WordClass.VERB and is_gerund:
            return Form.ACTIVE_PARTICIPLE
        return super().carried_form(source, word_class)

    def inflect(self, slots: list[WordSlot]) -> list[Inflected]:
        inflected = [self._inflect(slots, place) for place in range(len(slots))]
        for place, slot in enumerate(slots[:-1]):
            following = slots[place + 1]
            is_degree = slot.lemma in DEGREES and slot.head == place + 1
            if is_degree and following.word_class in (WordClass.ADJECTIVE, WordClass.ADVERB):
                inflected[place].own.clear()
                inflected[place + 1].own[-1] = self._degree(following.lemma, DEGREES[slot.lemma])
        return inflected

    def _inflect(self, slots: list[WordSlot], place: int) -> Inflected:
        slot = slots[place]
        modals = [name for name in slot.modifiers if name in MODALS]
        adverbs = [name for name in slot.modifiers if name not in DETERMINERS | MODALS]
        if slot.word_class == WordClass.NOUN:
            opening = [slot.link, *adverbs, *self._determiners(slots, place), *slot.verbatim]
            return Inflected(opening, [self._noun(slots, place)])
        subject = next(
            (s for s in slots if s.head == place and s.relation == Relation.SUBJECT), None
        )
        plural = (subject or slot).number == Number.PLURAL
        if slot.word_class == WordClass.VERB:
            verb = self._verb(slot, plural, bool(modals), subject is not None)
            return Inflected([slot.link, *slot.verbatim], [*modals, *adverbs, *verb])
        copula = ["are" if plural else "is"] if subject else []
        own = [*modals, *copula, slot.negation, *adverbs, self._degree(slot.lemma, slot.form)]
        return Inflected([slot.link, *slot.verbatim], own)

    def _determiners(self, slots: list[WordSlot], place: int) -> list[str]:
        slot = slots[place]
        plural = slot.number == Number.PLURAL
        spelled = {"this": "these", "that": "those"} if plural else {"other": "another"}
        names = [spelled.get(name, name) for name in slot.modifiers if name in DETERMINERS]
        if slot.negation:
            return ["no" if slot.negation == self.language.negation else slot.negation, *names]
        return names or [self._article(slots, place)]

    def _article(self, slots: list[WordSlot], place: int) -> str:
        """Only a noun inside a phrase gets one. The sentence will decide for the first."""
        slot = slots[place]
        if slot.verbatim or not (slot.link or NO_HEAD < slot.head < place):
            return ""
        article = slot.article
        if not article:
            owner = next((s for s in slots[:place] if s.head == place and self.is_owner(s)), slot)
            has_genitive = any(s.head == place and s.link == "of" for s in slots)
            article = self._usual_article(owner, is_known=has_genitive or bool(owner.link))
        if article == "indefinite":
            return "" if slot.number == Number.PLURAL else "a"
        return "the" if article == "definite" else ""

    def _usual_article(self, slot: WordSlot, is_known: bool) -> str:
        """`is_known` leans to "the", as a noun after a preposition or before "of" does."""
        indefinite, definite = self.usage.cue_shares(slot.lemma_id) or (0, 0)
        if slot.number == Number.PLURAL or not (self.needs_article(slot) or definite > TAKES_THE):
            return ""
        return "indefinite" if indefinite > definite * (1.5 if is_known else 0.6) else "definite"

    def needs_article(self, slot: WordSlot) -> bool:
        indefinite, _ = self.usage.cue_shares(slot.lemma_id) or (0, 0)
        is_countable = (self.usage.plural_share(slot.lemma_id) or 0) >= COUNTABLE_PLURAL
        return slot.number != Number.PLURAL and is_countable and indefinite >= COUNTABLE

    def is_owner(self, slot: WordSlot) -> bool:
        if slot.relation == Relation.COMPOUND or slot.word_class != WordClass.NOUN:
            return False
        forms = self.usage.forms(slot.lemma_id)
        return forms.get(f"{slot.lemma.lower()}'s", 0) > OWNER_SHARE * sum(forms.values())

    def _noun(self, slots: list[WordSlot], place: int) -> str:
        slot = slots[place]
        plural = slot.number == Number.PLURAL
        premodifies = slot.head > place and slots[slot.head].word_class == WordClass.NOUN
        if not premodifies:
            return self._plural(slot) if plural else slot.lemma
        if self.is_owner(slot):
            owner = self._plural(slot) if plural else slot.lemma
            return f"{owner}'" if plural and owner.endswith("s") else f"{owner}'s"
        # Before another noun, only a word that is mostly plural stays so: "sales tax".
        usually_plural = (self.usage.plural_share(slot.lemma_id) or 0) > 0.6
        return self._plural(slot) if plural and usually_plural else slot.lemma

    def _plural(self, slot: WordSlot) -> str:
        lemma = slot.lemma.lower()
        share = self.usage.plural_share(slot.lemma_id)
        if lemma in PLURALS:
            return self.capitalised_like(PLURALS[lemma], slot.lemma)
        if share is not None and share < 0.003:
            return slot.lemma
        if lemma.endswith("sis"):
            return f"{slot.lemma[:-2]}es"
        if lemma.endswith("man") and self._is_known(f"{lemma[:-2]}en"):
            return f"{slot.lemma[:-2]}en"
        plural = self._with_s(lemma)
        already_plural = lemma.endswith("s") and not lemma.endswith("ss")
        if already_plural and not self._is_known(plural):
            return slot.lemma
        return self.capitalised_like(plural, slot.lemma)

    def _verb(
        self, slot: WordSlot, plural: bool, after_modal: bool, has_subject: bool
    ) -> list[str]:
        verb, _, particle = slot.lemma.lower().partition(" ")
        form = slot.form
        if slot.link:
            form = Form.PLAIN if slot.link == "to" else Form.ACTIVE_PARTICIPLE
        elif after_modal and form in (Form.PRESENT, Form.PAST):
            form = Form.PLAIN
        if form == Form.PASSIVE:
            copula = "be" if after_modal else "were" if plural else "was"
            auxiliary = [copula] if has_subject or after_modal or slot.negation else []
            return [*auxiliary, slot.negation, self._conjugate(verb, form, plural), particle]
        if slot.negation and (form in FINITE or form == Form.IMPERATIVE):
            third_person = form == Form.PRESENT and not plural
            auxiliary = ["did" if form == Form.PAST else "does" if third_person else "do"]
            return [*auxiliary, slot.negation, verb, particle]
        return [slot.negation, self._conjugate(verb, form, plural), particle]

    def _conjugate(self, verb: str, form: Form, plural: bool) -> str:
        if form == Form.PRESENT and not plural:
            return {"have": "has", "be": "is"}.get(verb) or self._with_s(verb)
        if form == Form.ACTIVE_PARTICIPLE:
            return self._with_ending(f"{verb[:-2]}y" if verb.endswith("ie") else verb, "ing")
        if form not in (Form.PAST, Form.PASSIVE, Form.PASSIVE_PARTICIPLE):
            return verb
        if irregular := VERBS.get(verb):
            return irregular.past if form == Form.PAST else irregular.participle
        return self._with_ending(verb, "ed")

    def _degree(self, lemma: str, form: Form) -> str:
        if form not in (Form.COMPARATIVE, Form.SUPERLATIVE):
            return lemma
        superlative = form == Form.SUPERLATIVE
        if lemma in _IRREGULAR_DEGREES:
            return _IRREGULAR_DEGREES[lemma][superlative]
        if any(lemma in graded for graded in _IRREGULAR_DEGREES.values()):
            return lemma
        if all(self._is_known(self._with_ending(lemma, ending)) for ending in ("er", "est")):
            return self._with_ending(lemma, "est" if superlative else "er")
        if lemma.endswith(("er", "est")) and self._is_known(re.sub("er$", "est", lemma)):
            return lemma
        lemma_id = self.words.id(lemma.lower())
        before = self.usage.before
        if 0 < lemma_id < len(before) - 1 and before[lemma_id, WordClass.ADVERB] < GRADABLE:
            return lemma
        return f"{'most' if superlative else 'more'} {lemma}"

    def _with_s(self, word: str) -> str:
        if _CONSONANT_Y.search(word):
            return f"{word[:-1]}ies"
        takes_e = _SIBILANT.search(word) or (word.endswith("o") and self._is_known(f"{word}es"))
        return f"{word}es" if takes_e else f"{word}s"

    def _with_ending(self, word: str, ending: str) -> str:
        if word.endswith("e"):
            keeps_e = ending == "ing" and word.endswith(("ee", "oe", "ye", "be"))
            keeps_e = keeps_e and (word == "be" or not word.endswith("be"))
            return word + ending if keeps_e else word[:-1] + ending
        if _CONSONANT_Y.search(word) and ending != "ing":
            return f"{word[:-1]}i{ending}"
        if _SHORT_SYLLABLE.search(word):
            doubled = word + word[-1] + ending
            counts = self.usage.forms(self.words.id(word))
            is_usual = counts.get(doubled, 0) > counts.get(word + ending, 0)
            if (
                _ONE_SYLLABLE.fullmatch(word)
                or is_usual
                or (not counts and self._is_known(doubled))
            ):
                return doubled
        return word + ending

    def _is_known(self, form: str) -> bool:
        return self.words.has_form(form)

    def polish(self, words: list[str]) -> list[str]:
        following = [*words[1:], ""]
        return [
            ("an" if _VOWEL_SOUND.match(after.lower()) else "a") if word in ("a", "an") else word
            for word, after in zip(words, following, strict=True)
        ]


GRAMMAR = EnglishGrammar
