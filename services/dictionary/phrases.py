"""Multi-word entries that a query holds, and multi-word translations of its words."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from services.dictionary import store
from services.dictionary.parsed import Parse
from services.dictionary.store import DictionaryEntry, EntrySide, Lexicon
from shared.arrays import FloatArray
from shared.contracts.query import PhraseEquivalent, QueryWord, Stretch
from shared.pack.corpus import NEGATOR
from shared.pack.vocabulary import Vocabulary
from shared.text import Language, fold

# Content words in a translation that is still a phrase; longer ones are explanations.
LONGEST_EQUIVALENT = 4
# Translations kept of each run of words. More reaches rarer idioms, and lengthens the list.
EQUIVALENTS_A_STRETCH = 8
# Readings of each word that entries are sought under.
SOUGHT_READINGS = 2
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


class _ListingKey(NamedTuple):
    """Lemmas that a run of words may be listed under."""

    lemmas: list[int]
    likelihood: float


class _Stretch(NamedTuple):
    """A run of the query's words."""

    covered: list[int]
    negated: bool
    keys: list[_ListingKey]


class _SharedTranslation(NamedTuple):
    """The entries that give one text, and that text's share of a stretch's translations."""

    entries: list[DictionaryEntry]
    share: float
    # It takes in several words or a function word, and so has no one-word rivals.
    specific: bool


def find_phrases(
    lexicon: Lexicon, parsed: Parse, words: list[QueryWord], runs: list[Stretch]
) -> PhraseMatches:
    """`runs` are the query's exact wordings, for a method that tells entries apart by them."""
    matches = PhraseMatches()
    for stretch in _stretches(parsed, words):
        entries = [
            entry._replace(prominence=entry.prominence * key.likelihood)
            for key in stretch.keys
            for entry in lexicon.entries(key.lemmas, function=parsed.function)
            if _applies(lexicon, entry, key, stretch)
        ]
        own = [run for run in runs if run.words == stretch.covered]
        entries += _with_function_word(lexicon, stretch, own)
        if entries:
            rivals = _rivals(lexicon, words, stretch)
            for translation in _translations(lexicon, stretch, entries, rivals):
                _add(lexicon, matches, stretch, translation, own)
    return matches


def _with_function_word(
    lexicon: Lexicon, stretch: _Stretch, runs: list[Stretch]
) -> list[DictionaryEntry]:
    """An entry such as "вести себя" is stored as one word's, since a pronoun is no content word."""
    wordings = [run.lemmas for run in runs if len(run.lemmas) > 1 and len(run.words) == 1]
    return [
        entry
        for key in (stretch.keys if wordings else ())
        for entry in lexicon.entries(key.lemmas, simple=True)
        if " " in entry.source.text and _source_lemmas(lexicon, entry) in wordings
    ]


def _source_lemmas(lexicon: Lexicon, entry: DictionaryEntry) -> list[int]:
    """As a `Stretch` with the entry's very words has them."""
    grammar = lexicon.source_grammar
    forms = grammar.language.forms(_without_notation(grammar.language, entry.source))
    lemmas = (grammar.token_lemma(form) for form in forms if form[0].isalnum())
    return [lemma for lemma in lemmas if not grammar.transparent[lemma]]


def _stretches(parsed: Parse, words: list[QueryWord]) -> Iterator[_Stretch]:
    for start, end in itertools.combinations(range(len(words) + 1), 2):
        own = words[start:end]
        keys = _keys(own) if len(own) <= LONGEST_EQUIVALENT else []
        if len(own) == parsed.words[start].parts:
            keys += [_ListingKey([lemma], 1.0) for lemma in parsed.words[start].compound]
        yield _Stretch(list(range(start, end)), any(word.negated for word in own), keys)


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


def _applies(lexicon: Lexicon, entry: DictionaryEntry, key: _ListingKey, stretch: _Stretch) -> bool:
    if _is_negated(lexicon.source, entry.source) and not stretch.negated:
        return False
    if entry.example and len(key.lemmas) == 1 and not entry.source.function:
        return False
    return len(entry.target.content) <= LONGEST_EQUIVALENT


def _rivals(lexicon: Lexicon, words: list[QueryWord], stretch: _Stretch) -> float:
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


def _translations(
    lexicon: Lexicon, stretch: _Stretch, entries: list[DictionaryEntry], rivals: float
) -> list[_SharedTranslation]:
    """The stretch's best translations, the best first."""
    by_text: dict[str, list[DictionaryEntry]] = defaultdict(list)
    for entry in entries:
        by_text[fold(entry.target.text)].append(entry)
    merits = {text: _merit(lexicon, same) for text, same in by_text.items()}
    specific = [
        text
        for text, same in by_text.items()
        if len(stretch.covered) > 1 or any(map(_has_function_word, same))
    ]
    specific_total = sum(merits[text] for text in specific) + LITERAL_MERIT
    general_total = sum(merits.values()) + rivals
    translations = []
    for text, same in by_text.items():
        total = specific_total if text in specific else general_total
        translations.append(_SharedTranslation(same, merits[text] / total, text in specific))
    translations.sort(key=lambda translation: -translation.share)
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
    lexicon: Lexicon,
    matches: PhraseMatches,
    stretch: _Stretch,
    translation: _SharedTranslation,
    runs: list[Stretch],
) -> None:
    entry = translation.entries[0]
    content = entry.target.content
    source_negated = _is_negated(lexicon.source, entry.source)
    absorbs = source_negated and len(content) == 1 and not _is_negated(lexicon.target, entry.target)
    if translation.specific and len(content) >= len(stretch.covered):
        for number, lemma in itertools.product(stretch.covered, content):
            weights = matches.entry_words[number]
            weights[lemma] = weights.get(lemma, 0) + translation.share
            if absorbs:
                matches.absorbing[number][lemma] = translation.share
    if source_negated == stretch.negated:
        matches.equivalents.append(_equivalent(lexicon, stretch, translation, runs))


def _equivalent(
    lexicon: Lexicon, stretch: _Stretch, translation: _SharedTranslation, runs: list[Stretch]
) -> PhraseEquivalent:
    entries = translation.entries
    first = entries[0]
    origin = "example" if all(entry.example for entry in entries) else "dictionary"
    names = ", ".join(dict.fromkeys(lexicon.names[entry.dictionary] for entry in entries))
    sources = [_source_lemmas(lexicon, entry) for entry in entries] if runs else []
    same = [run for run in runs if run.lemmas in sources]
    return PhraseEquivalent(
        words=stretch.covered,
        text=_without_notation(lexicon.target.language, first.target),
        ids=first.target.content,
        share=translation.share,
        origin=origin,
        via=f"{first.source.text} → {first.target.text}: {origin} ({names})",
        count=len({entry.dictionary for entry in entries}),
        exact=bool(same),
        opens=any(run.opens for run in same),
        closes=any(run.closes for run in same),
    )


def _is_negated(words: Vocabulary, side: EntrySide) -> bool:
    return any(words.flags[lemma] & NEGATOR for lemma in side.function)


def _without_notation(language: Language, side: EntrySide) -> str:
    """Leave out what only a dictionary writes: "to" before a verb, a placeholder after it."""
    words = side.text.split()
    if len(words) > 1 and words[0] == language.infinitive_marker:
        words = words[1:]
    kept = [word for word in words if fold(word).rstrip(".") not in language.placeholders]
    return " ".join(kept or words)
