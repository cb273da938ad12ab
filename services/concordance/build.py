"""Index where each pair of content words occurs, and rate each sentence as an example."""

from pathlib import Path

import numpy as np

from services.concordance.index import DISTANCE_BITS, SENTENCES_A_PIECE, pair_keys
from shared.arrays import Array, run_starts
from shared.pack.corpus import CONTENT, NAME, NUMBER, PUNCTUATED, REACH, Corpus
from shared.pack.stores import ArrayWriter, link_or_copy, read_piece

# Words in the ideal example: shorter ones show too little, longer ones are slow to read.
IDEAL_LENGTH = 13
# Lemmas past this rank make a sentence hard or odd.
COMMON_LEMMAS = 15_000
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
    """A pair belongs to its rarer word. One sort key holds the owner, the partner and the
    occurrence."""
    place_bits = len(corpus.forms).bit_length() + DISTANCE_BITS
    id_bits = len(corpus.flags).bit_length()
    with (
        ArrayWriter(folder / "pair_keys.npy", np.int64) as pairs,
        ArrayWriter(folder / "pair_starts.npy", np.uint32) as starts,
        ArrayWriter(folder / "pair_occurrences.npy", np.uint32) as occurrences,
    ):
        for low, owners, positions in corpus.content_blocks(block, 1 << 63 - place_bits - id_bits):
            pieces = []
            for distance, which, partners, _ in corpus.neighbours(positions):
                owned = partners <= owners[which] if distance > 0 else partners < owners[which]
                which, partners = which[owned], partners[owned]
                place = (positions[which] + min(distance, 0)) * REACH + abs(distance) - 1
                pieces.append((owners[which] - low << id_bits | partners) << place_bits | place)
            keys = np.sort(np.concatenate(pieces))
            firsts = run_starts(keys >> place_bits)
            found = keys[firsts] >> place_bits
            pairs.append(pair_keys((found >> id_bits) + low, found & (1 << id_bits) - 1))
            starts.append(firsts + occurrences.size)
            occurrences.append(keys & (1 << place_bits) - 1)
        starts.append([occurrences.size])


def _rate(corpus: Corpus, sentences: slice) -> Array:
    """0 to 255: a whole sentence of ordinary words, of a good length, with little punctuation,
    rates best."""
    starts, offsets = (
        corpus.sentence_starts[sentences].astype(np.int64),
        corpus.text.offsets[sentences],
    )
    words = slice(starts[0], starts[-1])
    lemmas = corpus.lemmas[words]
    flags = corpus.flags[lemmas]
    odd = (flags & (NAME | NUMBER) > 0).astype(np.int8) + (
        (flags & CONTENT > 0) & (lemmas > COMMON_LEMMAS)
    )
    marks = np.add.reduceat(
        corpus.places[words] >= PUNCTUATED, starts[:-1] - starts[0], dtype=np.int32
    )
    length = np.diff(starts) - 1
    faults = np.abs(np.log2(length / IDEAL_LENGTH)) * 3 + np.maximum(marks - 2, 0) * 0.7
    faults += np.add.reduceat(odd, starts[:-1] - starts[0], dtype=np.int32) * 0.5

    forms = read_piece(corpus.folder / "forms.npy", starts[0], starts[-1])
    first_forms, which = np.unique(forms[starts[:-1] - starts[0]], return_inverse=True)
    faults += (
        3
        * np.array([corpus.form_strings[form][0].islower() for form in first_forms.tolist()])[which]
    )
    # Opens with a quotation mark or a dash.
    faults += 2 * (corpus.places[starts[:-1]] & PUNCTUATED - 1 > 0)
    stretch = np.fromfile(
        corpus.folder / "text.txt", np.uint8, offsets[-1] - offsets[0], offset=offsets[0]
    )
    faults += 3 * ~np.isin(stretch[offsets[1:] - offsets[0] - 2], list(b".?!"))
    suspect = np.frombuffer(bytearray(stretch.tobytes().translate(_DEBRIS)), bool)
    suspect[1:-1] |= (
        (stretch[1:-1] == ord("-")) & (stretch[:-2] != ord(" ")) & (stretch[2:] == ord(" "))
    )
    faults[np.unique(offsets.searchsorted(suspect.nonzero()[0] + offsets[0], "right") - 1)] += 4
    ratings: Array = np.clip(255 - 10 * faults, 0, 255)
    return ratings
