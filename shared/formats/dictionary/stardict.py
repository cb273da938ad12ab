"""StarDict dictionaries: a description (.ifo), an index (.idx), articles (.dict) and perhaps
synonyms (.syn)."""

import re
from collections.abc import Iterator

from shared.formats.corpus.documents import html_blocks
from shared.formats.detect import companion
from shared.formats.dictionary.articles import Senses, directed, file_direction
from shared.formats.dictionary.dictd import decoded
from shared.formats.dictionary.freetext import ArticleParser
from shared.formats.files.source import Source
from shared.formats.languages import named_language, pair_in_name
from shared.formats.records import Entry

_PLAIN, _MARKUP = "ml", "ghx"
# In XDXF and HTML: the headword again, transcriptions, examples, comments, links and labels.
_ASIDES = ("k", "tr", "ex", "co", "kref", "rref", "abr", "i", "em", "sup", "small", "h1", "h2")
_GRAMMAR = re.compile(r'<font[^>]*class="grammar"[^>]*>(\w+)</font>')


def read_stardict(file: Source, source: str, target: str) -> Iterator[Entry]:
    about, index, articles = (companion(file, suffix) for suffix in (".ifo", ".idx", ".dict"))
    if about is None or index is None or articles is None:
        raise file.error(
            "a StarDict dictionary is .ifo, .idx and .dict files side by side. Give a folder or archive of all."
        )
    info = dict(re.findall(r"(?m)^(\w+)\s*=\s*(.*?)\s*$", about.opening))
    spans = _index(index, 8 if info.get("idxoffsetbits") == "64" else 4)
    stated = _stated_languages(info.get("bookname", ""), file)
    languages = file_direction(file, stated, (headword for headword, _, _ in spans), source, target)
    parser, data = ArticleParser(Senses(), *languages), articles.data()

    def entries() -> Iterator[Entry]:
        for headword, start, length in filter(lambda span: span[0], spans):
            if start + length > len(data):
                raise articles.error(
                    f"it is cut short: the article {headword!r} lies past its end."
                )
            fields = _fields(data[start : start + length], info.get("sametypesequence", ""))
            texts = [
                (kind, decoded(articles, field, 0, len(field), headword))
                for kind, field in fields
                if kind in _PLAIN + _MARKUP
            ]
            lines = [
                line
                for kind, text in texts
                for line in _lines(kind, text)
                if line.strip() != headword
            ]
            found = list(parser.parse(headword, "\n".join(lines)))
            if not found and all(text for _, text in texts):
                file.skip(f"articles with no new {languages[1]} translation")
            yield from found

    return directed(entries(), languages[0], source)


def _stated_languages(title: str, file: Source) -> tuple[str, str] | None:
    for first, second in re.findall(r"(\w{4,}) ?[-–] ?(\w{4,})", title):
        if (one := named_language(first)) and (other := named_language(second)):
            return one, other
    return pair_in_name(title) or pair_in_name(file.filename)


def _index(index: Source, offset_width: int) -> list[tuple[str, int, int]]:
    """Each headword with its article's place. The inflected forms in .syn are left to the
    lemmatiser."""
    data, spans, at = index.data(), [], 0
    while at < len(data):
        end = data.find(b"\0", at)
        middle = end + 1 + offset_width
        if end < 0 or middle + 4 > len(data):
            raise index.error("it is damaged or cut short (its last entry is incomplete).")
        headword = decoded(index, data, at, end - at, data[at:end].decode("utf-8", "replace"))
        spans.append(
            (
                headword,
                int.from_bytes(data[end + 1 : middle]),
                int.from_bytes(data[middle : middle + 4]),
            )
        )
        at = middle + 4
    return spans


def _fields(article: bytes, kinds: str) -> Iterator[tuple[str, bytes]]:
    """Text fields have small letters and end at a zero; the others have capitals and start with
    their size."""
    at = count = 0
    while at < len(article):
        kind, at = (kinds[count], at) if kinds else (chr(article[at]), at + 1)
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
