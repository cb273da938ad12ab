"""Answers from the tags."""

import numpy as np

from services.semantics.comparison import compare
from services.semantics.store import NO_TAG, TagStore, atoms
from services.semantics.templates import expressions
from services.semantics.titles import title
from shared.contracts.base import Span
from shared.contracts.semantics import Compare, Compared, Tag, TaggedWords, Tagging, TagText
from shared.pack.home import PackHome
from shared.pack.vocabulary import UNKNOWN, Vocabulary, vocabulary
from shared.text import Token


class SemanticsService:
    """Implements `shared.contracts.semantics.Semantics`."""

    def __init__(self, home: PackHome) -> None:
        self._home = home

    def compare(self, request: Compare) -> Compared:
        pack = self._home.open(request.pack)
        source = pack.store(TagStore, request.source)
        target = pack.store(TagStore, request.target)
        shared = []
        if request.text:
            shared = _expression_tags(source, vocabulary(pack, request.source), request.text)
        wanted = target.under(request.wanted) if request.wanted else None
        return Compared([compare(source, target, own, shared, wanted) for own in request.classes])

    def tag(self, request: TagText) -> Tagging:
        pack = self._home.open(request.pack)
        store = pack.store(TagStore, request.language)
        words = vocabulary(pack, request.language)
        tokens = _word_tokens(words, request.text)
        longer = []
        for match in expressions(store, words, tokens):
            span = (tokens[match.start].start, tokens[match.end - 1].end)
            longer.append(_tagged(store, request.text, span, match.tags, opposites=[]))
        tagged = [_tagged_word(store, words, request.text, token) for token in tokens]
        return Tagging(store.scheme, words=tagged, expressions=longer)


def _word_tokens(words: Vocabulary, text: str) -> list[Token]:
    return [token for token in words.language.tokenize_segment(text) if token.is_word]


def _expression_tags(store: TagStore, words: Vocabulary, text: str) -> list[int]:
    matches = expressions(store, words, _word_tokens(words, text))
    tags = (tag for match in matches for tag in match.tags)
    return [store.numbers.get(atom, NO_TAG) for tag in tags for atom in atoms(tag)]


def _tagged_word(store: TagStore, words: Vocabulary, text: str, token: Token) -> TaggedWords:
    cited = words.cited(token.text)
    lemma = words.id(cited)
    readings = [cited, *(reading.lemma for reading in words.readings(token.text))]
    tags = [tag for reading in readings for tag in store.listed(reading)]
    if not tags and lemma != UNKNOWN:
        borrowed = store.of(np.array(lemma)).tolist()
        tags = [store.names[number] for number in borrowed if number != NO_TAG]
    row = store.opposites.row(lemma)
    antonyms = store.opposites.targets[row][store.opposites.values[row] == 1]
    opposites = [words.spellings[antonym] for antonym in antonyms.tolist()]
    return _tagged(store, text, (token.start, token.end), tags, opposites)


def _tagged(
    store: TagStore, text: str, span: Span, tags: list[str], opposites: list[str]
) -> TaggedWords:
    start, end = span
    titled = [Tag(tag, title(tag, store.titles)) for tag in dict.fromkeys(tags)]
    return TaggedWords(text[start:end], span, titled, opposites)
