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


def read_ding(file: Source, source: str, target: str) -> Iterator[Entry]:
    stated = pair_in_name(file.filename) or (
        ("de", "en") if _GRAMMAR.search(file.opening) else None
    )
    headwords = (
        line.partition(" :: ")[0] for line in file.opening.split("\n") if not line.startswith("#")
    )
    languages = file_direction(file, stated, headwords, source, target)
    return directed(_entries(file, *languages), languages[0], source)


def _entries(file: Source, first: str, second: str) -> Iterator[Entry]:
    senses, left, right = Senses(), Splitter(first, second), Splitter(second, first)
    for line in file.lines(lenient=True):
        if not line.strip() or line.startswith("#"):
            continue
        ours, _, theirs = (side.split(" | ") for side in line.partition(" :: "))
        if " :: " not in line or len(ours) != len(theirs):
            file.skip("lines whose sides do not match")
            continue
        main = _grammar(ours[0])
        for at, (one, other) in enumerate(zip(ours, theirs, strict=True)):
            grammar = _grammar(one) if at else main
            if at and _is_inflected(at, main, grammar, one, other):
                continue
            phrases, translations = _synonyms(one, left), _synonyms(other, right)
            equivalents = [found for found in translations if found.count(" ") < LONGEST_EQUIVALENT]
            is_example = bool(at) and not grammar
            for phrase in phrases:
                if " " in phrase and (is_example or phrase.count(" ") >= LONGEST_EQUIVALENT):
                    yield from (
                        Entry(phrase, translation, example=True) for translation in translations
                    )
                else:
                    pos = "NOUN" if grammar == "pl" else POS.get(grammar, "")
                    yield from senses.add(phrase, equivalents, pos)


def _grammar(text: str) -> str:
    found = _GRAMMAR.search(text) if "{" in text else None
    return found[1] if found else ""


def _is_inflected(at: int, main: str, grammar: str, one: str, other: str) -> bool:
    """A headword is followed by its plural, its participles and persons, or its degrees."""
    if grammar:
        return grammar == "pl" and main != "pl" and at == 1
    if main.startswith("v"):
        is_participle = (
            at < 3 and not other.startswith("to ") and not one.rstrip().endswith((".", "!", "?"))
        )
        return is_participle or bool(_CONJUGATED.match(one)) or (" " not in one.partition(";")[0])
    return main in ("adj", "adv") and at < 3 and bool(re.match(r"am \w+sten|\w+er(;|$)", one))


def _synonyms(text: str, splitter: Splitter) -> list[str]:
    found = []
    for phrase in map(str.strip, _ASIDE.sub("", text).split(";")):
        if "/" in phrase:
            # In a sentence, nothing shows how many words each choice has.
            phrase = _CHOICE.sub("", phrase) if splitter.is_equivalent(phrase) else ""
        if phrase.isalpha() or splitter.is_phrase(phrase := splitter.bare(phrase)):
            found.append(phrase)
    return found
