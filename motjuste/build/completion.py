"""The steps of a completion folder, split so that a new memory or dictionary repeats only what it
changes."""

from pathlib import Path
from typing import Any

from motjuste.build.steps import Output
from motjuste.build.stored import Bilingual, load_rows, load_units, save_rows
from services.completion.build import build, lemmatiser_of
from services.completion.training.counting import equivalents
from services.completion.training.material import Aligned, Passages
from services.completion.training.texts import Lemmatiser
from services.completion.training.units import write_transtype
from shared.formats.records import Entry
from shared.pack.corpus import Corpus
from shared.pack.stores import Strings, link_or_copy
from shared.pack.vocabulary import form_key
from shared.text import language


def aligned(
    folder: Path, codes: tuple[str, str], memories: list[Bilingual], indexed: list[Output]
) -> dict[str, Any]:
    """`indexed` are the two corpora, if there is a memory: they have lemmatised most of its forms
    already."""
    memory = Aligned.of(*codes, load_units(codes[0], memories), *map(_remembering, codes, indexed))
    memory.save(folder)
    return {"units": len(memory.source.lines)}


def _remembering(code: str, indexed: Output) -> Lemmatiser:
    known, rules = (
        dict(line.split("\t", 2)[:2] for line in Strings(indexed / "readings.txt").all()),
        language(code),
    )
    return lambda form: known.get(form_key(form)) or rules.lemma(form)


def passages(folder: Path, code: str, indexed: Output | None) -> None:
    Passages.of_corpus(code, Corpus(indexed.folder).text if indexed else ()).save(folder)


def headwords(folder: Path, source: str, target: str, books: list[Bilingual]) -> None:
    entries = [
        Entry(*row) if head == source else Entry(row[1], row[0], *row[2:])
        for _, head, rows in books
        for row in load_rows(rows.folder)
    ]
    save_rows(folder, equivalents(target, entries))


def completion(
    folder: Path,
    source: str,
    target: str,
    memory: Output,
    listed: Output,
    text: Output,
    indexed: Output | None,
) -> None:
    lemma = lemmatiser_of(Corpus(indexed.folder)) if indexed else language(target).lemma
    corpus = Passages.load(text.folder, target)
    build(
        folder, Aligned.load(memory.folder, source, target), load_rows(listed.folder), corpus, lemma
    )


def transtype(folder: Path, source: str, target: str, memory: Output, model: Output) -> None:
    """A direction's folder, with the published method added."""
    for name in model.files:
        link_or_copy(model / name, folder / name)
    write_transtype(folder, Aligned.load(memory.folder, source, target))
