"""The steps of a completion folder, split so that a new input repeats only what it changes."""

from pathlib import Path
from typing import Any

from motjuste.build.steps import Output
from motjuste.build.stored import BilingualRows, load_rows, load_units, save_rows
from services.completion.build import build, lemmatiser_of
from services.completion.stores.files import DiskFiles
from services.completion.training.lexicons import DictionaryWord, dictionary_words
from services.completion.training.material import AlignedMemory, Passages
from services.completion.training.texts import Lemmatiser
from services.completion.training.units import write_transtype
from shared.formats.records import Entry
from shared.pack.corpus import Corpus
from shared.pack.stores import Strings, link_or_copy
from shared.pack.vocabulary import form_key
from shared.text import language


def aligned(
    folder: Path, codes: tuple[str, str], memories: list[BilingualRows], indexed: list[Output]
) -> dict[str, Any]:
    """`indexed` are the two corpora, if there is a memory: they have lemmatised most of its forms
    already."""
    source, target = codes
    source_lemma = _remembering(source, indexed[0]) if indexed else None
    target_lemma = _remembering(target, indexed[1]) if indexed else None
    units = load_units(source, memories)
    memory = AlignedMemory.of(source, target, units, source_lemma, target_lemma)
    memory.save(folder)
    return {"units": len(memory.source.lines)}


def _remembering(code: str, indexed: Output) -> Lemmatiser:
    known = dict(line.split("\t", 2)[:2] for line in Strings(indexed / "readings.txt").all())
    rules = language(code)
    return lambda form: known.get(form_key(form, rules)) or rules.lemma(form)


def passages(folder: Path, code: str, indexed: Output | None) -> None:
    Passages.of_corpus(code, Corpus(indexed.folder).text if indexed else ()).save(folder)


def headwords(folder: Path, source: str, target: str, dictionaries: list[BilingualRows]) -> None:
    entries = [Entry(*row) for dictionary in dictionaries for row in dictionary.load(source)]
    listed = dictionary_words(language(source), language(target), entries)
    save_rows(folder, [tuple(row) for row in listed])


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
    build(
        DiskFiles(folder),
        memory=AlignedMemory.load(memory.folder, source, target),
        dictionary=[DictionaryWord(*row) for row in load_rows(listed.folder)],
        corpus=Passages.load(text.folder, target),
        lemma=lemma,
    )


def transtype(folder: Path, source: str, target: str, memory: Output, model: Output) -> None:
    """A direction's folder, with the published method added."""
    for name in model.files:
        link_or_copy(model / name, folder / name)
    write_transtype(folder, AlignedMemory.load(memory.folder, source, target))
