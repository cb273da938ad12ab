"""Russian noun phrases, by pymorphy3's analyses."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from shared.noun_phrases.grammar import Headed, NounPhraseGrammar
from shared.tagging import russian
from shared.text import Reading, fold
from shared.text.base import REMEMBERED_FORMS
from shared.text.ru import LANGUAGE

_DECLINED = re.compile("(.{4,}?[бвгдзклмнпрстфх])(?:а|у|ом|е|ы|и|ов|ам|ами|ах)?")
_NOUNS = ("NOUN", "PROPN")


class RussianNounPhrases(NounPhraseGrammar):
    """Adjectives agree in case, number and gender, and a phrase is cited in the nominative."""

    bare_genitives = True
    shows_number = True

    def agree(self, adjective: str, following: str) -> bool:
        next_form = russian.form(following)
        allowed = next_form.as_adjective | next_form.as_noun
        return not next_form.parses or bool(russian.form(adjective).as_adjective & allowed)

    def is_genitive(self, chunk: Sequence[str]) -> bool:
        """A word in Latin letters does not decline, and so may be."""
        *adjectives, noun = map(russian.form, chunk)
        inflections = noun.as_noun
        if adjectives and adjectives[0].as_adjective:
            inflections &= adjectives[0].as_adjective
        return not noun.parses or any(case == "gent" for case, _ in inflections)

    def may_be_singular(self, form: str) -> bool:
        analysed = russian.form(form)
        return {number for _, number in analysed.as_noun | analysed.as_adjective} != {"plur"}

    def cite(self, phrase: Headed) -> list[str]:
        forms = [russian.form(word) for word in phrase.words]
        nouns = _head_parses(forms, phrase.lemmas[-1])
        if not nouns or phrase.words[-1].isupper():
            return phrase.words
        noun = _nominative(nouns, phrase.singular)
        parses = [*(_modifier(form, noun) for form in forms[:-1]), noun]
        return list(map(_spelt_like, phrase.words, parses))

    def corrected_readings(
        self, forms: Sequence[str], readings: Sequence[tuple[Reading, ...]]
    ) -> dict[str, Reading]:
        """An unknown word is guessed afresh in each case: "ремдесивира" as a feminine, though the
        text has "ремдесивир" too."""
        folded = [fold(form) for form in forms]
        masculines = _masculines(folded, readings)
        corrected = {}
        for form, word, (likeliest, *_) in zip(forms, folded, readings, strict=True):
            declined = _DECLINED.fullmatch(word) if likeliest.pos in _NOUNS else None
            if not declined or declined[1] not in masculines or declined[1] == likeliest.lemma:
                continue
            if not LANGUAGE.morphology.word_is_known(word):
                corrected[form] = Reading(declined[1], 1.0, likeliest.pos)
        return corrected


def _masculines(words: list[str], readings: Sequence[tuple[Reading, ...]]) -> set[str]:
    """Nouns that may be their own lemma, less those that other forms show to be a feminine's
    genitive plural."""
    present = set(words)
    masculines = set()
    for word, its_readings in zip(words, readings, strict=True):
        if any(reading.lemma == word and reading.pos in _NOUNS for reading in its_readings):
            as_masculine = present & {word + "ом", word + "ов"}
            as_feminine = present & {word + "ой", word + "ы", word + "и"}
            if as_masculine or not as_feminine:
                masculines.add(word)
    return masculines


def _head_parses(forms: list[russian.TaggedForm], lemma: str) -> list[Any]:
    """The analyses of the last word as a noun that suit its adjectives, those of `lemma` first."""
    allowed = forms[-1].as_noun
    for adjective in forms[:-1]:
        allowed = allowed & adjective.as_adjective or allowed
    nouns = [
        parse
        for parse in forms[-1].parses
        if russian.is_noun(parse.tag) and russian.inflections(parse.tag) & allowed
    ]
    nouns.sort(key=lambda parse: fold(parse.normal_form) != lemma)
    if not nouns or nouns[0].is_known or fold(nouns[0].normal_form) == lemma:
        return nouns
    # The text knows this word better than the analyser's guess does.
    of_lemma = [
        parse
        for parse in russian.form(lemma).parses
        if parse.tag.POS == "NOUN" and parse.normal_form == lemma
    ]
    return of_lemma or nouns


def _nominative(nouns: list[Any], singular: bool) -> Any:
    if singular:
        return _inflect(nouns[0], "nomn", "sing") or _inflect(nouns[0], "nomn") or nouns[0]
    noun = next((parse for parse in nouns if parse.tag.number == "plur"), nouns[0])
    return _inflect(noun, "nomn") or noun


def _modifier(form: russian.TaggedForm, noun: Any) -> Any:
    """The word in agreement with a noun in the nominative, or None if it cannot be."""
    kinds = ["ADJF", "PRTF"]
    wanted = ["nomn", "sing", str(noun.tag.gender or "masc")]
    if form.tags[0] == "PROPN":
        kinds = ["NOUN"]
        wanted = ["nomn"]
    elif noun.tag.number == "plur":
        wanted = ["nomn", "plur"]
    return next((_inflect(parse, *wanted) for parse in form.parses if parse.tag.POS in kinds), None)


@lru_cache(REMEMBERED_FORMS)
def _inflect(parse: Any, *grammemes: str) -> Any:
    return parse.inflect(set(grammemes))


def _spelt_like(word: str, parse: Any) -> str:
    """The analysis's form, with the word's own capitals and its use of ё."""
    if parse is None:
        return word
    spelt: str = parse.word if "ё" in word else parse.word.replace("ё", "е")
    if word.islower():
        return spelt
    letters = zip(spelt, word.ljust(len(spelt)), strict=False)
    return "".join(new.upper() if old.isupper() else new for new, old in letters)


GRAMMAR = RussianNounPhrases()
