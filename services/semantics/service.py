"""Answers from the tags. The default filter is that of Babych, Sharoff and Hartley, "ASSIST"
(2007), section 2.3."""

from functools import cached_property

import numpy as np

from services.semantics.store import NO_TAG, TagStore, atoms
from services.semantics.templates import expressions
from services.semantics.titles import title
from shared.arrays import Array
from shared.contracts import semantics as bits
from shared.contracts.query import SparseVector
from shared.contracts.semantics import Compare, Compared, Tag, TaggedWords, Tagging, TagText
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.vocabulary import UNKNOWN, Vocabulary, vocabulary
from shared.text import Token

# Two languages' lexicons tag the same sense differently, so a query word also has the main tags of
# its translations down to this probability. Lower lets more through the filter.
LENDING_TRANSLATION = 0.2
LENT_TAGS = 2
# A candidate passes the filter by its likeliest tags only: a rare sense would let it through by
# chance.
FILTERED_TAGS = 3
# A word is an opposite if the translations that it is listed against are this likely together, and
# twice as likely as itself; or if one of its first tags says so. A lower share, or more tags, also
# drops good words.
OPPOSED_SHARE, POLAR_TAGS = 0.03, 4

_any = np.logical_or.reduce


class Tags(TagStore):
    @cached_property
    def other_pole(self) -> Array:
        """For each tag number, the number of the same field at the opposite pole, or NO_TAG."""
        flipped = (name[:-1] + {"+": "-", "-": "+"}.get(name[-1:], "?") for name in self.names)
        return np.array([self.numbers.get(name, NO_TAG) for name in flipped])

    def of(self, lemmas: Array) -> Array:
        return self.tags.take(lemmas, 0, mode="clip")

    def among(self, *numbers: Array | int) -> Array:
        """A flag for each tag number."""
        flags = np.zeros(len(self.names), bool)
        for some in numbers:
            flags.put(some, True)
        flags[NO_TAG] = False
        return flags

    def under(self, wanted: list[str]) -> Array:
        """A flag for each tag that is one of these or a subdivision: A5 takes in A5.1+, and A5-
        takes in A5.1-."""
        flags = np.zeros(len(self.names), bool)
        for tag in wanted:
            field, pole = tag.rstrip("+-").lower(), tag[-1:] if tag.endswith(("+", "-")) else ""
            inside = [
                _is_within(name.rstrip("+-").lower(), field) and name.endswith(pole)
                for name in self.names
            ]
            if not any(inside):
                raise BadRequest(
                    f"No word in this pack has the tag {tag!r}. /v1/tags shows a word's.",
                    code="unknown_tag",
                )
            flags |= inside
        return flags


def _is_within(field: str, wider: str) -> bool:
    return bool(field) and (f"{field}.".startswith(f"{wider}.") or field[0] == wider)


class SemanticsService:
    def __init__(self, home: PackHome) -> None:
        self._home = home

    def compare(self, request: Compare) -> Compared:
        pack = self._home.open(request.pack)
        source, target = pack.store(Tags, request.source), pack.store(Tags, request.target)
        shared = (
            _expression_tags(source, vocabulary(pack, request.source), request.text)
            if request.text
            else []
        )
        wanted = target.under(request.wanted)
        relations, tags = [], []
        for readings, translations, words in zip(
            request.readings, request.translations, request.classes, strict=True
        ):
            # A column a word.
            own, theirs = source.of(readings.ids), target.of(words.ids).T.astype(np.intp, "C")
            lent = target.of(translations.ids[translations.weights >= LENDING_TRANSLATION])[
                :, :LENT_TAGS
            ]
            allowed = target.among(own, lent, *shared)
            sharing = allowed.take(theirs)
            relation = (
                _any(sharing[:FILTERED_TAGS])
                if np.count_nonzero(allowed)
                else np.ones(len(words.ids), bool)
            )
            opposite = _listed_against(target, translations, words)
            opposite |= _at_other_pole(
                target, theirs, target.among(own[:1, :2], lent[:2, :1]), sharing
            )
            relation = relation * bits.SHARES_TAG | opposite * bits.OPPOSITE
            if request.wanted:
                relation |= _any(wanted.take(theirs)) * bits.WANTED
            relations.append(relation.astype(np.int32))
            tags.append(list(map(target.names.__getitem__, theirs[0].tolist())))
        return Compared(relations, tags)

    def tag(self, request: TagText) -> Tagging:
        pack = self._home.open(request.pack)
        store, words = pack.store(Tags, request.language), vocabulary(pack, request.language)
        tokens = [token for token in words.language.tokenize_segment(request.text) if token.is_word]
        longer = [
            _tagged(store, request.text, tokens[start].start, tokens[end - 1].end, tags, [])
            for start, end, tags in expressions(store, words, tokens)
        ]
        return Tagging(
            store.scheme, [_word(store, words, request.text, token) for token in tokens], longer
        )


def _listed_against(store: Tags, translations: SparseVector, words: SparseVector) -> Array:
    """Words that are listed as the opposites of enough of the likelier ones."""
    likely = words.weights >= OPPOSED_SHARE / 4
    beliefs = np.concatenate([translations.weights, words.weights[likely]])
    numbers, which = store.opposites.follow(np.concatenate([translations.ids, words.ids[likely]]))
    against = store.opposites.values.take(numbers) * beliefs.take(which)
    weights = against @ (store.opposites.targets.take(numbers)[:, None] == words.ids)
    listed: Array = weights >= np.maximum(OPPOSED_SHARE, 2 * words.weights)
    return listed


def _at_other_pole(store: Tags, theirs: Array, main: Array, sharing: Array) -> Array:
    """Words that have one of the query's main tags at its other pole, and share no tag that has
    poles."""
    poles = store.other_pole.take(theirs[:POLAR_TAGS])
    opposite: Array = _any(main.take(poles)) & ~_any(sharing[:POLAR_TAGS] & (poles != NO_TAG))
    return opposite


def _expression_tags(store: Tags, words: Vocabulary, text: str) -> list[int]:
    tokens = [token for token in words.language.tokenize_segment(text) if token.is_word]
    tags = (tag for _, _, listed in expressions(store, words, tokens) for tag in listed)
    return [store.numbers.get(atom, NO_TAG) for tag in tags for atom in atoms(tag)]


def _word(store: Tags, words: Vocabulary, text: str, token: Token) -> TaggedWords:
    cited = words.cited(token.text)
    lemma = words.id(cited)
    tags = [
        tag
        for word in (cited, *(reading.lemma for reading in words.readings(token.text)))
        for tag in store.listed(word)
    ]
    if not tags and lemma != UNKNOWN:
        tags = [
            store.names[number] for number in store.of(np.array(lemma)).tolist() if number != NO_TAG
        ]
    row = store.opposites.row(lemma)
    opposites = [
        words.spellings[other]
        for other in store.opposites.targets[row][store.opposites.values[row] == 1].tolist()
    ]
    return _tagged(store, text, token.start, token.end, tags, opposites)


def _tagged(
    store: Tags, text: str, start: int, end: int, tags: list[str], opposites: list[str]
) -> TaggedWords:
    titled = [Tag(tag, title(tag, store.titles)) for tag in dict.fromkeys(tags)]
    return TaggedWords(text[start:end], (start, end), titled, opposites)
