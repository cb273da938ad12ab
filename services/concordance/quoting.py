"""Quote the corpus: a phrase's words, and sentences with their spans."""

from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache

from shared.contracts.concordance import Example
from shared.pack.corpus import CAPITALISED, PUNCTUATED, Corpus
from shared.text.base import REMEMBERED_FORMS

# Characters shown of a long sentence on each side of the words.
MARGIN = 160


class Quoter:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus
        # Single items come out of a memoryview several times faster than out of an array.
        self._forms, self._places = corpus.forms.data, corpus.places.data
        self._form = lru_cache(REMEMBERED_FORMS)(self._read_form)

    def _read_form(self, form: int) -> tuple[str, int]:
        """A form without the capitals of a heading or a sentence's start, and its length."""
        string = self._corpus.form_strings[form]
        return string.lower() if self._corpus.form_traits[form] & CAPITALISED else string, len(
            string
        )

    def words(self, first: int, last: int) -> list[str]:
        return [self._form(form)[0] for form in self._forms[first : last + 1]]

    def sentence(self, number: int, stretches: list[tuple[int, int]]) -> Example:
        """With a span for each stretch of positions, and cut down to their surroundings if it is
        very long."""
        corpus, places = self._corpus, self._places
        text = corpus.text[number]
        spans = [
            (
                places[first] % PUNCTUATED,
                places[last] % PUNCTUATED + self._form(self._forms[last])[1],
            )
            for first, last in stretches
        ]
        if len(text) > spans[-1][1] + MARGIN and (cut := text.find(" ", spans[-1][1] + MARGIN)) > 0:
            text = text[:cut] + " …"
        if spans[0][0] > MARGIN and (cut := text.rfind(" ", 0, spans[0][0] - MARGIN)) > 0:
            text, spans = (
                "…" + text[cut:],
                [(start - cut + 1, end - cut + 1) for start, end in spans],
            )
        return Example(
            text, spans, corpus.source_names[bisect_right(corpus.source_starts, number) - 1]
        )


def stretches_of(positions: Iterable[int]) -> list[tuple[int, int]]:
    """Positions, with neighbouring ones joined."""
    stretches: list[tuple[int, int]] = []
    for position in sorted(positions):
        if stretches and stretches[-1][1] >= position - 1:
            stretches[-1] = (stretches[-1][0], position)
        else:
            stretches.append((position, position))
    return stretches
