"""Russian, with pymorphy3's morphology."""

import re
from collections import defaultdict
from functools import cache, cached_property, lru_cache
from importlib.metadata import version
from typing import Any

from rapidfuzz.distance import Prefix

from shared.text.base import REMEMBERED_FORMS, Language, Reading, words

_UNIVERSAL = {
    **dict.fromkeys(("VERB", "INFN", "PRTF", "PRTS", "GRND"), "VERB"),
    **dict.fromkeys(("ADJF", "ADJS", "COMP"), "ADJ"),
    **dict.fromkeys(("ADVB", "PRED"), "ADV"),
    "NOUN": "NOUN",
    "NUMR": "NUM",
    "NPRO": "PRON",
    "PREP": "ADP",
    "CONJ": "CCONJ",
    "PRCL": "PART",
}
_NAMES = {"Name", "Surn", "Patr", "Geox", "Orgn"}
# Dictionaries list these in another form than the analyser does.
CITED_AS = {"деньга": "деньги"}
_ATTRIBUTES = ("ADJF", "PRTF")
_PARTICIPLE = re.compile("(?:[щшмт]|нн)[а-я]{2,3}(?:ся)?$")
_CYRILLIC = re.compile("[а-я]")
# Rarer readings are noise: almost any form can be parsed as something else.
LEAST_WEIGHT = 0.005
# A lower-case word is seldom a name, whatever the analyser's corpus says of the form.
LOWER_CASE_NAME = 0.05
# Readings kept of a form: more add noise to every count.
MOST_READINGS = 3
# Letters that inflection may change at a word's end. If more change, so has the stem.
LONGEST_ENDING = 4

_ENDINGS = """
    ировать ироваться ирование ированный ованный ование овать оваться ывать ываться ывание ивать
    иваться ивание ительство ательство ительный ательный ительно ательно итель атель ический
    ически ичный ичность еский ески енность енный енно анный ность ение ание яние ация ационный
    ионный онный ство ственный ость ник ский ски ской овый овой евой альный ально ный ной ний но
    аться яться иться еться нуться ать ять ить еть нуть ться ть ика ия ие ка ый ий ой а я о е ь
    ы и
"""
_DERIVED = re.compile(f"(.{{3,}}?)(?:{'|'.join(_ENDINGS.split())})?")
# Consonants alternate between the aspects of a verb, and between a verb and its noun.
_ALTERNATIONS = (
    ("жд", "д"),
    ("щ", "т"),
    ("ст", "т"),
    ("вл", "в"),
    ("пл", "п"),
    ("бл", "б"),
    ("мл", "м"),
    ("ч", "к"),
)


@cache
def _universal(tag: Any) -> str:
    return _UNIVERSAL.get(str(tag.POS), "") if _NAMES.isdisjoint(tag.grammemes) else "PROPN"


def _grammemes(noun: Any, case: str, attribute: bool) -> set[str]:
    if not attribute:
        return {case}
    if noun.number == "plur" or noun.gender not in ("masc", "femn", "neut"):
        wanted = {case, "plur" if noun.number == "plur" else "masc"}
    else:
        wanted = {case, str(noun.gender)}
    by_animacy = case == "accs" and wanted & {"plur", "masc"} and noun.animacy
    return wanted | {str(noun.animacy)} if by_animacy else wanted


# By paradigm, place in it and wanted grammemes: the letters to cut from a word's end, and those to
# add.
_endings: dict[tuple[Any, frozenset[str]], tuple[int, str]] = {}


def _inflect(parse: Any, grammemes: frozenset[str]) -> str:
    """pymorphy3 spells out a whole paradigm to find one form, so the ending is kept for words that
    inflect alike."""
    word: str = parse.word
    if grammemes <= parse.tag.grammemes:
        return word
    # As the dictionary's own words are.
    listed = len(parse.methods_stack) == 1 and len(parse.methods_stack[0]) == 4
    key = parse.methods_stack[0][2:], grammemes
    if listed and (known := _endings.get(key)):
        return word[: len(word) - known[0]] + known[1]
    wanted = parse.inflect(grammemes)
    inflected: str = wanted.word if wanted else ""
    kept = Prefix.similarity(word, inflected)
    # Else a prefix or the stem has changed.
    if listed and inflected and kept >= max(len(word) - LONGEST_ENDING, 1):
        _endings[key] = len(word) - kept, inflected[kept:]
    return inflected


class Russian(Language):
    """Weighted readings, and agreement for phrases that no corpus has."""

    prepositions = words(
        """без безо в во для до за из изо из-за из-под к ко между на над о об обо около от ото перед
        по под после при про против ради с со сквозь среди у через вокруг кроме вне возле внутри
        спустя"""
    )
    conjunctions = words(
        "и а но или либо да что чтобы если как когда хотя потому поэтому чем то ни однако ибо"
    )
    negators = words("не нет ни без")
    other_function_words = words(
        """я меня мне мной мы нас нам нами ты тебя тебе тобой вы вас вам вами он его него ему нему
        им ним нем она ее нее ей ней ею оно они их них ими ними себя себе собой мой моя мое мои
        моего моей моему моим моих мою моем моими твой твоя твое твои наш наша наше наши нашего
        нашей нашему нашим наших нашу нашем нашими ваш ваша ваше ваши вашего вашей вашему вашим
        ваших вашу вашем вашими свой своя свое свои своего своей своему своим своих свою своем
        своими этот эта это эти этого этой этому этим этих эту этом этими тот та те того той тому
        тем тех ту том теми такой такая такое такие такого такому таким таких такую таком такими
        весь вся все всего всей всему всем всех всю всеми который которая которое которые которого
        которой которому которым которых которую котором которыми какой какая какое какие какого
        какому каким каких какую каком какими кто кого кому кем ком чего чему быть был была было
        были буду будешь будет будем будете будут есть бы б же ж ли вот ведь уж уже еще также тоже
        так там тут здесь где куда тогда даже только лишь очень ну сам сама само сами кто-то что-то
        кто-либо что-либо кого-либо чего-либо кому-либо чему-либо кем-либо чем-либо"""
    )
    light_words = words(
        "мочь более самый другой любой некоторый несколько каждый оба какой-то никакой многий"
    )
    modal_negators = words("ни")
    numerals = words(
        "один два три четыре пять шесть семь восемь девять десять тысяча миллион миллиард"
    )
    abbreviations = words("г гг ул им св ст см стр проф акад тов др т д п ч пр")
    inflects = True
    negation = "не"
    placeholders = words("кого-л кому-л кем-л что-л чего-л чему-л чем-л ком-л")
    conjunction = "и"
    negative_prefixes = ("не", "без", "бес", "анти")

    @property
    def lemmatiser(self) -> str:
        return f"pymorphy3 {version('pymorphy3')} with dictionaries {version('pymorphy3-dicts-ru')}"

    @cached_property
    def morphology(self) -> Any:
        import pymorphy3

        return pymorphy3.MorphAnalyzer()

    def _analyse(self, folded: str, capital: bool) -> tuple[Reading, ...]:
        if not _CYRILLIC.search(folded):
            return (Reading(folded, 1.0),)
        weights: dict[str, float] = defaultdict(float)
        tags: dict[str, str] = {}
        for lemma, pos, score in self._parses(folded):
            weights[lemma] += (
                score * (LOWER_CASE_NAME if pos == "PROPN" and not capital else 1) + 1e-9
            )
            tags.setdefault(lemma, pos)
        floor = LEAST_WEIGHT * sum(weights.values())
        likely = sorted(
            (lemma for lemma in weights if weights[lemma] >= floor),
            key=lambda lemma: -weights[lemma],
        )[:MOST_READINGS]
        total = sum(weights[lemma] for lemma in likely)
        return tuple(Reading(lemma, weights[lemma] / total, tags[lemma]) for lemma in likely)

    # A build asks for a word with and without its capital, one after the other.
    @lru_cache(1)  # noqa: B019
    def _parses(self, folded: str) -> list[tuple[str, str, float]]:
        return [
            (CITED_AS.get(lemma, lemma).replace("ё", "е"), _universal(tag), score)
            for _, tag, lemma, score, _ in self.morphology.parse(folded)
        ]

    def stem(self, lemma: str) -> str:
        match = _DERIVED.fullmatch(lemma)
        stem = match[1] if match else lemma
        for changed, plain in _ALTERNATIONS:
            if stem.endswith(changed):
                return stem.removesuffix(changed) + plain
        return stem

    def voice(self, form: str) -> str:
        tag = self.morphology.parse(form)[0].tag if _PARTICIPLE.search(form) else None
        if tag is None or tag.POS != "PRTF":
            return ""
        return "active" if tag.voice == "actv" else "passive"

    def attachment(self, first: str, between: list[str], second: str) -> str:
        if between or not any(reading.pos == "NOUN" for reading in self.readings(first)[:1]):
            return ""
        parses = self.morphology.parse(second)
        return "genitive" if any({"NOUN", "gent"} in parse.tag for parse in parses) else ""

    def compose(self, first: str, second: str, role: str) -> list[str]:
        nouns = (
            self._citation(first, attributive=True).tag.POS
            == self._citation(second).tag.POS
            == "NOUN"
        )
        return self.agree([second, first] if role == "head" and nouns else [first, second])

    def participles(self, lemma: str, voice: str) -> list[str]:
        if (
            not lemma.endswith(("ть", "ти", "чь", "ся", "сь"))
            or (verb := self._citation(lemma)).tag.POS != "INFN"
        ):
            return []
        wanted = {"PRTF", "actv" if voice == "active" else "pssv", "masc", "nomn"}
        return [form.word for form in verb.lexeme if wanted <= form.tag.grammemes]

    def agree(self, lemmas: list[str]) -> list[str]:
        """A noun takes its case from the verb or noun before it, and adjectives follow the next
        noun."""
        parses = [
            self._citation(lemma, place < len(lemmas) - 1) for place, lemma in enumerate(lemmas)
        ]
        if len(parses) == 2 and parses[0].tag.POS == "NOUN" and parses[1].tag.POS in _ATTRIBUTES:
            return self.agree(lemmas[::-1])
        agreed = list(lemmas)
        case = "nomn"
        attributes: list[int] = []  # those that wait for their noun
        for place, parse in enumerate(parses):
            if parse.tag.POS in _ATTRIBUTES:
                attributes.append(place)
            elif parse.tag.POS == "NOUN":
                for member in (*attributes, place):
                    grammemes = _grammemes(parse.tag, case, attribute=member != place)
                    inflected = _inflect(parses[member], frozenset(grammemes))
                    if inflected and lemmas[member].islower():
                        agreed[member] = inflected
                case = "gent"
                attributes = []
            elif parse.tag.POS == "INFN":
                case = "accs" if "tran" in parse.tag else "nomn"
                attributes = []
        return agreed

    @lru_cache(REMEMBERED_FORMS)  # noqa: B019 (there is one instance, for the life of the process)
    def _citation(self, lemma: str, attributive: bool = False) -> Any:
        parses = self.morphology.parse(lemma)
        cited = [
            parse
            for parse in parses
            if parse.word == parse.normal_form or {"PRTF", "nomn"} in parse.tag
        ]
        adjectives = (
            [parse for parse in cited if parse.tag.POS in _ATTRIBUTES] if attributive else []
        )
        return (adjectives or cited or parses)[0]


LANGUAGE = Russian("ru")
