"""Writes one direction's completion stores."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from services.completion.stores.files import ModelFiles
from services.completion.stores.forms import CLASSES
from services.completion.stores.matches import write_units
from services.completion.stores.ngrams import write_trigrams
from services.completion.stores.rows import write_rows
from services.completion.training import counting, lexicons
from services.completion.training.bitext import LinkedBitext
from services.completion.training.material import (
    TYPOGRAPHY_SAMPLE,
    AlignedMemory,
    Passages,
    spread,
)
from services.completion.training.texts import Lemmatiser, TargetForms
from services.completion.typography import Typography
from shared.pack.corpus import Corpus
from shared.pack.stores import Strings
from shared.text import language


def build(
    files: ModelFiles,
    memory: AlignedMemory,
    dictionary: Sequence[lexicons.DictionaryWord],
    corpus: Passages,
    lemma: Lemmatiser,
) -> None:
    """The stores of the default method. `corpus` and `lemma` are of the target language."""
    rules = memory.target.rules
    translations = memory.target.lines
    listed = {item.word for item in dictionary}
    forms = TargetForms(rules, memory.target.text, corpus.text, listed, lemma)
    bitext = LinkedBitext(memory, forms) if translations else None

    _write_tables(files, forms, bitext, dictionary)
    _write_language_models(files, forms)
    forms.write(files, bitext.unlinked_shares() if bitext else np.zeros(len(forms)))
    length_ratio = 1.0
    if bitext:
        write_units(files, bitext.hashes, bitext.source.offsets, bitext.target.ids, bitext.linked)
        files.put_strings("memory.translations", translations)
        length_ratio = len(memory.target.text.sentences.ids) / len(bitext.source.ids)

    typography = Typography.learn(rules, spread(translations or corpus.lines, TYPOGRAPHY_SAMPLE))
    summary = {
        "source": memory.source.code,
        "target": memory.target.code,
        "memory_tokens": len(forms.memory.ids),
        "corpus_tokens": len(forms.corpus.ids),
        "length_ratio": length_ratio,
        "writing": asdict(typography),
    }
    files.put_summary(summary)


def _write_tables(
    files: ModelFiles,
    forms: TargetForms,
    bitext: LinkedBitext | None,
    dictionary: Sequence[lexicons.DictionaryWord],
) -> None:
    tables = [lexicons.dictionary_table(dictionary, forms), lexicons.sounds_table(forms)]
    if bitext:
        tables = [
            *lexicons.translation_tables(bitext, forms),
            *tables,
            counting.endings_table(bitext, forms),
            *counting.alignment_tables(bitext),
            counting.postings_table(bitext),
        ]
    write_rows(files, "lexicon", tables)
    write_rows(files, "contexts", counting.context_tables(bitext) if bitext else [])


def _write_language_models(files: ModelFiles, forms: TargetForms) -> None:
    write_trigrams(files, "memory_words", forms.memory.ids, len(forms))
    write_trigrams(files, "corpus_words", forms.corpus.ids, len(forms))
    classes = forms.classes[np.append(forms.memory.ids, forms.corpus.ids)]
    write_trigrams(files, "word_classes", classes, CLASSES)


def lemmatiser_of(corpus: Corpus) -> Lemmatiser:
    """The corpus has lemmatised its forms already. A phrasal verb's lemma loses its particle."""
    lemmas = Strings(corpus.folder / "lemma_strings.txt")
    # Reversed, so that a form with several lemmas keeps its first.
    known = dict(
        zip(corpus.form_strings.all()[::-1], corpus.form_lemmas[::-1].tolist(), strict=True)
    )
    rules = language(corpus.code)

    def lemma(form: str) -> str:
        return lemmas[known[form]].partition(" ")[0] if form in known else rules.lemma(form)

    return lemma
