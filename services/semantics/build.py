"""Tags from USAS lexicons or from WordNet's fields, and opposites; both are carried across by the
dictionaries."""

import itertools
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import orjson

from services.semantics.store import NO_TAG, TAGS_A_WORD, atoms, template_key
from shared.arrays import Array, merge, starts_of
from shared.formats.records import Tagged, WordNetLemma
from shared.pack.corpus import CONTENT, NAME
from shared.pack.sparse import Links, write_links
from shared.pack.stores import write_table
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text import fold

# Translations that lend a word their tags or opposites, and the share of its probability that a
# loan needs.
LENDERS, LEAST_LOAN = 4, 0.15
# Letters left after a negative prefix: "impel" is not the opposite of "pel".
SHORTEST_NEGATED = 4
# An antonym's first few synonyms and its derivations are opposites too, but count for less.
CLOSE_SYNONYMS, REMOTE_OPPOSITE = 5, 0.5


@dataclass(frozen=True)
class Lexicons:
    usas: Mapping[str, Sequence[Tagged]]  # by language
    titles: Mapping[str, str]
    wordnet: Sequence[WordNetLemma]


def build(
    folder: Path,
    vocabularies: Mapping[str, Vocabulary],
    lexicons: Lexicons,
    links: Mapping[tuple[str, str], Links],
) -> None:
    scheme = "usas" if any(lexicons.usas.values()) else "wordnet" if lexicons.wordnet else "none"
    listed = {code: _usas_words(lexicons.usas.get(code, ())) for code in vocabularies}
    if scheme == "wordnet":
        listed["en"] = _wordnet_words(lexicons.wordnet)
    numbers: dict[str, int] = defaultdict(itertools.count().__next__)
    _ = numbers[""]  # NO_TAG
    tags = {code: _tag_table(words, listed[code], numbers) for code, words in vocabularies.items()}
    antonyms = (
        _wordnet_antonyms(vocabularies["en"], lexicons.wordnet)
        if lexicons.wordnet
        else np.zeros((3, 0), np.int64)
    )

    for code, words in vocabularies.items():
        table, opposites = (
            tags[code].copy(),
            [_negated_by_prefix(words), antonyms if code == "en" else antonyms[:, :0]],
        )
        for (source, other), outward in links.items():
            if source == code:
                _borrow_tags(table, tags[other], outward)
                opposites += (
                    [_borrow_opposites(antonyms, links["en", code])] if other == "en" else []
                )
        np.save(folder / f"{code}.tags.npy", table)
        _write_opposites(folder / f"{code}.opposites", len(words), np.hstack(opposites))
        write_table(
            folder / f"{code}.words.lmdb",
            sorted((w.encode(), " ".join(t).encode()) for w, t in listed[code].items()),
        )
        _write_templates(folder / f"{code}.templates.lmdb", lexicons.usas.get(code, ()))
    (folder / "tagset.json").write_text(
        json.dumps({"scheme": scheme, "tags": list(numbers), "titles": lexicons.titles})
    )


def _usas_words(entries: Sequence[Tagged]) -> dict[str, list[str]]:
    """A word listed under several parts of speech gets the likeliest tag of each, then the second
    of each."""
    lists: dict[str, list[tuple[str, ...]]] = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: entry.slots[0].word[:1].isupper()):
        words = [fold(slot.word).rstrip("*") for slot in entry.slots if not slot.optional]
        if len(entry.slots) == 1 or (len(words) == 2 and entry.slots[0].pos == "VERB"):
            lists[" ".join(words)].append(entry.tags)
    return {
        word: list(
            dict.fromkeys(tag for rank in itertools.zip_longest(*tags) for tag in rank if tag)
        )
        for word, tags in lists.items()
    }


def _wordnet_words(lemmas: Sequence[WordNetLemma]) -> dict[str, list[str]]:
    """A field belongs to one part of speech, so a word also gets the main field of each word
    derived from it."""
    fields = {fold(each.lemma): each.fields for each in lemmas}
    return {
        fold(each.lemma): list(
            dict.fromkeys(
                [*each.fields, *(fields[word][0] for word in each.derivations if fields.get(word))]
            )
        )
        for each in lemmas
    }


def _tag_table(
    words: Vocabulary, listed: Mapping[str, list[str]], numbers: dict[str, int]
) -> Array:
    table = np.full((len(words) + 1, TAGS_A_WORD), NO_TAG, np.int16)
    for word, tags in listed.items():
        if (lemma := words.id(word)) != UNKNOWN:
            row = list(dict.fromkeys(numbers[atom] for tag in tags for atom in atoms(tag)))[
                :TAGS_A_WORD
            ]
            table[lemma, : len(row)] = row
    return table


def _borrow_tags(table: Array, lent: Array, links: Links) -> None:
    """Fill the rows of untagged words with the main tags of their likeliest translations."""
    untagged = (table[:-1, 0] == NO_TAG).nonzero()[0]
    numbers, which = links.follow(untagged, LENDERS)
    offered = lent[links.targets[numbers], :3].astype(np.int64)
    weights = links.values[numbers, :1] / np.arange(1, 4) * (offered != NO_TAG)
    keys, sums, _ = merge((untagged[which, None] << 16 | offered).ravel(), weights.ravel())
    order = np.lexsort((-sums, keys >> 16))
    keys = keys[order][sums[order] >= LEAST_LOAN / 2]
    sizes = np.unique(keys >> 16, return_counts=True)[1]
    columns = np.arange(len(keys)) - np.repeat(starts_of(sizes)[:-1], sizes)
    fits = columns < TAGS_A_WORD
    table[keys[fits] >> 16, columns[fits]] = keys[fits] & 0xFFFF


def _wordnet_antonyms(words: Vocabulary, lemmas: Sequence[WordNetLemma]) -> Array:
    """Columns of two lemmas and their remoteness: 0 for antonyms, 1 for an antonym's derivation or
    close synonym."""
    kin = {each.lemma: (*each.derivations, *each.synonyms[:CLOSE_SYNONYMS]) for each in lemmas}
    named = []
    for each in lemmas:
        own = {each.lemma, *kin[each.lemma]}
        for antonym in each.antonyms:
            named.append((each.lemma, antonym, 0))
            others = [word for word in (antonym, *kin.get(antonym, ())) if word not in own]
            named += [
                (word, other, 1) for word in (each.lemma, *each.derivations) for other in others
            ]
    table = np.array(
        [(words.id(fold(a)), words.id(fold(b)), remote) for a, b, remote in named], np.int64
    ).reshape(-1, 3)
    known: Array = table[(table != UNKNOWN).all(1)].T
    return known


def _write_opposites(path: Path, size: int, table: Array) -> None:
    first, second, remoteness = table[:, table[0] != table[1]]
    keys, weights = (
        np.append(first << 32 | second, second << 32 | first),
        np.tile(REMOTE_OPPOSITE**remoteness, 2),
    )
    keys, _, surest = merge(keys, weights)
    write_links(path, size, keys >> 32, keys & 0xFFFFFFFF, weights[surest])


def _borrow_opposites(pairs: Array, links: Links) -> Array:
    """The likely translations of two opposites are opposites."""
    for side in (0, 1):
        numbers, which = links.follow(pairs[side], LENDERS)
        sure = links.values[numbers, 1] * (links.values[numbers, 0] >= LEAST_LOAN / 5) >= LEAST_LOAN
        pairs = pairs[:, which[sure]]
        pairs[side] = links.targets[numbers[sure]]
    return pairs


def _negated_by_prefix(words: Vocabulary) -> Array:
    prefixes, pairs = words.language.negative_prefixes, []
    for lemma in (
        (words.flags & (CONTENT | NAME) == CONTENT).nonzero()[0].tolist() if prefixes else ()
    ):
        if (word := words.lemma(lemma)).startswith(prefixes):
            bases = (word.removeprefix(prefix) for prefix in prefixes if word.startswith(prefix))
            pairs += [(lemma, words.id(base), 0) for base in bases if len(base) >= SHORTEST_NEGATED]
    table = np.array(pairs, np.int64).reshape(-1, 3)
    known: Array = table[table[:, 1] != UNKNOWN].T
    return known


def _write_templates(path: Path, entries: Sequence[Tagged]) -> None:
    """Templates by the first letters of their longest word."""
    indexed = defaultdict(list)
    for entry in entries:
        if len(entry.slots) > 1:
            slots = [(fold(slot.word), slot.optional) for slot in entry.slots]
            longest = max((word.partition("*")[0] for word, _ in slots), key=len)
            indexed[template_key(longest)].append((slots, entry.tags))
    write_table(path, ((key, orjson.dumps(indexed[key])) for key in sorted(indexed)))
