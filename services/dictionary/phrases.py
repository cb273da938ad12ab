"""Multi-word entries that a query holds, and multi-word translations of its words."""

import itertools
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from services.dictionary import store
from services.dictionary.listings import (
    Listing,
    is_complete,
    is_negated,
    listed_stretches,
    source_lemmas,
    without_notation,
)
from services.dictionary.parsed import Parse
from services.dictionary.store import DictionaryEntry, EntrySide, Lexicon
from shared.arrays import FloatArray
from shared.contracts.query import PhraseEquivalent, QueryWord, Stretch
from shared.pack.vocabulary import Vocabulary
from shared.text import fold

# Translations kept of each run of words. More reaches rarer idioms, and lengthens the list.
EQUIVALENTS_A_STRETCH = 8
# An example phrase against an entry proper.
EXAMPLE_WEIGHT = 0.5
# The merit of taking the words one by one, against that of an entry: it keeps a lone, doubtful
# entry from winning.
LITERAL_MERIT = 0.25
# A phrase that stands in the article of a target word is often a gloss on it, and not a phrase that
# it translates.
INVERTED_WEIGHT = 0.4
# Powers of ten that a translation loses for each that its frequency is off its source's.
FREQUENCY_PENALTY = 0.5
# What a dictionary lists is taken to be this common, however thin the corpus.
LISTED_ZIPF = 4.0

Gap = TypeVar("Gap", float, FloatArray)


@dataclass
class PhraseMatches:
    """What the multi-word entries say of a query."""

    equivalents: list[PhraseEquivalent] = field(default_factory=list)
    # For each query word, target words with their weights: those of entries that hold it, and those
    # that absorb its negation.
    entry_words: dict[int, dict[int, float]] = field(default_factory=lambda: defaultdict(dict))
    absorbing: dict[int, dict[int, float]] = field(default_factory=lambda: defaultdict(dict))


class _SharedTranslation(NamedTuple):
    """The entries that give one text, and that text's share of a stretch's translations."""

    entries: list[DictionaryEntry]
    share: float
    # It takes in several words or a function word, and so has no one-word rivals.
    specific: bool
    complete: bool  # an entry is the whole query, word for word


def find_phrases(
    lexicon: Lexicon, parsed: Parse, words: list[QueryWord], runs: list[Stretch]
) -> PhraseMatches:
    """`runs` are the query's exact wordings, for a method that tells entries apart by them."""
    matches = PhraseMatches()
    for stretch in listed_stretches(lexicon, parsed, words, runs):
        rivals = _rivals(lexicon, words, stretch)
        for translation in _translations(lexicon, stretch, rivals):
            _add(lexicon, matches, stretch, translation)
    return matches


def _rivals(lexicon: Lexicon, words: list[QueryWord], stretch: Listing) -> float:
    """The merit of the one-word translations that a word's longer ones compete with."""
    readings = words[stretch.covered[0]].readings
    if len(stretch.covered) > 1 or not len(readings.ids):
        return 0.0
    lemma = readings.ids.item(0)
    links = lexicon.links
    row = links.row(lemma)
    prominence = links.values[row, store.PROMINENCE] + links.values[row, store.BACK_PROMINENCE]
    gaps = lexicon.target.zipf.take(links.targets[row]) - lexicon.source.zipf[lemma]
    return float(prominence**2 @ _frequency_penalty(gaps))


def _translations(lexicon: Lexicon, stretch: Listing, rivals: float) -> list[_SharedTranslation]:
    """The stretch's best translations, the best first."""
    by_text: dict[str, list[DictionaryEntry]] = defaultdict(list)
    for entry in stretch.entries:
        by_text[fold(entry.target.text)].append(entry)
    merits = {text: _merit(lexicon, same) for text, same in by_text.items()}
    complete = [
        text
        for text, same in by_text.items()
        if any(is_complete(lexicon, stretch, entry) for entry in same)
    ]
    is_phrase = stretch.whole is not None and len(stretch.whole.lemmas) > 1
    specific = [
        text
        for text, same in by_text.items()
        if len(stretch.covered) > 1
        or any(map(_has_function_word, same))
        or (is_phrase and text in complete)
    ]
    specific_total = sum(merits[text] for text in specific) + LITERAL_MERIT
    general_total = sum(merits.values()) + rivals
    translations = []
    for text, same in by_text.items():
        total = specific_total if text in specific else general_total
        share = merits[text] / total
        translations.append(_SharedTranslation(same, share, text in specific, text in complete))
    translations.sort(key=lambda translation: (not translation.complete, -translation.share))
    return translations[:EQUIVALENTS_A_STRETCH]


def _has_function_word(entry: DictionaryEntry) -> bool:
    """An entry of one word for one word is only among these if its source has a pronoun."""
    is_simple = len(entry.target.content) == 1 and not entry.target.function and not entry.example
    return bool(entry.source.function) or is_simple


def _merit(lexicon: Lexicon, same: list[DictionaryEntry]) -> float:
    first = same[0]
    inverted_weight = INVERTED_WEIGHT if len(first.source.content) > 1 else 1
    prominence = 0.0
    for entry in same:
        if entry.example:
            prominence += entry.prominence * EXAMPLE_WEIGHT
        else:
            prominence += entry.prominence * (inverted_weight if entry.inverted else 1)
    usual = max(_zipf(lexicon.source, first.source), LISTED_ZIPF)
    return prominence**2 * _frequency_penalty(_zipf(lexicon.target, first.target) - usual)


def _frequency_penalty(gap: Gap) -> Gap:
    """A translation much rarer than its source is quaint, and one much commoner is vague."""
    penalty: Gap = 10 ** (-FREQUENCY_PENALTY * abs(gap))
    return penalty


def _zipf(words: Vocabulary, side: EntrySide) -> float:
    """A guess at a phrase's frequency, from its rarest word and its length."""
    rarest = min(words.zipf.item(lemma) for lemma in side.content)
    return float(rarest - (len(side.content) - 1) - len(side.function) / 2)


def _add(
    lexicon: Lexicon, matches: PhraseMatches, stretch: Listing, translation: _SharedTranslation
) -> None:
    entry = translation.entries[0]
    content = entry.target.content
    source_negated = is_negated(lexicon.source, entry.source)
    absorbs = source_negated and len(content) == 1 and not is_negated(lexicon.target, entry.target)
    if translation.specific and len(content) >= len(stretch.covered):
        for number, lemma in itertools.product(stretch.covered, content):
            weights = matches.entry_words[number]
            weights[lemma] = weights.get(lemma, 0) + translation.share
            if absorbs:
                matches.absorbing[number][lemma] = translation.share
    if source_negated == stretch.negated or translation.complete:
        matches.equivalents.append(_equivalent(lexicon, stretch, translation))


def _equivalent(
    lexicon: Lexicon, stretch: Listing, translation: _SharedTranslation
) -> PhraseEquivalent:
    entries = translation.entries
    first = entries[0]
    origin = "example" if all(entry.example for entry in entries) else "dictionary"
    names = ", ".join(dict.fromkeys(lexicon.names[entry.dictionary] for entry in entries))
    sources = [source_lemmas(lexicon, stretch, entry) for entry in entries] if stretch.runs else []
    same = [run for run in stretch.runs if run.lemmas in sources]
    if any(_is_hyphenated(entry, stretch) for entry in entries):
        same += [run for run in stretch.runs if not (run.opens or run.closes)]
    if stretch.whole and translation.complete:
        same.append(stretch.whole)
    return PhraseEquivalent(
        words=stretch.covered,
        text=without_notation(lexicon.target.language, first.target),
        ids=first.target.content,
        share=translation.share,
        origin=origin,
        via=f"{first.source.text} → {first.target.text}: {origin} ({names})",
        count=len({entry.dictionary for entry in entries}),
        exact=bool(same),
        opens=any(run.opens for run in same),
        closes=any(run.closes for run in same),
        complete=translation.complete,
    )


def _is_hyphenated(entry: DictionaryEntry, stretch: Listing) -> bool:
    """A hyphen leaves "birth-rate" the words of "birth rate"; a "blackbird" is another thing."""
    return len(entry.source.content) < len(stretch.covered) and "-" in entry.source.text
