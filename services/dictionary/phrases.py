"""Multi-word entries that a query holds, and multi-word translations of its words."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from services.dictionary import store
from services.dictionary.analysis import Parse
from services.dictionary.store import Lexicon, Side, StoredEntry
from shared.contracts.query import Equivalent, Word
from shared.pack.corpus import NEGATOR
from shared.pack.vocabulary import Vocabulary
from shared.text import fold

# Content words in a translation that is still a phrase; longer ones are explanations.
LONGEST_EQUIVALENT = 4
EQUIVALENTS_A_STRETCH = 8
# Readings of each word that entries are sought under.
SOUGHT_READINGS = 2
# An example phrase against an entry proper.
EXAMPLE = 0.5
# The merit of taking the words one by one, against that of an entry: it keeps a lone, doubtful
# entry from winning.
LITERAL = 0.25
# A phrase that stands in the article of a target word is often a gloss on it, and not a phrase that
# it translates.
TURNED = 0.4
CURRENCY_POWER = 0.5
LISTED_ZIPF = 4.0  # what a dictionary lists is taken to be this common, however thin the corpus


@dataclass
class Found:
    equivalents: list[Equivalent] = field(default_factory=list)
    # For each query word, target words with their weights: those of entries that hold it, and those
    # that absorb its negation.
    entry_words: dict[int, dict[int, float]] = field(default_factory=lambda: defaultdict(dict))
    absorbing: dict[int, dict[int, float]] = field(default_factory=lambda: defaultdict(dict))


def find_phrases(lexicon: Lexicon, parsed: Parse, words: list[Word]) -> Found:
    found = Found()
    for covered, keys in _stretches(parsed, words):
        negated = any(words[number].negated for number in covered)
        entries = [
            entry._replace(prominence=entry.prominence * likelihood)
            for key, likelihood in keys
            for entry in lexicon.entries(key, function=parsed.function)
            if _negates(lexicon, entry.source, source=True) <= negated
            and len(entry.target.content) <= LONGEST_EQUIVALENT
            and not (entry.example and len(key) == 1 and not entry.source.function)
        ]
        if entries:
            _add(lexicon, found, covered, entries, negated, _rivals(lexicon, words, covered))
    return found


def _stretches(
    parsed: Parse, words: list[Word]
) -> Iterator[tuple[list[int], list[tuple[list[int], float]]]]:
    """Runs of the query's words, and the lists of lemmas that each may be listed under, with how
    likely each is."""
    readings = [
        list(
            zip(
                each.ids[:SOUGHT_READINGS].tolist(),
                (each.weights / each.weights[:1]).tolist(),
                strict=False,
            )
        )
        for each in (word.readings for word in words)
    ]
    for start, end in itertools.combinations(range(len(words) + 1), 2):
        choices = (
            itertools.product(*readings[start:end]) if end - start <= LONGEST_EQUIVALENT else ()
        )
        keys = [
            ([lemma for lemma, _ in choice], math.prod(weight for _, weight in choice))
            for choice in choices
        ]
        compound = [
            ([lemma], 1.0)
            for lemma in parsed.items[start].whole
            if end - start == parsed.items[start].parts
        ]
        yield list(range(start, end)), keys + compound


def _rivals(lexicon: Lexicon, words: list[Word], covered: list[int]) -> float:
    """The merit of the one-word translations that a word's longer ones compete with."""
    if len(covered) > 1 or not len(words[covered[0]].readings.ids):
        return 0.0
    links, own = lexicon.links, words[covered[0]].readings.ids.item(0)
    row = links.row(own)
    prominence = links.values[row, store.PROMINENCE] + links.values[row, store.BACK_PROMINENCE]
    return float(
        prominence**2
        @ _currency(lexicon.target.zipf.take(links.targets[row]) - lexicon.source.zipf[own])
    )


def _currency(gap: Any) -> Any:
    """A translation should be about as common as what it translates: much rarer is quaint, much
    commoner is vague."""
    return 10 ** (-CURRENCY_POWER * abs(gap))


def _zipf(words: Vocabulary, side: Side) -> float:
    """A guess at a phrase's frequency, from its rarest word and its length."""
    rarest = min(words.zipf.item(lemma) for lemma in side.content)
    return float(rarest - (len(side.content) - 1) - len(side.function) / 2)


def _merit(lexicon: Lexicon, same: list[StoredEntry]) -> float:
    source, target = same[0].source, same[0].target
    turned = TURNED if len(source.content) > 1 else 1
    prominence = sum(
        each.prominence * (EXAMPLE if each.example else turned if each.turned else 1)
        for each in same
    )
    usual = max(_zipf(lexicon.source, source), LISTED_ZIPF)
    return float(prominence**2 * _currency(_zipf(lexicon.target, target) - usual))


def _add(
    lexicon: Lexicon,
    found: Found,
    covered: list[int],
    entries: list[StoredEntry],
    negated: bool,
    rivals: float,
) -> None:
    by_text: dict[str, list[StoredEntry]] = defaultdict(list)
    for entry in entries:
        by_text[fold(entry.target.text)].append(entry)
    merits = {text: _merit(lexicon, same) for text, same in by_text.items()}
    # An entry that takes in the query's function words is what the query means; it has no one-word
    # rivals.
    particular = {
        text
        for text, same in by_text.items()
        if len(covered) > 1 or any(e.source.function for e in same)
    }
    totals = {
        True: sum(merits[text] for text in particular) + LITERAL,
        False: sum(merits.values()) + rivals,
    }
    shares = {text: merit / totals[text in particular] for text, merit in merits.items()}
    for text in sorted(shares, key=lambda text: -shares[text])[:EQUIVALENTS_A_STRETCH]:
        entry, share = by_text[text][0], shares[text]
        source_negated, target_negated = (
            _negates(lexicon, entry.source, True),
            _negates(lexicon, entry.target, False),
        )
        word_for_word = text in particular and len(entry.target.content) >= len(covered)
        for number, lemma in itertools.product(
            covered if word_for_word else (), entry.target.content
        ):
            found.entry_words[number][lemma] = found.entry_words[number].get(lemma, 0) + share
            if source_negated and not target_negated and len(entry.target.content) == 1:
                found.absorbing[number][lemma] = share
        if source_negated == negated:
            origin = "example" if all(each.example for each in by_text[text]) else "dictionary"
            books = ", ".join(
                dict.fromkeys(lexicon.names[each.dictionary] for each in by_text[text])
            )
            via = f"{entry.source.text} → {entry.target.text}: {origin} ({books})"
            found.equivalents.append(
                Equivalent(
                    covered,
                    _usable(lexicon, entry.target),
                    entry.target.content,
                    share,
                    origin,
                    via,
                )
            )


def _negates(lexicon: Lexicon, side: Side, source: bool) -> bool:
    flags = (lexicon.source if source else lexicon.target).flags
    return any(flags[lemma] & NEGATOR for lemma in side.function)


def _usable(lexicon: Lexicon, side: Side) -> str:
    """An entry's text without what only a dictionary writes: "to" before a verb, a placeholder
    after it."""
    rules, words = lexicon.target.language, side.text.split()
    words = words[1:] if len(words) > 1 and words[0] == rules.infinitive_marker else words
    return " ".join(
        [word for word in words if fold(word).rstrip(".") not in rules.placeholders] or words
    )
