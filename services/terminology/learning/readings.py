"""The lemmatiser's readings, corrected by the memory's other words. Its own terms are what a
lemmatiser knows least."""

from collections import Counter

from shared.noun_phrases import NounPhraseGrammar
from shared.text import Language, Reading

Readings = tuple[Reading, ...]


def readings_of(rules: Language, grammar: NounPhraseGrammar, forms: list[str]) -> list[Readings]:
    """For each form, the likeliest first."""
    analysed = [rules.analyse(form) for form in forms]
    corrected = grammar.corrected_readings(forms, analysed)
    forms_and_lemmas = {
        (rules.fold(form), reading.lemma)
        for form, readings in zip(forms, analysed, strict=True)
        for reading in readings
    }
    support = Counter(lemma for _, lemma in forms_and_lemmas)
    for number, (form, readings) in enumerate(zip(forms, analysed, strict=True)):
        if form in corrected:
            analysed[number] = (corrected[form],)
        elif readings[0].pos:
            analysed[number] = _best_supported(readings, support)
        elif form[0].isupper() and "-" in rules.fold(form) and not rules.capitalises_nouns:
            # The last part of "Etats-Unis" is no verb.
            analysed[number] = (Reading(rules.fold(form), 1.0),)
    return analysed


def _best_supported(readings: Readings, support: Counter[str]) -> Readings:
    """If no other form has the first lemma, one of the same part of speech that others do have goes
    before it."""
    if support[readings[0].lemma] > 1:
        return readings
    for rival in readings:
        if rival.pos == readings[0].pos and support[rival.lemma] > 1:
            return (rival, *(reading for reading in readings if reading is not rival))
    return readings
