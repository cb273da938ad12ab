"""Build: counts a memory's contexts, endings, word order and postings."""

from collections.abc import Iterator, Sequence

import numpy as np

from services.completion.stores.forms import COUNT_SCALE
from services.completion.stores.ngrams import histories
from services.completion.stores.rows import WORD_BITS, Hashes, TableEntries, entry_keys, mix
from services.completion.stores.tables import (
    ALIGNMENT_STATISTICS,
    CONTEXTS,
    HISTORY_PLACE,
    LexiconTable,
    sentence_hashes,
    source_part,
    with_next,
    with_previous,
)
from services.completion.training.bitext import LinkedBitext
from services.completion.training.texts import TargetForms
from shared.arrays import BoolArray, FloatArray, IntArray, run_lengths, run_starts

# Entries with a smaller share of their row are dropped: lower knows rarer translations, and slows
# every key.
LEAST_SHARE = 0.001
# Added to the count of a pair of endings: more makes a rare pair say less.
ENDING_SMOOTHING = 3
# More target words than this for one source word are an error of alignment.
MOST_FERTILITY = 4
# Units listed for a word or pair, the latest first: more finds matches made of common words, and
# slows the first key.
MOST_POSTINGS = 100


def context_tables(bitext: LinkedBitext) -> Iterator[TableEntries]:
    stream = bitext.target.ids
    before = histories(stream)
    for table, context in enumerate(CONTEXTS):
        anchors = bitext.last_linked if context.behind else bitext.affiliated
        contexts = source_part(context, bitext.hashes.forms, bitext.owners)[anchors]
        if context.history:
            contexts += mix(before[: context.history], HISTORY_PLACE)
        counts = TableEntries.tally(entry_keys(table, contexts, stream)[anchors >= 0])
        yield counts.where(counts.values >= LEAST_SHARE * counts.row_totals())


def endings_table(bitext: LinkedBitext, forms: TargetForms) -> TableEntries:
    linked = bitext.linked >= 0
    contexts = with_previous(bitext.hashes.endings, bitext.owners)[bitext.linked[linked]]
    classes = forms.classes[bitext.target.ids[linked]]
    counts = TableEntries.tally(entry_keys(LexiconTable.ENDINGS, contexts, classes))
    shares = TableEntries(counts.keys, counts.values / (counts.row_totals() + ENDING_SMOOTHING))
    return shares.where(shares.values >= LEAST_SHARE)


def alignment_tables(bitext: LinkedBitext) -> Iterator[TableEntries]:
    """Fertility and distortion: how many words a source word gives, and in what order."""
    tokens = len(bitext.source.ids)
    owners = bitext.owners
    linked = np.flatnonzero(bitext.linked >= 0)
    first_translation = np.full(tokens, np.inf)
    np.minimum.at(first_translation, bitext.linked[linked], linked)
    translated = np.isfinite(first_translation)
    next_comes_first = np.roll(first_translation, -1) < first_translation
    swapped = translated & next_comes_first & (np.roll(owners, -1) == owners)
    fertility = np.bincount(bitext.affiliated, minlength=tokens).clip(max=MOST_FERTILITY)
    statistics: dict[str, FloatArray | IntArray | BoolArray] = {
        "translated": translated - 1.0,
        "fertility": fertility - 1.0,
        "copied": np.bincount(bitext.linked[bitext.copied], minlength=tokens),
        "after_next": swapped,
        "before_previous": np.roll(swapped, 1),
    }
    columns = [statistics[name] for name in ALIGNMENT_STATISTICS[1:]]
    yield _averages(LexiconTable.ALIGNMENT, bitext.hashes.lemmas, columns)
    yield _averages(LexiconTable.PAIR_ORDER, with_next(bitext.hashes.lemmas, owners), [swapped])
    yield _averages(LexiconTable.ENDING_ORDER, with_next(bitext.hashes.endings, owners), [swapped])


def _averages(
    table: LexiconTable, contexts: Hashes, columns: Sequence[FloatArray | IntArray | BoolArray]
) -> TableEntries:
    """For each context, its scaled count, then each column's mean, drawn a little towards 0."""
    distinct, which, counts = np.unique(contexts, return_inverse=True, return_counts=True)
    means = [np.bincount(which, column) / (counts + 1) for column in columns]
    values = np.column_stack([np.log1p(counts) / COUNT_SCALE, *means])
    keys = entry_keys(table, distinct[:, None], np.arange(values.shape[1]))
    return TableEntries.add(keys[values != 0], values[values != 0])


def postings_table(bitext: LinkedBitext) -> TableEntries:
    """The inverted index for fuzzy matches. An entry's value is its term's rarity."""
    lemmas = bitext.hashes.lemmas
    owners = bitext.owners
    unit_count = len(bitext.source)
    wholes = sentence_hashes(bitext.hashes.forms, bitext.source.offsets)
    terms = np.concatenate([lemmas, with_next(lemmas, owners), wholes])
    units = np.concatenate([owners, owners, np.arange(unit_count)])
    keys = TableEntries.tally(entry_keys(LexiconTable.POSTINGS, terms, units)).keys
    holders = TableEntries(keys, np.ones(len(keys), np.float32)).row_totals()
    rarity = TableEntries(keys, np.log1p(unit_count / holders))
    return rarity.where(holders - ranks_among_equals(keys >> WORD_BITS) <= MOST_POSTINGS)


def ranks_among_equals(ordered: IntArray) -> IntArray:
    """Each value's place in its run."""
    starts = run_starts(ordered)
    return np.asarray(np.arange(len(ordered)) - starts.repeat(run_lengths(starts, len(ordered))))
