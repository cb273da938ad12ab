"""ABBYY Lingvo's Dictionary Specification Language: cards of headwords, each over an indented body
with tags."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from shared.formats.dictionary.articles import (
    POS,
    Reference,
    Senses,
    Splitter,
    directed,
    file_direction,
    with_references,
)
from shared.formats.dictionary.freetext import ArticleParser
from shared.formats.files.source import Source
from shared.formats.languages import named_language
from shared.formats.records import Entry

# Escaped characters are parked in a private-use block while tags are handled.
_PARKED = 0xF0000
_UNPARK = {_PARKED + point: point for point in range(128)}
_ESCAPED = re.compile(r"\\([ -~])|(\[)\[(?!\[)|\](\])(?!\])")
_COMMENT = re.compile(r"\{\{.*?\}\}")
_TAG = re.compile(r"\[[^\[\]]*\]")
# Labels, comments, transcriptions, media and links are not translations.
_ASIDE = re.compile(r"\[(p|i|com|t|s|url|ref|video|sup|!trs)(?: [^\]]*)?\].*?\[/\1\]|<<.*?>>")
_EXAMPLE = re.compile(r"\[ex\](.*?)(?:\[/ex\]|$)")
_LABEL = re.compile(r"\[p\](?:\[[^\]]*\]|<)*(\w+)")
_SEE = re.compile(r"(?i)\s*(?:see:?|см\.|=)\s*<<(.*?)>>")
_HEADING = re.compile(r"\s*(?:\[m\d?\])?\[b\](?:\[c[^\]]*\])?~(?:\[/c\])?\[/b\]")
_NUMBERED = re.compile(r"\s*(?:(?:\d{1,2}[.)]|[IVX]{1,4}\b\.?|[a-zа-я]\))\s*)+")


class _Card(NamedTuple):
    headwords: list[str]
    body: list[str]


def read_dsl(file: Source, source: str, target: str) -> Iterator[Entry]:
    header = dict(re.findall(r'(?m)^#(INDEX|CONTENTS)_LANGUAGE\s+"?([A-Z]?[a-z]+)', file.opening))
    first, second = (named_language(header.get(key, "")) for key in ("INDEX", "CONTENTS"))
    headwords = (line for line in file.opening.split("\n") if line[:1].isalpha())
    languages = file_direction(
        file, (first, second) if first and second else None, headwords, source, target
    )
    senses = Senses()
    parser = _CardParser(senses, *languages)

    def items() -> Iterator[Entry | Reference]:
        for _, cards in groupby(_cards(file), lambda card: card.headwords):
            # Conversions of Wiktionary sort a word's cards by their glosses; its first sense has
            # the transcription.
            for card in sorted(
                cards, key=lambda card: not (_HEADING.match(card.body[0]) and "]/" in card.body[0])
            ):
                found = list(parser.parse(card))
                if not found:
                    file.skip(f"cards with no new {languages[1]} translation")
                yield from found

    return directed(with_references(items(), senses), languages[0], source)


def _cards(file: Source) -> Iterator[_Card]:
    card, after_gap = _Card([], []), True
    for number, line in enumerate(file.lines(lenient=True), 1):
        if "\\" in line or "[[" in line:
            line = _ESCAPED.sub(
                lambda escaped: chr(_PARKED + ord(escaped[escaped.lastindex or 0])), line
            )
        line = _COMMENT.sub("", line) if "{{" in line else line
        if not line.strip() or line.startswith("#"):
            after_gap = True
            continue
        is_stray = (
            after_gap
            and line[0] == " "
            and "[" not in line
            and not (card.headwords and not card.body)
        )
        is_stray = is_stray and (not card.body or _indent(card.body[0]) != _indent(line))
        if is_stray:
            file.report.warn(
                file.error(f"the headword {line.strip()!r} has a space before it.", number).detail
            )
        if is_stray or not line[0].isspace() or line.lstrip().startswith("@"):
            if card.body:
                yield card
                card = _Card([], [])
            card.headwords.append(line.strip().lstrip("@"))
        elif card.headwords:
            card.body.append(line)
        after_gap = False
    if card.body:
        yield card


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


class _CardParser:
    def __init__(self, senses: Senses, first: str, second: str) -> None:
        self._articles = ArticleParser(senses, first, second)
        self._headwords = Splitter(first, second)

    def parse(self, card: _Card) -> Iterator[Entry | Reference]:
        headwords = [spelling for line in card.headwords for spelling in self._spellings(line)]
        has_zones, in_zone, pos = any("[trn]" in line for line in card.body), False, ""
        for line in card.body if headwords else ():
            is_heading = bool(_HEADING.match(line))
            line = line.replace("~", headwords[0])
            in_zone = in_zone or "[trn]" in line
            if see := _SEE.match(line):
                yield from (Reference(headword, see[1], pos) for headword in headwords)
                continue
            examples = _EXAMPLE.findall(line) if "[ex]" in line else []
            for example in examples:
                sides = re.split(r"\s[—–-]\s|—", _plain(example), maxsplit=1)
                yield from self._articles.example(*sides) if len(sides) == 2 else ()
            text = _plain(_EXAMPLE.sub("", line) if examples else line).strip()
            text = text[number.end() :] if (number := _NUMBERED.match(text)) else text
            # A label after a translation is that word's gender; before any, it is the headword's
            # part of speech.
            if (label := _LABEL.search(line)) and (
                is_heading or not re.search(r"[^\W\dIVX]", _plain(line[: label.start()]))
            ):
                pos = POS.get(label[1], pos)
            if not is_heading and (in_zone or not has_zones):
                yield from self._articles.sense(headwords, text, pos)
            in_zone = in_zone and "[/trn]" not in line

    def _spellings(self, line: str) -> list[str]:
        """Braces hold what is shown but not indexed, and round brackets what may be left out."""
        line = re.sub(r"\{[^{}]*\}", "", line)
        variants = (
            (re.sub(r"\([^()]*\)", "", line), re.sub("[()]", "", line)) if "(" in line else (line,)
        )
        spellings = (" ".join(_plain(variant).split()) for variant in variants)
        bare = (
            self._headwords.bare(spelling)
            for spelling in spellings
            if "-" not in (spelling[:1], spelling[-1:])
        )
        return [spelling for spelling in dict.fromkeys(bare) if spelling]


def _plain(text: str) -> str:
    if "[" in text or "<<" in text:
        text = _TAG.sub("", _ASIDE.sub(" ", text.replace("[br]", ";")))
    return text if text.isascii() or max(text) < chr(_PARKED) else text.translate(_UNPARK)
