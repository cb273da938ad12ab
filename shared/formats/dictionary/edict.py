"""EDICT and EDICT2 (Japanese), and CC-CEDICT (Chinese), which took its layout from them.

A line is `headword [pronunciation] /gloss/gloss/`.
"""

import re
from collections.abc import Iterator

from shared.formats.dictionary.articles import (
    Reference,
    Senses,
    Splitter,
    directed,
    file_direction,
    with_references,
    without_brackets,
)
from shared.formats.files.source import Source
from shared.formats.records import Entry
from shared.languages import base_language, script

_CEDICT_LINE = re.compile(
    r"(?P<traditional>\S+) (?P<simplified>\S+) \[+(?P<pinyin>[^\]]*)\]+ /(?P<glosses>.*)/\s*"
)
_REFERENCE = re.compile(
    r"(?:\w+ )?(?:variant of|see|same as) "
    r"(?P<traditional>[^\s|\[a-z]+)(?:\|(?P<simplified>[^\s\[]+))?"
)
# Glosses that describe the word and do not translate it.
_DESCRIPTION = re.compile(
    r"CL:|classifier\b|counter for\b|used (?:in|as|to|for|after|before)\b|(?:\w+ )?pr\. "
    r"|(?:\w+ ){0,3}(?:particle|prefix|suffix) (?:indicat|used|for|express)|indicates? \w+ \w"
)
_LABEL = re.compile(r"\b(?:lit|fig)\. |^surname |,? etc\b\.?")
_ASIAN_LETTER = re.compile("[\u3040-\u30ff\u3400-\u9fff]")

_EDICT_LINE = re.compile(r"(?P<spellings>\S+) (?:\[(?P<readings>[^\]]*)\] )?/(?P<glosses>.*?)/?\s*")
_LEADING_TAGS = re.compile(r"(?:[({][^)}]*[)}] ?)*")
_COMMON = "(P)"
_USUALLY_KANA = "uk"
_OUT_OF_USE = frozenset({"arch", "obs", "obsc"})
_PARTS_OF_SPEECH = {"n": "NOUN", "adj": "ADJ", "adv": "ADV", "pn": "PRON", "num": "NUM"}
_VERB_CLASS = re.compile(r"v[1-5kz]|vs-")


def read_cedict(file: Source, source: str, target: str) -> Iterator[Entry]:
    """Headwords are in the script that the Chinese tag asks for."""
    chinese, other = _sides(file, "zh", source, target)
    column = "traditional" if script(chinese) == "Hant" else "simplified"
    senses = Senses()
    articles = _cedict_articles(file, column, Splitter(other, chinese), senses)
    return directed(with_references(articles, senses), base_language(chinese), source)


def read_edict(file: Source, source: str, target: str) -> Iterator[Entry]:
    japanese, other = _sides(file, "ja", source, target)
    return directed(_edict_entries(file, Splitter(other, japanese)), "ja", source)


def _sides(file: Source, headwords: str, source: str, target: str) -> tuple[str, str]:
    """The tags asked for, the headwords' first. Editions exist with other glosses than English."""
    backward = base_language(target) == headwords
    first, second = (target, source) if backward else (source, target)
    names_english = re.search("CC-CEDICT|Japanese-English", file.opening)
    file_direction(file, (headwords, "en" if names_english else second), (), source, target)
    return first, second


def _matches(file: Source, layout: re.Pattern[str]) -> list[re.Match[str]]:
    matches = []
    for line in file.lines(lenient=True):
        # EDICT's first line, under the headword "？？？", names the file.
        if not line.strip() or line.lstrip().startswith(("#", "？？？")):
            continue
        if match := layout.fullmatch(line):
            matches.append(match)
        else:
            file.skip("lines that are no entry")
    return matches


def _cedict_articles(
    file: Source, column: str, splitter: Splitter, senses: Senses
) -> Iterator[Entry | Reference]:
    # The file lists a place or a surname, whose pinyin has a capital, before the common word.
    for line in sorted(_matches(file, _CEDICT_LINE), key=_is_name):
        for gloss in line["glosses"].split("/"):
            if reference := _REFERENCE.match(gloss):
                yield Reference(line[column], reference[column] or reference["traditional"])
                continue
            # After a name, a comma begins its explanation.
            text = without_brackets(gloss).partition(",")[0] if _is_name(line) else gloss
            pos = "PROPN" if _is_name(line) else "VERB" if _is_infinitive(gloss) else ""
            yield from senses.add(line[column], _equivalents(text, splitter), pos)


def _is_name(line: re.Match[str]) -> bool:
    return line["pinyin"][:1].isupper() and not line["simplified"][0].isascii()


def _is_infinitive(gloss: str) -> bool:
    return without_brackets(gloss).lstrip().startswith("to ")


def _edict_entries(file: Source, splitter: Splitter) -> Iterator[Entry]:
    senses = Senses()
    # Of the words with one spelling, the common one comes first.
    lines = sorted(_matches(file, _EDICT_LINE), key=lambda line: _COMMON not in line["glosses"])
    for line in lines:
        spellings = _listed(line["spellings"])
        pos = ""
        for tags, glosses in _edict_senses(line["glosses"]):
            pos = _part_of_speech(tags) or pos
            if not _OUT_OF_USE.isdisjoint(tags):
                continue
            kana = _listed(line["readings"] or "") if _USUALLY_KANA in tags else []
            equivalents = [text for gloss in glosses for text in _equivalents(gloss, splitter)]
            for headword in (*spellings, *kana):
                yield from senses.add(headword, equivalents, pos)


def _listed(field: str) -> list[str]:
    """EDICT2 gives several spellings, each with its marks in brackets."""
    return [word for part in without_brackets(field).split(";") if (word := part.strip())]


def _edict_senses(field: str) -> list[tuple[list[str], list[str]]]:
    """Each sense's tags and glosses. A number among a gloss's tags begins the next sense."""
    senses: list[tuple[list[str], list[str]]] = []
    for gloss in field.split("/"):
        if gloss == _COMMON or gloss.startswith("EntL"):
            continue
        leading = _LEADING_TAGS.match(gloss)
        tags = re.findall(r"[\w-]+", leading[0]) if leading else []
        if not senses or any(map(str.isdigit, tags)):
            senses.append((tags, []))
        senses[-1][1].append(gloss)
    return senses


def _part_of_speech(tags: list[str]) -> str:
    for tag in tags:
        if _VERB_CLASS.match(tag):
            return "VERB"
        if pos := _PARTS_OF_SPEECH.get(tag.partition("-")[0]):
            return pos
    return ""


def _equivalents(gloss: str, splitter: Splitter) -> list[str]:
    text = _LABEL.sub("", without_brackets(gloss).strip())
    parts = (part.strip() for part in text.split(";"))
    return [
        equivalent
        for part in parts
        if not _DESCRIPTION.match(part) and not _ASIAN_LETTER.search(part)
        for equivalent in splitter.equivalents(part)
    ]
