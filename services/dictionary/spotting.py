"""Find the stretches of a segment that may be expressions."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from services.dictionary.phrases import LONGEST_EQUIVALENT
from services.dictionary.store import Lexicon, StoredEntry
from shared.contracts.dictionary import Spotted
from shared.pack.corpus import CONJUNCTION, CONTENT, NAME, NEGATOR, REACH
from shared.pack.vocabulary import UNKNOWN
from shared.text import Token

# A word's likeliest translations, which together count as its literal one.
LITERAL_TRANSLATIONS = 2


class _Word(NamedTuple):
    start: int
    end: int
    lemma: int
    flags: int


def spot(lexicon: Lexicon, texts: list[str]) -> Spotted:
    found = [
        (number, *row)
        for number, text in enumerate(texts)
        for run in _runs(lexicon, text)
        for row in _stretches(lexicon, run)
    ]
    table = np.array(found, np.int32).reshape(-1, 6)
    numbers, which = lexicon.links.follow(table[:, 4:].ravel(), LITERAL_TRANSLATIONS)
    literal = np.zeros((2 * len(table), LITERAL_TRANSLATIONS), np.int32)
    literal[which, np.arange(len(which)) - which.searchsorted(which)] = lexicon.links.targets[
        numbers
    ]
    return Spotted(
        table[:, 0],
        table[:, 1:3],
        table[:, 3],
        table[:, 4:],
        literal.reshape(-1, 2, LITERAL_TRANSLATIONS),
    )


def _runs(lexicon: Lexicon, text: str) -> Iterator[list[_Word]]:
    """Words with no punctuation, name or number between them. Inline tags do not break a run."""
    words, run = lexicon.source, list[_Word]()
    before: Token | None = None
    for token in words.language.tokenize_segment(text):
        lemma = words.id(words.readings(token.text)[0].lemma) if token.is_word else UNKNOWN
        flags = 0 if lemma == UNKNOWN else int(words.flags[lemma])
        if (
            lemma == UNKNOWN
            or not token.text[0].isalpha()
            or (flags & NAME and not lexicon.translates(lemma))
        ):
            yield run
            run = []
        elif run and before and (phrasal := words.phrasal(before.text, token.text)) != UNKNOWN:
            run[-1] = _Word(run[-1].start, token.end, phrasal, CONTENT)
        else:
            run.append(_Word(token.start, token.end, lemma, flags))
        before = token
    yield run


def _stretches(lexicon: Lexicon, run: list[_Word]) -> Iterator[tuple[int, int, int, int, int]]:
    """Start, end, the number of content words if it is a dictionary entry, and the lemmas at its
    ends."""
    content = [place for place, word in enumerate(run) if word.flags & CONTENT]
    for number, first in enumerate(content):
        opening = first - 1 if first and run[first - 1].flags & NEGATOR else first
        for size, last in enumerate(content[number + 1 : number + LONGEST_EQUIVALENT], 2):
            lemmas = [run[place].lemma for place in content[number : number + size]]
            ends = run[first].lemma, run[last].lemma
            extents = (
                _extent(entry, run, first, last)
                for entry in lexicon.entries(lemmas)
                if not entry.example
            )
            if extent := max(
                filter(None, extents), key=lambda span: span[1] - span[0], default=None
            ):
                yield run[min(extent[0], opening)].start, run[extent[1]].end, size, *ends
            elif (
                size == 2
                and last - first <= REACH
                and not any(w.flags & (CONJUNCTION | NAME) for w in run[first : last + 1])
            ):
                yield run[opening].start, run[last].end, 0, *ends


def _extent(entry: StoredEntry, run: list[_Word], first: int, last: int) -> tuple[int, int] | None:
    """The words that an entry covers, if its function words are all there, inside or just
    beside."""
    near = {run[place].lemma: place for place in range(max(first - 2, 0), min(last + 2, len(run)))}
    near |= {run[place].lemma: place for place in range(first, last + 1)}
    if (
        not near.keys() >= set(entry.source.function)
        or last - first >= len(entry.source.text.split()) + 1
    ):
        return None
    places = [first, last, *(near[lemma] for lemma in entry.source.function)]
    return min(places), max(places)
