"""Forward-backward for the HMM of Vogel, Ney and Tillmann (1996), with Och and Ney's (2003) empty
states, which remember the last position linked. One call sweeps a whole block of sentences."""

import numpy as np

from shared.arrays import BoolArray, FloatArray, IntArray

# Jumps beyond this share one weight: further tells more of them apart, on less evidence each.
LONGEST_JUMP = 12
# The share of every step that ignores distance, so that a strong word pair can link from anywhere.
FREE_JUMP = 0.08
_TINY = np.float32(1e-30)


class Jumps:
    """How far the link of one word lies from the link of the word before it."""

    def __init__(self) -> None:
        distances = np.arange(-LONGEST_JUMP, LONGEST_JUMP + 1)
        self.weights: FloatArray = 1 / (1 + np.abs(distances - 1)) ** 2
        self.weights /= self.weights.sum()
        self._seen = self.weights.copy()

    def matrix(self, length: int) -> FloatArray:
        """From positions -1 to `length - 1`, to positions 0 to `length - 1`; rows are not
        normalised."""
        kinds = self._kinds(length)
        # The longest jumps share their weight with all that are longer still.
        is_longest = np.isin(kinds, (0, 2 * LONGEST_JUMP))
        sharing = np.where(is_longest, max(1, (length - LONGEST_JUMP) / 2), 1)
        learned = (1 - FREE_JUMP) * self.weights[kinds] / sharing
        return np.asarray(learned + FREE_JUMP / length, np.float32)

    def observe(self, expected: FloatArray) -> None:
        """Add expected counts, laid out as `matrix` is."""
        kinds = self._kinds(expected.shape[1])
        self._seen += np.bincount(kinds.ravel(), expected.ravel(), len(self._seen))

    def update(self) -> None:
        self.weights = self._seen / self._seen.sum()
        self._seen = self.weights.copy()

    def _kinds(self, length: int) -> IntArray:
        distances = np.arange(length) - np.arange(-1, length)[:, None]
        return np.asarray(distances.clip(-LONGEST_JUMP, LONGEST_JUMP) + LONGEST_JUMP)


# OpenBLAS raises this flag from the unused lanes of its vectors, now and then, on matrices that are
# all finite.
@np.errstate(invalid="ignore")
def posteriors(
    emissions: FloatArray, empty: FloatArray, real: BoolArray, jumps: Jumps
) -> FloatArray:
    """The probability that each word comes from each position: word × position × sentence, as
    `emissions` is.

    `empty` (word × sentence) weighs a word's coming from nowhere, and is 1 for padding, whose
    emissions are 0. `real` (position × sentence) is false for padding. The jumps that were taken
    are added to `jumps`.
    """
    words, positions, sentences = emissions.shape
    moves = jumps.matrix(positions)
    evenly = 1 / (moves @ real.astype(np.float32))
    linked = np.empty(emissions.shape, np.float32)
    leaving = np.empty((words, positions + 1, sentences), np.float32)
    scales = np.empty((words, sentences), np.float32)
    state = np.zeros((positions + 1, sentences), np.float32)
    state[0] = 1
    for word in range(words):
        np.multiply(state, evenly, out=leaving[word])
        np.multiply(moves.T @ leaving[word], emissions[word], out=linked[word])
        state *= empty[word]
        state[1:] += linked[word]
        scales[word] = 1 / (state.sum(axis=0) + _TINY)
        state *= scales[word]

    taken = np.zeros(moves.shape, np.float32)
    state[:] = 1
    for word in reversed(range(words)):
        state *= scales[word]
        linked[word] *= state[1:]
        arriving = emissions[word] * state[1:]
        taken += leaving[word] @ arriving.T
        state *= empty[word]
        state += (moves @ arriving) * evenly
    jumps.observe(np.asarray_chkfinite(taken) * moves)
    return linked
