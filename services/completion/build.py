"""Writes one direction's completion stores."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Protocol

import numpy as np

from services.completion import counting
from services.completion.bitext import Bitext
from services.completion.forms import CLASSES
from services.completion.matches import write_memory
from services.completion.ngrams import write_trigrams
from services.completion.rows import write_rows
from services.completion.tables import FORMAT_VERSION, SUMMARY
from services.completion.texts import Lemmatiser, TargetForms, Text
from services.completion.units import write_transtype
from services.completion.writing import Writing, pattern
from shared.formats.records import Entry, Unit
from shared.pack.corpus import Corpus
from shared.pack.stores import Strings, write_strings
from shared.text import language

# The text read, in characters. More corpus predicts better, and costs build time and memory in proportion.
CORPUS_CHARACTERS = 20_000_000
# The latest units are kept. This bounds the build's time and memory.
MEMORY_CHARACTERS = 50_000_000
MOST_UNITS = 2_000_000
# Sentences from which spacing and the like are learned.
WRITING_SAMPLE = 4_000


class Lines(Protocol):
    def __len__(self) -> int: ...

    def __getitem__(self, number: int, /) -> str: ...


def build(
    folder: Path, source: str, target: str, units: Sequence[Unit], entries: Sequence[Entry], corpus: Corpus | None
) -> None:
    lines, lemma = (corpus.text, _lemmatiser(corpus)) if corpus else ((), language(target).lemma)
    forms, bitext = write(folder, source, target, units, entries, lines, lemma)
    if bitext:
        write_transtype(folder, bitext, forms)


def write(
    folder: Path,
    source: str,
    target: str,
    units: Sequence[Unit],
    entries: Sequence[Entry],
    lines: Lines,
    lemma: Lemmatiser,
) -> tuple[TargetForms, Bitext | None]:
    """The stores of the default method. `lines` is text in the target language, and `lemma` its lemmatiser."""
    folder.mkdir(parents=True, exist_ok=True)
    units, sample = _latest(source, target, units), _share(lines)
    translations = [unit.target for unit in units]
    listed = counting.equivalents(target, entries)
    headwords = {word for _, word, _ in listed}
    forms = TargetForms(target, Text.read(target, translations), Text.read(target, sample), headwords, lemma)
    tables = [counting.dictionary_table(listed, forms), counting.sounds_table(forms)]
    bitext = None
    if units:
        bitext = Bitext(source, Text.read(source, [unit.source for unit in units]), forms, language(source).lemma)
        tables = [*counting.translation_tables(bitext, forms), *tables, counting.endings_table(bitext, forms)]
        tables += [*counting.habit_tables(bitext), counting.postings_table(bitext)]
        write_memory(folder, bitext.spellings, bitext.source.offsets, bitext.target.ids, bitext.linked)
        write_strings(folder / "memory.translations.txt", translations)
    write_rows(folder, "lexicon", tables)
    write_rows(folder, "contexts", counting.context_tables(bitext) if bitext else [])
    forms.write(folder, bitext.unlinked_shares() if bitext else np.zeros(len(forms)))
    write_trigrams(folder, "memory_words", forms.memory.ids, len(forms))
    write_trigrams(folder, "corpus_words", forms.corpus.ids, len(forms))
    write_trigrams(folder, "word_classes", forms.classes[np.append(forms.memory.ids, forms.corpus.ids)], CLASSES)
    summary = {
        "format": FORMAT_VERSION,
        "source": source,
        "target": target,
        "memory_tokens": len(forms.memory.ids),
        "corpus_tokens": len(forms.corpus.ids),
        "length_ratio": (len(forms.memory.ids) - len(units)) / len(bitext.source.ids) if bitext else 1.0,
        "writing": asdict(Writing.learn(target, _spread(translations or sample, WRITING_SAMPLE))),
    }
    (folder / SUMMARY).write_text(json.dumps(summary, indent=1))
    return forms, bitext


def _lemmatiser(corpus: Corpus) -> Lemmatiser:
    """The corpus has lemmatised its forms already. A phrasal verb's lemma loses its particle."""
    forms, lemmas = corpus.form_strings.all(), Strings(corpus.folder / "lemma_strings.txt")
    known = dict(zip(reversed(forms), corpus.form_lemmas[::-1].tolist(), strict=True))
    rules = language(corpus.code)
    return lambda form: lemmas[known[form]].partition(" ")[0] if form in known else rules.lemma(form)


def _latest(source: str, target: str, units: Sequence[Unit]) -> list[Unit]:
    kept, characters = [], 0
    for unit in reversed(units):
        if pattern(source).search(unit.source) and pattern(target).search(unit.target):
            kept.append(unit)
            characters += len(unit.source) + len(unit.target)
            if characters > MEMORY_CHARACTERS or len(kept) == MOST_UNITS:
                break
    return kept[::-1]


def _share(lines: Lines) -> list[str]:
    trial = _spread(lines, WRITING_SAMPLE)
    return _spread(lines, CORPUS_CHARACTERS * len(trial) // max(sum(map(len, trial)), 1))


def _spread(lines: Lines, count: int) -> list[str]:
    """Up to `count` lines, from all parts of the text."""
    count = min(count, len(lines))
    return [lines[number * len(lines) // count] for number in range(count)]
