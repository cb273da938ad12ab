"""Russian: pymorphy3's weighted analyses of each form, decided by agreement with the word's
neighbours."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from shared.text import fold
from shared.text.ru import LANGUAGE

# Analyses with less of a form's weight are not tried: lower finds rare uses, and invents more.
LEAST_WEIGHT = 0.02

_UNIVERSAL = {
    **dict.fromkeys(("VERB", "INFN", "PRTS", "GRND", "ADJS"), "VERB"),
    **dict.fromkeys(("ADVB", "PRED", "COMP"), "ADV"),
    "ADJF": "ADJ",
    "PRTF": "ADJ",
    "NOUN": "NOUN",
    "NUMR": "NUM",
    "NPRO": "PRON",
    "PREP": "ADP",
    "CONJ": "CCONJ",
    "PRCL": "PART",
}
_NAMES = frozenset({"Name", "Surn", "Patr", "Geox", "Orgn", "Trad"})
_CASES = {"gen2": "gent", "loc2": "loct", "acc2": "accs"}

Inflection = tuple[str, str]  # a case, then a gender or "plur"


class TaggedForm(NamedTuple):
    """What a Russian word form may be."""

    tags: tuple[str, ...]  # the likeliest first
    as_adjective: frozenset[Inflection]
    as_noun: frozenset[Inflection]
    parses: tuple[Any, ...]

    @property
    def may_be_genitive(self) -> bool:
        return any(case == "gent" for case, _ in self.as_noun)


@cache
def inflections(tag: Any) -> frozenset[Inflection]:
    """What an analysis may agree with."""
    case = _CASES.get(str(tag.case), str(tag.case))
    if tag.number == "plur":
        return frozenset({(case, "plur")})
    return frozenset(
        (case, gender) for gender in ("masc", "femn", "neut") if gender in tag or tag.gender is None
    )


def is_noun(tag: Any) -> bool:
    """Or an adjective that is also used as one, as "больной" is."""
    return not {"NOUN", "Subx"}.isdisjoint(tag.grammemes)


@cache
def form(token: str) -> TaggedForm:
    word = fold(token)
    if not any("а" <= letter <= "я" for letter in word):
        tag = "PROPN" if any(map(str.isalpha, word)) else "NUM" if word[0].isdigit() else "PUNCT"
        return TaggedForm((tag,), frozenset(), frozenset(), ())
    weights: dict[str, float] = defaultdict(float)
    agreements: dict[str, set[Inflection]] = defaultdict(set)
    parses = tuple(LANGUAGE.morphology.parse(word))
    for parse in parses:
        tag = _universal(parse.tag, token[0].isupper())
        weights[tag] += parse.score
        if tag in ("ADJ", "NOUN", "PROPN"):
            agreements["ADJ" if tag == "ADJ" else "NOUN"] |= inflections(parse.tag)
        if tag == "ADJ" and is_noun(parse.tag):
            weights["NOUN"] += parse.score / 2
            agreements["NOUN"] |= inflections(parse.tag)
    floor = LEAST_WEIGHT * sum(weights.values())
    tags = tuple(
        sorted((tag for tag in weights if weights[tag] >= floor), key=lambda tag: -weights[tag])
    )
    return TaggedForm(tags, frozenset(agreements["ADJ"]), frozenset(agreements["NOUN"]), parses)


@cache
def _universal(tag: Any, capital: bool) -> str:
    grammemes = tag.grammemes
    if "Apro" in grammemes:
        return "DET"
    if capital and "NOUN" in grammemes and not _NAMES.isdisjoint(grammemes):
        return "PROPN"
    return next((_UNIVERSAL[name] for name in grammemes if name in _UNIVERSAL), "X")


class RussianTagger:
    """Tags from right to left, since an adjective depends on the noun after it."""

    def tag(self, tokens: Sequence[str]) -> list[str]:
        forms = [form(token) for token in tokens]
        tags = [word.tags[0] for word in forms]
        for place in reversed(range(len(forms))):
            if len(forms[place].tags) > 1:
                tags[place] = _decide(forms, tags, place)
            if tags[place] == "ADJ" and _opens_clause(
                forms[place], tokens[place - 1] if place else ""
            ):
                tags[place] = "VERB"
        return tags

    def tag_shares(self, word: str) -> dict[str, float]:
        return {self.tag([word])[0]: 1.0}

    def commonness(self, word: str) -> float | None:
        return None


def _opens_clause(this: TaggedForm, before: str) -> bool:
    """As a participle does after a comma: "вирусы, вызывающие инфекции"."""
    return before == "," and any("PRTF" in parse.tag for parse in this.parses)


def _decide(forms: list[TaggedForm], tags: list[str], place: int) -> str:
    this = forms[place]
    if tags[place] not in ("ADJ", "NOUN", "PROPN", "VERB"):
        return tags[place]
    if (
        "ADJ" in this.tags
        and place + 1 < len(forms)
        and tags[place + 1] in ("ADJ", "NOUN", "PROPN")
    ):
        following = forms[place + 1]
        if this.as_adjective & (
            following.as_adjective if tags[place + 1] == "ADJ" else following.as_noun
        ):
            return "ADJ"
    governed = place > 0 and (
        tags[place - 1] == "ADP" or bool(forms[place - 1].as_adjective & this.as_noun)
    )
    nouns = [tag for tag in this.tags if tag in ("NOUN", "PROPN")]
    return nouns[0] if nouns and (governed or tags[place] == "ADJ") else tags[place]
