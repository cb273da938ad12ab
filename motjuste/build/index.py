"""Join a language's shards into one Corpus, and index it by lemma."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from motjuste.build.forms import FormTable, shard_words
from motjuste.build.lemmas import Lemmas, derive_function_words
from motjuste.build.steps import Output
from shared.arrays import IntArray, blocks, run_lengths, run_starts, starts_of
from shared.errors import MotJusteError
from shared.pack.corpus import BOUNDARY, CAPITALISED, CITED, LONGEST_CORPUS, PADDING, PHRASAL
from shared.pack.stores import (
    ArrayWriter,
    Strings,
    load_array,
    offsets_path,
    read_piece,
    write_strings,
)
from shared.pack.vocabulary import form_key, pack_readings
from shared.text import Language, Reading, language

PIECE = 4_000_000  # positions handled at a time


def index_corpus(
    folder: Path,
    code: str,
    shards: list[Output],
    names: list[str],
    merged: Output,
    lemmatised: list[Output],
    annotated: list[Output],
    held: int,
) -> dict[str, Any]:
    """`names` gives the source of each shard, and `held` is how many postings may be in memory at
    once."""
    rules = language(code)
    forms = _read_forms(rules, merged, lemmatised, annotated)
    lemmas = Lemmas(rules, forms)
    form_counts = _write_words(folder, shards, merged, lemmas)
    counts = np.bincount(lemmas.of_form, form_counts, len(lemmas.strings)).astype(np.int64)
    counts[BOUNDARY] = 0
    if counts.sum() + sum(merged.facts["sentences"]) >= LONGEST_CORPUS - 2 * PADDING:
        raise MotJusteError(
            f"The {code} corpora hold {counts.sum():,} words; a pack holds a billion. "
            "Leave some out."
        )

    order = np.concatenate(
        [[BOUNDARY], np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]]
    )
    ids = np.zeros(len(counts), np.int32)
    ids[order] = np.arange(len(order))
    spellings = lemmas.spellings()
    flags = lemmas.flags()
    function_words = derive_function_words(rules, lemmas.strings, counts)
    flags[function_words] = 0
    np.save(folder / "flags.npy", flags[order])
    np.save(folder / "form_lemmas.npy", ids[lemmas.of_form])
    strings = [forms.strings[form] for form in lemmas.originals.tolist()]
    write_strings(folder / "form_strings.txt", strings)
    traits = (
        _traits(rules, form, spellings[lemma])
        for form, lemma in zip(strings, lemmas.of_form.tolist(), strict=True)
    )
    np.save(folder / "form_traits.npy", np.fromiter(traits, np.uint8))
    write_strings(folder / "lemma_strings.txt", (lemmas.strings[lemma] for lemma in order.tolist()))
    write_strings(folder / "spellings.txt", (spellings[lemma] for lemma in order.tolist()))
    readings = zip(forms.keys, forms.readings, strict=True)
    write_strings(folder / "readings.txt", (f"{key}\t{packed}" for key, packed in readings if key))
    _write_postings(folder, ids[lemmas.of_form], counts[order], held)

    firsts = starts_of(np.array(merged.facts["sentences"], np.int64)).tolist()
    facts = {
        "language": code,
        "words": int(counts.sum()),
        "sources": names,
        "source_starts": firsts[:-1],
    }
    (folder / "corpus.json").write_text(json.dumps(facts))
    return {
        "words": facts["words"],
        "sentences": firsts[-1],
        "function_words": [lemmas.strings[lemma] for lemma in function_words],
    }


def _read_forms(
    rules: Language, merged: Output, lemmatised: list[Output], annotated: list[Output]
) -> FormTable:
    """The lemma that an annotated corpus gives a form wins over the lemmatiser's."""
    keys = Strings(merged / "keys.txt").all()
    readings = [packed for part in lemmatised for packed in Strings(part / "readings.txt").all()]
    given = {}
    for part in annotated:
        for line in Strings(part / "annotations.txt").all():
            form, lemma = line.split("\t")
            if form and lemma:
                given[form_key(form, rules)] = pack_readings((Reading(rules.fold(lemma), 1.0),))
    return FormTable(
        strings=Strings(merged / "forms.txt").all(),
        key_of=np.load(merged / "form_keys.npy"),
        keys=keys,
        readings=list(map(given.get, keys, readings)),
        usage=dict(np.load(merged / "usage.npz")),
    )


def _traits(rules: Language, form: str, lemma: str) -> int:
    word, _, particle = lemma.partition(" ")
    cited = rules.fold(form) == rules.fold(word)
    capitalised = form != form.lower() and word == word.lower()
    return CITED * cited | CAPITALISED * capitalised | PHRASAL * bool(particle)


def _write_words(folder: Path, shards: list[Output], merged: Output, lemmas: Lemmas) -> IntArray:
    counts = np.zeros(len(lemmas.of_form), np.int64)
    with (
        ArrayWriter(folder / "forms.npy", np.int32) as forms,
        ArrayWriter(folder / "places.npy", np.uint16) as places,
        ArrayWriter(folder / "sentence_starts.npy", np.uint32) as starts,
        ArrayWriter(offsets_path(folder / "text.txt"), np.int64) as offsets,
        (folder / "text.txt").open("wb") as text,
    ):
        forms.append(np.zeros(PADDING))
        places.append(np.zeros(PADDING))
        offsets.append([0])
        for shard, words in zip(shards, shard_words(merged.folder, shards), strict=True):
            starts.append(forms.size + starts_of(words.lengths + 1)[:-1])
            chosen = lemmas.choose(words)
            counts += np.bincount(chosen, minlength=len(counts))
            forms.append(chosen)
            places.append(words.places)
            sizes = np.diff(np.load(offsets_path(shard / "text.txt")))
            offsets.append(text.tell() + np.cumsum(sizes[words.kept]))
            shard_text = np.fromfile(shard / "text.txt", np.uint8)
            text.write(shard_text[np.repeat(words.kept, sizes)].data)
        starts.append([forms.size])
        forms.append(np.zeros(PADDING))
        places.append(np.zeros(PADDING))
    return counts


def _write_postings(folder: Path, form_lemmas: IntArray, counts: IntArray, held: int) -> None:
    """The postings of a range of lemmas at a time, each by one pass over the corpus."""
    with ArrayWriter(folder / "lemmas.npy", np.int32) as lemmas:
        for _, forms in _pieces(folder / "forms.npy"):
            lemmas.append(form_lemmas.take(forms))
    starts = starts_of(counts)
    with ArrayWriter(folder / "postings.npy", np.uint32) as postings:
        for low, high in blocks(starts, held, len(counts)):
            postings.append(
                _postings(folder / "lemmas.npy", low, starts[low : high + 1] - starts[low])
            )
    np.save(folder / "posting_starts.npy", starts)


def _postings(path: Path, lowest: int, starts: IntArray) -> IntArray:
    """A counting sort. `starts` are those of the lemmas from `lowest` on."""
    postings = np.empty(starts[-1], np.uint32)
    free = starts[:-1].copy()
    for offset, lemmas in _pieces(path):
        in_range = (lemmas >= max(lowest, BOUNDARY + 1)) & (lemmas < lowest + len(free))
        positions = in_range.nonzero()[0]
        # The lemma in the high half and the position in the low, so that one sort orders both.
        keys = np.sort((lemmas[positions].astype(np.int64) - lowest) << 32 | positions + offset)
        firsts = run_starts(keys >> 32)
        present = keys[firsts] >> 32
        lengths = run_lengths(firsts, len(keys))
        slots = np.repeat(free[present] - firsts, lengths) + np.arange(len(keys))
        postings[slots] = keys.astype(np.uint32)
        free[present] += lengths
    return postings


def _pieces(path: Path) -> Iterator[tuple[int, IntArray]]:
    return (
        (start, read_piece(path, start, start + PIECE))
        for start in range(0, len(load_array(path)), PIECE)
    )
