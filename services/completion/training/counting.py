"""Build: counts the tables that `tables` defines."""

from collections.abc import Iterator, Sequence

import numpy as np

from services.completion.stores.forms import RESERVED, UNKNOWN, sounds
from services.completion.stores.ngrams import history
from services.completion.stores.rows import (
    WORD_BITS,
    Entries,
    Hashes,
    Indices,
    Numbers,
    entry_keys,
    hashes,
    mix,
)
from services.completion.stores.tables import (
    CONTEXTS,
    HABITS,
    HISTORY_PLACE,
    Lexicon,
    neighbours,
    pairs,
    source_part,
    whole,
)
from services.completion.training.bitext import Bitext
from services.completion.training.texts import Groups, TargetForms
from services.completion.writing import pattern, plain
from shared.arrays import run_starts
from shared.formats.records import Entry
from shared.text import fold, language

# Entries with a smaller share of their row are dropped: lower knows rarer translations, and slows
# every key.
LEAST_SHARE = 0.001
LEAST_LEMMA_SHARE = 0.004
LEAST_STEM_SHARE = 0.02
# What each further sense of a headword loses against the first.
SENSE_DECAY = 0.4
# What a match is worth by each of `sounds`, and how many forms may share one before the rarer are
# dropped.
SOUND_WEIGHTS = (0.1, 0.4, 0.5)
MOST_HOMOPHONES = 12
# Units listed for a word or pair, the latest first: more finds matches made of common words, and
# slows the first key.
MOST_POSTINGS = 100

# A headword of one or two words, one word of its translation, and its weight.
Listed = tuple[str, str, float]


def context_tables(bitext: Bitext) -> Iterator[Entries]:
    stream = bitext.target.ids
    before = history(stream, 2)
    for table, context in enumerate(CONTEXTS):
        anchors = bitext.last_linked if context.behind else bitext.affiliated
        contexts = source_part(context, bitext.spellings.forms, bitext.owners)[anchors]
        if context.history:
            contexts += mix(before[: context.history], HISTORY_PLACE)
        counts = Entries.tally(entry_keys(table, contexts, stream)[anchors >= 0])
        yield counts.where(counts.values >= LEAST_SHARE * counts.row_totals())


def translation_tables(bitext: Bitext, forms: TargetForms) -> Iterator[Entries]:
    lemmas, stems = bitext.spellings.lemmas, bitext.spellings.stems
    yield _translations(Lexicon.FORWARD, bitext, lemmas, forms.lemmas, LEAST_LEMMA_SHARE)
    yield _translations(Lexicon.BACKWARD, bitext, lemmas, forms.lemmas, LEAST_LEMMA_SHARE)
    yield _translations(Lexicon.STEMS, bitext, stems, forms.stems, LEAST_STEM_SHARE)


def _translations(
    table: Lexicon, bitext: Bitext, sources: Hashes, groups: Groups, least: float
) -> Entries:
    targets = groups.of_form[bitext.target.ids]
    keys = entry_keys(table, sources[bitext.link_sources], targets[bitext.link_targets])
    links = Entries.add(keys, bitext.link_strengths)
    seen = Entries.tally(entry_keys(table, sources, np.zeros(1, int)))
    forward = links.values / (seen.values[seen.keys.searchsorted(links.keys, "right") - 1] + 0.5)
    backward = links.values / (np.bincount(targets)[links.words] + 0.5)
    chances = Entries(links.keys, backward if table == Lexicon.BACKWARD else forward)
    return _inflect(chances.where(forward >= least), groups)


def _inflect(entries: Entries, groups: Groups) -> Entries:
    """From entries for lemmas to the same entries for each of their forms."""
    members, which = groups.members(entries.words)
    return Entries.add(
        entries.keys[which] >> WORD_BITS << WORD_BITS | members.astype(np.uint64),
        entries.values[which],
    )


def equivalents(target: str, entries: Sequence[Entry]) -> list[Listed]:
    rules, split = language(target), pattern(target).findall
    found = []
    for entry in entries:
        if not entry.example and entry.source.count(" ") < 2:
            words = [entry.target] if entry.target.isalpha() else split(entry.target)
            words = words if len(words) == 1 else [word for word in words if rules.is_content(word)]
            weight = 1 / (1 + SENSE_DECAY * entry.sense) / max(len(words), 1) ** 2
            found += [
                (fold(entry.source), plain(word), weight) for word in words if word[0].isalpha()
            ]
    return found


def dictionary_table(listed: Sequence[Listed], forms: TargetForms) -> Entries:
    numbers = {word: forms.find(word) for word in {word for _, word, _ in listed}}
    words = np.array([numbers[word] for _, word, _ in listed], np.int32)
    keys = entry_keys(
        Lexicon.DICTIONARY, hashes(source for source, _, _ in listed), forms.lemmas.of_form[words]
    )
    weights = Entries.add(
        keys[words != UNKNOWN], np.array([weight for _, _, weight in listed])[words != UNKNOWN]
    )
    shares = Entries(weights.keys, weights.values / (weights.row_totals() + 0.5))
    return _inflect(shares.where(shares.values >= LEAST_LEMMA_SHARE), forms.lemmas)


def sounds_table(forms: TargetForms) -> Entries:
    words = np.argsort(-forms.counts, stable=True)
    words = words[words >= len(RESERVED)]
    keys, values = [], []
    for spellings, weight in zip(sounds(forms.folded), SOUND_WEIGHTS, strict=True):
        sounded = words[np.array(list(map(bool, spellings)))[words]]
        contexts = hashes(spellings)[sounded]
        order = np.argsort(contexts, stable=True)
        kept = order[_ranks(contexts[order]) < MOST_HOMOPHONES]
        keys.append(entry_keys(Lexicon.SOUNDS, contexts[kept], sounded[kept]))
        values.append(np.full(len(kept), weight))
    return Entries.add(np.concatenate(keys), np.concatenate(values))


def _ranks(ordered: Indices) -> Indices:
    """Each value's place among its equals."""
    starts = run_starts(ordered)
    return np.asarray(
        np.arange(len(ordered)) - np.repeat(starts, np.diff(starts, append=len(ordered)))
    )


def endings_table(bitext: Bitext, forms: TargetForms) -> Entries:
    endings, linked = bitext.spellings.endings, bitext.linked >= 0
    contexts = mix([endings, neighbours(endings, -1, bitext.owners)])[bitext.linked[linked]]
    counts = Entries.tally(
        entry_keys(Lexicon.ENDINGS, contexts, forms.classes[bitext.target.ids[linked]])
    )
    shares = Entries(counts.keys, counts.values / (counts.row_totals() + 3))
    return shares.where(shares.values >= LEAST_SHARE)


def habit_tables(bitext: Bitext) -> Iterator[Entries]:
    tokens, linked = len(bitext.source.ids), np.flatnonzero(bitext.linked >= 0)
    first = np.full(tokens, np.inf)
    np.minimum.at(first, bitext.linked[linked], linked)
    translated = np.isfinite(first)
    swapped = (
        translated & (np.roll(first, -1) < first) & (np.roll(bitext.owners, -1) == bitext.owners)
    )
    habits = {
        "translated": translated - 1.0,
        "fertility": np.bincount(bitext.affiliated, minlength=tokens).clip(max=4) - 1.0,
        "copied": np.bincount(bitext.linked[bitext.copied], minlength=tokens),
        "after_next": swapped,
        "before_previous": np.roll(swapped, 1),
    }
    spellings = bitext.spellings
    yield _averages(Lexicon.HABITS, spellings.lemmas, [habits[name] for name in HABITS[1:]])
    yield _averages(Lexicon.PAIR_ORDER, pairs(spellings.lemmas, bitext.owners), [swapped])
    yield _averages(Lexicon.ENDING_ORDER, pairs(spellings.endings, bitext.owners), [swapped])


def _averages(table: Lexicon, contexts: Hashes, columns: Sequence[Numbers]) -> Entries:
    """For each context, the logarithm of its count, then each column's mean, drawn a little towards
    0."""
    distinct, which, counts = np.unique(contexts, return_inverse=True, return_counts=True)
    means = [np.bincount(which, column) / (counts + 1) for column in columns]
    values = np.column_stack([np.log1p(counts) / 4, *means])
    keys = entry_keys(table, distinct[:, None], np.arange(values.shape[1]))
    return Entries.add(keys[values != 0], values[values != 0])


def postings_table(bitext: Bitext) -> Entries:
    lemmas, owners, units = bitext.spellings.lemmas, bitext.owners, len(bitext.source)
    contexts = np.concatenate(
        [lemmas, pairs(lemmas, owners), whole(bitext.spellings.forms, bitext.source.offsets)]
    )
    keys = Entries.tally(
        entry_keys(Lexicon.POSTINGS, contexts, np.concatenate([owners, owners, np.arange(units)]))
    ).keys
    holders = Entries(keys, np.ones(len(keys), np.float32)).row_totals()
    rarity = Entries(keys, np.log1p(units / holders))
    return rarity.where(holders - _ranks(keys >> WORD_BITS) <= MOST_POSTINGS)
