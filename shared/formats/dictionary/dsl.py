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
    with_optional_parts,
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
_OPTIONAL = re.compile(r"\([^()]*\)")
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
    headwords = (line for line in file.opening.split("\n") if line[:1].isalpha())
    languages = file_direction(file, _stated_languages(file), headwords, source, target)
    senses = Senses()
    parser = _CardParser(senses, *languages)

    def items() -> Iterator[Entry | Reference]:
        for _, cards in groupby(_cards(file), lambda card: card.headwords):
            for card in sorted(cards, key=_is_first_sense, reverse=True):
                parsed = list(parser.parse(card))
                if not parsed:
                    file.skip(f"cards with no new {languages.translations} translation")
                yield from parsed

    return directed(with_references(items(), senses), languages.headwords, source)


def _stated_languages(file: Source) -> tuple[str, str] | None:
    header = dict(re.findall(r'(?m)^#(INDEX|CONTENTS)_LANGUAGE\s+"?([A-Z]?[a-z]+)', file.opening))
    headwords = named_language(header.get("INDEX", ""))
    translations = named_language(header.get("CONTENTS", ""))
    return (headwords, translations) if headwords and translations else None


def _is_first_sense(card: _Card) -> bool:
    """Conversions of Wiktionary sort a word's cards by gloss; the first has the transcription."""
    return bool(_HEADING.match(card.body[0])) and "]/" in card.body[0]


def _cards(file: Source) -> Iterator[_Card]:
    card = _Card([], [])
    after_gap = True
    for number, line in enumerate(file.lines(lenient=True), 1):
        if "\\" in line or "[[" in line:
            line = _ESCAPED.sub(
                lambda escaped: chr(_PARKED + ord(escaped[escaped.lastindex or 0])), line
            )
        line = _COMMENT.sub("", line) if "{{" in line else line
        if not line.strip() or line.startswith("#"):
            after_gap = True
            continue
        is_stray = after_gap and _is_indented_headword(line, card)
        if is_stray:
            file.warn(f"the headword {line.strip()!r} has a space before it.", number)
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


def _is_indented_headword(line: str, previous: _Card) -> bool:
    if line[0] != " " or "[" in line:
        return False
    if not previous.body:
        return not previous.headwords
    return _indent(previous.body[0]) != _indent(line)


def _indent(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


class _CardParser:
    def __init__(self, senses: Senses, first: str, second: str) -> None:
        self._articles = ArticleParser(senses, first, second)
        self._headwords = Splitter(first, second)

    def parse(self, card: _Card) -> Iterator[Entry | Reference]:
        headwords = [spelling for line in card.headwords for spelling in self._spellings(line)]
        if not headwords:
            return
        has_zones = any("[trn]" in line for line in card.body)
        in_zone = False
        pos = ""
        for line in card.body:
            is_heading = bool(_HEADING.match(line))
            line = line.replace("~", headwords[0])
            in_zone = in_zone or "[trn]" in line
            if see := _SEE.match(line):
                yield from (Reference(headword, see[1], pos) for headword in headwords)
                continue
            yield from self._examples(line)
            pos = _headword_pos(line, is_heading) or pos
            if not is_heading and (in_zone or not has_zones):
                yield from self._articles.sense(headwords, _sense_text(line), pos)
            in_zone = in_zone and "[/trn]" not in line

    def _examples(self, line: str) -> Iterator[Entry]:
        for example in _EXAMPLE.findall(line):
            sides = re.split(r"\s[—–-]\s|—", _plain(example), maxsplit=1)
            if len(sides) == 2:
                yield from self._articles.example(*sides)

    def _spellings(self, line: str) -> list[str]:
        """Braces hold what is shown but not indexed, and round brackets what may be left out."""
        line = re.sub(r"\{[^{}]*\}", "", line)
        variants = with_optional_parts(line, _OPTIONAL) if "(" in line else [line]
        spellings = (" ".join(_plain(variant).split()) for variant in variants)
        bare = (
            self._headwords.bare(spelling)
            for spelling in spellings
            if "-" not in (spelling[:1], spelling[-1:])
        )
        return [spelling for spelling in dict.fromkeys(bare) if spelling]


def _sense_text(line: str) -> str:
    text = _plain(_EXAMPLE.sub("", line)).strip()
    number = _NUMBERED.match(text)
    return text[number.end() :] if number else text


def _headword_pos(line: str, is_heading: bool) -> str:
    """A label before any translation is the part of speech; after one, it is that word's gender."""
    label = _LABEL.search(line)
    if not label:
        return ""
    follows_words = re.search(r"[^\W\dIVX]", _plain(line[: label.start()]))
    return POS.get(label[1], "") if is_heading or not follows_words else ""


def _plain(text: str) -> str:
    if "[" in text or "<<" in text:
        text = _TAG.sub("", _ASIDE.sub(" ", text.replace("[br]", ";")))
    return text if text.isascii() or max(text) < chr(_PARKED) else text.translate(_UNPARK)
