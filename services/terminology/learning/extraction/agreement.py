"""Adjectives in the form that goes with a noun's citation form, in Russian, German and Dutch."""

import re
from collections import Counter, defaultdict
from functools import lru_cache
from typing import Any

import numpy as np

from services.terminology.learning.side import ADJ, NOUN, Side
from shared.arrays import Array
from shared.tagging import russian
from shared.text import fold
from shared.text.base import REMEMBERED_FORMS

# The genders that each article allows before a singular noun.
_ARTICLES = {
    "de": dict.fromkeys(("die", "eine", "einer", "zur", "diese"), "f")
    | dict.fromkeys(("dem", "des", "ein", "eines", "einem", "im", "am", "zum", "vom"), "mn")
    | {"das": "n", "ins": "n", "der": "mf", "den": "m", "einen": "m", "diesen": "m"},
    "nl": {"het": "n", "dit": "n", "de": "c", "deze": "c"},
}
_SUFFIXES = {
    "de": {
        "f": ("ung", "heit", "keit", "schaft", "ion", "tät", "ie", "enz"),
        "m": ("ismus",),
        "n": ("ium", "ument", "stück"),
    },
    "nl": {"c": ("ing", "heid", "tie", "teit"), "n": ("isme", "ment", "tje")},
}
_MOSTLY_MASCULINE = ("ant", "ist", "tor", "ling", "ler", "ner", "ger", "ker", "eter", "zer")
_STRONG_ENDINGS = {"m": "er", "n": "es"}
_GERMAN_ENDING = re.compile("e[mnrs]?$")
_SHORTEST_HEAD = 4


class Genders:
    """Learned from the articles that the memory puts before each noun."""

    def __init__(self, side: Side, is_lemma: Array) -> None:
        self._code, self._suffixes = side.code, _SUFFIXES[side.code]
        self._votes: dict[str, Counter[str]] = defaultdict(Counter)
        rest = np.flatnonzero(side.tags != ADJ)
        articles, nouns = rest[:-1], rest[1:]
        kept = (
            side.among(frozenset(_ARTICLES[side.code]))[articles]
            & (is_lemma & (side.tags == NOUN))[nouns]
        )
        for article, noun in zip(
            side.forms.ids[articles[kept]], side.forms.ids[nouns[kept]], strict=True
        ):
            self._votes[side.folded[noun]].update(_ARTICLES[side.code][side.folded[article]])

    def of(self, noun: str) -> str:
        """`m`, `f`, `n`, `c` for Dutch's common gender, or nothing. A compound has the gender of
        its last part."""
        for cut in range(max(len(noun) - _SHORTEST_HEAD, 0) + 1):
            (gender, first), (_, second), *_ = [
                *self._votes.get(noun[cut:], Counter()).most_common(2),
                ("", 0),
                ("", 0),
            ]
            if first > second:
                return gender
            if not cut and (
                by_suffix := [each for each, ends in self._suffixes.items() if noun.endswith(ends)]
            ):
                return by_suffix[0]
        return "m" if self._code == "de" and noun.endswith(_MOSTLY_MASCULINE) else ""


def german_adjective(word: str, gender: str) -> str:
    """With its strong ending; with the weak one, which suits any noun, if the gender is unknown."""
    if (
        word[0].isupper()
        and word.endswith("er")
        and not word.endswith(("ischer", "licher", "iger", "aler"))
    ):
        return word  # "Berliner"
    return _GERMAN_ENDING.sub(_STRONG_ENDINGS.get(gender, "e"), word)


def dutch_adjective(word: str, lemma: str, gender: str) -> str:
    """Bare before a neuter noun. Comparatives and participles, whose lemma is another word, stay as
    they are."""
    bare = (
        word.endswith("e")
        and 0 <= len(word) - len(lemma) <= 2
        and not word.endswith(("ste", "ere", "de", "te"))
    )
    return word[0] + lemma[1:] if gender == "n" and bare and not lemma.endswith("en") else word


def russian_phrase(words: list[str], lemma: str, singular: bool) -> list[str]:
    """Adjectives and their noun, in the nominative."""
    forms = [russian.form(word) for word in words]
    allowed = forms[-1].as_noun
    for adjective in forms[:-1]:
        allowed = allowed & adjective.as_adjective or allowed
    nouns = [
        parse
        for parse in forms[-1].parses
        if russian.is_noun(parse.tag) and russian.inflections(parse.tag) & allowed
    ]
    nouns.sort(key=lambda parse: fold(parse.normal_form) != lemma)
    if not nouns or words[-1].isupper():
        return words
    if fold(nouns[0].normal_form) != lemma and not nouns[0].is_known:
        # The memory knows this word better than the analyser's guess does.
        nouns = [
            each
            for each in russian.form(lemma).parses
            if each.tag.POS == "NOUN" and each.normal_form == lemma
        ] or nouns
    if not singular:
        nouns.sort(key=lambda parse: parse.tag.number != "plur")
    noun = (
        (singular and _inflect(nouns[0], "nomn", "sing")) or _inflect(nouns[0], "nomn") or nouns[0]
    )
    wanted = (
        ("nomn", "plur")
        if noun.tag.number == "plur"
        else ("nomn", "sing", str(noun.tag.gender or "masc"))
    )
    cited = [_modifier(form, wanted) for form in forms[:-1]]
    return [_spelt_like(word, parse) for word, parse in zip(words, [*cited, noun], strict=True)]


def _modifier(form: russian.Form, wanted: tuple[str, ...]) -> Any:
    if form.tags[0] == "PROPN":
        return next(
            (_inflect(parse, "nomn") for parse in form.parses if parse.tag.POS == "NOUN"), None
        )
    return next(
        (_inflect(parse, *wanted) for parse in form.parses if parse.tag.POS in ("ADJF", "PRTF")),
        None,
    )


@lru_cache(REMEMBERED_FORMS)
def _inflect(parse: Any, *grammemes: str) -> Any:
    return parse.inflect(set(grammemes))


def _spelt_like(word: str, parse: Any) -> str:
    if parse is None:
        return word
    spelt: str = parse.word if "ё" in word else parse.word.replace("ё", "е")
    if word.islower():
        return spelt
    return "".join(
        new.upper() if old.isupper() else new
        for new, old in zip(spelt, word.ljust(len(spelt)), strict=False)
    )
