"""Answers from the dictionaries."""

import numpy as np

from services.dictionary import paths
from services.dictionary.analysis import Item, Parse, negation, parse
from services.dictionary.articles import article
from services.dictionary.context import read_context
from services.dictionary.phrases import Found, find_phrases
from services.dictionary.spelling import cognates, near_spellings
from services.dictionary.spotting import spot
from services.dictionary.store import Lexicon
from shared.arrays import merge
from shared.contracts.base import Nothing, PackSummary, PairRequest
from shared.contracts.dictionary import (
    Article,
    Phrase,
    Query,
    Relate,
    Related,
    Spot,
    Spotted,
    Unknown,
)
from shared.contracts.query import Channel, Evidence, SparseVector, Word, evidence
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.vocabulary import UNKNOWN

# A word that the corpus has this seldom, and no dictionary has, may well be a misprint there too.
SELDOM = 2
# An unknown word stays in the query if a target word sounds this much like it.
BORROWED = 0.8


class DictionaryService:
    def __init__(self, home: PackHome) -> None:
        self._home = home

    def warm(self, pack: Pack) -> None:
        for direction in pack.summary.directions:
            pack.store(Lexicon, direction.source, direction.target).source.language.analyse("warm")

    def summarise(self, request: Nothing) -> PackSummary:
        return self._home.live().summary

    def analyse(self, request: Phrase) -> Query:
        lexicon = self._open(request)
        context = lexicon.source.language.tokenize_segment(request.context)
        parsed = parse(lexicon, request.text, context)
        unknown = _sift(lexicon, parsed)
        words = [item.word(lexicon) for item in parsed.items]
        found = find_phrases(lexicon, parsed, words)
        translated = [
            _translate(lexicon, parsed.items[number], word, found, number)
            for number, word in enumerate(words)
        ]
        relatives = [paths.relatives(lexicon, word.readings) for word in words]
        topic, surroundings = read_context(lexicon, parsed.items, context)
        return Query(
            words=words,
            evidence=[rows for _, rows in translated],
            translations=[translations for translations, _ in translated],
            relatives=relatives,
            relative_lemmas=[
                [lexicon.source.lemma(each) for each in family.ids.tolist()] for family in relatives
            ],
            equivalents=found.equivalents,
            verbatim=parsed.verbatim(),
            negation=negation(lexicon, parsed.negator),
            unknown=unknown,
            context=topic,
            surroundings=surroundings,
            required=_required(lexicon, request.contains),
            dictionaries=lexicon.names,
        )

    def relate(self, request: Relate) -> Related:
        lexicon = self._open(request)
        if request.published:
            return Related([paths.published(lexicon, similar) for similar in request.similar])
        return Related(paths.indirect(lexicon, request))

    def look_up(self, request: Phrase) -> Article:
        lexicon = self._open(request)
        parsed = parse(lexicon, request.text, [])
        words, compounds = (
            [item.word(lexicon) for item in parsed.items],
            [
                lemma
                for item in parsed.items[:1]
                if item.parts == len(parsed.items)
                for lemma in item.whole
            ],
        )
        return article(lexicon, words, compounds, parsed.function, _sift(lexicon, parsed))

    def spot(self, request: Spot) -> Spotted:
        return spot(self._open(request), request.texts)

    def _open(self, request: PairRequest) -> Lexicon:
        return self._home.open(request.pack).store(Lexicon, request.source, request.target)


def _sift(lexicon: Lexicon, parsed: Parse) -> list[Unknown]:
    """Name the unknown words, and take out of the query those that nothing can be made of."""
    words, unknown = lexicon.source, []
    for item in list(parsed.items):
        ids = [found for lemma in item.readings if (found := words.id(lemma)) != UNKNOWN]
        listed = (
            any(map(lexicon.translates, ids))
            or lexicon.knows_otherwise(ids)
            or item.name != UNKNOWN
        )
        if not listed and all(0 < words.counts[lemma] <= SELDOM for lemma in ids):
            lemma = max(item.readings, key=item.readings.__getitem__)
            unknown.append(Unknown(item.text, near_spellings(lexicon, item.text, lemma)))
            if not ids and cognates(lexicon, lemma)[1].max(initial=0) < BORROWED:
                parsed.items.remove(item)
    return unknown


def _translate(
    lexicon: Lexicon, item: Item, word: Word, found: Found, number: int
) -> tuple[SparseVector, Evidence]:
    translations, rows = paths.direct(lexicon, item, word)
    entry, flipped = (
        _weighted(found.entry_words[number]),
        paths.flipped(lexicon, word, translations),
    )
    if word.negated or found.absorbing[number]:
        absorbing = _weighted(found.absorbing[number])
        ids, weights, _ = merge(
            np.append(flipped.ids, absorbing.ids), np.append(flipped.weights, absorbing.weights)
        )
        flipped = SparseVector(ids, weights)
    return translations, evidence(
        *rows,
        (Channel.ENTRY, entry.ids, entry.weights, 0),
        (Channel.NEGATED_ANTONYM, flipped.ids, flipped.weights, 0),
    )


def _weighted(weights: dict[int, float]) -> SparseVector:
    return SparseVector(
        np.array(list(weights), np.int32), np.array(list(weights.values()), np.float32)
    )


def _required(lexicon: Lexicon, contains: str) -> list[int]:
    if not contains.strip():
        return []
    target = lexicon.target
    first, *others = target.content_ids(contains)
    if others:
        raise BadRequest("`contains` takes one word. Leave the others out.", code="too_many_words")
    form = next(token.text for token in target.language.tokenize(contains) if token.is_word)
    return list({first, *(target.id(reading.lemma) for reading in target.readings(form))})
