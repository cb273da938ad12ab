"""German."""

from shared.text.base import Language, Reading, words

# The share of a form that goes to its other reading: a noun for a verb, an adjective for a
# participle.
SECOND_READING = 0.25
# A longer number before a full stop is a year or an amount, which may end a sentence.
ORDINAL_DIGITS = 2
_ADJECTIVE_ENDINGS = ("en", "em", "er", "es", "e", "")


class German(Language):
    """Capital nouns, separable verbs and closed compounds."""

    articles = words("der die das den dem des ein eine einen einem einer eines")
    prepositions = words(
        """ab am an ans auf aufs aus außer bei beim bis durch für fürs gegen gegenüber hinter im in
        ins mit nach neben ohne seit trotz über um unter vom von vor während wegen zu zum zur
        zwischen"""
    )
    particles = words(
        """ab an auf aus bei dar durch ein entgegen fest fort frei her heraus herbei hervor hin
        hinzu los mit nach nieder statt teil um vor voran voraus vorbei wahr weg weiter zu zurück
        zusammen"""
    )
    conjunctions = words(
        "und oder aber denn sondern dass daß weil wenn als ob obwohl damit sowie wie doch"
    )
    negators = words("nicht kein keine keinen keinem keiner keines ohne weder")
    other_function_words = words(
        """ich mich mir du dich dir er ihn ihm sie ihr ihnen es wir uns euch sich man mein meine
        meinen meinem meiner meines dein deine sein seine seinen seinem seiner seines ihre ihren
        ihrem ihrer ihres unser unsere unseren unserem unserer unseres euer eure dieser diese dieses
        diesen diesem dies jener jene jeder jede jedes jeden jedem alle allen aller alles welche
        welcher welches wer wen wem was wo warum dessen deren denen bin bist ist sind seid war waren
        wäre wären sei gewesen habe hast hat haben habt hatte hatten hätte hätten werde wirst wird
        werden wurde wurden würde würden worden kann können konnte konnten könnte könnten muss
        müssen musste soll sollen sollte sollten will wollen wollte darf dürfen auch noch schon nur
        sehr so da dann hier dort ja mal also dabei dafür daran darauf darüber davon dazu etwas etw
        jdn jdm jds jd"""
    )
    light_words = words("mehr ander einige eigen ganz")
    numerals = words(
        "zwei drei vier fünf sechs sieben acht neun zehn hundert tausend million milliarde"
    )
    separable_verbs = True
    infinitive_ending = "n"
    abbreviations = words("dr prof bzw ca nr abs art vgl sog ggf evtl inkl hr fr st z u d")
    genitive_links = ("von", "des", "der", "eines", "einer")
    compounds_end_in_head = True
    negation = "nicht"
    placeholders = words("etw jdn jdm jds jd jdn./etw jdm./etw")
    conjunction = "und"
    negative_prefixes = ("un", "miss")
    compound_links = ("", "s", "es", "n", "en", "e", "er")
    stemmer = "german"
    capitalises_nouns = True

    def _is_abbreviation(self, word: str) -> bool:
        ordinal = word.isdigit() and len(word) <= ORDINAL_DIGITS
        return ordinal or super()._is_abbreviation(word)

    def voice(self, form: str) -> str:
        if not form.islower() or len(self.readings(form)) < 2:
            return ""
        participle = self.readings(form)[1].lemma
        if participle.endswith("end"):
            return "active"
        return "passive" if _has_participle_prefix(participle) else ""

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        noun = self._look_up(folded.capitalize())
        other = self._look_up(folded)
        first = noun if capital else other
        second = other if capital else self._participle(folded, other) or noun
        if first == second:
            return (Reading(first, 1.0),)
        return Reading(first, 1 - SECOND_READING), Reading(second, SECOND_READING)

    def _participle(self, folded: str, lemma: str) -> str:
        """An inflected participle as dictionaries list it, among the adjectives; else empty."""
        for ending in _ADJECTIVE_ENDINGS:
            stem = folded.removesuffix(ending)
            is_past = stem.endswith(("t", "en")) and _has_participle_prefix(stem)
            if stem != lemma and (stem.endswith("end") or is_past):
                return stem if self._look_up(stem) in (lemma, stem) else ""
        return ""


def _has_participle_prefix(word: str) -> bool:
    return "ge" in word[:-3]


LANGUAGE = German("de")
