"""Ding's word lists: `German :: English`, with related phrases after `|` and synonyms after `;`."""

import re
from collections.abc import Iterator

from shared.formats.dictionary.articles import (
    LONGEST_EQUIVALENT,
    POS,
    Senses,
    Splitter,
    directed,
    file_direction,
)
from shared.formats.files.source import Source
from shared.formats.languages import pair_in_name
from shared.formats.records import Entry

_GRAMMAR = re.compile(r"\{(m|f|n|pl|v[tir]?|adj|adv|prp|conj|pron|num|interj)\b")
# Labels, glosses, grammar, other spellings and abbreviations.
_ASIDE = re.compile(
    r"\((?:[^()]++|\([^()]*\))*\)|\[[^\]]*\]|\{[^}]*\}|<[^>]*>|/(?<= /)[^/ ][^/]*/(?!\w)"
)
_CONJUGATED = re.compile(r"(ich|du|er|sie|es|wir|ihr)[ /]")
_CHOICE = re.compile(r"(?<=[\w.])/[\w.'’-]+")
# A verb's participles, and an adjective's degrees, stand before this place on its line.
INFLECTED_PLACES = 3


def read_ding(file: Source, source: str, target: str) -> Iterator[Entry]:
    stated = pair_in_name(file.filename) or (
        ("de", "en") if _GRAMMAR.search(file.opening) else None
    )
    headwords = (
        line.partition(" :: ")[0] for line in file.opening.split("\n") if not line.startswith("#")
    )
    languages = file_direction(file, stated, headwords, source, target)
    return directed(_entries(file, *languages), languages.headwords, source)


def _entries(file: Source, first: str, second: str) -> Iterator[Entry]:
    senses = Senses()
    left_splitter = Splitter(first, second)
    right_splitter = Splitter(second, first)
    for line in file.lines(lenient=True):
        if not line.strip() or line.startswith("#"):
            continue
        left, divider, right = line.partition(" :: ")
        left_parts = left.split(" | ")
        right_parts = right.split(" | ")
        if not divider or len(left_parts) != len(right_parts):
            file.skip("lines whose sides do not match")
            continue
        main = _grammar(left_parts[0])
        for place, (one, other) in enumerate(zip(left_parts, right_parts, strict=True)):
            grammar = _grammar(one)
            if place and _is_inflected(place, main, grammar, one, other):
                continue
            translations = _synonyms(other, right_splitter)
            equivalents = [text for text in translations if _is_short(text)]
            is_example = place > 0 and not grammar
            pos = "NOUN" if grammar == "pl" else POS.get(grammar, "")
            for phrase in _synonyms(one, left_splitter):
                if " " in phrase and (is_example or not _is_short(phrase)):
                    yield from (Entry(phrase, text, example=True) for text in translations)
                else:
                    yield from senses.add(phrase, equivalents, pos)


def _is_short(phrase: str) -> bool:
    return phrase.count(" ") < LONGEST_EQUIVALENT


def _grammar(text: str) -> str:
    label = _GRAMMAR.search(text) if "{" in text else None
    return label[1] if label else ""


def _is_inflected(place: int, main: str, grammar: str, one: str, other: str) -> bool:
    """A headword is followed by its plural, its participles and persons, or its degrees."""
    if grammar:
        return grammar == "pl" and main != "pl" and place == 1
    is_early = place < INFLECTED_PLACES
    if main.startswith("v"):
        is_sentence = one.rstrip().endswith((".", "!", "?"))
        is_participle = is_early and not other.startswith("to ") and not is_sentence
        is_one_word = " " not in one.partition(";")[0]
        return is_participle or is_one_word or bool(_CONJUGATED.match(one))
    return main in ("adj", "adv") and is_early and bool(re.match(r"am \w+sten|\w+er(;|$)", one))


def _synonyms(text: str, splitter: Splitter) -> list[str]:
    synonyms = []
    for phrase in map(str.strip, _ASIDE.sub("", text).split(";")):
        if "/" in phrase:
            # In a sentence, nothing shows how many words each choice has.
            phrase = _CHOICE.sub("", phrase) if splitter.is_equivalent(phrase) else ""
        if phrase.isalpha() or splitter.is_phrase(phrase := splitter.bare(phrase)):
            synonyms.append(phrase)
    return synonyms
