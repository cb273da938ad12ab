"""Many texts at once, as arrays of form ids.

No token holds a space. So texts are cut at spaces, and only each distinct piece goes through the
tokeniser, which is ten times less work.
"""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shared.arrays import BoolArray, IntArray, ranges, starts_of
from shared.text.base import Language

# Texts handled at a time: few enough that their strings and arrays stay in the processor's cache.
BATCH = 300


@dataclass(frozen=True)
class TokenizedTexts:
    """The tokens of text `n` are those from `offsets[n]` up to `offsets[n + 1]`."""

    forms: list[str]  # the distinct tokens, in order of first appearance
    ids: IntArray  # each token's index in `forms`
    starts: IntArray  # where each token begins in its text
    offsets: IntArray

    def owners(self) -> IntArray:
        """The text of each token."""
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), np.diff(self.offsets))

    def spans(self) -> IntArray:
        """A row for each token: its start and end in its text."""
        lengths = np.fromiter(map(len, self.forms), np.int32, len(self.forms))
        return np.column_stack([self.starts, self.starts + lengths.take(self.ids)])

    def is_word(self) -> BoolArray:
        """Which tokens are words or numbers."""
        return self._word_forms().take(self.ids)

    def words(self) -> "TokenizedTexts":
        """The same without punctuation."""
        word_forms = self._word_forms()
        kept = word_forms.take(self.ids)
        new_ids = starts_of(word_forms).astype(np.int32)
        return TokenizedTexts(
            forms=list(itertools.compress(self.forms, word_forms.tolist())),
            ids=new_ids.take(self.ids[kept]),
            starts=self.starts[kept],
            offsets=starts_of(kept).take(self.offsets),
        )

    def _word_forms(self) -> BoolArray:
        return np.fromiter((form[0].isalnum() for form in self.forms), bool, len(self.forms))


def tokenize_all(rules: Language, texts: Sequence[str]) -> TokenizedTexts:
    """The same tokens as `rules.tokenize` gives each text."""
    numbers: dict[str, int] = defaultdict(itertools.count().__next__)
    batches = (" ".join(texts[low : low + BATCH]).split(" ") for low in range(0, len(texts), BATCH))
    pieces = np.fromiter(map(numbers.__getitem__, itertools.chain.from_iterable(batches)), np.int32)
    first_pieces = starts_of(np.fromiter((text.count(" ") + 1 for text in texts), np.int64))

    distinct = _tokenize_each(rules, list(numbers))
    token_counts = np.diff(distinct.offsets)
    widths = np.fromiter(map(len, numbers), np.int32) + 1  # with the space that follows
    ids = []
    starts = []
    lengths = []
    for low in range(0, len(texts) or 1, BATCH):
        bounds = first_pieces[low : low + BATCH + 1]
        batch = pieces[bounds[0] : bounds[-1]]
        bounds = bounds - bounds[0]
        counts = token_counts.take(batch)
        tokens = ranges(distinct.offsets.take(batch), counts)
        in_batch = starts_of(widths.take(batch))
        in_text = in_batch[:-1] - in_batch.take(bounds[:-1]).repeat(np.diff(bounds))
        ids.append(distinct.ids.take(tokens))
        starts.append(in_text.astype(np.int32).repeat(counts) + distinct.starts.take(tokens))
        lengths.append(np.diff(starts_of(counts).take(bounds)))
    return TokenizedTexts(
        forms=distinct.forms,
        ids=np.concatenate(ids),
        starts=np.concatenate(starts),
        offsets=starts_of(np.concatenate(lengths)),
    )


def _tokenize_each(rules: Language, pieces: list[str]) -> TokenizedTexts:
    numbers: dict[str, int] = defaultdict(itertools.count().__next__)
    ids = []
    starts = []
    offsets = [0]
    for piece in pieces:
        # Most pieces are one plain word. Unicode counts the apostrophe ʼ as a letter.
        if rules.spaced and piece.isalpha() and "ʼ" not in piece:
            ids.append(numbers[piece])
            starts.append(0)
        else:
            for token in rules.tokenize(piece):
                ids.append(numbers[token.text])
                starts.append(token.start)
        offsets.append(len(ids))
    return TokenizedTexts(
        forms=list(numbers),
        ids=np.array(ids, np.int32),
        starts=np.array(starts, np.int32),
        offsets=np.array(offsets, np.int64),
    )
