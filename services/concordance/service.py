"""Answers from the positional index."""

import numpy as np

from services.concordance.index import Index
from services.concordance.phrasing import realise
from services.concordance.quoting import stretches_of
from shared.arrays import Array
from shared.contracts.concordance import Concord, ConcordanceLines, Realise, Realised
from shared.errors import BadRequest
from shared.pack.corpus import BOUNDARY, CONTENT, LONGEST_CORPUS, PHRASAL
from shared.pack.home import PackHome
from shared.pack.vocabulary import UNKNOWN, Vocabulary, vocabulary
from shared.text import fold

# Words of context that lines are sorted by.
SORT_DEPTH = 3
MOST_WORDS = 8


class ConcordanceService:
    def __init__(self, home: PackHome) -> None:
        self._home = home

    def realise(self, request: Realise) -> Realised:
        return Realised(realise(*self._open(request), request))

    def lines(self, request: Concord) -> ConcordanceLines:
        index, words = self._open(request)
        whole = request.sort != "corpus"
        total, positions = _find(
            index,
            words,
            request.text,
            *((0, LONGEST_CORPUS) if whole else (request.offset, request.limit)),
        )
        if whole:
            positions = positions[
                _sorted(index, positions, request.sort)[
                    request.offset : request.offset + request.limit
                ]
            ]
        particles = index.corpus.form_traits[index.corpus.forms[positions]] & PHRASAL > 0
        rows = zip(
            index.sentences_at(positions[:, 0]).tolist(),
            positions.tolist(),
            (positions + particles).tolist(),
            strict=True,
        )
        return ConcordanceLines(
            total,
            [
                index.quote.sentence(sentence, stretches_of({*own, *more}))
                for sentence, own, more in rows
            ],
        )

    def _open(self, request: Realise | Concord) -> tuple[Index, Vocabulary]:
        pack = self._home.open(request.pack)
        words = vocabulary(pack, request.language)
        return pack.store(Index, request.language), words


def _find(index: Index, words: Vocabulary, text: str, start: int, count: int) -> tuple[int, Array]:
    """Content words are found near each other in any order. With fewer than two, the words must
    stand as given."""
    lemmas, content = np.array(words.look_up(text)), np.array(words.content_ids(text))
    if len(lemmas) > MOST_WORDS + len(content) or len(content) > MOST_WORDS:
        raise BadRequest(
            f"A concordance is for a phrase of up to {MOST_WORDS} content words.",
            code="too_many_words",
        )
    if UNKNOWN in content:
        return 0, np.zeros((0, 1), np.int64)
    if len(lemmas) == 1 or (len(content) > 1 and words.flags[content[0]] & CONTENT):
        return index.page(content, start, count)
    total, positions = index.sequence(lemmas, np.zeros(0, int), LONGEST_CORPUS)
    return total, positions[start : start + count]


def _sorted(index: Index, positions: Array, side: str) -> Array:
    """Alphabetically by the nearest word on one side, then the next. The edge of a sentence comes
    first."""
    steps = np.arange(1, SORT_DEPTH + 1)
    forms = index.corpus.forms[
        positions.min(1)[:, None] - steps if side == "left" else positions.max(1)[:, None] + steps
    ]
    forms[np.logical_or.accumulate(forms == BOUNDARY, axis=1)] = BOUNDARY
    distinct, which = np.unique(forms, return_inverse=True)
    spelled = np.array([fold(index.corpus.form_strings[form]) for form in distinct.tolist()], "U24")
    return np.lexsort(
        np.unique(spelled, return_inverse=True)[1][which].reshape(forms.shape).T[::-1]
    )
