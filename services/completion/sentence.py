"""A source sentence, with all that the stores say of it before anything is typed."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from services.completion.stores.forms import CLASSES, TRAITS, shape
from services.completion.stores.matches import MatchVotes
from services.completion.stores.model import CompletionModel
from services.completion.stores.rows import Hashes, hashes, mix_one, row_keys
from services.completion.stores.tables import (
    ALIGNMENT_STATISTICS,
    CONTEXTS,
    HISTORY_CONTEXTS,
    HISTORY_PLACE,
    ORDER_STATISTICS,
    SOURCE_CONTEXTS,
    LexiconTable,
    SourceHashes,
    source_part,
    with_next,
    with_previous,
)
from services.completion.tokens import in_capitals, plain, tokenize
from services.completion.vocabulary import SentenceVocabulary
from shared.arrays import FloatArray, IntArray
from shared.text.transliteration import spelling_keys

# Tokens read of a source text; the time of a key press grows with them.
LONGEST_SENTENCE = 200
# Added to a row's total, so that a context seen once is not taken for a certainty.
UNSEEN_CONTEXT = 1.0
# How often a function word is taken to need a translation, where no memory says.
FUNCTION_WORD_NEED = 0.3

# The kinds of evidence for a target word. Those by lemma vote alike for all its inflections.
_BY_LEMMA = ("forward", "backward", "stems", "dictionary")
LEXICAL_KINDS = (*_BY_LEMMA, "sounds", "copy", "habitual_copy")
VOTE_KINDS = (*(context.name for context in CONTEXTS), *LEXICAL_KINDS)
_IS_BY_LEMMA = np.isin(VOTE_KINDS, _BY_LEMMA)


class Votes(NamedTuple):
    """Evidence for target words.

    A cell is the number of one of VOTE_KINDS times the sentence's length, plus a source position.
    """

    words: IntArray
    cells: IntArray
    values: FloatArray

    @classmethod
    def join(cls, *parts: "Votes") -> "Votes":
        return cls(
            words=np.concatenate([part.words for part in parts]),
            cells=np.concatenate([part.cells for part in parts]),
            values=np.concatenate([part.values for part in parts]),
        )


class ContextVotes(NamedTuple):
    """What followed some contexts in the memory."""

    votes: Votes
    counts: FloatArray  # how often each context was seen, at each source position


class _Probe(NamedTuple):
    """Rows to fetch from one table, and the source position that each speaks for."""

    table: LexiconTable
    contexts: Hashes
    places: IntArray


class SourceSentence:
    """Its arrays have a row for each token."""

    def __init__(self, model: CompletionModel, text: str) -> None:
        self.model = model
        self.text = text
        self.tokens = tokenize(model.source, text)[:LONGEST_SENTENCE]
        self.length = len(self.tokens)
        forms = [plain(token.text) for token in self.tokens]
        self.folded = [model.source.fold(form) for form in forms]
        self._lemmas = [[reading.lemma for reading in model.readings(form)] for form in forms]
        self._hashes = SourceHashes.of(forms, [lemmas[0] for lemmas in self._lemmas], model.source)

        self.in_capitals = in_capitals(text)
        first_letter = next((form[0] for form in forms if form[0].isalnum()), "")
        self.capitalised = not first_letter.islower()
        is_word = np.array([token.is_word for token in self.tokens])
        is_function_word = np.array([form in model.source.stop_words for form in self.folded])
        self.content = is_word & ~is_function_word
        self.shapes: FloatArray = np.array([shape(form) for form in forms], np.float32)

        lemmas = self._hashes.lemmas
        endings = self._hashes.endings
        orders = len(ORDER_STATISTICS)
        self.alignment = self._dense(LexiconTable.ALIGNMENT, lemmas, len(ALIGNMENT_STATISTICS))
        self.pair_order = self._dense(LexiconTable.PAIR_ORDER, with_next(lemmas), orders)
        self.ending_order = self._dense(LexiconTable.ENDING_ORDER, with_next(endings), orders)
        self.ending_classes = self._dense(LexiconTable.ENDINGS, with_previous(endings), CLASSES)
        # How often each word is translated at all.
        self.needs: FloatArray = np.where(
            ~self.content & (self._statistic("count") == 0),
            FUNCTION_WORD_NEED,
            1 + self._statistic("translated"),
        )

        self.matches = MatchVotes(model.memory, self._hashes)
        self.vocabulary = SentenceVocabulary(model, self.tokens, self.content, self.in_capitals)
        contexts = np.array([source_part(context, self._hashes.forms) for context in CONTEXTS])
        self._history_contexts = contexts[len(SOURCE_CONTEXTS) :]
        by_source = self._fetch_contexts(contexts[: len(SOURCE_CONTEXTS)], first_table=0)
        self.context_counts = by_source.counts
        self.votes = Votes.join(by_source.votes, self._translation_votes(), self._copy_votes())
        # For each of `votes`, the part of its value that is the form's own and not its lemma's.
        self.form_values = self.votes.values * self._inflection_shares()

    def after(self, history: Sequence[int]) -> ContextVotes:
        """The votes that depend on the last two words, which come nearest first."""
        histories = [
            [mix_one(history[: context.history], HISTORY_PLACE)] for context in HISTORY_CONTEXTS
        ]
        contexts = self._history_contexts + np.array(histories, np.uint64)
        return self._fetch_contexts(contexts, first_table=len(SOURCE_CONTEXTS))

    def _statistic(self, name: str) -> FloatArray:
        return self.alignment[:, ALIGNMENT_STATISTICS.index(name)]

    def _dense(self, table: LexiconTable, contexts: Hashes, width: int) -> FloatArray:
        return self.model.lexicon.dense(row_keys(table, contexts), width)

    def _inflection_shares(self) -> FloatArray:
        forms = self.model.forms
        words = self.votes.words.clip(max=forms.size - 1)
        shares = forms.traits[words, TRAITS.index("share_of_lemma")]
        return np.where(_IS_BY_LEMMA[self.votes.cells // self.length], shares, np.float32(1))

    def _fetch_contexts(self, contexts: Hashes, first_table: int) -> ContextVotes:
        tables = np.arange(first_table, first_table + len(contexts), dtype=np.uint64)[:, None]
        entries = self.model.contexts.fetch(row_keys(tables, contexts).ravel())
        totals = np.bincount(entries.rows, entries.values, contexts.size).astype(np.float32)
        votes = Votes(
            words=entries.words,
            cells=entries.rows + first_table * self.length,
            values=entries.values / (totals + UNSEEN_CONTEXT)[entries.rows],
        )
        return ContextVotes(votes, totals.reshape(contexts.shape))

    def _translation_votes(self) -> Votes:
        everywhere = np.arange(self.length)
        names = [
            word.removesuffix("'s") if is_content else ""
            for word, is_content in zip(self.folded, self.content, strict=True)
        ]
        probes = [
            _Probe(LexiconTable.FORWARD, self._hashes.lemmas, everywhere),
            _Probe(LexiconTable.BACKWARD, self._hashes.lemmas, everywhere),
            _Probe(LexiconTable.STEMS, self._hashes.stems, everywhere),
            self._headwords(),
        ]
        for spellings in spelling_keys(names):
            probes.append(_Probe(LexiconTable.SOUNDS, hashes(spellings), everywhere))
        keys = np.concatenate([row_keys(probe.table, probe.contexts) for probe in probes])
        cells = np.concatenate(
            [(len(CONTEXTS) + probe.table) * self.length + probe.places for probe in probes]
        )
        entries = self.model.lexicon.fetch(keys)
        return Votes(entries.words, cells[entries.rows], entries.values)

    def _headwords(self) -> _Probe:
        """What a dictionary might list each word under, alone or with the next."""
        spellings = [
            dict.fromkeys([*lemmas, word])
            for lemmas, word in zip(self._lemmas, self.folded, strict=True)
        ]
        headwords: list[str] = []
        places: list[int] = []
        for place, alone in enumerate(spellings):
            headwords += alone
            places += [place] * len(alone)
        space = " " if self.model.source.spaced else ""
        for place in range(self.length - 1):
            for first, second in product(spellings[place], spellings[place + 1]):
                headwords += [first + space + second] * 2
                places += [place, place + 1]
        return _Probe(LexiconTable.DICTIONARY, hashes(headwords), np.array(places))

    def _copy_votes(self) -> Votes:
        """Each token as a translation of itself: outright, and as often as the memory copies it."""
        words = self.vocabulary.copied_words
        places = self.vocabulary.copied_places
        rates = self._statistic("copied")[places]
        return Votes.join(
            Votes(words, places + VOTE_KINDS.index("copy") * self.length, np.ones_like(rates)),
            Votes(words, places + VOTE_KINDS.index("habitual_copy") * self.length, rates),
        )
