"""Paragraphs from plain text, which may be hard-wrapped or may have a sentence or a document on
each line."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

from shared.formats import limits

# Lines that the decision rests on, and the most characters to hold for it.
SAMPLE_LINES = 2000
SAMPLE_LENGTH = 200_000
# No editor wraps narrower or wider than this.
MARGINS = range(30, 141)
# A line is full when the next word would have taken it past this share of the margin: proportional
# type is ragged.
FULL = 0.85
# The share of line breaks that must fall in mid-sentence at the margin. Lists of short sentences
# have about 0.05.
WRAPPED = 0.3
# The margin is the length that this percentage of lines stay within: a few, such as addresses,
# cannot be wrapped.
MARGIN_PERCENTILE = 95
# Characters at a line's end in which closing punctuation, and a broken word, are looked for.
PUNCTUATION_REACH = 6
WORD_REACH = 40

_ENDS_SENTENCE = re.compile(r"""[.!?…:。]["'”’»)\]]*$""")
_ITEM = re.compile(r"\s*([-*•]|\d{1,2}[.)])\s")
_BROKEN_WORD = re.compile(r"([^\W\d_]+)[-\u00ad]$")
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)?")


def paragraphs(lines: Iterable[str]) -> Iterator[str]:
    lines = iter(lines)
    sample = []
    length = 0
    for line in islice(lines, SAMPLE_LINES):
        sample.append(line.rstrip())
        length += len(line)
        if length > SAMPLE_LENGTH:
            break
    margin = _margin(sample)
    if margin is None:
        return chain(sample, lines)
    whole = re.sub(r"\w+[-\u00ad]\n\s*\w+", " ", "\n".join(sample))
    return _unwrap(chain(sample, lines), margin, set(_WORD.findall(whole.lower())))


def _margin(sample: list[str]) -> int | None:
    """The width that the text was wrapped to, if it was."""
    lengths = sorted(len(line) for line in sample if line)
    breaks = [(line, following) for line, following in pairwise(sample) if line and following]
    margin = lengths[len(lengths) * MARGIN_PERCENTILE // 100] if breaks else 0
    if margin not in MARGINS:
        return None
    cut = [
        following
        for line, following in breaks
        if _is_full(line, following, margin) and not _ends_sentence(line)
    ]
    # Headlines and interface strings of even length lack full stops too, but each starts with a
    # capital.
    runs_on = sum(not following.lstrip()[0].isupper() for following in cut)
    has_sentences = any(_ends_sentence(line) for line in sample)
    is_wrapped = len(cut) >= WRAPPED * len(breaks) and runs_on >= WRAPPED * len(cut)
    return margin if has_sentences and is_wrapped else None


def _ends_sentence(line: str) -> bool:
    return bool(_ENDS_SENTENCE.search(line[-PUNCTUATION_REACH:]))


def _is_full(line: str, following: str, margin: int) -> bool:
    return len(line) + 1 + len(following.split(None, 1)[0]) >= FULL * margin


def _unwrap(lines: Iterable[str], margin: int, words: set[str]) -> Iterator[str]:
    parts: list[str] = []
    previous = ""
    length = 0
    for line in map(str.rstrip, lines):
        must_end = not line or length > limits.LONGEST_LINE
        if parts and (must_end or _starts_paragraph(previous, line, margin)):
            yield " ".join(parts)
            parts = []
            length = 0
        may_be_broken = parts and previous[-1] in "-\u00ad"
        if may_be_broken and (broken := _BROKEN_WORD.search(previous[-WORD_REACH:])):
            parts[-1] = _mend(parts[-1], broken[1], line.lstrip(), words)
        elif line:
            parts.append(line)
        previous = line
        length += len(line)
    if parts:
        yield " ".join(parts)


def _starts_paragraph(previous: str, line: str, margin: int) -> bool:
    if _ends_sentence(previous) and (
        _ITEM.match(line) or (line[0].isspace() and not previous[0].isspace())
    ):
        return True
    return not _is_full(previous, line, margin) and not line.lstrip()[0].islower()


def _mend(before: str, start: str, line: str, words: set[str]) -> str:
    """Join a word broken at a hyphen. The hyphen stays if the text's other words show that it
    belongs."""
    rest = _WORD.match(line)
    start = start.lower()
    end = rest[0] if rest else ""
    belongs = (
        not end.islower()
        or f"{start}-{end}" in words
        or (start + end not in words and {start, end} <= words)
    )
    return (before if belongs else before[:-1]) + line
