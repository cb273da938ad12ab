"""dictd databases: an index and a file of articles in free text, laid out as FreeDict's or as
Mueller's are."""

import re
from collections.abc import Iterator

from shared.formats.detect import companion
from shared.formats.dictionary.articles import (
    Reference,
    Senses,
    directed,
    file_direction,
    with_references,
)
from shared.formats.dictionary.freetext import ArticleParser
from shared.formats.dictionary.mueller import MuellerParser
from shared.formats.files.source import Source
from shared.formats.languages import pair_in_name
from shared.formats.records import Entry

_DIGITS = {
    digit: value
    for value, digit in enumerate(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
    )
}
_ABOUT = ("00database", "00-database", "_")
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,8})(\t|$)")
# A dictionary is laid out as Mueller's if more than this share of its articles mark a noun so.
MUELLER_NOUN = b"] _n. "
MUELLER_SHARE = 0.05
# FreeDict's dictionaries from this project follow each line of translations with a definition, in
# the headword's own language. They name it in the description that opens the file.
WIKDICT = b"WikDict"
DESCRIPTION_BYTES = 4_000
_NUMBERED_SENSE = re.compile(r"\d+\. \S")


def read_dictd(file: Source, source: str, target: str) -> Iterator[Entry]:
    index = companion(file, ".index")
    articles = companion(file, ".dict")
    if index is None or articles is None:
        raise file.error(
            "a dictd dictionary is a .index file and a .dict or .dict.dz file side by side. "
            "One is missing."
        )
    data = articles.data()
    spans = _spans(index)
    is_mueller = data.count(MUELLER_NOUN) > MUELLER_SHARE * len(spans)
    has_definitions = WIKDICT in data[:DESCRIPTION_BYTES]
    stated = ("en", "ru") if is_mueller else pair_in_name(file.filename)
    languages = file_direction(file, stated, spans.values(), source, target)
    senses = Senses()
    parser = MuellerParser(senses) if is_mueller else ArticleParser(senses, *languages)

    def items() -> Iterator[Entry | Reference]:
        for (start, length), key in spans.items():
            text = decoded(articles, data, start, length, key)
            heading, _, body = text.strip("\n").partition("\n")
            body = _without_definitions(body) if has_definitions else body
            parsed = list(parser.parse(heading.strip(), body))
            if text and not parsed:
                file.skip(f"articles with no new {languages.translations} translation")
            yield from parsed

    return directed(with_references(items(), senses), languages.headwords, source)


def _without_definitions(body: str) -> str:
    first, *others = body.split("\n")
    return "\n".join([first, *filter(_NUMBERED_SENSE.match, others)])


def decoded(articles: Source, data: bytes, start: int, length: int, headword: str) -> str:
    """An article's text; empty, with a warning, if its bytes are bad."""
    if start + length > len(data):
        raise articles.error(f"it is cut short: the article {headword!r} lies past its end.")
    try:
        return data[start : start + length].decode(articles.options.encoding or "utf-8")
    except UnicodeError:
        articles.skip(
            "with bad bytes", cause=f"in the article {headword!r}, {articles.bad_bytes()}"
        )
        return ""


def _spans(index: Source) -> dict[tuple[int, int], str]:
    """Where each article lies, with one of its keys, in the order of the articles."""
    spans = {}
    for number, line in enumerate(index.lines(lenient=True), 1):
        if line.strip() and not line.startswith(_ABOUT):
            cells = _INDEX_LINE.match(line)
            if not cells:
                raise index.error("expected a headword, an offset and a length.", number)
            spans[_number(cells[2]), _number(cells[3])] = cells[1]
    return dict(sorted(spans.items()))


def _number(digits: str) -> int:
    value = 0
    for digit in digits:
        value = value * 64 + _DIGITS[digit]
    return value
