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
from shared.arrays import BoolArray, IntArray
from shared.pack.corpus import PUNCTUATED
from shared.pack.stores import write_strings
from shared.text import Language, clean, language
from shared.text.batches import TokenizedTexts, tokenize_all

# Characters a shard: smaller shards spread better and take less memory, but repeat more work on
# their forms.
SHARD_CHARACTERS = 16_000_000
# Longer "sentences" are lists or text without punctuation. They are cut, so that an offset fits in
# 15 bits.
LONGEST_SENTENCE = 2_000


def write_raw_shards(folder: Path, passages: Iterable[str]) -> dict[str, Any]:
    """The passages must be clean. Returns the `shards`' names, and the `characters` in them."""
    names: list[str] = []
    remaining = iter(passages)
    total = 0
    for first in remaining:
        names.append(f"{len(names):05}.txt")
        path = folder / names[-1]
        with path.open("w", encoding="utf-8", errors="ignore", newline="\n") as file:
            written = 0
            for passage in itertools.chain([first], remaining):
                written += file.write(passage + "\n")
                if written >= SHARD_CHARACTERS:
                    break
        total += written
    return {"shards": names, "characters": total}


def tokenise(
    folder: Path, code: str, raw: Output, name: str, excluded: tuple[str, ...]
) -> dict[str, Any]:
    """Cut one raw shard into sentences and words."""
    rules = language(code)
    with (raw / name).open(encoding="utf-8", newline="\n") as file:
        sentences = [sentence for line in file for sentence in _sentences(rules, line)]
    tokens = tokenize_all(rules, sentences)
    is_word = tokens.is_word()
    places = tokens.starts.astype(np.uint16)
    places[1:] |= ~is_word[:-1] * np.uint16(PUNCTUATED)
    words = tokens.words()
    lengths = np.diff(words.offsets)

    wanted = lengths > 0
    if excluded:
        wanted &= ~_holds_any(rules, excluded, words)
    hashes = (xxhash.xxh3_64_intdigest(sentence.encode()) for sentence in sentences)
    write_strings(folder / "text.txt", sentences)
    write_strings(folder / "forms.txt", words.forms)
    np.savez(
        folder / "words.npz",
        words=words.ids,
        places=places[is_word],
        lengths=lengths,
        hashes=np.fromiter(hashes, np.uint64),
        wanted=wanted,
    )
    return {"words": len(words.ids), "excluded": int(((lengths > 0) & ~wanted).sum())}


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


def _holds_any(rules: Language, excluded: tuple[str, ...], words: TokenizedTexts) -> BoolArray:
    """Which sentences hold a listed word or phrase, in any inflection."""
    lemma_ids: dict[str, int] = defaultdict(itertools.count().__next__)

    def lemma_id(form: str) -> int:
        return lemma_ids[rules.lemma(rules.fold(form))]

    lemmas = np.fromiter(map(lemma_id, words.forms), np.int32).take(words.ids)
    sentences = words.owners()
    phrases = [
        [lemma_id(token.text) for token in rules.tokenize(rules.fold(line)) if token.is_word]
        for line in excluded
    ]
    holding = np.zeros(len(words.offsets) - 1, bool)
    single_words = [phrase[0] for phrase in phrases if len(phrase) == 1]
    holding[sentences[np.isin(lemmas, single_words)]] = True
    for phrase in phrases:
        if len(phrase) > 1:
            holding[sentences[_phrase_starts(phrase, lemmas, sentences)]] = True
    return holding


def _phrase_starts(phrase: list[int], lemmas: IntArray, sentences: IntArray) -> IntArray:
    room = max(len(lemmas) - len(phrase) + 1, 0)
    starts: IntArray = (lemmas[:room] == phrase[0]).nonzero()[0]
    for step, lemma in enumerate(phrase):
        same_sentence = sentences[starts + step] == sentences[starts]
        starts = starts[same_sentence & (lemmas[starts + step] == lemma)]
    return starts


def write_annotations(folder: Path, seen: Counter[tuple[str, str]]) -> None:
    """The commonest lemma that an annotated corpus gives each form."""
    lemmas = {form: lemma for (form, lemma), _ in reversed(seen.most_common())}
    lines = (f"{clean(form)}\t{clean(lemmas[form])}" for form in sorted(lemmas))
    write_strings(folder / "annotations.txt", lines)
