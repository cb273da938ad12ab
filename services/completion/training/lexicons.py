"""Build: the tables that lead from a source word to target forms."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from services.completion.stores.forms import RESERVED, UNKNOWN
from services.completion.stores.rows import WORD_BITS, Hashes, TableEntries, entry_keys, hashes
from services.completion.stores.tables import LexiconTable
from services.completion.tokens import plain, token_texts
from services.completion.training.bitext import LinkedBitext
from services.completion.training.counting import ranks_among_equals
from services.completion.training.texts import FormGroups, TargetForms
from shared.formats.records import Entry
from shared.text import Language
from shared.text.transliteration import spelling_keys

# Translations with a smaller share of their row are dropped: lower knows rarer ones, and slows
# every key.
LEAST_LEMMA_SHARE = 0.004
LEAST_STEM_SHARE = 0.02
# Added to a word's count, so that one seen once is not taken to have only that translation.
SMOOTHING = 0.5
# What each further sense of a headword loses against the first.
SENSE_DECAY = 0.4
LONGEST_HEADWORD = 2  # words; a sentence looks up no longer ones
# What a match is worth by each of `spelling_keys`, and how many forms may share a key before the
# rarer are dropped.
SOUND_WEIGHTS = (0.1, 0.4, 0.5)
MOST_HOMOPHONES = 12


class DictionaryWord(NamedTuple):
    """One word of a headword's translation."""

    headword: str
    word: str
    weight: float


def translation_tables(bitext: LinkedBitext, forms: TargetForms) -> Iterator[TableEntries]:
    lemmas = bitext.hashes.lemmas
    stems = bitext.hashes.stems
    yield _translations(LexiconTable.FORWARD, bitext, lemmas, forms.lemmas, LEAST_LEMMA_SHARE)
    yield _translations(LexiconTable.BACKWARD, bitext, lemmas, forms.lemmas, LEAST_LEMMA_SHARE)
    yield _translations(LexiconTable.STEMS, bitext, stems, forms.stems, LEAST_STEM_SHARE)


def _translations(
    table: LexiconTable, bitext: LinkedBitext, sources: Hashes, groups: FormGroups, least: float
) -> TableEntries:
    targets = groups.of_form[bitext.target.ids]
    keys = entry_keys(table, sources[bitext.link_sources], targets[bitext.link_targets])
    links = TableEntries.add(keys, bitext.link_strengths)
    seen = TableEntries.tally(entry_keys(table, sources, np.zeros(1, int)))
    source_counts = seen.values[seen.keys.searchsorted(links.keys, "right") - 1]
    forward = links.values / (source_counts + SMOOTHING)
    backward = links.values / (np.bincount(targets)[links.words] + SMOOTHING)
    chances = TableEntries(links.keys, backward if table == LexiconTable.BACKWARD else forward)
    return _inflect(chances.where(forward >= least), groups)


def _inflect(entries: TableEntries, groups: FormGroups) -> TableEntries:
    """From entries for lemmas to the same entries for each of their forms."""
    members = groups.members(entries.words)
    rows = entries.keys[members.origins] >> WORD_BITS << WORD_BITS
    return TableEntries.add(rows | members.forms.astype(np.uint64), entries.values[members.origins])


def dictionary_words(
    source: Language, target: Language, entries: Sequence[Entry]
) -> list[DictionaryWord]:
    """A translation of several words gives each of its content words, with less weight."""
    listed = []
    for entry in entries:
        if entry.example or entry.source.count(" ") >= LONGEST_HEADWORD:
            continue
        is_one_word = target.spaced and entry.target.isalpha()
        words = [entry.target] if is_one_word else token_texts(target, entry.target)
        if len(words) > 1:
            words = [word for word in words if target.is_content(word)]
        weight = 1 / (1 + SENSE_DECAY * entry.sense) / max(len(words), 1) ** 2
        headword = source.fold(entry.source)
        listed += [
            DictionaryWord(headword, plain(word), weight) for word in words if word[0].isalpha()
        ]
    return listed


def dictionary_table(listed: Sequence[DictionaryWord], forms: TargetForms) -> TableEntries:
    ids = {word: forms.find(word) for word in {item.word for item in listed}}
    words = np.array([ids[item.word] for item in listed], np.int32)
    headwords = hashes(item.headword for item in listed)
    keys = entry_keys(LexiconTable.DICTIONARY, headwords, forms.lemmas.of_form[words])
    weights = np.array([item.weight for item in listed])
    known = words != UNKNOWN
    sums = TableEntries.add(keys[known], weights[known])
    shares = TableEntries(sums.keys, sums.values / (sums.row_totals() + SMOOTHING))
    return _inflect(shares.where(shares.values >= LEAST_LEMMA_SHARE), forms.lemmas)


def sounds_table(forms: TargetForms) -> TableEntries:
    """For cognates, and for names across alphabets."""
    words = np.argsort(-forms.counts, stable=True)
    words = words[words >= len(RESERVED)]
    keys = []
    values = []
    for spellings, weight in zip(spelling_keys(forms.folded), SOUND_WEIGHTS, strict=True):
        has_key = np.array([bool(spelling) for spelling in spellings])
        keyed = words[has_key[words]]
        contexts = hashes(spellings)[keyed]
        order = np.argsort(contexts, stable=True)
        kept = order[ranks_among_equals(contexts[order]) < MOST_HOMOPHONES]
        keys.append(entry_keys(LexiconTable.SOUNDS, contexts[kept], keyed[kept]))
        values.append(np.full(len(kept), weight))
    return TableEntries.add(np.concatenate(keys), np.concatenate(values))
