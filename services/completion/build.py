"""Writes one direction's completion stores."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from services.completion.stores.forms import CLASSES
from services.completion.stores.matches import write_memory
from services.completion.stores.ngrams import write_trigrams
from services.completion.stores.rows import write_rows
from services.completion.stores.tables import FORMAT_VERSION, SUMMARY
from services.completion.training import counting
from services.completion.training.bitext import Bitext
from services.completion.training.material import WRITING_SAMPLE, Aligned, Passages, spread
from services.completion.training.texts import Lemmatiser, TargetForms
from services.completion.writing import Writing
from shared.pack.corpus import Corpus
from shared.pack.stores import Strings, write_strings
from shared.text import language


def build(
    folder: Path,
    memory: Aligned,
    listed: Sequence[counting.Listed],
    corpus: Passages,
    lemma: Lemmatiser,
) -> None:
    """The stores of the default method. `corpus` is in the target language, and `lemma` is its
    lemmatiser."""
    folder.mkdir(parents=True, exist_ok=True)
    target, translations = memory.target.code, memory.target.lines
    forms = TargetForms(
        target, memory.target.text, corpus.text, {word for _, word, _ in listed}, lemma
    )
    tables = [counting.dictionary_table(listed, forms), counting.sounds_table(forms)]
    bitext = Bitext(memory, forms) if translations else None
    if bitext:
        tables = [
            *counting.translation_tables(bitext, forms),
            *tables,
            counting.endings_table(bitext, forms),
        ]
        tables += [*counting.habit_tables(bitext), counting.postings_table(bitext)]
        write_memory(
            folder, bitext.spellings, bitext.source.offsets, bitext.target.ids, bitext.linked
        )
        write_strings(folder / "memory.translations.txt", translations)
    write_rows(folder, "lexicon", tables)
    write_rows(folder, "contexts", counting.context_tables(bitext) if bitext else [])
    forms.write(folder, bitext.unlinked_shares() if bitext else np.zeros(len(forms)))
    write_trigrams(folder, "memory_words", forms.memory.ids, len(forms))
    write_trigrams(folder, "corpus_words", forms.corpus.ids, len(forms))
    write_trigrams(
        folder,
        "word_classes",
        forms.classes[np.append(forms.memory.ids, forms.corpus.ids)],
        CLASSES,
    )
    summary = {
        "format": FORMAT_VERSION,
        "source": memory.source.code,
        "target": target,
        "memory_tokens": len(forms.memory.ids),
        "corpus_tokens": len(forms.corpus.ids),
        "length_ratio": (len(forms.memory.ids) - len(translations)) / len(bitext.source.ids)
        if bitext
        else 1.0,
        "writing": asdict(
            Writing.learn(target, spread(translations or corpus.lines, WRITING_SAMPLE))
        ),
    }
    (folder / SUMMARY).write_text(json.dumps(summary, indent=1))


def lemmatiser_of(corpus: Corpus) -> Lemmatiser:
    """The corpus has lemmatised its forms already. A phrasal verb's lemma loses its particle."""
    forms, lemmas = corpus.form_strings.all(), Strings(corpus.folder / "lemma_strings.txt")
    known = dict(zip(reversed(forms), corpus.form_lemmas[::-1].tolist(), strict=True))
    rules = language(corpus.code)
    return lambda form: (
        lemmas[known[form]].partition(" ")[0] if form in known else rules.lemma(form)
    )
