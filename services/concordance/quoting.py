"""Quote the corpus: a phrase's words, and sentences with their spans."""

from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from shared.contracts.concordance import Example
from shared.pack.corpus import CAPITALISED, PUNCTUATED, Corpus
from shared.text.base import REMEMBERED_FORMS

# Characters shown of a long sentence on each side of the words.
MARGIN = 160


class _QuotedForm(NamedTuple):
    text: str  # without the capitals of a heading or a sentence's start
    length: int  # in the corpus


class Quoter:
    """Reads text out of a corpus by position."""

    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        # Single items come out of a memoryview several times faster than out of an array.
        self._forms = corpus.forms.data
        self._places = corpus.places.data
        self._form = lru_cache(REMEMBERED_FORMS)(self._read_form)

    def _read_form(self, form: int) -> _QuotedForm:
        string = self._corpus.form_strings[form]
        capitalised = self._corpus.form_traits[form] & CAPITALISED
        return _QuotedForm(string.lower() if capitalised else string, len(string))

    def words(self, first: int, last: int) -> list[str]:
        return [self._form(form).text for form in self._forms[first : last + 1]]

    def sentence(self, number: int, stretches: list[tuple[int, int]]) -> Example:
        """With a span for each stretch of positions; a very long one is cut down around them."""
        corpus = self._corpus
        text = corpus.text[number]
        spans = [(self._start(first), self._end(last)) for first, last in stretches]
        earliest = spans[0][0] - MARGIN
        latest = spans[-1][1] + MARGIN
        if (cut := text.find(" ", latest)) > 0:
            text = text[:cut] + " …"
        if earliest > 0 and (cut := text.rfind(" ", 0, earliest)) > 0:
            text = "…" + text[cut:]
            spans = [(start - cut + 1, end - cut + 1) for start, end in spans]
        source = corpus.source_names[bisect_right(corpus.source_starts, number) - 1]
        return Example(text, spans, source)

    def _start(self, position: int) -> int:
        return self._places[position] % PUNCTUATED

    def _end(self, position: int) -> int:
        return self._start(position) + self._form(self._forms[position]).length


def stretches_of(positions: Iterable[int]) -> list[tuple[int, int]]:
    """Positions, with neighbouring ones joined."""
    stretches: list[tuple[int, int]] = []
    for position in sorted(positions):
        if stretches and stretches[-1][1] >= position - 1:
            stretches[-1] = (stretches[-1][0], position)
        else:
            stretches.append((position, position))
    return stretches
