"""Find the stretches of a segment that may be expressions."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from services.dictionary.listings import LONGEST_EQUIVALENT
from services.dictionary.store import DictionaryEntry, Lexicon
from shared.arrays import IntArray
from shared.contracts.base import Span
from shared.contracts.dictionary import Spotted
from shared.pack.corpus import CONJUNCTION, CONTENT, NAME, NEGATOR, REACH
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token

# A word's likeliest translations, which together count as its literal one.
LITERAL_TRANSLATIONS = 2
# How far before and after its content words an entry's function words may stand.
REACH_BEFORE = 2
REACH_AFTER = 1


class _SegmentWord(NamedTuple):
    start: int
    end: int
    lemma: int
    flags: int


class _SpottedStretch(NamedTuple):
    """One row of `Spotted`."""

    segment: int
    span: Span
    listed: int
    ends: tuple[int, int]


class _Extent(NamedTuple):
    """Places in a run of words, both inclusive."""

    first: int
    last: int


def spot(lexicon: Lexicon, texts: list[str]) -> Spotted:
    stretches = [
        stretch
        for segment, text in enumerate(texts)
        for run in _runs(lexicon, text)
        for stretch in _stretches(lexicon, segment, run)
    ]
    ends = np.array([stretch.ends for stretch in stretches], np.int32).reshape(-1, 2)
    return Spotted(
        segments=np.array([stretch.segment for stretch in stretches], np.int32),
        spans=np.array([stretch.span for stretch in stretches], np.int32).reshape(-1, 2),
        listed=np.array([stretch.listed for stretch in stretches], np.int32),
        ends=ends,
        literal=_literal(lexicon, ends.ravel()).reshape(-1, 2, LITERAL_TRANSLATIONS),
    )


def _literal(lexicon: Lexicon, lemmas: IntArray) -> IntArray:
    """A row of translations for each lemma, padded with 0."""
    numbers, rows = lexicon.links.follow(lemmas, LITERAL_TRANSLATIONS)
    columns = np.arange(len(rows)) - rows.searchsorted(rows)
    literal = np.zeros((len(lemmas), LITERAL_TRANSLATIONS), np.int32)
    literal[rows, columns] = lexicon.links.targets[numbers]
    return literal


def _runs(lexicon: Lexicon, text: str) -> Iterator[list[_SegmentWord]]:
    """Words with no punctuation, name or number between them. Inline tags do not break a run."""
    words = lexicon.source
    run: list[_SegmentWord] = []
    before: Token | None = None
    for token in words.language.tokenize_segment(text):
        lemma = words.id(words.readings(token.text)[0].lemma) if token.is_word else UNKNOWN
        flags = 0 if lemma == UNKNOWN else int(words.flags[lemma])
        untranslated_name = flags & NAME and not lexicon.translates(lemma)
        if lemma == UNKNOWN or not token.text[0].isalpha() or untranslated_name:
            yield run
            run = []
        elif run and before and (phrasal := words.phrasal(before.text, token.text)) != UNKNOWN:
            run[-1] = _SegmentWord(run[-1].start, token.end, phrasal, CONTENT)
        else:
            run.append(_SegmentWord(token.start, token.end, lemma, flags))
        before = token
    yield run


def _stretches(
    lexicon: Lexicon, segment: int, run: list[_SegmentWord]
) -> Iterator[_SpottedStretch]:
    """Dictionary entries, and pairs of neighbouring content words."""
    content = [place for place, word in enumerate(run) if word.flags & CONTENT]
    for number, first in enumerate(content):
        opening = first - 1 if first and run[first - 1].flags & NEGATOR else first
        for size, last in enumerate(content[number + 1 : number + LONGEST_EQUIVALENT], 2):
            lemmas = [run[place].lemma for place in content[number : number + size]]
            ends = (lemmas[0], lemmas[-1])
            if extent := _longest_entry(lexicon.entries(lemmas), run, first, last):
                span = (run[min(extent.first, opening)].start, run[extent.last].end)
                yield _SpottedStretch(segment, span, listed=size, ends=ends)
            elif size == 2 and _is_pair(run[first : last + 1]):
                span = (run[opening].start, run[last].end)
                yield _SpottedStretch(segment, span, listed=0, ends=ends)


def _is_pair(words: list[_SegmentWord]) -> bool:
    return len(words) - 1 <= REACH and not any(word.flags & (CONJUNCTION | NAME) for word in words)


def _longest_entry(
    entries: list[DictionaryEntry], run: list[_SegmentWord], first: int, last: int
) -> _Extent | None:
    extents = (_extent(entry, run, first, last) for entry in entries if not entry.example)
    return max(filter(None, extents), key=lambda extent: extent.last - extent.first, default=None)


def _extent(
    entry: DictionaryEntry, run: list[_SegmentWord], first: int, last: int
) -> _Extent | None:
    """The words that an entry covers, if its function words are all there, inside or beside."""
    around = range(max(first - REACH_BEFORE, 0), min(last + REACH_AFTER + 1, len(run)))
    near = {run[place].lemma: place for place in around}
    near |= {run[place].lemma: place for place in range(first, last + 1)}
    spread_out = last - first > len(entry.source.text.split())
    if spread_out or not near.keys() >= set(entry.source.function):
        return None
    places = [first, last, *(near[lemma] for lemma in entry.source.function)]
    return _Extent(min(places), max(places))
