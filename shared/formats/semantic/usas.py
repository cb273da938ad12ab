"""The semantic lexicons of the UCREL Semantic Analysis System: single words and multi-word
templates."""

import re
from collections.abc import Iterator

from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report, Source
from shared.formats.outcome import counted
from shared.formats.records import Slot, Tagged
from shared.formats.tables.sheets import tables
from shared.text import clean

# The lexicons use Universal Dependencies, the USAS core tags, or Mystem's tags for Russian.
_POS = {
    name: tag
    for tag, names in {
        "NOUN": "s",
        "PROPN": "pnoun np",
        "VERB": "v",
        "ADJ": "a a-num j",
        "ADV": "adv-pro praedic parenth r",
        "ADP": "pr prep",
        "CCONJ": "conj",
        "DET": "art a-pro",
        "PRON": "s-pro",
        "INTJ": "interj",
        "PART": "",
        "NUM": "",
        "AUX": "",
        "SCONJ": "",
    }.items()
    for name in (tag.lower(), *names.split())
}
_TAG = re.compile(r"[A-Z]\d")


def read_usas(
    path: Location, options: ReadOptions = DEFAULTS, report: Report | None = None
) -> Iterator[Tagged]:
    report = report or Report()
    with sources(path, options, report) as files:
        entries = (entry for file in files for entry in _entries(file))
        yield from counted(entries, display_name(path), report, "tags")


def _entries(file: Source) -> Iterator[Tagged]:
    for _, rows in tables(file, "tsv"):
        first = next(rows, None)
        names = [cell.strip().lower() for cell in first.cells] if first else []
        if "semantic_tags" not in names or not {"lemma", "mwe_template"} & set(names):
            raise file.error(
                "a USAS lexicon has a header with `semantic_tags` and `lemma` or `mwe_template`.", 1
            )
        for row in rows:
            cells = dict(zip(names, map(clean, row.cells), strict=False))
            tags = tuple(tag for tag in cells.get("semantic_tags", "").split() if _TAG.match(tag))
            if lemma := cells.get("lemma"):
                slots: tuple[Slot, ...] = (Slot(lemma, _pos(cells.get("pos", ""))),)
            else:
                slots = tuple(map(_slot, cells.get("mwe_template", "").split()))
            if slots and tags:
                yield Tagged(slots, tags)
            else:
                file.skip("without a word or a tag")


def _slot(token: str) -> Slot:
    if token.startswith("{"):
        return Slot("*", _pos(token.strip("{}")), optional=True)
    word, _, pos = token.rpartition("_")
    return Slot(word, _pos(pos)) if word else Slot(token)


def _pos(listed: str) -> str:
    tags = (_POS.get(name.strip("*").lower()) for name in listed.split("/"))
    return "/".join(dict.fromkeys(tag for tag in tags if tag))
