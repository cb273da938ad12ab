"""Answers from the positional index."""

import numpy as np

from services.concordance.index import PhraseHits, PositionalIndex
from services.concordance.literal import find_as_written
from services.concordance.phrases.drafting import draft_phrases
from services.concordance.phrases.finishing import finish_phrases
from services.concordance.phrases.joints import shipped_network
from services.concordance.phrases.target import TargetLanguage
from services.concordance.phrasing import realise
from services.concordance.quoting import stretches_of
from shared.arrays import IntArray
from shared.contracts.concordance import (
    Concord,
    ConcordanceLines,
    Example,
    FinishedPhrases,
    Realise,
    Realised,
)
from shared.contracts.phrases import DraftPhrases, FinishPhrases, PhraseDrafts
from shared.errors import BadRequest
from shared.learning.network import Network
from shared.pack.corpus import BOUNDARY, CONTENT, LONGEST_CORPUS, PHRASAL
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import UNKNOWN, Vocabulary, vocabulary
from shared.text import fold

# Words of context that lines are sorted by.
SORT_DEPTH = 3
# Letters of each that are compared.
SORT_LETTERS = 24
# Content words in a phrase, and function words besides. A longer one is a sentence.
MOST_WORDS = 8


class ConcordanceService:
    """Implements `shared.contracts.concordance.Concordance`."""

    def __init__(self, home: PackHome, joints: Network | None = None) -> None:
        """`joints` replaces the shipped network that chooses order and prepositions."""
        self._joints = joints
        self._home = home

    def warm(self, pack: Pack) -> None:
        for direction in pack.summary.directions:
            pack.store(TargetLanguage, direction.target).grammar.warm()

    def draft(self, request: DraftPhrases) -> PhraseDrafts:
        target = self._home.open(request.pack).store(TargetLanguage, request.language)
        return draft_phrases(target, self._joints or shipped_network(), request)

    def finish(self, request: FinishPhrases) -> FinishedPhrases:
        target = self._home.open(request.pack).store(TargetLanguage, request.language)
        return finish_phrases(target.index, target.grammar, request)

    def realise(self, request: Realise) -> Realised:
        pack = self._home.open(request.pack)
        words = vocabulary(pack, request.language)
        return Realised(realise(pack.store(PositionalIndex, request.language), words, request))

    def lines(self, request: Concord) -> ConcordanceLines:
        pack = self._home.open(request.pack)
        words = vocabulary(pack, request.language)
        index = pack.store(PositionalIndex, request.language)
        if request.sort == "corpus":
            total, positions = _find(index, words, request.text, request.offset, request.limit)
        else:
            total, positions = _find(index, words, request.text, start=0, count=LONGEST_CORPUS)
            order = _sorted(index, positions, request.sort)
            positions = positions[order[request.offset : request.offset + request.limit]]
        return ConcordanceLines(total, _quoted(index, positions))


def _quoted(index: PositionalIndex, positions: IntArray) -> list[Example]:
    """A phrasal verb is marked with its particle."""
    phrasal = index.corpus.form_traits[index.corpus.forms[positions]] & PHRASAL > 0
    marked = np.hstack([positions, positions + phrasal]).tolist()
    sentences = index.sentences_at(positions[:, 0]).tolist()
    return [
        index.quote.sentence(sentence, stretches_of(set(words)))
        for sentence, words in zip(sentences, marked, strict=True)
    ]


def _find(
    index: PositionalIndex, words: Vocabulary, text: str, start: int, count: int
) -> PhraseHits:
    if words.language.spaced:
        return _find_words(index, words, text, start, count)
    hits = find_as_written(index.corpus, text.strip())
    if words.language.segmented and len(words.look_up(text)) <= MOST_WORDS:
        # Words are also found in other inflections and another order.
        by_words = _find_words(index, words, text, start, count)
        if by_words.total >= hits.total:
            return by_words
    return PhraseHits(hits.total, hits.positions[start : start + count])


def _find_words(
    index: PositionalIndex, words: Vocabulary, text: str, start: int, count: int
) -> PhraseHits:
    """Content words are found near each other in any order; fewer than two, only as given."""
    lemmas = np.array(words.look_up(text))
    content = np.array(words.content_ids(text))
    if len(lemmas) > MOST_WORDS + len(content) or len(content) > MOST_WORDS:
        raise BadRequest(
            f"A concordance is for a phrase of up to {MOST_WORDS} content words.",
            code="too_many_words",
        )
    if UNKNOWN in content:
        return PhraseHits(0, np.zeros((0, 1), np.int64))
    if len(lemmas) == 1 or (len(content) > 1 and words.flags[content[0]] & CONTENT):
        return index.page(content, start, count)
    total, positions = index.sequence(lemmas, np.zeros(0, int), LONGEST_CORPUS)
    return PhraseHits(total, positions[start : start + count])


def _sorted(index: PositionalIndex, positions: IntArray, side: str) -> IntArray:
    """By the nearest word on one side, then the next. The edge of a sentence comes first."""
    steps = np.arange(1, SORT_DEPTH + 1)
    if side == "left":
        forms = index.corpus.forms[positions.min(1)[:, None] - steps]
    else:
        forms = index.corpus.forms[positions.max(1)[:, None] + steps]
    forms[np.logical_or.accumulate(forms == BOUNDARY, axis=1)] = BOUNDARY
    distinct, which = np.unique(forms, return_inverse=True)
    spelled = [fold(index.corpus.form_strings[form]) for form in distinct.tolist()]
    _, ranks = np.unique(np.array(spelled, f"U{SORT_LETTERS}"), return_inverse=True)
    return np.lexsort(ranks[which].reshape(forms.shape).T[::-1])
