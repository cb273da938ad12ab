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
CONLLU_COLUMNS = 10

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
    text = ""
    pieces = []
    lemmas = []
    contraction_end = ""
    for number, line in lines:
        if line.startswith("#"):
            if re.match(r"#\s*text\s*=", line):
                text = line.partition("=")[2]
            continue
        cells = line.split("\t")
        if len(cells) < CONLLU_COLUMNS:
            cause = f"a CoNLL-U token has {CONLLU_COLUMNS} columns, and this one has {len(cells)}."
            raise file.error(cause, number)
        position, form, lemma, *_, miscellany = cells[:CONLLU_COLUMNS]
        if contraction_end:
            # The words inside a contraction, such as "zu dem" in "zum", are not in the text.
            if position == contraction_end:
                contraction_end = ""
        elif "." not in position:
            contraction_end = position.partition("-")[2]
            pieces.append(form if "SpaceAfter=No" in miscellany else form + " ")
            lemmas.append((form, lemma))
    return _passage(text or "".join(pieces), lemmas)


def _passage(text: str, lemmas: list[tuple[str, str]]) -> Passage:
    return Passage(
        clean(text),
        tuple((clean(form), clean(lemma)) for form, lemma in lemmas if lemma not in _NO_LEMMA),
    )


def vertical(file: Source) -> Iterator[Passage]:
    lines = file.lines(lenient=True)
    sample = list(islice(lines, SAMPLE_LINES))
    tokens = [line.split("\t") for line in sample if not _STRUCTURE.match(line)]
    words = [cells for cells in tokens if cells[0][:1].isalpha()]
    column = _lemma_column(file, words)
    has_suffix = _has_pos_suffix(words, column)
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
                lemma = _POS_SUFFIX.sub("", cells[column]) if has_suffix else cells[column]
                lemmas.append((cells[0], lemma))
        is_break = not line.strip() or (tag and tag[1] in _BREAKS)
        is_overdue = len(pieces) > LONGEST_PASSAGE and line.startswith(".")
        if pieces and (is_break or is_overdue):
            passage = _passage(_LOOSE.sub("", "".join(pieces)), lemmas)
            if passage.text:
                yield passage
            pieces = []
            lemmas = []


def _lemma_column(file: Source, words: list[list[str]]) -> int:
    """The column that most often starts as the word does; 0 for none."""
    if file.options.columns:
        if not file.options.columns[-1].isdecimal():
            raise file.error("`columns` must be the number of the lemma's column, from 1.")
        return int(file.options.columns[-1]) - 1
    width = max(map(len, words), default=1)
    alike = [column for column in range(1, width) if _starts_alike(words, column)]
    # A column of the words in lower case is not their lemmas.
    return max(alike, key=lambda column: _differs(words, column), default=0)


def _starts_alike(words: list[list[str]], column: int) -> bool:
    filled = [cells for cells in words if column < len(cells)]
    alike = sum(cells[0].lower()[:2] == cells[column][:2].lower() for cells in filled)
    return alike * 2 > len(words)


def _differs(words: list[list[str]], column: int) -> bool:
    return any(cells[0].lower() != cells[column].lower() for cells in words if column < len(cells))


def _has_pos_suffix(words: list[list[str]], column: int) -> bool:
    """Whether most lemmas end as in `be-v`."""
    lemmas = [cells[column] for cells in words if 0 <= column < len(cells)]
    return sum(bool(_POS_SUFFIX.search(lemma)) for lemma in lemmas) * 2 > len(words)
