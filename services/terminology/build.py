"""Writes what a language pair's memory teaches, for both directions."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import orjson

from services.terminology import layout
from services.terminology.learning import remembered
from services.terminology.learning.bitext import Bitext
from services.terminology.learning.extraction.terms import Settings, extract_terms
from services.terminology.learning.side import Side
from shared.alignment.sentences import Sentences
from shared.arrays import Array, starts_of
from shared.formats.records import Unit
from shared.pack.stores import write_strings, write_table
from shared.text import clean, fold

# A link this strong in both directions, or this likely in one, is highlighted.
HIGHLIGHT_BOTH, HIGHLIGHT_ONE = 0.3, 0.7
# From this many units, a term must occur twice to be served. Those met once are many, and the least
# sure.
LARGE_MEMORY = 1000


def build(folder: Path, source: str, target: str, units: Sequence[Unit]) -> None:
    bitext = Bitext.of(source, target, units)
    for direction in (bitext, bitext.reverse()):
        _write_side(_made(folder / direction.source.code), direction.source)
        _write_direction(_made(folder / f"from-{direction.source.code}"), direction)
    tagged = bitext.source.tags is not None and bitext.target.tags is not None
    facts = {"format": layout.FORMAT_VERSION, "units": len(units), "tagged": tagged}
    (folder / layout.FACTS).write_text(json.dumps(facts))


def _made(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _save(folder: Path, **arrays: Array) -> None:
    for name, array in arrays.items():
        np.save(folder / f"{name}.npy", array)


def _write_numbers(path: Path, words: list[str]) -> None:
    write_table(
        path,
        sorted((word.encode(), number.to_bytes(4, "little")) for number, word in enumerate(words)),
    )


def _write_side(folder: Path, side: Side) -> None:
    write_strings(folder / "texts.txt", side.texts)
    senses, words = side.senses
    write_strings(folder / "senses.txt", words)
    _write_numbers(folder / "senses.lmdb", words)
    _write_numbers(folder / "lemmas.lmdb", side.lemma_strings)
    _save(
        folder,
        sense_counts=np.bincount(senses, minlength=len(words)).astype(np.int32),
        unit_starts=side.offsets,
        spans=side.spans.astype(np.min_scalar_type(side.spans.max(initial=0))),
        is_content=side.is_content,
        postings=np.argsort(side.lemmas.ids, stable=True).astype(np.int32),
        posting_starts=starts_of(side.lemmas.frequencies()),
    )
    _write_fuzzy_index(folder, side)


def _write_fuzzy_index(folder: Path, side: Side) -> None:
    keys, of_form = np.unique(
        np.array([layout.index_key(form) for form in side.folded], np.int64), return_inverse=True
    )
    words = Sentences(of_form[side.forms.ids], side.offsets, len(keys)).keep(side.is_word)
    units = words.incidence().T.tocsr()
    texts = np.array([layout.text_key(clean(text)) for text in side.texts], np.int64)
    order = np.argsort(texts, stable=True).astype(np.int32)
    _save(
        folder, word_keys=keys, word_starts=units.indptr, word_units=units.indices.astype(np.int32)
    )
    _save(
        folder, text_keys=texts[order], text_units=order, word_counts=words.lengths.astype(np.int32)
    )


def _write_direction(folder: Path, bitext: Bitext) -> None:
    link_starts, links = remembered.word_links(bitext)
    phrase_keys, phrases = remembered.phrases(bitext)
    _save(folder, link_starts=link_starts, links=links, phrase_keys=phrase_keys, phrases=phrases)

    soft = bitext.links
    content = bitext.source.is_content[soft.source] & bitext.target.is_content[soft.target]
    one_way = content & (np.maximum(soft.forward, soft.backward) >= HIGHLIGHT_ONE)
    shown = soft.where(
        ((soft.strength >= HIGHLIGHT_BOTH) | one_way) & bitext.target.is_word[soft.target]
    )
    _save(
        folder,
        linked_sources=shown.source.astype(np.int32),
        linked_targets=shown.target.astype(np.int32),
    )

    terms = extract_terms(
        bitext, Settings(min_count=2 if len(bitext.source.texts) >= LARGE_MEMORY else 1)
    )
    write_strings(folder / "terms.jsonl", (orjson.dumps(term).decode() for term in terms))
    searched = ([term.text, *(each.text for each in term.translations[:1])] for term in terms)
    write_strings(folder / "term_words.txt", (_searchable(bitext, *texts) for texts in searched))


def _searchable(bitext: Bitext, term: str, translation: str) -> str:
    """The words and lemmas of a term and of its first translation, each with a space on both
    sides."""
    found: list[str] = []
    for side, text in ((bitext.source, term), (bitext.target, translation)):
        for token in side.rules.pattern.findall(text):
            found += [fold(token), side.lemma_of(token), *fold(token).split("-")]
    return f" {' '.join(dict.fromkeys(found))} "
