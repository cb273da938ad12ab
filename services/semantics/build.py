"""Tags from USAS lexicons or a wordnet's fields, and opposites. Dictionaries carry both across."""

import itertools
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import orjson

from services.semantics.opposites import (
    prefixed_opposites,
    translated_opposites,
    wordnet_opposites,
    write_opposites,
)
from services.semantics.store import NO_TAG, TAGS_A_WORD, atoms, template_key
from shared.arrays import IntArray, merge, starts_of
from shared.formats.records import Tagged, WordNetLemma
from shared.pack.sparse import Links
from shared.pack.stores import write_table
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text import fold

# Translations that lend an untagged word their first few tags, and the probability that a tag
# needs in all. More, or lower, tags more words, and more of them wrongly.
LENDERS = 4
LENT_TAGS = 3
LEAST_LOAN = 0.075
_TAG_BITS = 16


@dataclass(frozen=True)
class Lexicons:
    """The semantic resources of a recipe."""

    usas: Mapping[str, Sequence[Tagged]]  # by language
    titles: Mapping[str, str]
    wordnets: Mapping[str, Sequence[WordNetLemma]]  # by language

    @property
    def scheme(self) -> str:
        if any(self.usas.values()):
            return "usas"
        return "wordnet" if any(self.wordnets.values()) else "none"

    def tags_by_word(self, code: str) -> dict[str, list[str]]:
        if self.scheme == "wordnet":
            return _wordnet_words(self.wordnets.get(code, ()))
        return _usas_words(self.usas.get(code, ()))


def build(
    folder: Path,
    vocabularies: Mapping[str, Vocabulary],
    lexicons: Lexicons,
    links: Mapping[tuple[str, str], Links],
) -> None:
    """`links` are the dictionaries' translations, by source and target language."""
    numbers = {"": NO_TAG}
    listed = {code: lexicons.tags_by_word(code) for code in vocabularies}
    tags = {code: _tag_table(words, listed[code], numbers) for code, words in vocabularies.items()}
    antonyms = {
        code: wordnet_opposites(words, lexicons.wordnets.get(code, ()))
        for code, words in vocabularies.items()
    }
    for code, words in vocabularies.items():
        table = tags[code].copy()
        opposites = [prefixed_opposites(words), antonyms[code]]
        for other in (target for source, target in links if source == code):
            _borrow_tags(table, tags[other], links[code, other])
            opposites.append(translated_opposites(antonyms[other], links[other, code]))
        np.save(folder / f"{code}.tags.npy", table)
        write_opposites(folder / f"{code}.opposites", len(words), opposites)
        rows = ((word.encode(), " ".join(own).encode()) for word, own in listed[code].items())
        write_table(folder / f"{code}.words.lmdb", sorted(rows))
        _write_templates(folder / f"{code}.templates.lmdb", lexicons.usas.get(code, ()))
    tagset = {"scheme": lexicons.scheme, "tags": list(numbers), "titles": lexicons.titles}
    (folder / "tagset.json").write_text(json.dumps(tagset))


def _usas_words(entries: Sequence[Tagged]) -> dict[str, list[str]]:
    """A word under several parts of speech gets the likeliest tag of each, then the second."""
    lists: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.slots[0].word[:1].isupper()):
        words = [fold(slot.word).rstrip("*") for slot in entry.slots if not slot.optional]
        if len(entry.slots) == 1 or (len(words) == 2 and entry.slots[0].pos == "VERB"):
            lists[" ".join(words)].append(entry.tags)
    return {word: _interleaved(tags) for word, tags in lists.items()}


def _interleaved(lists: list[tuple[str, ...]]) -> list[str]:
    return list(dict.fromkeys(tag for rank in itertools.zip_longest(*lists) for tag in rank if tag))


def _wordnet_words(lemmas: Sequence[WordNetLemma]) -> dict[str, list[str]]:
    """A field belongs to one part of speech, so a word also gets each derivation's main field."""
    fields = {fold(entry.lemma): entry.fields for entry in lemmas}
    listed = {}
    for entry in lemmas:
        derived = [fields[word][0] for word in entry.derivations if fields.get(word)]
        listed[fold(entry.lemma)] = list(dict.fromkeys([*entry.fields, *derived]))
    return listed


def _tag_table(
    words: Vocabulary, listed: Mapping[str, list[str]], numbers: dict[str, int]
) -> IntArray:
    """A row of tag numbers a lemma. A tag that `numbers` lacks is added to it."""
    table = np.full((len(words) + 1, TAGS_A_WORD), NO_TAG, np.int16)
    for word, tags in listed.items():
        if (lemma := words.id(word)) != UNKNOWN:
            own = [numbers.setdefault(atom, len(numbers)) for tag in tags for atom in atoms(tag)]
            row = list(dict.fromkeys(own))[:TAGS_A_WORD]
            table[lemma, : len(row)] = row
    return table


def _borrow_tags(table: IntArray, lent: IntArray, links: Links) -> None:
    """Fill the rows of untagged words with the main tags of their likeliest translations."""
    untagged = (table[:-1, 0] == NO_TAG).nonzero()[0]
    numbers, which = links.follow(untagged, LENDERS)
    offered = lent[links.targets[numbers], :LENT_TAGS].astype(np.int64)
    weights = links.values[numbers, :1] / np.arange(1, LENT_TAGS + 1) * (offered != NO_TAG)
    merged = merge((untagged[which, None] << _TAG_BITS | offered).ravel(), weights.ravel())
    order = np.lexsort((-merged.sums, merged.keys >> _TAG_BITS))
    keys = merged.keys[order][merged.sums[order] >= LEAST_LOAN]
    lemmas, tags = np.divmod(keys, 1 << _TAG_BITS)
    sizes = np.unique_counts(lemmas).counts
    columns = np.arange(len(keys)) - np.repeat(starts_of(sizes)[:-1], sizes)
    fits = columns < TAGS_A_WORD
    table[lemmas[fits], columns[fits]] = tags[fits]


def _write_templates(path: Path, entries: Sequence[Tagged]) -> None:
    """Templates by the first letters of their longest word."""
    indexed = defaultdict(list)
    for entry in entries:
        if len(entry.slots) > 1:
            slots = [(fold(slot.word), slot.optional) for slot in entry.slots]
            longest = max((word.partition("*")[0] for word, _ in slots), key=len)
            indexed[template_key(longest)].append((slots, entry.tags))
    write_table(path, ((key, orjson.dumps(indexed[key])) for key in sorted(indexed)))
