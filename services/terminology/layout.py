"""What a language pair's folder holds. `<code>/` has one side of the memory; `from-<code>/` has one
direction."""

import zlib

import numpy as np
import xxhash

FORMAT_VERSION = 1
FACTS = "memory.json"
# A side's texts with their inline codes and no-break spaces, and an empty line for each that has
# none. A side need not have this file.
ORIGINALS = "originals.txt"

LINK = np.dtype([("target", "<i4"), ("links", "<f4"), ("backward", "<f4")])
# Letters of a word that the fuzzy index goes by: fewer forgives more inflection, and makes its
# lists longer. Packs store the keys.
INDEX_LETTERS = 6


def index_key(folded: str) -> int:
    """Under which the fuzzy index lists a word."""
    return zlib.crc32(folded[:INDEX_LETTERS].encode(errors="replace"))


def text_key(text: str) -> int:
    return xxhash.xxh3_64_intdigest(text.encode(errors="replace")) >> 1
