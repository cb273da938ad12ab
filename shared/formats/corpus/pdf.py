"""The paragraphs of a PDF that has text."""

import re
from collections import Counter
from collections.abc import Iterator
from unicodedata import normalize

from shared.formats.corpus.wrapping import paragraphs
from shared.formats.files.conversion import converted
from shared.formats.files.source import Source

# Lines at the top and at the foot of a page that may be a running head or a page number.
MARGIN_LINES = 2
# A running head stands on at least this many pages, and this share of them. Chapters have their
# own, so the share is low.
LEAST_HEADED_PAGES = 3
HEADED_SHARE = 0.2
# The share of letters among a text's visible characters, below which its fonts map to no alphabet.
LEAST_LETTERS = 0.3

_LIGATURE = re.compile("[\ufb00-\ufb06]")
# The dots that lead to a page's number, in a table of contents or an index.
_LEADER = re.compile(r"(?:\. ?){6}\s*\d")
_REMEDY = "Recognise its text (OCR) and save that as docx or plain text."


def pdf(file: Source) -> Iterator[str]:
    texts = [_LIGATURE.sub(_letters, text) for text in converted(file, "pdf")]
    visible = "".join("".join(texts).split())
    if not visible:
        raise file.error(f"it is a PDF with no text, such as a scan. {_REMEDY}")
    if sum(map(str.isalpha, visible)) < LEAST_LETTERS * len(visible):
        raise file.error(f"it is a PDF whose characters are mostly not letters. {_REMEDY}")
    pages = [[line.strip() for line in text.split("\n") if line.strip()] for text in texts]
    for _ in range(pages.count([])):
        file.skip("pages with no text", cause="some of its pages have no text, and may be scans.")
    heads = _running_heads(pages)
    return paragraphs(line for page in pages for line in _body(page, heads))


def _letters(ligature: re.Match[str]) -> str:
    return normalize("NFKC", ligature[0])


def _unnumbered(line: str) -> str:
    return re.sub(r"\d+", "", line).strip(" -–—")


def _running_heads(pages: list[list[str]]) -> set[str]:
    counts: Counter[str] = Counter()
    for page in pages:
        counts.update(set(map(_unnumbered, page[:MARGIN_LINES] + page[-MARGIN_LINES:])))
    least = max(LEAST_HEADED_PAGES, HEADED_SHARE * len(pages))
    return {line for line, count in counts.items() if count >= least} | {""}


def _body(page: list[str], heads: set[str]) -> Iterator[str]:
    for place, line in enumerate(page):
        in_margin = place < MARGIN_LINES or place >= len(page) - MARGIN_LINES
        is_head = in_margin and _unnumbered(line) in heads
        if not is_head and not _LEADER.search(line):
            yield line
