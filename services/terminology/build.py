"""Writes what a language pair's memory teaches, for both directions."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import orjson

from services.terminology import layout
from services.terminology.learning import remembered
from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction.terms import TermOptions, extract_terms
from services.terminology.learning.side import BitextSide
from shared.alignment.sentences import Sentences
from shared.arrays import Array, starts_of
from shared.contracts.terminology import TermEntry
from shared.formats.records import Unit
from shared.pack.stores import write_strings, write_table
from shared.text import clean

# A link this strong in both directions, or this likely in one, is highlighted: lower marks more
# words, and more wrong ones.
HIGHLIGHT_BOTH = 0.3
HIGHLIGHT_ONE = 0.7
# From this many units, a term must occur twice to be served. Those met once are many, and the least
# sure.
LARGE_MEMORY = 1000


def build(
    folder: Path,
    source: str,
    target: str,
    units: Sequence[Unit],
    originals: Mapping[Unit, Unit] | None = None,
) -> None:
    """`units` are the words to learn from. `originals` gives those of them that their file wrote
    otherwise, with inline codes or no-break spaces, which matches must keep."""
    bitext = Bitext.of(source, target, units)
    written = [originals.get(unit, unit) for unit in units] if originals else units
    _write_side(folder / source, bitext.source, [unit.source for unit in written])
    _write_side(folder / target, bitext.target, [unit.target for unit in written])
    _write_direction(folder / f"from-{source}", bitext)
    _write_direction(folder / f"from-{target}", bitext.reverse())
    tagged = bitext.source.tags is not None and bitext.target.tags is not None
    facts = {"format": layout.FORMAT_VERSION, "units": len(units), "tagged": tagged}
    (folder / layout.FACTS).write_text(json.dumps(facts))


def _save(folder: Path, **arrays: Array) -> None:
    for name, array in arrays.items():
        np.save(folder / f"{name}.npy", array)


def _write_numbers(path: Path, words: list[str]) -> None:
    rows = ((word.encode(), number.to_bytes(4, "little")) for number, word in enumerate(words))
    write_table(path, sorted(rows))


def _write_side(folder: Path, side: BitextSide, originals: list[str]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_strings(folder / "texts.txt", side.texts)
    if originals != side.texts:
        pairs = zip(originals, side.texts, strict=True)
        differing = ("" if original == text else original for original, text in pairs)
        write_strings(folder / layout.ORIGINALS, differing)
    write_strings(folder / "senses.txt", side.senses.strings)
    _write_numbers(folder / "senses.lmdb", side.senses.strings)
    _write_numbers(folder / "lemmas.lmdb", side.lemma_strings)
    sense_counts = np.bincount(side.senses.ids, minlength=len(side.senses.strings))
    _save(
        folder,
        sense_counts=sense_counts.astype(np.int32),
        unit_starts=side.offsets,
        spans=side.spans.astype(np.min_scalar_type(side.spans.max(initial=0))),
        is_content=side.is_content,
        postings=np.argsort(side.lemmas.ids, stable=True).astype(np.int32),
        posting_starts=starts_of(side.lemmas.frequencies()),
    )
    _write_fuzzy_index(folder, side, originals)


def _write_fuzzy_index(folder: Path, side: BitextSide, originals: list[str]) -> None:
    form_keys = np.array([layout.index_key(form) for form in side.folded], np.int64)
    word_keys, of_form = np.unique(form_keys, return_inverse=True)
    words = Sentences(of_form[side.forms.ids], side.offsets, len(word_keys)).keep(side.is_word)
    units_by_word = words.incidence().T.tocsr()
    text_keys = np.array([layout.text_key(clean(text)) for text in originals], np.int64)
    text_order = np.argsort(text_keys, stable=True).astype(np.int32)
    _save(
        folder,
        word_keys=word_keys,
        word_starts=units_by_word.indptr,
        word_units=units_by_word.indices.astype(np.int32),
        word_counts=words.lengths.astype(np.int32),
        text_keys=text_keys[text_order],
        text_units=text_order,
    )


def _write_direction(folder: Path, bitext: Bitext) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    word_links = remembered.word_links(bitext)
    _save(folder, link_starts=word_links.starts, links=word_links.rows)
    _write_highlights(folder, bitext)
    _write_terms(folder, bitext)


def _write_highlights(folder: Path, bitext: Bitext) -> None:
    links = bitext.links
    content = bitext.source.is_content[links.source] & bitext.target.is_content[links.target]
    one_way = content & (np.maximum(links.forward, links.backward) >= HIGHLIGHT_ONE)
    both_ways = links.strength >= HIGHLIGHT_BOTH
    shown = links.where((both_ways | one_way) & bitext.target.is_word[links.target])
    _save(
        folder,
        linked_sources=shown.source.astype(np.int32),
        linked_targets=shown.target.astype(np.int32),
    )


def _write_terms(folder: Path, bitext: Bitext) -> None:
    min_count = 2 if len(bitext.source.texts) >= LARGE_MEMORY else 1
    terms = extract_terms(bitext, TermOptions(min_count=min_count))
    write_strings(folder / "terms.jsonl", (orjson.dumps(term).decode() for term in terms))
    write_strings(folder / "term_words.txt", (_searchable(bitext, term) for term in terms))


def _searchable(bitext: Bitext, term: TermEntry) -> str:
    """The words and lemmas of a term and of its first translation, each with a space on both
    sides."""
    words: list[str] = []
    for side, text in ((bitext.source, term.text), (bitext.target, term.translations[0].text)):
        for form in side.rules.forms(text):
            folded = side.rules.fold(form)
            words += [folded, side.lemma_of(form), *folded.split("-")]
    return f" {' '.join(dict.fromkeys(words))} "
