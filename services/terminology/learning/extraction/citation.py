"""A phrase as a glossary lists it: nominative, singular if it has one, with only the capitals that
belong to it."""

from functools import cached_property
from itertools import pairwise

import numpy as np
from rapidfuzz.distance import Prefix

from services.terminology.learning.extraction.noun_phrases import NO_HEAD, NounPhrase, NounPhrases
from services.terminology.learning.side import ADJ, MOSTLY, NOUN, PROPN, BitextSide
from shared.arrays import BoolArray, IntArray
from shared.noun_phrases.genders import Genders
from shared.noun_phrases.grammar import Headed

# A noun seen this often, and never in the singular, is listed in the plural ("headquarters",
# "выборы").
ALWAYS_PLURAL = 8
# How much each of these counts against an occurrence as the model of its term's citation form.
HEADLESS_FLAW = 4
ALL_CAPITALS_FLAW = 3
INFLECTED_FLAW = 2
OPENING_FLAW = 1


class Citer:
    """Makes citation forms from what the whole side shows of its words."""

    def __init__(self, side: BitextSide) -> None:
        self._side = side

    def flaws(self, phrases: NounPhrases) -> IntArray:
        """How far each occurrence is from a citation form."""
        side = self._side
        inflected = ~self._is_lemma[phrases.heads]
        if side.grammar.title_case:
            inflected &= ~side.is_capital[phrases.heads]  # a name keeps its number
        return np.asarray(
            HEADLESS_FLAW * (phrases.heads == NO_HEAD)
            + ALL_CAPITALS_FLAW * self._in_all_capitals[phrases.starts]
            + INFLECTED_FLAW * inflected
            + OPENING_FLAW * side.is_opening[phrases.starts]
        )

    def may_be_singular(self, phrases: NounPhrases) -> BoolArray:
        singular = self._may_be_singular[phrases.heads]
        if self._side.grammar.shows_number:
            # A noun's ending often leaves it to the adjective to tell.
            singular &= self._may_be_singular[phrases.starts]
        return np.asarray(singular | (phrases.heads == NO_HEAD))

    def cite(self, phrase: NounPhrase, plural: bool) -> str:
        side = self._side
        words = [self._true_case(token) for token in range(phrase.start, phrase.end)]
        if phrase.head != NO_HEAD and side.tags is not None:
            length = phrase.head - phrase.start + 1
            headed = self._headed(phrase, words[:length], side.tags, plural)
            words[:length] = side.grammar.cite(headed)
        elif len(words) == 1:
            words = [self._lemma(phrase.start, words[0])]
        spans = side.spans[phrase.start : phrase.end].tolist()
        gaps = [" " if end < start else "" for (_, end), (start, _) in pairwise(spans)]
        return "".join(word + gap for word, gap in zip(words, [*gaps, ""], strict=True))

    def _headed(self, phrase: NounPhrase, words: list[str], tags: IntArray, plural: bool) -> Headed:
        side = self._side
        sense = side.senses.ids[phrase.head]
        lemma = side.senses.strings[sense]
        seen_singular = bool(self._singular_counts[sense])
        singular = not plural and (seen_singular or self._sense_counts[sense] < ALWAYS_PLURAL)
        head = words[-1]
        has_capital = head[0].isupper() and not side.rules.capitalises_nouns
        is_name = bool(tags[phrase.head] == PROPN) or has_capital
        keeps_number = is_name and (len(words) > 1 or not seen_singular)
        if side.grammar.is_acronym_plural(head) or (singular and not keeps_number):
            head = self._lemma(phrase.head, head)
        modifiers = slice(phrase.start, phrase.head)
        return Headed(
            words=words,
            lemmas=[*(side.lemma_strings[number] for number in side.lemmas.ids[modifiers]), lemma],
            adjectives=np.flatnonzero(tags[modifiers] == ADJ).tolist(),
            head=head,
            singular=bool(singular),
            is_name=is_name,
            gender=self._genders.of(lemma) if self._genders and head.lower() == lemma else "",
        )

    def _lemma(self, token: int, word: str) -> str:
        """The lemma, keeping the word's own spelling as far as the two agree."""
        side = self._side
        lemma: str = side.senses.strings[side.senses.ids[token]]
        folded = side.folded[side.forms.ids[token]]
        if len(folded) != len(word) or word.isupper() or lemma.count("-") != folded.count("-"):
            return word
        same = Prefix.similarity(lemma, folded)
        if not same and not word.islower():
            return side.rules.capitalise(lemma)
        return word[:same] + lemma[same:]

    def _true_case(self, token: int) -> str:
        side = self._side
        word: str = side.form_strings[side.forms.ids[token]]
        if not word[0].isupper():
            return word
        if self._in_all_capitals[token]:
            initial: str = side.spellings[side.lemmas.ids[token]][0]
            return word.lower() if self._is_common(token) else initial + word[1:].lower()
        has_inner_capital = len(word) > 1 and not word[1:].islower()
        if side.is_opening[token] and not has_inner_capital and self._is_common(token):
            return word.lower()
        return word

    def _is_common(self, token: int) -> bool:
        """Whether the word has no capital of its own."""
        side = self._side
        share = side.capital_shares[side.lemmas.ids[token]]
        tag = None if side.tags is None else side.tags[token]
        if side.rules.capitalises_nouns and tag is not None:
            return bool(tag == ADJ and not share > MOSTLY)
        if np.isnan(share):
            return bool(tag != PROPN)
        return bool(share <= MOSTLY and not (share > 0 and self._precedes_a_name(token)))

    def _precedes_a_name(self, token: int) -> bool:
        """As the first word of "World Health Organization" does."""
        side = self._side
        following = token + 1
        if following == len(side) or side.is_opening[following] or not side.is_capital[following]:
            return False
        return side.words(following, following + 1)[0][1:].islower()

    @cached_property
    def _in_all_capitals(self) -> BoolArray:
        """In a unit that is all capitals, and a word that is not always so."""
        side = self._side
        in_upper_unit = np.array([text.isupper() for text in side.texts], bool)[side.owners]
        has_lower = side.by_form([not form.isupper() for form in side.form_strings])
        ever_lower = np.bincount(side.lemmas.ids, has_lower)[side.lemmas.ids] > 0
        return np.asarray(in_upper_unit & ever_lower)

    @cached_property
    def _is_lemma(self) -> BoolArray:
        side = self._side
        numbers = {sense: number for number, sense in enumerate(side.senses.strings)}
        as_sense = np.array([numbers.get(form, -1) for form in side.folded], int)
        return np.asarray(as_sense[side.forms.ids] == side.senses.ids)

    @cached_property
    def _sense_counts(self) -> IntArray:
        return np.bincount(self._side.senses.ids)

    @cached_property
    def _singular_counts(self) -> IntArray:
        """By sense."""
        return np.bincount(self._side.senses.ids, self._may_be_singular)

    @cached_property
    def _may_be_singular(self) -> BoolArray:
        side = self._side
        if not side.grammar.shows_number:
            return self._is_lemma
        return side.by_form(list(map(side.grammar.may_be_singular, side.form_strings)))

    @cached_property
    def _genders(self) -> Genders | None:
        side = self._side
        clues = side.grammar.gender_clues
        if clues is None:
            return None
        not_adjectives = np.flatnonzero(side.tags != ADJ)
        articles = not_adjectives[:-1]
        nouns = not_adjectives[1:]
        kept = side.among(frozenset(clues.articles))[articles]
        kept &= (self._is_lemma & (side.tags == NOUN))[nouns]
        pairs = zip(side.forms.ids[articles[kept]], side.forms.ids[nouns[kept]], strict=True)
        return Genders(
            clues, ((side.folded[article], side.folded[noun]) for article, noun in pairs)
        )
