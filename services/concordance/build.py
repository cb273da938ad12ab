"""Index where each pair of content words occurs, and rate each sentence as an example."""

from pathlib import Path

import numpy as np

from services.concordance.index import DISTANCE_BITS, SENTENCES_A_PIECE, pair_keys
from shared.arrays import BoolArray, FloatArray, IntArray, run_starts
from shared.pack.corpus import CONTENT, NAME, NUMBER, PUNCTUATED, REACH, Corpus
from shared.pack.stores import ArrayWriter, link_or_copy, read_piece

# Words in the ideal example: shorter ones show too little, longer ones are slow to read.
IDEAL_LENGTH = 13
# Lemmas past this rank make a sentence hard or odd.
COMMON_LEMMAS = 15_000
# Punctuation marks inside a sentence that cost nothing.
FREE_MARKS = 2
# A sentence's rating is the best, less this for each point of its faults, which follow.
BEST_RATING = 255
POINT = 10
LENGTH_FAULT = 3  # for each doubling or halving of the ideal length
MARK_FAULT = 0.7
ODD_WORD_FAULT = 0.5  # a name, a number or a rare word
FRAGMENT_FAULT = 3  # no capital at the start; and again, no full stop at the end
OPENING_FAULT = 2  # a quotation mark or a dash at the start
DEBRIS_FAULT = 4  # markup, or a word broken at the end of a line
_DEBRIS = bytes(byte in b"<>[]{}|@#*_=\\/~^" for byte in range(256))
_BUILD_ONLY = ("lemmas.npy", "lemma_strings", "spellings", "readings", "step.json")


def build(folder: Path, corpus: Corpus, block: int) -> None:
    """`block` is the number of occurrences indexed at a time."""
    for file in corpus.folder.iterdir():
        if not file.name.startswith(_BUILD_ONLY):
            link_or_copy(file, folder / file.name)
    _index_pairs(folder, corpus, block)
    with ArrayWriter(folder / "ratings.npy", np.uint8) as ratings:
        for low in range(0, len(corpus.text), SENTENCES_A_PIECE):
            ratings.append(_rate(corpus, slice(low, low + SENTENCES_A_PIECE + 1)))


def _index_pairs(folder: Path, corpus: Corpus, block: int) -> None:
    """A pair belongs to its rarer word. One sort key holds the owner, partner and occurrence."""
    place_bits = len(corpus.forms).bit_length() + DISTANCE_BITS
    id_bits = len(corpus.flags).bit_length()
    most_owners = 1 << (63 - place_bits - id_bits)
    with (
        ArrayWriter(folder / "pair_keys.npy", np.int64) as pairs,
        ArrayWriter(folder / "pair_starts.npy", np.uint32) as starts,
        ArrayWriter(folder / "pair_occurrences.npy", np.uint32) as occurrences,
    ):
        for low, owners, positions in corpus.content_blocks(block, most_owners):
            pieces = []
            for distance, which, partners, _ in corpus.neighbours(positions):
                owned = partners <= owners[which] if distance > 0 else partners < owners[which]
                kept = which[owned]
                pair = (owners[kept] - low) << id_bits | partners[owned]
                place = (positions[kept] + min(distance, 0)) * REACH + abs(distance) - 1
                pieces.append(pair << place_bits | place)
            keys = np.sort(np.concatenate(pieces))
            firsts = run_starts(keys >> place_bits)
            rarer, commoner = np.divmod(keys[firsts] >> place_bits, 1 << id_bits)
            pairs.append(pair_keys(rarer + low, commoner))
            starts.append(firsts + occurrences.size)
            occurrences.append(keys & ((1 << place_bits) - 1))
        starts.append([occurrences.size])


def _rate(corpus: Corpus, sentences: slice) -> FloatArray:
    """A whole sentence of ordinary words, of a good length, with little punctuation, rates best."""
    starts = corpus.sentence_starts[sentences].astype(np.int64)
    firsts = starts[:-1] - starts[0]
    words = slice(starts[0], starts[-1])
    lemmas = corpus.lemmas[words]
    flags = corpus.flags[lemmas]
    rare = (flags & CONTENT > 0) & (lemmas > COMMON_LEMMAS)
    odd = (flags & (NAME | NUMBER) > 0).astype(np.int8) + rare
    marks = np.add.reduceat(corpus.places[words] >= PUNCTUATED, firsts, dtype=np.int32)
    lengths = np.diff(starts) - 1
    offsets = corpus.text.offsets[sentences]
    size = offsets[-1] - offsets[0]
    text = np.fromfile(corpus.folder / "text.txt", np.uint8, size, offset=offsets[0])
    offsets = offsets - offsets[0]

    faults = LENGTH_FAULT * np.abs(np.log2(lengths / IDEAL_LENGTH))
    faults += MARK_FAULT * np.maximum(marks - FREE_MARKS, 0)
    faults += ODD_WORD_FAULT * np.add.reduceat(odd, firsts, dtype=np.int32)
    faults += FRAGMENT_FAULT * _starts_in_lower_case(corpus, starts)
    faults += OPENING_FAULT * (corpus.places[starts[:-1]] & (PUNCTUATED - 1) > 0)
    faults += FRAGMENT_FAULT * ~np.isin(text[offsets[1:] - 2], list(b".?!"))
    faults[np.unique(offsets.searchsorted(_debris(text), "right") - 1)] += DEBRIS_FAULT
    ratings: FloatArray = np.clip(BEST_RATING - POINT * faults, 0, BEST_RATING)
    return ratings


def _starts_in_lower_case(corpus: Corpus, starts: IntArray) -> BoolArray:
    forms = read_piece(corpus.folder / "forms.npy", starts[0], starts[-1])
    first_forms, which = np.unique(forms[starts[:-1] - starts[0]], return_inverse=True)
    lower = np.array([corpus.form_strings[form][0].islower() for form in first_forms.tolist()])
    return lower.take(which)


def _debris(text: IntArray) -> IntArray:
    """The offsets of bytes that no well-written sentence has."""
    suspect = np.frombuffer(bytearray(text.tobytes().translate(_DEBRIS)), bool)
    suspect[1:-1] |= (text[1:-1] == ord("-")) & (text[:-2] != ord(" ")) & (text[2:] == ord(" "))
    return suspect.nonzero()[0]
