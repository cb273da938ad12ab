"""Corpus text to shards of word ids. Each shard has its own table of forms, so shards need not wait
for each other."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import xxhash

from motjuste.build.steps import Output
from shared.arrays import Array, ranges, starts_of
from shared.pack.corpus import PUNCTUATED
from shared.pack.stores import write_strings
from shared.text import Language, clean, fold, language

# Characters a shard: smaller shards spread better and take less memory, but repeat more work on
# their forms.
SHARD_CHARACTERS = 16_000_000
# Sentences handled at a time: few enough that their strings and arrays stay in the processor's
# cache.
BATCH = 300
# Longer "sentences" are lists or text without punctuation. They are cut, so that an offset fits in
# 15 bits.
LONGEST_SENTENCE = 2_000


def write_raw_shards(folder: Path, passages: Iterable[str]) -> tuple[list[str], int]:
    """The passages must be clean. Returns the shards' names, and the number of characters in
    them."""
    names: list[str] = []
    remaining, total = iter(passages), 0
    for first in remaining:
        names.append(f"{len(names):05}.txt")
        with (folder / names[-1]).open(
            "w", encoding="utf-8", errors="ignore", newline="\n"
        ) as file:
            written = 0
            for passage in itertools.chain([first], remaining):
                written += file.write(passage + "\n")
                if written >= SHARD_CHARACTERS:
                    break
        total += written
    return names, total


def tokenise(
    folder: Path, code: str, raw: Output, name: str, excluded: tuple[str, ...]
) -> dict[str, Any]:
    rules = language(code)
    with (raw / name).open(encoding="utf-8", newline="\n") as file:
        sentences = [sentence for line in file for sentence in _sentences(rules, line)]
    # Text is cut at spaces, and only each distinct piece goes through the tokeniser: ten times less
    # work.
    table: dict[str, int] = defaultdict(itertools.count().__next__)
    batches = (
        " ".join(sentences[at : at + BATCH]).split(" ") for at in range(0, len(sentences), BATCH)
    )
    pieces = np.fromiter(map(table.__getitem__, itertools.chain.from_iterable(batches)), np.int32)
    piece_counts = np.fromiter(
        (sentence.count(" ") + 1 for sentence in sentences), np.int64, len(sentences)
    )
    forms, words, places, lengths = _words(rules, list(table), pieces, piece_counts)

    wanted = lengths > 0
    if excluded:
        wanted &= ~_holds_any(rules, excluded, forms, words, lengths)
    hashes = np.fromiter(
        (xxhash.xxh3_64_intdigest(sentence.encode()) for sentence in sentences), np.uint64
    )
    write_strings(folder / "text.txt", sentences)
    write_strings(folder / "forms.txt", forms)
    np.savez(
        folder / "words.npz",
        words=words,
        places=places,
        lengths=lengths,
        hashes=hashes,
        wanted=wanted,
    )
    return {"words": len(words), "excluded": int(((lengths > 0) & ~wanted).sum())}


def _sentences(rules: Language, passage: str) -> Iterator[str]:
    for sentence in rules.sentences(passage.removesuffix("\n")):
        start = 0
        while len(sentence) - start > LONGEST_SENTENCE:
            space = sentence.rfind(" ", start + 1, start + LONGEST_SENTENCE)
            end = space if space > 0 else start + LONGEST_SENTENCE
            yield sentence[start:end]
            start = end + (sentence[end] == " ")
        if start < len(sentence):
            yield sentence[start:]


def _words(
    rules: Language, types: list[str], pieces: Array, counts: Array
) -> tuple[list[str], Array, Array, Array]:
    """The table of forms, each word's form and place, and the number of words in each sentence."""
    forms: dict[str, int] = defaultdict(itertools.count().__next__)
    tokens: list[tuple[int, int]] = []  # form, or -1 for punctuation, and offset in the piece
    sizes = []
    for piece in types:
        before = len(tokens)
        if piece.isalpha():
            tokens.append((forms[piece], 0))
        elif piece[-1] in ",.;:!?)" and piece[:-1].isalpha():
            tokens += (forms[piece[:-1]], 0), (-1, 0)
        else:
            tokens += [
                (forms[m[0]] if m[0][0].isalnum() else -1, m.start())
                for m in rules.pattern.finditer(piece)
            ]
        sizes.append(len(tokens) - before)
    token_forms, token_offsets = (
        np.fromiter(itertools.chain.from_iterable(tokens), np.int32).reshape(-1, 2).T.copy()
    )
    type_sizes, type_lengths = np.array(sizes, np.int32), np.fromiter(map(len, types), np.int32)
    type_starts, firsts, found = starts_of(type_sizes), starts_of(counts), []
    for low in range(0, len(counts) or 1, BATCH):
        bounds = firsts[low : low + BATCH + 1]
        own, bounds = pieces[bounds[0] : bounds[-1]], bounds - bounds[0]
        size, characters = type_sizes.take(own), starts_of(type_lengths.take(own) + 1)
        which = ranges(type_starts.take(own), size)
        offsets = characters[:-1] - characters.take(bounds[:-1]).repeat(np.diff(bounds))
        words, places = (
            token_forms.take(which),
            (offsets.repeat(size) + token_offsets.take(which)).astype(np.uint16),
        )
        is_word = words >= 0
        places[1:] |= ~is_word[:-1] * np.uint16(PUNCTUATED)
        found.append(
            (
                words[is_word],
                places[is_word],
                np.diff(starts_of(is_word).take(starts_of(size).take(bounds))),
            )
        )
    words, places, lengths = map(np.concatenate, zip(*found, strict=True))
    return list(forms), words, places, lengths


def _holds_any(
    rules: Language, excluded: tuple[str, ...], forms: list[str], words: Array, lengths: Array
) -> Array:
    """Which sentences hold a listed word or phrase, in any inflection."""
    lemma_ids: dict[str, int] = defaultdict(itertools.count().__next__)
    lemmas = np.array([lemma_ids[rules.lemma(fold(form))] for form in forms], np.int32)[words]
    sentence = np.repeat(np.arange(len(lengths)), lengths)
    phrases = [
        [lemma_ids[rules.lemma(t.text)] for t in rules.tokenize(fold(line)) if t.is_word]
        for line in excluded
    ]
    found = np.zeros(len(lengths), bool)
    found[sentence[np.isin(lemmas, [phrase[0] for phrase in phrases if len(phrase) == 1])]] = True
    for phrase in (phrase for phrase in phrases if len(phrase) > 1):
        starts = (lemmas[: max(len(lemmas) - len(phrase) + 1, 0)] == phrase[0]).nonzero()[0]
        for step, lemma in enumerate(phrase):
            starts = starts[
                (lemmas[starts + step] == lemma) & (sentence[starts + step] == sentence[starts])
            ]
        found[sentence[starts]] = True
    return found


def write_annotations(folder: Path, seen: Counter[tuple[str, str]]) -> None:
    """The commonest lemma that an annotated corpus gives each form."""
    lemmas = {form: lemma for (form, lemma), _ in reversed(seen.most_common())}
    write_strings(
        folder / "annotations.txt",
        (f"{clean(form)}\t{fold(clean(lemmas[form]))}" for form in sorted(lemmas)),
    )
