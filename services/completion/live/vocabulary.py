"""One numbering for the words of a pack's model and of a live one."""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

from services.completion.memo import Memo
from services.completion.sentence import SourceSentence
from services.completion.stores.forms import RESERVED, UNKNOWN, ending_class
from services.completion.stores.tables import STEM_LETTERS
from services.completion.vocabulary import SentenceVocabulary

# Enough for all the words that are shortlisted while a long sentence is typed.
REMEMBERED_WORDS = 5_000


class JointWord(NamedTuple):
    """A word as each model knows it: perhaps in another case, or as UNKNOWN."""

    in_pack: int
    in_live: int
    pack_spells_it: bool  # with these very capitals
    live_spells_it: bool
    stem: int  # a hash
    word_class: int  # in the pack's model


class JointVocabulary:
    """Ids run through the pack's words, then through the live model's."""

    def __init__(self, pack: SourceSentence, live: SourceSentence) -> None:
        self._pack = pack.vocabulary
        self._live = live.vocabulary
        self._fold = pack.model.target.fold
        self._described: Memo[int, JointWord] = Memo(REMEMBERED_WORDS)

    def written(self, word: int) -> str:
        if word < self._pack.size:
            return self._pack.written(word)
        return self._live.written(word - self._pack.size)

    def find(self, form: str, any_case: bool) -> int:
        in_pack = self._pack.find(form, any_case)
        if in_pack != UNKNOWN and (any_case or self._pack.written(in_pack) == form):
            return in_pack
        in_live = self._live.find(form, any_case)
        return in_pack if in_live == UNKNOWN else self.from_live(in_live)

    def begins_word(self, text: str) -> bool:
        return self._pack.begins_word(text) or self._live.begins_word(text)

    def is_copy(self, word: int) -> bool:
        if word < self._pack.size:
            return self._pack.is_copy(word)
        return self._live.is_copy(word - self._pack.size)

    def is_spent(self, word: int, written: Sequence[int]) -> bool:
        if word < self._pack.size:
            return self._pack.is_spent(word, written)
        shifted = [other - self._pack.size for other in written]
        return self._live.is_spent(word - self._pack.size, shifted)

    def from_live(self, word: int) -> int:
        """A word that both models spell alike has the pack's id."""
        own = self._pack.size + word
        described = self.describe(own)
        return described.in_pack if described.pack_spells_it else own

    def describe(self, word: int) -> JointWord:
        return self._described.get(word) or self._described.put(word, self._describe(word))

    def _describe(self, word: int) -> JointWord:
        form = self.written(word)
        in_pack = word if word < self._pack.size else _find(self._pack, form)
        in_live = _find(self._live, form)
        is_new = in_pack == UNKNOWN
        return JointWord(
            in_pack=in_pack,
            in_live=in_live,
            pack_spells_it=self._pack.written(in_pack) == form,
            live_spells_it=self._live.written(in_live) == form,
            stem=zlib.crc32(self._fold(form)[:STEM_LETTERS].encode(errors="replace")),
            word_class=ending_class(form) if is_new else self._pack.word_class(in_pack),
        )


def _find(vocabulary: SentenceVocabulary, form: str) -> int:
    return RESERVED.index(form) if form in RESERVED else vocabulary.find(form, any_case=False)
