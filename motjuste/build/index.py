"""Join a language's shards into one Corpus, and index it by lemma."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from motjuste.build.forms import Forms, runs
from motjuste.build.lemmas import Lemmas
from motjuste.build.steps import Output
from shared.arrays import Array, blocks, run_lengths, run_starts, starts_of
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
from shared.text import Reading, fold, language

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
    forms = _read_forms(merged, lemmatised, annotated)
    lemmas = Lemmas(language(code), forms)
    form_counts = _write_words(folder, shards, merged, lemmas)
    counts = np.bincount(lemmas.of_form, form_counts, len(lemmas.strings)).astype(np.int64)
    counts[BOUNDARY] = 0
    if counts.sum() + sum(merged.facts["sentences"]) >= LONGEST_CORPUS - 2 * PADDING:
        raise MotJusteError(
            f"The {code} corpora hold {counts.sum():,} words; a pack holds a billion. Leave some out."
        )

    order = np.concatenate(
        [[BOUNDARY], np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]]
    )
    ids = np.zeros(len(counts), np.int32)
    ids[order] = np.arange(len(order))
    flags, spellings = lemmas.describe()
    np.save(folder / "flags.npy", flags[order])
    np.save(folder / "form_lemmas.npy", ids[lemmas.of_form])
    strings = [forms.strings[form] for form in lemmas.originals.tolist()]
    write_strings(folder / "form_strings.txt", strings)
    traits = map(_traits, strings, (spellings[lemma] for lemma in lemmas.of_form.tolist()))
    np.save(folder / "form_traits.npy", np.fromiter(traits, np.uint8))
    write_strings(folder / "lemma_strings.txt", (lemmas.strings[lemma] for lemma in order.tolist()))
    write_strings(folder / "spellings.txt", (spellings[lemma] for lemma in order.tolist()))
    write_strings(
        folder / "readings.txt",
        (f"{k}\t{r}" for k, r in zip(forms.keys, forms.readings, strict=True) if k),
    )
    _write_postings(folder, ids[lemmas.of_form], counts[order], held)

    firsts = starts_of(np.array(merged.facts["sentences"], np.int64)).tolist()
    facts = {
        "language": code,
        "words": int(counts.sum()),
        "sources": names,
        "source_starts": firsts[:-1],
    }
    (folder / "corpus.json").write_text(json.dumps(facts))
    return {"words": facts["words"], "sentences": firsts[-1]}


def _read_forms(merged: Output, lemmatised: list[Output], annotated: list[Output]) -> Forms:
    keys = Strings(merged / "keys.txt").all()
    readings = [packed for part in lemmatised for packed in Strings(part / "readings.txt").all()]
    lines = (
        line.split("\t") for part in annotated for line in Strings(part / "annotations.txt").all()
    )
    if given := {form_key(form): lemma for form, lemma in lines if form and lemma}:
        readings = [
            pack_readings((Reading(given[key], 1.0),)) if key in given else packed
            for key, packed in zip(keys, readings, strict=True)
        ]
    usage = dict(np.load(merged / "usage.npz"))
    return Forms(
        Strings(merged / "forms.txt").all(),
        np.load(merged / "form_keys.npy"),
        keys,
        readings,
        usage,
    )


def _traits(form: str, lemma: str) -> int:
    word, _, particle = lemma.partition(" ")
    capitalised = form != form.lower() and word == word.lower()
    return CITED * (fold(form) == fold(word)) | CAPITALISED * capitalised | PHRASAL * bool(particle)


def _write_words(folder: Path, shards: list[Output], merged: Output, lemmas: Lemmas) -> Array:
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
        for shard, run in zip(shards, runs(merged.folder, shards), strict=True):
            starts.append(forms.size + starts_of(run.lengths + 1)[:-1])
            chosen = lemmas.choose(run)
            counts += np.bincount(chosen, minlength=len(counts))
            forms.append(chosen)
            places.append(run.places)
            sizes = np.diff(np.load(offsets_path(shard / "text.txt")))
            offsets.append(text.tell() + np.cumsum(sizes[run.kept]))
            text.write(np.fromfile(shard / "text.txt", np.uint8)[np.repeat(run.kept, sizes)].data)
        starts.append([forms.size])
        forms.append(np.zeros(PADDING))
        places.append(np.zeros(PADDING))
    return counts


def _write_postings(folder: Path, form_lemmas: Array, counts: Array, held: int) -> None:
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


def _postings(path: Path, lowest: int, starts: Array) -> Array:
    """A counting sort. `starts` are those of the lemmas from `lowest` on."""
    postings, free = np.empty(starts[-1], np.uint32), starts[:-1].copy()
    for offset, lemmas in _pieces(path):
        positions = (
            (lemmas >= max(lowest, BOUNDARY + 1)) & (lemmas < lowest + len(free))
        ).nonzero()[0]
        keys = np.sort((lemmas[positions].astype(np.int64) - lowest) << 32 | positions + offset)
        firsts = run_starts(keys >> 32)
        present, lengths = keys[firsts] >> 32, run_lengths(firsts, len(keys))
        postings[np.repeat(free[present] - firsts, lengths) + np.arange(len(keys))] = keys.astype(
            np.uint32
        )
        free[present] += lengths
    return postings


def _pieces(path: Path) -> Iterator[tuple[int, Array]]:
    return (
        (start, read_piece(path, start, start + PIECE))
        for start in range(0, len(load_array(path)), PIECE)
    )
