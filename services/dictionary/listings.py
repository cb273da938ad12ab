"""Finds the entries that each run of a query's words is listed under."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from services.dictionary.parsed import Parse
from services.dictionary.store import DictionaryEntry, EntrySide, Lexicon
from services.dictionary.structure import whole_query
from shared.contracts.query import QueryWord, Stretch
from shared.pack.corpus import NEGATOR
from shared.pack.vocabulary import UNKNOWN, Vocabulary
from shared.text import Language, fold

# Content words in a translation that is still a phrase; longer ones are explanations.
LONGEST_EQUIVALENT = 4
# The same for an entry that is the whole query, as a proverb may be.
LONGEST_WHOLE_EQUIVALENT = 6
# Readings of each word that entries are sought under.
SOUGHT_READINGS = 2
# An entry with the verb in its other aspect, against one with the query's own.
OTHER_ASPECT = 0.8


class _ListingKey(NamedTuple):
    """Lemmas that a run of words may be listed under."""

    lemmas: list[int]
    likelihood: float


@dataclass
class Listing:
    """A run of the query's words, and the entries that are found for it."""

    covered: list[int]
    negated: bool
    keys: list[_ListingKey]
    runs: list[Stretch] = field(default_factory=list)  # its exact wordings
    whole: Stretch | None = None  # if it has all the query's words
    # Verbs that an entry may have in the other aspect, each with the query's own.
    aspects: dict[int, int] = field(default_factory=dict)
    entries: list[DictionaryEntry] = field(default_factory=list)


def listed_stretches(
    lexicon: Lexicon, parsed: Parse, words: list[QueryWord], runs: list[Stretch]
) -> Iterator[Listing]:
    """Each run of the query's words that has entries, with those entries."""
    for stretch in _stretches(parsed, words):
        stretch.runs = [run for run in runs if run.words == stretch.covered]
        if runs and len(stretch.covered) > 1:
            _add_other_aspects(lexicon, stretch)
        if runs and len(stretch.covered) == len(words):
            stretch.whole = whole_query(lexicon.source_grammar, parsed)
        stretch.entries = [
            entry._replace(prominence=entry.prominence * key.likelihood)
            for key in stretch.keys
            for entry in lexicon.entries(key.lemmas, function=parsed.function)
            if _applies(lexicon, entry, key, stretch)
        ]
        if stretch.runs or stretch.whole:
            stretch.entries += _listed_otherwise(lexicon, parsed, stretch, stretch.entries)
        if stretch.entries:
            yield stretch


def _stretches(parsed: Parse, words: list[QueryWord]) -> Iterator[Listing]:
    for start, end in itertools.combinations(range(len(words) + 1), 2):
        own = words[start:end]
        keys = _keys(own) if len(own) <= LONGEST_EQUIVALENT else []
        if len(own) == parsed.words[start].parts:
            keys += [_ListingKey([lemma], 1.0) for lemma in parsed.words[start].compound]
        yield Listing(list(range(start, end)), any(word.negated for word in own), keys)


def _keys(words: list[QueryWord]) -> list[_ListingKey]:
    """Every choice of a reading for each word. The likeliest choice has the likelihood 1."""
    choices = []
    for word in words:
        readings = word.readings.first(SOUGHT_READINGS)
        likelihoods = readings.weights / readings.weights[:1]
        choices.append(list(zip(readings.ids.tolist(), likelihoods.tolist(), strict=True)))
    return [
        _ListingKey([lemma for lemma, _ in choice], math.prod(weight for _, weight in choice))
        for choice in itertools.product(*choices)
    ]


def _applies(lexicon: Lexicon, entry: DictionaryEntry, key: _ListingKey, stretch: Listing) -> bool:
    if is_negated(lexicon.source, entry.source) and not stretch.negated:
        return False
    if entry.example and len(key.lemmas) == 1 and not entry.source.function:
        return False
    return len(entry.target.content) <= LONGEST_EQUIVALENT


def _add_other_aspects(lexicon: Lexicon, stretch: Listing) -> None:
    """A dictionary lists "выдвигать обвинение", and serves for "выдвинуть обвинение" too."""
    for key in stretch.keys[:1]:
        for place, own in enumerate(key.lemmas):
            spellings = lexicon.source_grammar.other_aspects(lexicon.source.lemma(own))
            for other in set(map(lexicon.source.id, spellings)) - {UNKNOWN, *key.lemmas}:
                lemmas = [*key.lemmas[:place], other, *key.lemmas[place + 1 :]]
                stretch.keys.append(_ListingKey(lemmas, OTHER_ASPECT))
                stretch.aspects[other] = own


def _listed_otherwise(
    lexicon: Lexicon, parsed: Parse, stretch: Listing, known: list[DictionaryEntry]
) -> list[DictionaryEntry]:
    """Entries that are not stored under the stretch's content words, or that are easily missed."""
    entries = [
        *_with_function_word(lexicon, stretch),
        *_as_one_word(lexicon, parsed, stretch),
        *_for_whole_query(lexicon, stretch),
    ]
    seen = {(entry.source.text, entry.target.text, entry.dictionary) for entry in known}
    distinct = {
        (entry.source.text, entry.target.text, entry.dictionary): entry for entry in entries
    }
    return [entry for key, entry in distinct.items() if key not in seen]


def _with_function_word(lexicon: Lexicon, stretch: Listing) -> list[DictionaryEntry]:
    """An entry such as "вести себя" is stored as one word's, since a pronoun is no content word."""
    wordings = [run.lemmas for run in stretch.runs if len(run.lemmas) > 1 and len(run.words) == 1]
    return [
        entry
        for key in (stretch.keys if wordings else ())
        for entry in lexicon.entries(key.lemmas, simple=True)
        if " " in entry.source.text and source_lemmas(lexicon, stretch, entry) in wordings
    ]


def _as_one_word(lexicon: Lexicon, parsed: Parse, stretch: Listing) -> list[DictionaryEntry]:
    """A dictionary may write "birth rate" as "birth-rate" or "birthrate"."""
    if len(stretch.covered) != 2 or not lexicon.source_grammar.open_compounds:
        return []
    first, second = (parsed.words[number] for number in stretch.covered)
    if second.place != first.place + 1 or not lexicon.source.language.spaced:
        return []
    modifier = lexicon.source.language.fold(first.text)
    lemmas = [lexicon.source.id(modifier + joint + second.lemma) for joint in ("-", "")]
    return [
        entry
        for lemma in lemmas
        if lemma != UNKNOWN
        for simple in (True, False)
        for entry in lexicon.entries([lemma], simple, function=frozenset())
        if not entry.example and len(entry.target.content) <= LONGEST_EQUIVALENT
    ]


def _for_whole_query(lexicon: Lexicon, stretch: Listing) -> list[DictionaryEntry]:
    """An entry keeps the numerals and light words that the analysis of a query leaves out."""
    if stretch.whole is None:
        return []
    key = lexicon.source.content_ids(stretch.whole.text)
    entries = lexicon.entries(key) if UNKNOWN not in key else []
    return [
        entry
        for entry in entries
        if len(entry.target.content) <= LONGEST_WHOLE_EQUIVALENT
        # An example of one word, under that word, is "the fire" or "fire!".
        and (entry.inverted or not entry.example or len(stretch.whole.lemmas) > 1)
        and is_complete(lexicon, stretch, entry)
    ]


def is_complete(lexicon: Lexicon, stretch: Listing, entry: DictionaryEntry) -> bool:
    return (
        stretch.whole is not None and source_lemmas(lexicon, stretch, entry) == stretch.whole.lemmas
    )


def source_lemmas(lexicon: Lexicon, stretch: Listing, entry: DictionaryEntry) -> list[int]:
    """As a `Stretch` with the entry's very words has them."""
    grammar = lexicon.source_grammar
    forms = grammar.language.forms(without_notation(grammar.language, entry.source))
    lemmas = (grammar.token_lemma(form) for form in forms if form[0].isalnum())
    return [stretch.aspects.get(lemma, lemma) for lemma in lemmas if not grammar.transparent[lemma]]


def is_negated(words: Vocabulary, side: EntrySide) -> bool:
    return any(words.flags[lemma] & NEGATOR for lemma in side.function)


def without_notation(language: Language, side: EntrySide) -> str:
    """Leave out what only a dictionary writes: "to" before a verb, a placeholder after it."""
    words = side.text.split()
    if len(words) > 1 and words[0] == language.infinitive_marker:
        words = words[1:]
    kept = [word for word in words if fold(word).rstrip(".") not in language.placeholders]
    return " ".join(kept or words)
