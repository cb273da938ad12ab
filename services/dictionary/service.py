"""Answers from the dictionaries."""

from dataclasses import replace

import numpy as np

from services.dictionary import paths
from services.dictionary.analysis import negation, parse
from services.dictionary.articles import article
from services.dictionary.context import read_context
from services.dictionary.parsed import Parse, ParsedWord
from services.dictionary.phrases import PhraseMatches, find_phrases
from services.dictionary.spelling import cognates, near_spellings
from services.dictionary.spotting import spot
from services.dictionary.store import Lexicon
from services.dictionary.structure import read_structure, stretches
from shared.arrays import merge
from shared.contracts.base import Nothing, PackSummary, PairRequest
from shared.contracts.dictionary import (
    Article,
    Query,
    Relate,
    Related,
    SourcePhrase,
    Spot,
    Spotted,
    UnknownWord,
    WordLookup,
)
from shared.contracts.query import Channel, Evidence, QueryWord, Seeds, SparseVector
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import UNKNOWN

# A word that the corpus has this seldom, and no dictionary has, may well be a misprint there too.
MISPRINT_COUNT = 2
# An unknown word stays in the query if a target word sounds this much like it.
LOANWORD_LIKENESS = 0.8


class DictionaryService:
    """Implements `shared.contracts.dictionary.Dictionary`."""

    def __init__(self, home: PackHome) -> None:
        self._home = home

    def warm(self, pack: Pack) -> None:
        for direction in pack.summary.directions:
            lexicon = pack.store(Lexicon, direction.source, direction.target)
            lexicon.source.language.analyse("warm")
            lexicon.source_grammar.warm()
            _ = lexicon.preposition_pairs

    def summarise(self, request: Nothing) -> PackSummary:
        return self._home.live().summary

    def analyse(self, request: SourcePhrase) -> Query:
        lexicon = self._open(request)
        sentence = lexicon.source.language.tokenize_segment(request.context)
        parsed = parse(lexicon, request.text, sentence, degrees=request.learned)
        unknown = _remove_unknown(lexicon, parsed) + _untranslated_noun(lexicon, parsed)
        words = [word.as_query_word(lexicon) for word in parsed.words]
        runs = stretches(lexicon.source_grammar, parsed) if request.learned else []
        matches = find_phrases(lexicon, parsed, words, runs)
        context = read_context(lexicon, parsed.words, sentence)
        lookups = [
            _look_up_word(lexicon, parsed.words[number], word, matches, number)
            for number, word in enumerate(words)
        ]
        query = Query(
            lookups=lookups,
            equivalents=matches.equivalents,
            verbatim=parsed.verbatim(),
            negation=negation(lexicon, parsed.negator),
            unknown=unknown,
            context=context.topic,
            surroundings=context.surroundings,
            required=_required(lexicon, request.contains),
            dictionaries=lexicon.names,
        )
        if not request.learned or not lookups:
            return query
        return replace(
            query,
            lookups=_with_indirect(lexicon, lookups),
            structure=read_structure(lexicon, parsed, sentence),
            stretches=runs,
        )

    def relate(self, request: Relate) -> Related:
        lexicon = self._open(request)
        return Related([paths.published(lexicon, word.similar) for word in request.words])

    def look_up(self, request: SourcePhrase) -> Article:
        lexicon = self._open(request)
        parsed = parse(lexicon, request.text, context=[])
        words = [word.as_query_word(lexicon) for word in parsed.words]
        is_compound = bool(parsed.words) and parsed.words[0].parts == len(parsed.words)
        compounds = parsed.words[0].compound if is_compound else []
        unknown = _remove_unknown(lexicon, parsed)
        return article(lexicon, words, compounds, parsed.function, unknown)

    def spot(self, request: Spot) -> Spotted:
        return spot(self._open(request), request.texts)

    def _open(self, request: PairRequest) -> Lexicon:
        return self._home.open(request.pack).store(Lexicon, request.source, request.target)


def _remove_unknown(lexicon: Lexicon, parsed: Parse) -> list[UnknownWord]:
    """Name the unknown words, and take out of the query those that nothing can be made of."""
    unknown = []
    for word in list(parsed.words):
        ids = word.known_ids(lexicon)
        listed = (
            any(map(lexicon.translates, ids))
            or lexicon.has_longer_translation(ids)
            or word.name != UNKNOWN
        )
        if listed or not all(0 < lexicon.source.counts[lemma] <= MISPRINT_COUNT for lemma in ids):
            continue
        unknown.append(UnknownWord(word.text, near_spellings(lexicon, word.text, word.lemma)))
        if not ids and cognates(lexicon, word.lemma).weights.max(initial=0) < LOANWORD_LIKENESS:
            parsed.words.remove(word)
    return unknown


def _untranslated_noun(lexicon: Lexicon, parsed: Parse) -> list[UnknownWord]:
    """A lone German word that would pass as a name is more likely a noun with no translation."""
    if len(parsed.tokens) > 1 or not parsed.passed:
        return []
    text = parsed.tokens[0].text
    is_noun = lexicon.source.language.capitalises_nouns and text.isalpha() and text.istitle()
    return [UnknownWord(text, near=[])] if is_noun else []


def _look_up_word(
    lexicon: Lexicon, parsed: ParsedWord, word: QueryWord, matches: PhraseMatches, number: int
) -> WordLookup:
    direct = paths.direct(lexicon, parsed, word)
    antonyms = paths.negated_antonyms(lexicon, word, direct.translations)
    if word.negated or matches.absorbing[number]:
        absorbing = SparseVector.from_weights(matches.absorbing[number])
        merged = merge(
            np.append(antonyms.ids, absorbing.ids), np.append(antonyms.weights, absorbing.weights)
        )
        antonyms = SparseVector(merged.keys, merged.sums)
    channels = direct.channels | {
        Channel.ENTRY: SparseVector.from_weights(matches.entry_words[number]),
        Channel.NEGATED_ANTONYM: antonyms,
    }
    relatives = paths.relatives(lexicon, word.readings)
    return WordLookup(
        word=word,
        seeds=Seeds(word.readings, direct.translations, relatives),
        relative_lemmas=[lexicon.source.lemma(lemma) for lemma in relatives.ids.tolist()],
        evidence=Evidence.from_channels(channels),
    )


def _with_indirect(lexicon: Lexicon, lookups: list[WordLookup]) -> list[WordLookup]:
    indirect = paths.indirect(lexicon, [lookup.seeds for lookup in lookups])
    return [
        replace(lookup, evidence=lookup.evidence.joined(evidence))
        for lookup, evidence in zip(lookups, indirect, strict=True)
    ]


def _required(lexicon: Lexicon, contains: str) -> list[int]:
    """The lemmas that the word in `contains` may be."""
    if not contains.strip():
        return []
    target = lexicon.target
    first, *others = target.content_ids(contains)
    if others:
        raise BadRequest("`contains` takes one word. Leave the others out.", code="too_many_words")
    form = next(token.text for token in target.language.tokenize(contains) if token.is_word)
    return list({first, *(target.id(reading.lemma) for reading in target.readings(form))})
