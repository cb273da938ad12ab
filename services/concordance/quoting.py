"""Quote the corpus: a phrase's words, and sentences with their spans."""

from bisect import bisect_right
from collections.abc import Iterable

from shared.contracts.base import Span
from shared.contracts.concordance import Example
from shared.pack.corpus import CAPITALISED, PUNCTUATED, Corpus

# Characters shown of a long sentence on each side of the words.
MARGIN = 160


def span_of(corpus: Corpus, first: int, last: int) -> Span:
    start, final = int(corpus.places[first]) % PUNCTUATED, int(corpus.places[last]) % PUNCTUATED
    return start, final + len(corpus.form_strings[corpus.forms[last]])


def phrase_words(corpus: Corpus, first: int, last: int) -> list[str]:
    """The words from one position to another, without the capitals of a heading or a sentence's start."""
    forms = corpus.forms[first : last + 1].tolist()
    return [
        corpus.form_strings[f].lower() if corpus.form_traits[f] & CAPITALISED else corpus.form_strings[f] for f in forms
    ]


def quote(corpus: Corpus, sentence: int, stretches: Iterable[tuple[int, int]]) -> Example:
    """A sentence with a span for each stretch of positions, cut down to their surroundings if it is very long."""
    text, spans = corpus.text[sentence], sorted(span_of(corpus, *stretch) for stretch in stretches)
    if len(text) > spans[-1][1] + MARGIN and (cut := text.find(" ", spans[-1][1] + MARGIN)) > 0:
        text = text[:cut] + " …"
    if spans[0][0] > MARGIN and (cut := text.rfind(" ", 0, spans[0][0] - MARGIN)) > 0:
        text, spans = "…" + text[cut:], [(start - cut + 1, end - cut + 1) for start, end in spans]
    return Example(text, spans, corpus.source_names[bisect_right(corpus.source_starts, sentence) - 1])


def stretches_of(positions: Iterable[int]) -> list[tuple[int, int]]:
    """Positions, with neighbouring ones joined."""
    stretches: list[tuple[int, int]] = []
    for position in sorted(positions):
        if stretches and stretches[-1][1] >= position - 1:
            stretches[-1] = (stretches[-1][0], position)
        else:
            stretches.append((position, position))
    return stretches
