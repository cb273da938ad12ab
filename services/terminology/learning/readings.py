"""The lemmatiser's readings, corrected by the memory's other words. Its own terms are what a
lemmatiser knows least."""

import re
from collections import Counter

from shared.text import Language, Reading, fold, ru

ACRONYM_PLURAL = re.compile(r"[A-Z]\w*[A-Z]s$")
_DECLINED = re.compile("(.{4,}?[бвгдзклмнпрстфх])(?:а|у|ом|е|ы|и|ов|ам|ами|ах)?")
_NOUNS = ("NOUN", "PROPN")


def readings_of(rules: Language, forms: list[str]) -> list[tuple[Reading, ...]]:
    found = [rules.analyse(form) for form in forms]
    folded = [fold(form) for form in forms]
    support = Counter(
        lemma
        for _, lemma in {
            (word, each.lemma) for word, some in zip(folded, found, strict=True) for each in some
        }
    )
    nouns = _masculines(folded, found) if rules.code == "ru" else set()
    for number, (form, word, readings) in enumerate(zip(forms, folded, found, strict=True)):
        if readings[0].pos in _NOUNS and (bare := _bare_noun(word, readings[0].lemma, nouns)):
            found[number] = (Reading(bare, 1.0, readings[0].pos),)
        elif len(readings) > 1 and readings[0].pos and support[readings[0].lemma] == 1:
            found[number] = _best_supported(readings, support)
        elif rules.code == "en" and ACRONYM_PLURAL.search(form):
            found[number] = (Reading(word[:-1], 1.0),)
        elif (
            form[0].isupper()
            and "-" in word
            and not readings[0].pos
            and not rules.capitalises_nouns
        ):
            found[number] = (Reading(word, 1.0),)  # the last part of "Etats-Unis" is no verb
    return found


def _masculines(words: list[str], readings: list[tuple[Reading, ...]]) -> set[str]:
    """Nouns that may be their own lemma, less those that other forms show to be a feminine's
    genitive plural."""
    present, own = set(words), zip(words, readings, strict=True)
    return {
        word
        for word, some in own
        if any(each.lemma == word and each.pos in _NOUNS for each in some)
        and (
            present & {word + "ом", word + "ов"}
            or not present & {word + "ой", word + "ы", word + "и"}
        )
    }


def _bare_noun(word: str, lemma: str, nouns: set[str]) -> str | None:
    """An unknown word is guessed afresh in each case: "ремдесивира" as a feminine, though
    "ремдесивир" is there too."""
    match = _DECLINED.fullmatch(word)
    if (
        match
        and match[1] in nouns
        and match[1] != lemma
        and not ru.LANGUAGE.morphology.word_is_known(word)
    ):
        return match[1]
    return None


def _best_supported(readings: tuple[Reading, ...], support: Counter[str]) -> tuple[Reading, ...]:
    """No other form has the first lemma, so one of the same part of speech that others do have goes
    before it."""
    rivals = [each for each in readings if each.pos == readings[0].pos and support[each.lemma] > 1]
    return (
        (rivals[0], *(each for each in readings if each is not rivals[0])) if rivals else readings
    )
