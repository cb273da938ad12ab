"""Corpora with a token on each line, and its lemma beside it: CoNLL-U and the vertical format."""

import html
import re
from collections.abc import Iterator
from itertools import chain, groupby, islice

from shared.formats.files.source import Source
from shared.formats.records import Passage
from shared.text import clean

# Lines that the lemma's column in a vertical file is judged by.
SAMPLE_LINES = 2000
# A file with no sentence tags is cut at the first full stop after this many tokens.
LONGEST_PASSAGE = 500

_NO_LEMMA = ("", "_", "<unknown>", "@card@")
_STRUCTURE = re.compile(r"</?([\w.-]+)(\s[^>]*)?/?>\s*$")
_BREAKS = ("s", "p", "doc", "text", "head", "sentence", "paragraph", "u", "li")
_POS_SUFFIX = re.compile(r"(?<=.)-[a-z]$")
_LOOSE = re.compile(r" (?=[.,;:!?)\]»”](?: |$))|(?<=[(\[«„]) ")


def conllu(file: Source) -> Iterator[Passage]:
    numbered = enumerate(file.lines(lenient=True), 1)
    for is_sentence, lines in groupby(numbered, lambda line: bool(line[1].strip())):
        if is_sentence and (passage := _sentence(file, lines)).text:
            yield passage


def _sentence(file: Source, lines: Iterator[tuple[int, str]]) -> Passage:
    text, pieces, lemmas, covered = "", [], [], ""
    for number, line in lines:
        if line.startswith("#"):
            text = line.partition("=")[2] if re.match(r"#\s*text\s*=", line) else text
            continue
        cells = line.split("\t")
        if len(cells) < 10:
            raise file.error(
                f"a CoNLL-U token has 10 columns, and this one has {len(cells)}.", number
            )
        if covered:
            # The words inside a contraction, such as "zu dem" in "zum", are not in the text.
            covered = "" if cells[0] == covered else covered
        elif "." not in cells[0]:
            covered = cells[0].partition("-")[2]
            pieces.append(cells[1] if "SpaceAfter=No" in cells[9] else cells[1] + " ")
            lemmas.append((cells[1], cells[2]))
    return _passage(text or "".join(pieces), lemmas)


def _passage(text: str, lemmas: list[tuple[str, str]]) -> Passage:
    return Passage(
        clean(text),
        tuple((clean(form), clean(lemma)) for form, lemma in lemmas if lemma not in _NO_LEMMA),
    )


def vertical(file: Source) -> Iterator[Passage]:
    lines = file.lines(lenient=True)
    sample = list(islice(lines, SAMPLE_LINES))
    column, has_suffix = _lemma_column(
        file, [line.split("\t") for line in sample if not _STRUCTURE.match(line)]
    )
    pieces: list[str] = []
    lemmas: list[tuple[str, str]] = []
    for line in chain(sample, lines, [""]):
        tag = _STRUCTURE.match(line)
        if tag and tag[1] == "g" and pieces:
            pieces[-1] = pieces[-1].rstrip()
        elif line.strip() and not tag:
            cells = html.unescape(line).split("\t")
            pieces.append(cells[0] + " ")
            if 0 < column < len(cells):
                lemmas.append(
                    (cells[0], _POS_SUFFIX.sub("", cells[column]) if has_suffix else cells[column])
                )
        ends = (
            not line.strip()
            or (tag and tag[1] in _BREAKS)
            or (len(pieces) > LONGEST_PASSAGE and line[0] == ".")
        )
        if ends and pieces:
            if (passage := _passage(_LOOSE.sub("", "".join(pieces)), lemmas)).text:
                yield passage
            pieces, lemmas = [], []


def _lemma_column(file: Source, tokens: list[list[str]]) -> tuple[int, bool]:
    """The column that most often starts as the word does (0 for none), and whether its lemmas end
    as in `be-v`."""
    words = [cells for cells in tokens if cells[0][:1].isalpha()]

    def likeness(column: int) -> tuple[bool, int]:
        pairs = [(cells[0].lower(), cells[column]) for cells in words if column < len(cells)]
        alike = sum(form[:2] == lemma[:2].lower() for form, lemma in pairs)
        # A column of the words in lower case is not their lemmas.
        return alike * 2 > len(words), sum(form != lemma.lower() for form, lemma in pairs) > 0

    column = max(range(1, max(map(len, words), default=1)), key=likeness, default=0)
    if file.options.columns:
        if not file.options.columns[-1].isdecimal():
            raise file.error("`columns` must be the number of the lemma's column, from 1.")
        column = int(file.options.columns[-1]) - 1
    elif column and not likeness(column)[0]:
        column = 0
    return column, sum(
        bool(_POS_SUFFIX.search("".join(cells[column:][:1]))) for cells in words
    ) * 2 > len(words)
