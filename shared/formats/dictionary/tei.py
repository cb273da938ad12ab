"""FreeDict's dictionaries in TEI P5, and in the P4 before it."""

from collections.abc import Iterator

from shared.formats.corpus.pages import html_blocks
from shared.formats.dictionary.articles import POS, Senses, directed, file_direction
from shared.formats.dictionary.freetext import ArticleParser
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import (
    Element,
    children,
    descendants,
    inner_text,
    local_name,
    records,
)
from shared.formats.languages import pair_in_name
from shared.formats.records import Entry

_TRANSLATION = ("trans", "translation", "translationEquivalent")


def read_tei(file: Source, source: str, target: str) -> Iterator[Entry]:
    headwords = (
        html_blocks(piece.partition("</orth>")[0])[0] for piece in file.opening.split("<orth>")[1:]
    )
    languages = file_direction(file, pair_in_name(file.filename), headwords, source, target)
    return directed(
        _entries(file, ArticleParser(Senses(), *languages)), languages.headwords, source
    )


def _entries(file: Source, parser: ArticleParser) -> Iterator[Entry]:
    for entry in records(file, "entry"):
        forms = [form for form in children(entry, "form") if form.get("type") != "infl"]
        spellings = [inner_text(orth) for form in forms for orth in children(form, "orth")]
        headwords = [headword for spelling in spellings for headword in parser.headwords(spelling)]
        parsed: list[Entry] = []
        for sense in (entry, *descendants(entry, "hom", "sense")):
            parsed += parser.sense(headwords, "; ".join(_translations(sense)), _pos(sense))
            for example in children(sense, "cit"):
                if example.get("type") in _TRANSLATION:
                    continue
                for quote in children(example, "quote")[:1]:
                    parsed += parser.example(inner_text(quote), "; ".join(_translations(example)))
        if not parsed:
            file.skip("entries without a new translation")
        yield from parsed


def _translations(holder: Element) -> Iterator[str]:
    for child in children(holder, "cit", "trans"):
        if local_name(child) == "trans" or child.get("type") in _TRANSLATION:
            yield from (inner_text(quote).strip() for quote in children(child, "quote", "tr"))


def _pos(sense: Element) -> str:
    for holder in (sense, *sense.iterancestors("{*}sense", "{*}hom", "{*}entry")):
        for group in children(holder, "gramGrp"):
            for pos in children(group, "pos"):
                return POS.get(inner_text(pos).strip(" ."), "")
    return ""
