"""StarDict dictionaries: a description (.ifo), an index (.idx), articles (.dict) and perhaps
synonyms (.syn)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared.formats.corpus.pages import html_blocks
from shared.formats.detect import companion
from shared.formats.dictionary.articles import Senses, directed, file_direction
from shared.formats.dictionary.dictd import decoded
from shared.formats.dictionary.freetext import ArticleParser
from shared.formats.files.source import Source
from shared.formats.languages import named_language, pair_in_name
from shared.formats.records import Entry

# The letters of an article's fields that hold text.
_PLAIN = "ml"
_MARKUP = "ghx"
# In XDXF and HTML: the headword again, transcriptions, examples, comments, links and labels.
_ASIDES = ("k", "tr", "ex", "co", "kref", "rref", "abr", "i", "em", "sup", "small", "h1", "h2")
_GRAMMAR = re.compile(r'<font[^>]*class="grammar"[^>]*>(\w+)</font>')


class _IndexEntry(NamedTuple):
    headword: str
    start: int
    length: int


def read_stardict(file: Source, source: str, target: str) -> Iterator[Entry]:
    about = companion(file, ".ifo")
    index = companion(file, ".idx")
    articles = companion(file, ".dict")
    if about is None or index is None or articles is None:
        raise file.error(
            "a StarDict dictionary is .ifo, .idx and .dict files side by side. "
            "Give a folder or archive of all."
        )
    info = dict(re.findall(r"(?m)^(\w+)\s*=\s*(.*?)\s*$", about.opening))
    listed = _index(index, 8 if info.get("idxoffsetbits") == "64" else 4)
    stated = _stated_languages(info.get("bookname", ""), file)
    languages = file_direction(file, stated, (entry.headword for entry in listed), source, target)
    parser = ArticleParser(Senses(), *languages)
    data = articles.data()

    def entries() -> Iterator[Entry]:
        for headword, start, length in listed:
            if not headword:
                continue
            if start + length > len(data):
                cause = f"it is cut short: the article {headword!r} lies past its end."
                raise articles.error(cause)
            article = data[start : start + length]
            lines = []
            is_sound = True
            for kind, field in _fields(article, info.get("sametypesequence", "")):
                if kind in _PLAIN + _MARKUP:
                    text = decoded(articles, field, 0, len(field), headword)
                    is_sound = is_sound and bool(text)
                    lines += [line for line in _lines(kind, text) if line.strip() != headword]
            parsed = list(parser.parse(headword, "\n".join(lines)))
            if is_sound and not parsed:
                file.skip(f"articles with no new {languages.translations} translation")
            yield from parsed

    return directed(entries(), languages.headwords, source)


def _stated_languages(title: str, file: Source) -> tuple[str, str] | None:
    for first, second in re.findall(r"(\w{4,}) ?[-–] ?(\w{4,})", title):
        if (one := named_language(first)) and (other := named_language(second)):
            return one, other
    return pair_in_name(title) or pair_in_name(file.filename)


def _index(index: Source, offset_width: int) -> list[_IndexEntry]:
    """Each headword with its article's place. The forms in .syn are left to the lemmatiser."""
    data = index.data()
    entries = []
    at = 0
    while at < len(data):
        end = data.find(b"\0", at)
        middle = end + 1 + offset_width
        if end < 0 or middle + 4 > len(data):
            raise index.error("it is damaged or cut short (its last entry is incomplete).")
        headword = decoded(index, data, at, end - at, data[at:end].decode("utf-8", "replace"))
        start = int.from_bytes(data[end + 1 : middle])
        length = int.from_bytes(data[middle : middle + 4])
        entries.append(_IndexEntry(headword, start, length))
        at = middle + 4
    return entries


def _fields(article: bytes, kinds: str) -> Iterator[tuple[str, bytes]]:
    """Text fields have small letters and end at a zero; the others have capitals and start with
    their size."""
    at = 0
    count = 0
    while at < len(article):
        if kinds:
            kind = kinds[count]
        else:
            kind = chr(article[at])
            at += 1
        count += 1
        if count == len(kinds):
            yield kind, article[at:]
            return
        if kind.islower():
            end = article.find(b"\0", at) % (len(article) + 1)
            yield kind, article[at:end]
            at = end + 1
        else:
            at += 4 + int.from_bytes(article[at : at + 4])


def _lines(kind: str, text: str) -> list[str]:
    if kind in _PLAIN:
        return text.split("\n")
    text = _GRAMMAR.sub(r"<p>\1</p>", text if kind == "h" else text.replace("\n", "<br>"))
    if "<dtrn>" in text:
        text = "<br>".join(re.findall(r"(?s)<dtrn>(.*?)</dtrn>", text))
    return html_blocks(text, "\n", _ASIDES)
