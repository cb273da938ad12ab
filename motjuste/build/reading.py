"""Steps that read the users' files, once, into plain forms that later steps can rely on."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from motjuste.build.forbidden import ForbiddenPairs, Prohibition
from motjuste.build.shards import write_annotations, write_raw_shards
from motjuste.build.steps import Output
from motjuste.build.stored import load_rows, save_originals, save_rows, save_tags
from shared.formats.corpora import read_corpus
from shared.formats.dictionaries import read_dictionary
from shared.formats.glossaries import read_glossary
from shared.formats.memories import read_translation_units
from shared.formats.options import ReadOptions, Report
from shared.formats.records import Entry, TranslationUnit
from shared.formats.semantic.usas import read_usas
from shared.formats.semantic.word2vec import read_vectors
from shared.formats.semantic.wordnet import read_wordnet
from shared.languages import REMEMBERED_TAGS, narrower
from shared.pack.stores import write_strings
from shared.pack.vocabulary import form_key
from shared.text import clean, language
from shared.text.batches import tokenize_all
from shared.text.tokens import PLACEHOLDER

# Forms taken from a file of vectors: enough to fill the similarity service's vocabulary with
# lemmas.
IMPORTED_FORMS = 150_000
_ACCELERATOR = re.compile(r"[~_&](?=[^\W\d_])")

Pair = TypeVar("Pair", Entry, TranslationUnit)


@dataclass(frozen=True)
class Input:
    """A file or folder to read. Its checksum, not its path, says whether a step is cached."""

    path: Path = field(compare=False)
    filename: str  # readers take hints from it
    sha256: str
    languages: tuple[str, ...]  # as the pack names them
    tags: tuple[str, ...]  # as the file is asked for them
    options: ReadOptions
    prohibitions: tuple[Prohibition, ...] = ()  # of the glossaries for its languages


def corpus_text(folder: Path, given: Input) -> dict[str, Any]:
    report = Report()
    annotations = Counter[tuple[str, str]]()

    def passages() -> Iterator[str]:
        for passage in read_corpus(given.path, given.options, report, given.tags[0]):
            if passage.lemmas:
                annotations.update(passage.lemmas)
            yield passage.text

    written = write_raw_shards(folder, passages())
    write_annotations(folder, annotations)
    return _facts(report, given) | written


def dictionary_entries(folder: Path, given: Input) -> dict[str, Any]:
    report = Report()
    source, target = given.tags
    entries = read_dictionary(given.path, source, target, given.options, report)
    _save_entries(folder, given, _permitted(entries, given, report))
    return _facts(report, given)


def glossary_terms(folder: Path, given: Input) -> dict[str, Any]:
    """The terms as a dictionary's entries, exactly as they are written."""
    report = Report()
    source, target = given.tags
    terms = read_glossary(given.path, source, target, given.options, report)
    entries = (Entry(term.source, term.target) for term in terms if not term.forbidden)
    _save_entries(folder, given, entries)
    return _facts(report, given)


def _save_entries(folder: Path, given: Input, entries: Iterable[Entry]) -> None:
    rows = [
        (entry.source, entry.target, entry.sense, entry.pos, entry.example) for entry in entries
    ]
    _save_bilingual(folder, given, rows)


def _permitted(pairs: Iterable[Pair], given: Input, report: Report) -> Iterator[Pair]:
    forbidden = ForbiddenPairs(given.prohibitions, given.languages)
    for pair in pairs:
        if forbidden.is_forbidden(pair.source, pair.target):
            report.read -= 1
            report.skip("with a forbidden term")
        else:
            yield pair


def memory_units(folder: Path, given: Input) -> dict[str, Any]:
    report = Report()
    source, target = given.tags
    rows: list[tuple[Any, ...]] = []
    originals = {}
    tags = []
    units = read_translation_units(
        given.path, source, target, given.options, report, keep="distinct"
    )
    for number, unit in enumerate(_permitted(units, given, report)):
        rows.append(tuple(unit.words))
        tags.append(
            (_tag_read(unit.source_language, source), _tag_read(unit.target_language, target))
        )
        if rows[-1] != (unit.source, unit.target):
            originals[number] = (unit.source, unit.target)
    _save_bilingual(folder, given, rows)
    save_originals(folder, originals)
    save_tags(folder, tags)
    return _facts(report, given)


def memory_text(folder: Path, memory: Output, side: int) -> dict[str, Any]:
    """One side of a memory as a corpus. Segments with placeholders or menu keys would make poor
    examples."""
    segments = (clean(row[side]) for row in load_rows(memory.folder))
    plain = (
        text for text in segments if not PLACEHOLDER.search(text) and not _ACCELERATOR.search(text)
    )
    write_annotations(folder, Counter())
    return write_raw_shards(folder, plain)


def word_vectors(folder: Path, given: Input) -> dict[str, Any]:
    report = Report()
    code = given.languages[0]
    rules = language(code)
    vectors = read_vectors(given.path, given.options, report, IMPORTED_FORMS)
    rows = [
        row
        for row, word in enumerate(vectors.words)
        if rules.forms(word) == [word] and word[0].isalpha()
    ]
    words = [vectors.words[row] for row in rows]
    np.save(folder / "vectors.npy", vectors.matrix[rows])
    write_strings(folder / "words.txt", words)
    _save_forms(folder, code, words)
    return _facts(report, given)


def usas_lexicon(folder: Path, given: Input) -> dict[str, Any]:
    report = Report()
    entries = read_usas(given.path, given.options, report)
    save_rows(folder, [([tuple(slot) for slot in entry.slots], entry.tags) for entry in entries])
    return _facts(report, given)


def wordnet_lemmas(folder: Path, given: Input) -> dict[str, Any]:
    report = Report()
    lemmas = read_wordnet(given.path, given.options, report)
    save_rows(folder, [tuple(lemma) for lemma in lemmas])
    return _facts(report, given)


def _save_bilingual(folder: Path, given: Input, rows: list[tuple[Any, ...]]) -> None:
    save_rows(folder, rows)
    for side, code in enumerate(given.languages):
        _save_forms(folder, code, [row[side] for row in rows])


def _save_forms(folder: Path, code: str, texts: list[str]) -> None:
    rules = language(code)
    keys = {form_key(form, rules) for form in tokenize_all(rules, texts).words().forms}
    write_strings(folder / f"{code}.keys.txt", sorted(keys))


def _facts(report: Report, given: Input) -> dict[str, Any]:
    return {
        "read": report.read,
        "skipped": dict(report.skipped),
        "warnings": report.warnings,
        "tags": [_tags_read(report, asked) for asked in given.tags],
    }


def _tags_read(report: Report, asked: str) -> list[str]:
    """The variants that one side of an input was really in."""
    return sorted({_tag_read(stated, asked) for stated in report.variant_counts.get(asked, [""])})


@lru_cache(REMEMBERED_TAGS)
def _tag_read(stated: str, asked: str) -> str:
    """The file's word counts, unless the recipe says more."""
    return narrower(stated, asked) if stated else asked
